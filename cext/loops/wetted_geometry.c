/* The normals of a floating hull's panels, and the weights that turn a pressure into its load. */
#include "routine.h"
#include "vectors.h"

/* Arithmetic on these is in vector instructions. The fourth entry of a normal is unused. */
typedef double four __attribute__((vector_size(32), aligned(8), may_alias));

static inline void normalise(double vector[3])
{
    const double inverse = 1 / norm(vector);
    for (int x = 0; x < 3; x++)
        vector[x] *= inverse;
}

/* Return n and r x n at the flux nodes, and the load of a unit pressure at each node.
 *
 * The arm r counts from the `pivot`. The corners of the `triangles` are flux nodes, which lie at
 * `nodes` of the mesh. A normal is the mean of its triangles', taken through `recentre` from their
 * middle to the node. The loads are the integrals of n and r x n times each flux node's shape
 * function, summed by `to_nodes`, and scaled by `mirroring`.
 */
ROUTINE void wetted_geometry(extent n, extent f, extent m, const double points[n][3],
                             const double pivot[3], const INDEX(n) nodes[f],
                             const INDEX(f) triangles[m][3], SPARSE(f, f) recentre,
                             SPARSE(n, f) to_nodes, const double mirroring[6],
                             SCRATCH double arms[f][3], SCRATCH double loads[f][2][4],
                             SCRATCH double means[f][4], double normals[f][6],
                             double weights[n][6])
{
    for (extent i = 0; i < f; i++)
        subtract(points[nodes[i]], pivot, arms[i]);
    for (extent t = 0; t < m; t++) {
        const double *a = arms[triangles[t][0]], *b = arms[triangles[t][1]];
        const double *c = arms[triangles[t][2]];
        double u[3], v[3], area[3];
        subtract(b, a, u);
        subtract(c, a, v);
        cross(u, v, area); /* twice the triangle's */
        for (int k = 0; k < 3; k++) {
            const int64_t corner = triangles[t][k];
            double arm[3], moment[3];
            for (int x = 0; x < 3; x++)
                arm[x] = (a[x] + b[x] + c[x] + arms[corner][x]) / 4;
            cross(arm, area, moment);
            *(four *)loads[corner][0] += (four){area[0], area[1], area[2], 0};
            *(four *)loads[corner][1] += (four){moment[0], moment[1], moment[2], 0};
        }
    }
    for (extent i = 0; i < f; i++) {
        *(four *)means[i] = *(four *)loads[i][0];
        normalise(means[i]);
    }
    for (extent i = 0; i < f; i++) {
        four sum = {0};
        for (int32_t k = recentre.starts[i]; k < recentre.starts[i + 1]; k++)
            sum += recentre.values[k] * *(four *)means[recentre.indices[k]];
        for (int x = 0; x < 3; x++)
            normals[i][x] = sum[x];
        normalise(normals[i]);
        cross(arms[i], normals[i], normals[i] + 3);
    }
    for (extent i = 0; i < n; i++) {
        four force = {0}, moment = {0};
        for (int32_t k = to_nodes.starts[i]; k < to_nodes.starts[i + 1]; k++) {
            force += to_nodes.values[k] * *(four *)loads[to_nodes.indices[k]][0];
            moment += to_nodes.values[k] * *(four *)loads[to_nodes.indices[k]][1];
        }
        for (int x = 0; x < 3; x++) {
            weights[i][x] = force[x] * (mirroring[x] / 6);
            weights[i][3 + x] = moment[x] * (mirroring[3 + x] / 6);
        }
    }
}
