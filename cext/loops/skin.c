/* The nearest point of a finely meshed hull, found by walking over its triangles. */
#include "routine.h"
#include "vectors.h"

static inline double within_unit(double share) { return lesser(greater(share, 0), 1); }

/* Writes the triangle's nearest point, a + s u + t v, and returns its squared distance. */
static inline double on_triangle(const double point[3], const double corners[3][3],
                                 double nearest[3])
{
    double u[3], v[3], p[3];
    subtract(corners[1], corners[0], u);
    subtract(corners[2], corners[0], v);
    subtract(point, corners[0], p);
    const double uu = dot(u, u), uv = dot(u, v), vv = dot(v, v), up = dot(u, p), vp = dot(v, p);
    double s = (vv * up - uv * vp) / (uu * vv - uv * uv);
    double t = (uu * vp - uv * up) / (uu * vv - uv * uv);
    if (!(s >= 0 && t >= 0 && s + t <= 1)) {
        const double across = within_unit((vp - up + uu - uv) / (uu - 2 * uv + vv));
        const double on_sides[3][2] = {
            {within_unit(up / uu), 0}, {0, within_unit(vp / vv)}, {1 - across, across}};
        double least = INFINITY;
        for (int side = 0; side < 3; side++) {
            const double i = on_sides[side][0], j = on_sides[side][1];
            const double miss = i * (i * uu - 2 * up) + j * (j * vv - 2 * vp) + 2 * i * j * uv;
            if (miss < least)
                least = miss, s = i, t = j;
        }
    }
    for (int k = 0; k < 3; k++)
        nearest[k] = (1 - s - t) * corners[0][k] + s * corners[1][k] + t * corners[2][k];
    subtract(nearest, point, p);
    return dot(p, p);
}

static inline bool is_below(int64_t index, extent limit) { return 0 <= index && index < limit; }

/* Return the nearest points on a mesh, and overwrite `near` with the triangles that hold them.
 *
 * Each search starts from its triangle in `near`, and moves on to the nearest one that shares a
 * node with it, until none is nearer. The triangles about node i are those of `fans` from
 * starts[i] to starts[i + 1] - 1. Each of the `spheres`, a centre and a radius, holds a triangle.
 *
 * A walk meets few of the mesh's indices, so it checks those as it goes and passes over a bad one.
 */
ROUTINE void walk_over_skin(extent n, extent m, extent nodes, const double points[n][3],
                            IN_PLACE INDEX(m) near[n], const double corners[m][3][3],
                            const double spheres[m][4], const int64_t triangles[m][3],
                            const int64_t fans[3 * m], const int64_t starts[nodes],
                            double found[n][3])
{
    for (extent i = 0; i < n; i++) {
        int64_t best = near[i], searched = -1, done[3] = {-1, -1, -1};
        double least = on_triangle(points[i], corners[best], found[i]), reach = sqrt(least);
        while (searched != best) {
            searched = best;
            for (int corner = 0; corner < 3; corner++) {
                const int64_t node = triangles[searched][corner];
                if (!is_below(node, nodes - 1) || node == done[0] || node == done[1]
                    || node == done[2])
                    continue;
                for (int64_t k = starts[node]; k < starts[node + 1] && is_below(k, 3 * m); k++) {
                    const int64_t other = fans[k];
                    if (other == best || other == searched || !is_below(other, m))
                        continue;
                    double trial[3];
                    subtract(points[i], spheres[other], trial);
                    const double farthest = spheres[other][3] + reach;
                    if (dot(trial, trial) > farthest * farthest)
                        continue;
                    const double miss = on_triangle(points[i], corners[other], trial);
                    if (miss < least) {
                        least = miss, reach = sqrt(miss), best = other;
                        for (int axis = 0; axis < 3; axis++)
                            found[i][axis] = trial[axis];
                    }
                }
            }
            for (int corner = 0; corner < 3; corner++)
                done[corner] = triangles[searched][corner];
        }
        near[i] = best;
    }
}
