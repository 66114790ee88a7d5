/* The potentials 1 / R of poles outside a hull, and their fluxes through its panels. */
#include "routine.h"
#include "vectors.h"

/* Return 1 / R from each point to each pole. The rows of `poles` are their x, y and z. */
ROUTINE void pole_potentials(extent n, extent p, const double points[n][3],
                             const double poles[3][p], double potentials[n][p])
{
    for (extent i = 0; i < n; i++) {
        const double x = points[i][0], y = points[i][1], z = points[i][2];
        for (extent k = 0; k < p; k++) {
            const double dx = poles[0][k] - x, dy = poles[1][k] - y, dz = poles[2][k] - z;
            potentials[i][k] = 1 / sqrt(dx * dx + dy * dy + dz * dz);
        }
    }
}

/* Return the integral of each node's hat function times d(1 / R)/dn, for each pole.
 *
 * The gradient is taken as linear between the nodes, where the poles have these `potentials`. On a
 * flat triangle of area A its normal part is h / R^3, with h the height of the pole above the
 * plane. So corner i gets A h (1 / R_i^3 + sum_j 1 / R_j^3) / 12.
 */
ROUTINE void pole_fluxes(extent n, extent m, extent p, const double points[n][3],
                         const INDEX(n) triangles[m][3], const double area_vectors[m][3],
                         const double poles[3][p], const double potentials[n][p],
                         SCRATCH double shares[3][p], double fluxes[n][p])
{
    for (extent i = 0; i < n; i++)
        for (extent k = 0; k < p; k++)
            fluxes[i][k] = 0;
    for (extent t = 0; t < m; t++) {
        const int64_t *nodes = triangles[t];
        const double *a = potentials[nodes[0]], *b = potentials[nodes[1]], *c = potentials[nodes[2]];
        const double x = points[nodes[0]][0], y = points[nodes[0]][1], z = points[nodes[0]][2];
        const double ax = area_vectors[t][0] / 12, ay = area_vectors[t][1] / 12,
                     az = area_vectors[t][2] / 12;
#pragma GCC ivdep
        for (extent k = 0; k < p; k++) {
            const double weight =
                ax * (poles[0][k] - x) + ay * (poles[1][k] - y) + az * (poles[2][k] - z);
            const double cubes[3] = {a[k] * a[k] * a[k], b[k] * b[k] * b[k], c[k] * c[k] * c[k]};
            for (int corner = 0; corner < 3; corner++)
                shares[corner][k] = weight * (cubes[corner] + cubes[0] + cubes[1] + cubes[2]);
        }
        for (int corner = 0; corner < 3; corner++) {
            double *flux = fluxes[nodes[corner]];
            for (extent k = 0; k < p; k++)
                flux[k] += shares[corner][k];
        }
    }
}
