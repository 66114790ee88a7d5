/* The edges and the areas of a mesh of flat triangles. */
#include "routine.h"
#include "vectors.h"

/* Return each triangle's unit normal times its area. */
ROUTINE void triangle_area_vectors(extent n, extent m, const double points[n][3],
                                   const INDEX(n) triangles[m][3], double areas[m][3])
{
    for (extent t = 0; t < m; t++) {
        double u[3], v[3];
        subtract(points[triangles[t][1]], points[triangles[t][0]], u);
        subtract(points[triangles[t][2]], points[triangles[t][0]], v);
        for (int x = 0; x < 3; x++) {
            /* Both are rounded, not fused, so that equal products cancel exactly. */
            const volatile double forward = u[(x + 1) % 3] * v[(x + 2) % 3];
            const volatile double backward = u[(x + 2) % 3] * v[(x + 1) % 3];
            areas[t][x] = (forward - backward) / 2;
        }
    }
}

/* Return the number of distinct edges, their ends, each triangle's edges, and each edge's uses.
 *
 * Only that many rows of `ends` and `uses` are filled. The edges are in order of their lower and
 * then their higher node. Side k of triangle t, from corner k to k + 1, has the place 3 t + k, and
 * the uses of an edge are its first and last such place.
 */
ROUTINE int64_t distinct_edges(extent m, int64_t nodes, const INDEX(nodes) triangles[m][3],
                               SCRATCH int64_t pairs[3 * m][2], SCRATCH int64_t orders[3][3 * m],
                               SCRATCH int64_t starts[2][nodes], int64_t ends[3 * m][2],
                               int64_t sides[m][3], int64_t uses[3 * m][2])
{
    for (extent place = 0; place < 3 * m; place++) {
        const int64_t *corners = triangles[place / 3];
        const int64_t a = corners[place % 3], b = corners[(place + 1) % 3];
        starts[0][pairs[place][0] = a < b ? a : b]++;
        starts[1][pairs[place][1] = a < b ? b : a]++;
        orders[2][place] = place;
    }
    for (int end = 1; end >= 0; end--) { /* a stable sort by counting, on each end in turn */
        for (extent node = 1; node < nodes; node++)
            starts[end][node] += starts[end][node - 1];
        for (extent k = 3 * m - 1; k >= 0; k--)
            orders[end][--starts[end][pairs[orders[end + 1][k]][end]]] = orders[end + 1][k];
    }
    int64_t edge = -1;
    for (extent k = 0; k < 3 * m; k++) {
        const int64_t place = orders[0][k], *pair = pairs[place];
        if (edge < 0 || pair[0] != ends[edge][0] || pair[1] != ends[edge][1]) {
            edge++;
            ends[edge][0] = pair[0], ends[edge][1] = pair[1], uses[edge][0] = place;
        }
        uses[edge][1] = place;
        sides[place / 3][place % 3] = edge;
    }
    return edge + 1;
}
