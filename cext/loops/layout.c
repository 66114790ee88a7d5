/* The distances from which the free surface takes the sizes of its cells. */
#include "routine.h"
#include "vectors.h"

enum { BLOCK = 16 };

/* Return how far the points reach in each of the horizontal `directions`. */
ROUTINE void support_of_points(extent n, extent axes, extent d, const double points[n][axes],
                               const double directions[2][d], double support[d])
{
    for (extent k = 0; k < d; k++)
        support[k] = -INFINITY;
    for (extent i = 0; i < n && axes >= 2; i++) {
        const double x = points[i][0], y = points[i][1];
        for (extent k = 0; k < d; k++)
            support[k] = greater(support[k], directions[0][k] * x + directions[1][k] * y);
    }
}

/* Return the distances of points from a convex region, which are negative inside it.
 *
 * The region's `support` says how far it reaches in each of the `directions`.
 */
ROUTINE void distances_from_support(extent n, extent d, const double points[n][2],
                                    const double directions[2][d], const double support[d],
                                    double distances[n])
{
    for (extent first = 0; first < n; first += BLOCK) {
        const extent count = n - first < BLOCK ? n - first : BLOCK;
        double x[BLOCK] = {0}, y[BLOCK] = {0}, most[BLOCK];
        for (extent i = 0; i < count; i++)
            x[i] = points[first + i][0], y[i] = points[first + i][1];
        for (int i = 0; i < BLOCK; i++)
            most[i] = -INFINITY;
        for (extent k = 0; k < d; k++)
#pragma GCC unroll 4
            for (int i = 0; i < BLOCK; i++)
                most[i] = greater(most[i],
                                  directions[0][k] * x[i] + directions[1][k] * y[i] - support[k]);
        for (extent i = 0; i < count; i++)
            distances[first + i] = most[i];
    }
}

/* Lessen the `cells` at points to those that grow away from the nodes of a waterline.
 *
 * At a distance r from a node, such a cell is the node's `spacing` plus `growth` times r.
 */
ROUTINE void refine_beside_waterline(extent n, extent w, const double points[n][2],
                                     const double line[w][2], const double spacing[w],
                                     double growth, IN_PLACE double cells[n])
{
    double finest = INFINITY, low[2] = {INFINITY, INFINITY}, high[2] = {-INFINITY, -INFINITY};
    for (extent k = 0; k < w; k++) {
        finest = lesser(finest, spacing[k]);
        for (int x = 0; x < 2; x++)
            low[x] = lesser(low[x], line[k][x]), high[x] = greater(high[x], line[k][x]);
    }
    for (extent i = 0; i < n; i++) {
        const double dx = greater(low[0] - points[i][0], points[i][0] - high[0]);
        const double dy = greater(low[1] - points[i][1], points[i][1] - high[1]);
        if (finest + growth * greater(dx, dy) >= cells[i])
            continue;
        double cell = cells[i];
        for (extent k = 0; k < w; k++) {
            const double x = points[i][0] - line[k][0], y = points[i][1] - line[k][1];
            cell = lesser(cell, spacing[k] + growth * sqrt(x * x + y * y));
        }
        cells[i] = cell;
    }
}
