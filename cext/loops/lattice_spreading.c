/* The steps of a nonuniform FFT that samples F fields of many plane waves on an even lattice.
 *
 * The grids hold complex numbers in single precision, each as its real and imaginary parts.
 */
#include <complex.h>
#include <string.h>

#include "cells.h"
#include "elementary.h"
#include "lanes.h"
#include "routine.h"
#include "vectors.h"

/* Reads a table along the straight line between two of its rows. */
static inline void read_between(extent rows, extent columns, const double table[rows][columns],
                                double place, double found[restrict columns])
{
    const extent below = cell_of(place, rows - 2);
    const double *lower = table[below], *upper = table[below + 1], share = place - (double)below;
    for (extent column = 0; column < columns; column++)
        found[column] = lower[column] + share * (upper[column] - lower[column]);
}

enum { STRIPS = 16 }; /* of columns, into which a grid is divided */

/* Returns a wave's row of the grid, counting down each of its strips in turn. */
static inline extent row_of_strip(extent rows, const double phase[3])
{
    const extent strip = cell_of((phase[2] / (2 * PI) + 0.5) * STRIPS, STRIPS - 1);
    return strip * rows + cell_of((phase[1] / (2 * PI) + 0.5) * (double)rows, rows - 1);
}

/* Sorts waves so that each falls near the last, where the grids are still in the cache. */
static void sort_by_place(extent m, extent rows, const double phases[m][3],
                          int64_t starts[STRIPS * rows + 1], int64_t order[m])
{
    for (extent wave = 0; wave < m; wave++)
        starts[1 + row_of_strip(rows, phases[wave])]++;
    for (extent row = 0; row < STRIPS * rows; row++)
        starts[row + 1] += starts[row];
    for (extent wave = 0; wave < m; wave++)
        order[starts[row_of_strip(rows, phases[wave])]++] = wave;
}

/* Returns the number, within a grid, of the first cell over which a wave is spread. */
static inline extent first_cell(extent rows, extent columns, extent width, const double phase[3],
                                const double cells[3])
{
    const double row = ceil(phase[1] * cells[1] - (double)width / 2) + (double)(rows / 2);
    const double column = ceil(phase[2] * cells[2] - (double)width / 2) + (double)(columns / 2);
    return cell_of(row, rows - width - 1) * columns + cell_of(column, columns - width);
}

/* Add waves to the grids of wavenumber of `depth` frequencies, from the frequency `node` on.
 *
 * Frequency j has the grid ring[j % grids], with zero wavenumber in its middle. A wave's `phases`
 * are its changes from node to node of the lattice in t, x and y, and there are `cells` of the
 * grids to a radian of each. It is seen from the lattice's node `centre`, and is spread over
 * `width` cells each way, with the `weights` that are tabulated against its fraction of a cell.
 * Its share in each field is read from `shares`, at `rows_per_root` times the root of its phase in
 * plan. Every wave must fall on the grids, short of their last row.
 */
ROUTINE void spread_on_grids(extent m, extent fractions, extent width, extent samples,
                             extent fields, extent grids, extent rows, extent columns,
                             const double phases[m][3], const double complex amplitudes[m],
                             int64_t node, int64_t depth,
                             const double centre[3], const double cells[3],
                             const double weights[fractions][width],
                             const double shares[samples][fields], double rows_per_root,
                             IN_PLACE float ring[grids][rows][columns][2 * fields],
                             SCRATCH int64_t starts[STRIPS * rows + 1], SCRATCH int64_t order[m],
                             SCRATCH double near[3][width], SCRATCH double share[fields],
                             SCRATCH float line[2 * fields * width + FLOAT_LANES])
{
    /* A line is added in whole lanes, so its zeros run on a little way, into a row to spare. */
    if (!grids || fractions < 2 || samples < 2 || rows <= width || columns < width + FLOAT_LANES
        || node < 0 || node > INT32_MAX)
        return;
    sort_by_place(m, rows, phases, starts, order);
    for (extent i = 0; i < m; i++) {
        const double *phase = phases[order[i]];
        double first[3], cosine, sine;
        for (int axis = 0; axis < 3; axis++) {
            const double edge = phase[axis] * cells[axis] - (double)width / 2;
            first[axis] = ceil(edge);
            read_between(fractions, width, weights, (first[axis] - edge) * (double)(fractions - 2),
                         near[axis]);
        }
        const double root = sqrt(sqrt(phase[1] * phase[1] + phase[2] * phase[2]));
        read_between(samples, fields, shares, rows_per_root * root, share);
        cosine_and_sine(phase[1] * centre[1] + phase[2] * centre[2] - phase[0] * centre[0], &cosine,
                        &sine);
        const double complex amplitude = amplitudes[order[i]] * (cosine + I * sine);
        for (extent column = 0; column < width; column++) {
            const double complex part = near[2][column] * amplitude;
            for (extent field = 0; field < fields; field++) {
                line[2 * (column * fields + field)] = (float)(share[field] * creal(part));
                line[2 * (column * fields + field) + 1] = (float)(share[field] * cimag(part));
            }
        }
        const extent cell = first_cell(rows, columns, width, phase, cells);
        /* The grids are far larger than the cache, so the next wave's cells are fetched early. */
        const extent next = first_cell(rows, columns, width, phases[order[i + (i + 1 < m)]], cells);
        for (extent a = 0; a < width; a++) {
            const double later = first[0] + (double)(a - node);
            if (!(later >= 0 && later < (double)depth))
                continue;
            const extent grid = (node + cell_of(later, INT32_MAX)) % grids;
            for (extent b = 0; b < width; b++) {
                const float weight = (float)(near[0][a] * near[1][b]);
                float *target = ring[grid][b][0] + 2 * fields * cell;
                const float *coming = ring[grid][b][0] + 2 * fields * next;
                for (extent q = 0; q < 2 * fields * width; q += FLOAT_LANES) {
                    __builtin_prefetch(coming + q, 1);
                    FLOATS(target + q) += weight * FLOATS(line + q);
                }
            }
        }
    }
}

/* Move the real and imaginary parts of a transformed grid to the lattice, and clear the grid.
 *
 * Node (i, j) is multiplied by x[i] y[j]. The nodes before the middle come last in a transform.
 */
ROUTINE void crop_to_lattice(extent rows, extent columns, extent m, extent n, extent fields,
                             IN_PLACE float grid[rows][columns][2 * fields], const float x[m],
                             const float y[n], IN_PLACE float parts[2][m][n][fields])
{
    if (m > rows || n > columns)
        return;
    for (extent i = 0; i < m; i++)
        for (extent j = 0; j < n; j++) {
            const extent row = i - m / 2 + (i < m / 2 ? rows : 0);
            const float *source = grid[row][j - n / 2 + (j < n / 2 ? columns : 0)];
            const float scale = x[i] * y[j];
#pragma GCC ivdep
            for (extent field = 0; field < fields; field++) {
                parts[0][i][j][field] = scale * source[2 * field];
                parts[1][i][j][field] = scale * source[2 * field + 1];
            }
        }
    memset(grid, 0, (size_t)(rows * columns * 2 * fields) * sizeof(float));
}
