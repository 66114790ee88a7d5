/* The solid angle that the water fills at a node of its boundary. */
#include "routine.h"
#include "vectors.h"

/* Return the solid angle at each node between its triangles and the downward vertical.
 *
 * Each triangle spans a trihedron (Van Oosterom and Strackee 1983). Their half-angles are summed
 * as the argument of a complex product, which leaves one arctangent a node.
 */
ROUTINE void fan_angles(extent n, extent m, const double points[n][3],
                        const INDEX(n) triangles[m][3], SCRATCH double products[n][2],
                        double angles[n])
{
    for (extent node = 0; node < n; node++)
        products[node][0] = 1;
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
    for (extent node = 0; node < n; node++) {
        const double angle = products[node][1] || products[node][0] < 0
                                 ? 2 * atan2(products[node][1], products[node][0]) : 0;
        angles[node] = angle < 0 ? angle + 4 * PI : angle;
    }
}
