/* The free surface's mesh deforms horizontally, to follow its control points. */
#include "routine.h"
#include "vectors.h"

/* Add to the `moves` of some `nodes` their `shares` of the moves of some control points. */
ROUTINE void add_control_moves(extent n, extent k, extent c, IN_PLACE double moves[2][n],
                               const INDEX(n) nodes[k], const double shares[2][c][k],
                               const double controls[c][2], SCRATCH double sums[2][k])
{
    for (int axis = 0; axis < 2; axis++) {
        for (extent j = 0; j < c; j++) {
            const double control = controls[j][axis];
            for (extent i = 0; i < k; i++)
                sums[axis][i] += shares[axis][j][i] * control;
        }
        for (extent i = 0; i < k; i++)
            moves[axis][nodes[i]] += sums[axis][i];
    }
}

/* Return the largest strain that the `moves` give a flat mesh, its points and its inverse Jacobian.
 *
 * Each gradient gives d/dx at every node and then d/dy: one of the move in x, and one of that in y.
 */
ROUTINE double deformed_surface(extent n, const double flat[n][2], const double moves[2][n],
                                SPARSE(2 * n, n) gradient, SPARSE(2 * n, n) odd_gradient,
                                double points[n][2], double inverse[2][2][n])
{
    double largest = 0;
    for (extent i = 0; i < n; i++) {
        /* xy is the rate of the move in y along x. */
        const double xx = row_times(&gradient, i, moves[0]);
        const double yx = row_times(&gradient, n + i, moves[0]);
        const double xy = row_times(&odd_gradient, i, moves[1]);
        const double yy = row_times(&odd_gradient, n + i, moves[1]);
        const double scale = 1 / ((1 + xx) * (1 + yy) - xy * yx);
        inverse[0][0][i] = (1 + yy) * scale, inverse[0][1][i] = -xy * scale;
        inverse[1][0][i] = -yx * scale, inverse[1][1][i] = (1 + xx) * scale;
        points[i][0] = flat[i][0] + moves[0][i], points[i][1] = flat[i][1] + moves[1][i];
        const double strain = greater(greater(fabs(xx), fabs(yx)), greater(fabs(xy), fabs(yy)));
        largest = greater(largest, strain);
    }
    return largest;
}
