/* The products with the matrices of a `CondensedHull`, in bem/condensation.py.
 *
 * They are in single precision, in tiles of 16 rows. A uniform potential moves no water, so the mean
 * is taken off an ambient potential before it is rounded.
 */
#include "routine.h"

enum { TILE = 16, LANES = 8, CHAINS = 4 };

typedef float lanes __attribute__((vector_size(4 * LANES), aligned(4), may_alias));

static void about_mean(extent m, const double ambient[m], float varying[m])
{
    double mean = 0;
    for (extent j = 0; j < m; j++)
        mean += ambient[j];
    mean /= m;
    for (extent j = 0; j < m; j++)
        varying[j] = (float)(ambient[j] - mean);
}

static void tiled_product(extent rows, extent m, const float tiles[][m][TILE], const float vector[m],
                          double product[rows])
{
    for (extent first = 0; first < rows; first += TILE) {
        const lanes(*columns)[2] = (const lanes(*)[2])tiles[first / TILE];
        lanes sums[CHAINS][2] = {{{0}}}; /* independent, to hide the latency */
        extent j = 0;
        for (; j + CHAINS <= m; j += CHAINS)
            for (int chain = 0; chain < CHAINS; chain++)
                for (int half = 0; half < 2; half++)
                    sums[chain][half] += columns[j + chain][half] * vector[j + chain];
        float total[TILE];
        for (int half = 0; half < 2; half++) {
            lanes sum = (sums[0][half] + sums[1][half]) + (sums[2][half] + sums[3][half]);
            for (extent rest = j; rest < m; rest++)
                sum += columns[rest][half] * vector[rest];
            ((lanes *)total)[half] = sum;
        }
        for (extent i = 0; i < TILE && first + i < rows; i++)
            product[first + i] = total[i];
    }
}

/* Return the sources q = per_ambient e + per_velocity V, for an ambient potential and a velocity. */
ROUTINE void condensed_sources(extent m, const double ambient[m], const double velocity[6],
                               const float per_ambient[(m + 15) / 16][m][16],
                               const double per_velocity[m][6], SCRATCH float varying[m],
                               double sources[m])
{
    about_mean(m, ambient, varying);
    tiled_product(m, m, per_ambient, varying, sources);
    for (extent i = 0; i < m; i++)
        for (int k = 0; k < 6; k++)
            sources[i] += per_velocity[i][k] * velocity[k];
}

/* Return the gradient of an ambient potential at the nodes. */
ROUTINE void condensed_gradient(extent m, const double ambient[m],
                                const float tiles[(3 * m + 15) / 16][m][16], SCRATCH float varying[m],
                                double gradient[m][3])
{
    about_mean(m, ambient, varying);
    tiled_product(3 * m, m, tiles, varying, (double *)gradient);
}

/* Return the sources that stand for dipoles at the nodes, by the transpose of the gradient's matrix. */
ROUTINE void condensed_dipoles(extent m, const double dipoles[m][3],
                               const float tiles[(3 * m + 15) / 16][m][16], SCRATCH float sums[m][8],
                               double sources[m])
{
    for (extent first = 0; first < 3 * m; first += TILE) {
        float strengths[TILE];
        for (extent i = 0; i < TILE; i++)
            strengths[i] = first + i < 3 * m ? (float)((const double *)dipoles)[first + i] : 0;
        const lanes low = ((lanes *)strengths)[0], high = ((lanes *)strengths)[1];
        const lanes(*columns)[2] = (const lanes(*)[2])tiles[first / TILE];
        for (extent j = 0; j < m; j++)
            *(lanes *)sums[j] += columns[j][0] * low + columns[j][1] * high;
    }
    for (extent j = 0; j < m; j++)
        for (int lane = 0; lane < LANES; lane++)
            sources[j] += sums[j][lane];
}
