/* The solid angle that the water fills at a node of its boundary. */
#include "routine.h"
#include "vectors.h"

/* Each triangle spans a trihedron with the vertical (Van Oosterom and Strackee 1983). The
 * half-angles of those at a node are summed as the argument of a complex product.
 */
static void multiply_fans(extent n, extent m, const double points[][3],
                          const int64_t triangles[][3], double products[][2])
{
    for (extent node = 0; node < n; node++)
        products[node][0] = 1, products[node][1] = 0;
    for (extent t = 0; t < m; t++) {
        double sides[3][3], lengths[3];
        for (int k = 0; k < 3; k++) {
            subtract(points[triangles[t][(k + 1) % 3]], points[triangles[t][k]], sides[k]);
            lengths[k] = norm(sides[k]);
        }
        const double rise = sides[0][0] * sides[1][1] - sides[0][1] * sides[1][0];
        for (int k = 0; k < 3; k++) {
            const int before = (k + 2) % 3;
            const double run = lengths[k] * lengths[before] - dot(sides[k], sides[before])
                               - sides[k][2] * lengths[before] + sides[before][2] * lengths[k];
            double *product = products[triangles[t][k]];
            const double real = product[0] * run - product[1] * rise;
            product[1] = product[0] * rise + product[1] * run;
            product[0] = real;
        }
    }
}

static inline double angle_of(const double product[2])
{
    const double angle = product[1] || product[0] < 0 ? 2 * atan2(product[1], product[0]) : 0;
    return angle < 0 ? angle + 4 * PI : angle;
}

/* Return the solid angle at each node between its triangles and the downward vertical. */
ROUTINE void fan_angles(extent n, extent m, const double points[n][3],
                        const INDEX(n) triangles[m][3], SCRATCH double products[n][2],
                        double angles[n])
{
    multiply_fans(n, m, points, triangles, products);
    for (extent node = 0; node < n; node++)
        angles[node] = angle_of(products[node]);
}

/* Return the share of all directions that the water fills at each node of its boundary.
 *
 * The first nodes are those of the free `surface`, where the share departs from a half as the
 * `fan_angles` do from the `level_fans` of the flat mesh. The nodes `on_hulls` have whole fans
 * among the triangles `about_hulls`, which are turned so that no edge of a hull stands upright.
 * If the boundary is `symmetric`, a fan on y = 0 goes on as its mirror image.
 */
ROUTINE void water_fractions(extent n, extent count, extent m, extent h, extent k,
                             const double points[n][3], const double level_fans[count],
                             const INDEX(n) surface[m][3], const INDEX(n) on_hulls[h],
                             const INDEX(n) about_hulls[k][3], bool symmetric,
                             SCRATCH double products[n][2], SCRATCH double turned[n][3],
                             double fractions[n])
{
    multiply_fans(n, m, points, surface, products);
    for (extent i = 0; i < n; i++) {
        const double copies = symmetric && points[i][1] == 0 ? 2 : 1;
        const double angle = i < count ? angle_of(products[i]) - level_fans[i] : 0;
        fractions[i] = 0.5 + copies * angle / (4 * PI);
    }
    if (!h)
        return;
    const double cosine = cos(0.41), sine = sin(0.41);
    for (extent i = 0; i < n; i++) {
        turned[i][0] = cosine * points[i][0] - sine * points[i][2];
        turned[i][1] = points[i][1];
        turned[i][2] = sine * points[i][0] + cosine * points[i][2];
    }
    multiply_fans(n, k, (const double (*)[3])turned, about_hulls, products);
    for (extent j = 0; j < h; j++) {
        const int64_t i = on_hulls[j];
        const double copies = symmetric && points[i][1] == 0 ? 2 : 1;
        const double share = copies * angle_of(products[i]) / (4 * PI);
        fractions[i] = share - floor(share);
    }
}
