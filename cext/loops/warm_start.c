/* Guessing a solution from earlier ones. See bem/warm_start.py. */
#include "inner_product.h"
#include "routine.h"
#include "vectors.h"

/* Return the blend of the kept solutions whose right side is nearest to this one.
 *
 * The normal equations are solved by Cholesky's method, with the lower factor in `factor`.
 */
ROUTINE void blend_solutions(extent k, extent n, const double solutions[k][n], const double right_sides[k][n],
                             const double overlaps[k][k], const double right_side[n],
                             SCRATCH double factor[k][k], SCRATCH double weights[k], double guess[n])
{
    for (extent i = 0; i < k; i++) {
        for (extent j = 0; j <= i; j++) {
            double rest = overlaps[i][j];
            for (extent p = 0; p < j; p++)
                rest -= factor[i][p] * factor[j][p];
            factor[i][j] = j < i ? rest * factor[j][j] : rest > 0 ? 1 / sqrt(rest) : 0; /* inverted */
        }
        weights[i] = inner_product(n, right_sides[i], right_side);
        for (extent j = 0; j < i; j++)
            weights[i] -= factor[i][j] * weights[j];
        weights[i] *= factor[i][i];
    }
    for (extent i = k - 1; i >= 0; i--) {
        for (extent j = i + 1; j < k; j++)
            weights[i] -= factor[j][i] * weights[j];
        const double weight = weights[i] *= factor[i][i];
        for (extent row = 0; row < n; row++)
            guess[row] += weight * solutions[i][row];
    }
}

/* Put a solution in a slot, scaled so that its right side has unit size, unless that is zero. */
ROUTINE void keep_solution(extent k, extent n, const double solution[n], const double right_side[n],
                           int64_t slot, double ridge, IN_PLACE double solutions[k][n],
                           IN_PLACE double right_sides[k][n], IN_PLACE double overlaps[k][k])
{
    const double size = sqrt(inner_product(n, right_side, right_side));
    if (!(size > 0) || slot < 0 || slot >= k)
        return;
    for (extent row = 0; row < n; row++) {
        solutions[slot][row] = solution[row] * (1 / size);
        right_sides[slot][row] = right_side[row] * (1 / size);
    }
    for (extent other = 0; other < k; other++)
        overlaps[slot][other] = overlaps[other][slot] = inner_product(n, right_sides[other], right_sides[slot]);
    overlaps[slot][slot] += ridge;
}
