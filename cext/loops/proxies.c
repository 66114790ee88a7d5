/* Interpolating a far field from the proxies of a box. See bem/proxies.py. */
#include "routine.h"
#include "vectors.h"

/* Fill the tiles of the matrix that takes the potential at r proxies to that at n places.
 *
 * The poles' potentials are nearly dependent, so they are summed in double precision.
 */
ROUTINE void fill_proxy_weights(extent n, extent r, const double places[n][3], const double poles[r][3],
                                const double strengths[r][r], IN_PLACE float tiles[(n + 15) / 16][r][16],
                                SCRATCH double potentials[r][16])
{
    for (extent tile = 0; 16 * tile < n; tile++) {
        double at[3][16];
        for (extent lane = 0; lane < 16; lane++)
            for (int i = 0; i < 3; i++)
                at[i][lane] = places[16 * tile + lane < n ? 16 * tile + lane : n - 1][i];
        for (extent pole = 0; pole < r; pole++) {
            const double x = poles[pole][0], y = poles[pole][1], z = poles[pole][2];
            for (int lane = 0; lane < 16; lane++) {
                const double away[3] = {at[0][lane] - x, at[1][lane] - y, at[2][lane] - z};
                potentials[pole][lane] = 1 / norm(away);
            }
        }
        for (extent proxy = 0; proxy < r; proxy++) {
            double sums[16] = {0};
            for (extent pole = 0; pole < r; pole++)
#pragma GCC unroll 1
                for (int lane = 0; lane < 16; lane++)
                    sums[lane] += potentials[pole][lane] * strengths[pole][proxy];
            for (int lane = 0; lane < 16; lane++)
                tiles[tile][proxy][lane] = (float)sums[lane];
        }
    }
}

/* Return the least and the greatest distance of some chosen points from a box. */
ROUTINE void distance_range(extent n, extent k, const double points[n][3], const INDEX(n) chosen[k],
                            const double centre[3], const double half_sides[3], double *least, double *most)
{
    double low = INFINITY, high = 0;
    for (extent j = 0; j < k; j++) {
        double gaps[3];
        for (int i = 0; i < 3; i++)
            gaps[i] = greater(fabs(points[chosen[j]][i] - centre[i]) - half_sides[i], 0);
        low = lesser(low, dot(gaps, gaps));
        high = greater(high, dot(gaps, gaps));
    }
    *least = sqrt(low);
    *most = sqrt(high);
}
