/* Fits of a field to its values at a few nodes: for stencils, and for interpolation. */
#include "elimination.h"
#include "routine.h"
#include "vectors.h"

/* Return which of each node's `candidates` it can reach along at most this many `edges`. */
ROUTINE void within_edges(extent n, extent k, SPARSE(n, n) links, const INDEX(n) candidates[n][k],
                          int64_t edges, SCRATCH int32_t reached_from[n], SCRATCH int32_t queue[n],
                          bool is_within[n][k])
{
    for (int32_t node = 0; node < n; node++) {
        extent head = 0, tail = 0;
        reached_from[queue[tail++] = node] = node + 1;
        for (int64_t step = 0; step < edges && head < tail; step++)
            for (const extent end = tail; head < end; head++)
                for (int32_t j = links.starts[queue[head]]; j < links.starts[queue[head] + 1]; j++)
                    if (reached_from[links.indices[j]] != node + 1)
                        reached_from[queue[tail++] = links.indices[j]] = node + 1;
        for (extent j = 0; j < k; j++)
            is_within[node][j] = reached_from[candidates[node][j]] == node + 1;
    }
}

/* Return each node's matrix from k values to the coefficients of c terms, and if it can be trusted.
 *
 * It minimises the sum of the squares of the residuals times their `weights`, by the normal
 * equations. Those are firm if their determinant is over 1e-7 of the product of their diagonal.
 */
ROUTINE void least_squares_fits(extent n, extent k, extent c, const double terms[n][k][c],
                                const double weights[n][k], SCRATCH double normal[c][c],
                                double fits[n][c][k], bool is_firm[n])
{
    for (extent node = 0; node < n; node++) {
        double firmness = 1;
        for (extent a = 0; a < c; a++) {
            for (extent j = 0; j < k; j++)
                fits[node][a][j] = weights[node][j] * weights[node][j] * terms[node][j][a];
            for (extent b = 0; b <= a; b++) {
                double sum = 0;
                for (extent j = 0; j < k; j++)
                    sum += fits[node][a][j] * terms[node][j][b];
                normal[a][b] = normal[b][a] = sum;
            }
            firmness /= normal[a][a];
        }
        eliminate(c, k, normal, fits[node]);
        for (extent a = 0; a < c; a++)
            firmness *= fabs(normal[a][a]); /* the pivots */
        is_firm[node] = firmness > 1e-7;
    }
}

static inline double fifth_power(double x, double y)
{
    const double square = x * x + y * y;
    return square * square * sqrt(square);
}

/* Return the weights in a quintic spline, at each point, of the nodes at `offsets` from it.
 *
 * The spline is a quadratic, plus a multiple of the fifth power of the distance from each node. A
 * little is added to the diagonal, since a small pool repeats some nodes.
 */
ROUTINE void quintic_spline_weights(extent p, extent k, const double offsets[p][k][2],
                                    SCRATCH double scaled[2][k],
                                    SCRATCH double system[k + 6][k + 6],
                                    SCRATCH double right[k + 6][1], double weights[p][k])
{
    double *x = scaled[0], *y = scaled[1];
    for (extent point = 0; point < p; point++) {
        double farthest = 0;
        for (extent i = 0; i < k; i++) {
            x[i] = offsets[point][i][0], y[i] = offsets[point][i][1];
            farthest = greater(farthest, x[i] * x[i] + y[i] * y[i]);
        }
        for (extent i = 0; i < k; i++)
            x[i] /= sqrt(farthest), y[i] /= sqrt(farthest);
        for (extent i = 0; i < k; i++) {
            const double terms[6] = {1, x[i], y[i], x[i] * x[i], x[i] * y[i], y[i] * y[i]};
            for (extent j = 0; j < k; j++)
                system[i][j] = fifth_power(x[i] - x[j], y[i] - y[j]);
            for (int j = 0; j < 6; j++)
                system[i][k + j] = system[k + j][i] = terms[j];
            system[i][i] = -1e-12;
            right[i][0] = fifth_power(x[i], y[i]);
        }
        for (int i = 0; i < 6; i++) {
            for (int j = 0; j < 6; j++)
                system[k + i][k + j] = i == j ? 1e-12 : 0;
            right[k + i][0] = i == 0;
        }
        eliminate(k + 6, 1, system, right);
        for (extent i = 0; i < k; i++)
            weights[point][i] = right[i][0];
    }
}
