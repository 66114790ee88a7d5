/* The nearest point of a finely meshed hull, found by walking over its triangles. */
#include <string.h>

#include "routine.h"
#include "vectors.h"

static inline double within_unit(double share) { return lesser(greater(share, 0), 1); }

/* Writes the triangle's nearest point, a + s u + t v, and returns its squared distance. Also writes
 * the corner opposite the side that the point is most beyond, or -1 if it is over the triangle.
 */
static inline double on_triangle(const double point[3], const double corners[3][3],
                                 double nearest[3], int *behind)
{
    double u[3], v[3], p[3];
    subtract(corners[1], corners[0], u);
    subtract(corners[2], corners[0], v);
    subtract(point, corners[0], p);
    const double uu = dot(u, u), uv = dot(u, v), vv = dot(v, v), up = dot(u, p), vp = dot(v, p);
    double s = (vv * up - uv * vp) / (uu * vv - uv * uv);
    double t = (uu * vp - uv * up) / (uu * vv - uv * uv);
    *behind = -1;
    if (!(s >= 0 && t >= 0 && s + t <= 1)) {
        *behind = 1 - s - t < lesser(s, t) ? 0 : s < t ? 1 : 2;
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

/* Return the triangle across the side opposite each corner, or -1 where a walk may not go straight.
 *
 * That is at a border, and from any triangle that touches a crease, where two triangles' `areas`
 * meet at less than this `cosine`. There a walk must look all round, to choose the right face.
 * The triangles about node i are those of `fans` from starts[i] to starts[i + 1] - 1.
 */
ROUTINE void triangles_across(extent m, extent nodes, const INDEX(nodes - 1) triangles[m][3],
                              const INDEX(m) fans[3 * m], const INDEX(3 * m + 1) starts[nodes],
                              const double areas[m][3], double cosine,
                              SCRATCH bool on_crease[nodes], int32_t across[m][3])
{
    for (extent t = 0; t < m; t++)
        for (int corner = 0; corner < 3; corner++) {
            const int64_t a = triangles[t][(corner + 1) % 3], b = triangles[t][(corner + 2) % 3];
            int32_t found = -1;
            for (int64_t k = starts[a]; k < starts[a + 1]; k++) {
                const int64_t *other = triangles[fans[k]];
                const bool has_side = (other[0] == b) | (other[1] == b) | (other[2] == b);
                found = (has_side & (fans[k] != t)) ? (int32_t)fans[k] : found;
            }
            across[t][corner] = found;
            if (found > t) {
                const double *own = areas[t], *other = areas[found];
                if (!(dot(own, other) > cosine * sqrt(dot(own, own) * dot(other, other))))
                    on_crease[a] = on_crease[b] = true;
            }
        }
    for (extent t = 0; t < m; t++)
        if (on_crease[triangles[t][0]] || on_crease[triangles[t][1]] || on_crease[triangles[t][2]])
            across[t][0] = across[t][1] = across[t][2] = -1;
}

static inline void fetch_ahead(const void *start, size_t size)
{
    __builtin_prefetch(start);
    __builtin_prefetch((const char *)start + size - 1);
}

/* Return the nearest points on a mesh, and overwrite `near` with the triangles that hold them.
 *
 * Each search starts from its triangle in `near`, and goes `across` the sides that face its point
 * while that brings it nearer. It then moves on to the nearest triangle that shares a node with its
 * own, until none is nearer. Each of the `spheres`, a centre and a radius, holds a triangle.
 *
 * A walk meets few of the mesh's indices, so it checks those as it goes and passes over a bad one.
 */
ROUTINE void walk_over_skin(extent n, extent m, extent nodes, const double points[n][3],
                            IN_PLACE INDEX(m) near[n], const double corners[m][3][3],
                            const double spheres[m][4], const int64_t triangles[m][3],
                            const int64_t fans[3 * m], const int64_t starts[nodes],
                            const int32_t across[m][3], SCRATCH double least[n],
                            SCRATCH int64_t walking[n][2], double found[n][3])
{
    /* The searches take turns, so that each one's next triangle is fetched in the meantime. */
    double trial[3];
    int behind;
    for (extent i = 0; i < n; i++) {
        walking[i][0] = i, walking[i][1] = near[i], least[i] = NAN;
        fetch_ahead(corners[near[i]], sizeof *corners);
        fetch_ahead(across[near[i]], sizeof *across);
    }
    for (extent count = n, left = 0; count; count = left, left = 0)
        for (extent k = 0; k < count; k++) {
            const int64_t i = walking[k][0], own = walking[k][1];
            const double miss = on_triangle(points[i], corners[own], trial, &behind);
            if (!(miss < least[i]) && !isnan(least[i]))
                continue;
            least[i] = miss, near[i] = own;
            memcpy(found[i], trial, sizeof trial);
            const int64_t next = behind < 0 || isnan(miss) ? -1 : across[own][behind];
            if (is_below(next, m)) {
                walking[left][0] = i, walking[left++][1] = next;
                fetch_ahead(corners[next], sizeof *corners);
                fetch_ahead(across[next], sizeof *across);
            }
        }

    for (extent i = 0; i < n; i++)
        fetch_ahead(triangles[near[i]], sizeof *triangles);
    for (extent i = 0; i < n; i++) {
        int64_t searched = -1, done[3] = {-1, -1, -1};
        /* No triangle is nearer than one on which the point lies, to within round-off. */
        while (searched != near[i] && least[i] > 1e-28 * dot(points[i], points[i])) {
            searched = near[i];
            for (int corner = 0; corner < 3; corner++) {
                const int64_t node = triangles[searched][corner];
                if (!is_below(node, nodes - 1) || node == done[0] || node == done[1]
                    || node == done[2])
                    continue;
                const double reach = sqrt(least[i]);
                for (int64_t k = starts[node]; k < starts[node + 1] && is_below(k, 3 * m); k++) {
                    const int64_t other = fans[k];
                    if (other == near[i] || other == searched || !is_below(other, m))
                        continue;
                    subtract(points[i], spheres[other], trial);
                    const double farthest = spheres[other][3] + reach;
                    if (dot(trial, trial) > farthest * farthest)
                        continue;
                    const double miss = on_triangle(points[i], corners[other], trial, &behind);
                    if (miss < least[i]) {
                        least[i] = miss, near[i] = other;
                        memcpy(found[i], trial, sizeof trial);
                    }
                }
            }
            memcpy(done, triangles[searched], sizeof done);
        }
    }
}
