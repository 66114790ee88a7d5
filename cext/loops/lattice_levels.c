/* The potential of a sea, as a sum of levels: fields in plan, each times its own profile in z. */
#include "lanes.h"
#include "routine.h"

enum { GROUPS = 8, BATCH = GROUPS * LANES }; /* points are taken a batch at a time */

/* Return phi and its derivatives in t, x, y, z, xz, yz, zz and zt.
 *
 * `found` holds each level's field and its derivatives in t, x and y. Its profile and the first two
 * derivatives of that are Chebyshev `series`, in `heights` that run from -1 to 1.
 */
ROUTINE void sum_levels(extent levels, extent n, extent terms, const double found[4][levels][n],
                        const double series[terms][3][levels], const double heights[n],
                        SCRATCH double chebyshev[terms + 2][BATCH], double sums[9][n])
{
    for (extent start = 0; start < n; start += BATCH) {
        const int count = n - start < BATCH ? (int)(n - start) : BATCH;
        for (int i = 0; i < BATCH; i++) {
            chebyshev[0][i] = 1;
            chebyshev[1][i] = i < count ? heights[start + i] : 0;
        }
        for (extent term = 2; term < terms; term++)
            for (int i = 0; i < BATCH; i += LANES)
                DOUBLES(&chebyshev[term][i])
                    = 2 * DOUBLES(&chebyshev[1][i]) * DOUBLES(&chebyshev[term - 1][i])
                      - DOUBLES(&chebyshev[term - 2][i]);
        for (extent level = 0; level < levels; level++) {
            double profiles[3][BATCH];
            for (int order = 0; order < 3; order++) {
                doubles sum[GROUPS] = {{0}};
                for (extent term = 0; term < terms; term++)
                    for (int group = 0; group < GROUPS; group++)
                        sum[group] += series[term][order][level]
                                      * DOUBLES(&chebyshev[term][group * LANES]);
                for (int group = 0; group < GROUPS; group++)
                    DOUBLES(&profiles[order][group * LANES]) = sum[group];
            }
#pragma GCC ivdep
            for (extent i = start; i < start + count; i++) {
                const double profile = profiles[0][i - start], slope = profiles[1][i - start];
                const double phi = found[0][level][i], phi_t = found[1][level][i];
                const double phi_x = found[2][level][i], phi_y = found[3][level][i];
                sums[0][i] += profile * phi;
                sums[1][i] += profile * phi_t;
                sums[2][i] += profile * phi_x;
                sums[3][i] += profile * phi_y;
                sums[4][i] += slope * phi;
                sums[5][i] += slope * phi_x;
                sums[6][i] += slope * phi_y;
                sums[7][i] += profiles[2][i - start] * phi;
                sums[8][i] += slope * phi_t;
            }
        }
    }
}
