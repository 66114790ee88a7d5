/* The smooth rest of the free-surface Green function, interpolated from its tables by cubics. */
#include <complex.h>
#include <math.h>

#include "cells.h"
#include "lanes.h"
#include "routine.h"

/* Returns the first of four entries round a place, and finds their weights in a cubic. */
static inline extent cubic_stencil(double place, extent count, double weights[4])
{
    const extent first = cell_of(place - 1, count - 4);
    const double t = place - (double)first;
    const double inner = (t - 1) * (t - 2) * (1 / 6.), outer = t * (t - 3) / 2;
    weights[0] = (3 - t) * inner;
    weights[1] = (t - 2) * outer;
    weights[2] = (1 - t) * outer;
    weights[3] = t * inner;
    return first;
}

/* Return the tables' sum for each target and point, and its derivative along the point's normal.
 *
 * Each table holds a value and its derivatives in the distance R in plan and in v, which is
 * -(z + z') in the first table and |z - z'| in any second. Row i lies where
 * log(1 + R / least) + k R = (i + 1/2) step, and column j where log(1 + v / least) = j step.
 */
ROUTINE void wave_term_layers(extent m, extent n, extent terms, extent rows, extent columns,
                              const double targets[m][3], const double points[n][3],
                              const double normals[n][3],
                              const double complex tables[terms][rows][columns][3], double k,
                              double least, double step, double complex layers[2][m][n])
{
    /* An entry's three numbers are covered by sets of lanes, which may overlap. */
    enum { SETS = 4 - LANES / 2 };
    const double per_least = 1 / least, per_step = 1 / step;
    if (rows < 4 || columns < 4)
        return;
    for (extent i = 0; i < m; i++)
        for (extent j = 0; j < n; j++) {
            const double x = points[j][0] - targets[i][0], y = points[j][1] - targets[i][1];
            const double radius = sqrt(x * x + y * y) + 1e-9 * least;
            const double outward = (x * normals[j][0] + y * normals[j][1]) / radius;
            double across[4], down[4];
            const double place = (log(1 + radius * per_least) + k * radius) * per_step - 0.5;
            const extent row = cubic_stencil(place, rows, across);
            double complex value = 0, slope = 0;
            for (extent term = 0; term < terms; term++) {
                const double height = points[j][2] + (term ? -targets[i][2] : targets[i][2]);
                const double upward = term && height > 0 ? normals[j][2] : -normals[j][2];
                const extent column = cubic_stencil(log(1 + fabs(height) * per_least) * per_step,
                                                    columns, down);
                doubles sums[SETS] = {{0}};
                for (int a = 0; a < 4; a++)
                    for (int set = 0; set < SETS; set++) {
                        const double complex (*line)[3] = &tables[term][row + a][column];
                        sums[set] += across[a] * (down[0] * DOUBLES(&line[0][set])
                                                  + down[1] * DOUBLES(&line[1][set])
                                                  + down[2] * DOUBLES(&line[2][set])
                                                  + down[3] * DOUBLES(&line[3][set]));
                    }
                double complex entry[3];
                for (int set = 0; set < SETS; set++)
                    DOUBLES(&entry[set]) = sums[set];
                value += entry[0];
                slope += outward * entry[1] + upward * entry[2];
            }
            layers[0][i][j] = value;
            layers[1][i][j] = slope;
        }
}
