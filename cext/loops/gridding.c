/* The spreading of waves onto their neighbours on an even grid of wavenumbers or frequencies.
 *
 * A wave's place is counted in nodes, and it goes to `width` nodes from the whole part of that.
 * Their weights are Chebyshev series, the columns of `window`, in the fraction that is left.
 */
#include <complex.h>
#include <math.h>

#include "cells.h"
#include "routine.h"

/* Sums each column's series by Clenshaw's rule, into weights[0]. */
static inline void weigh(extent terms, extent width, const double window[terms][width],
                         double place, double weights[restrict 2][width])
{
    const double x = 2 * (place - trunc(place)) - 1;
    for (extent node = 0; node < width; node++)
        weights[0][node] = weights[1][node] = 0;
    for (extent term = terms - 1; term >= 0; term--)
#pragma GCC ivdep
        for (extent node = 0; node < width; node++) {
            const double last = weights[0][node];
            weights[0][node] = window[term][node] + (term ? 2 * x : x) * last - weights[1][node];
            weights[1][node] = last;
        }
}

/* Return a table with a column for each field, to whose rows waves are added from `firsts` on. */
ROUTINE void spread_waves(extent n, extent fields, extent terms, extent width, int64_t size,
                          const double window[terms][width], const double places[n],
                          const double complex amplitudes[n][fields],
                          const INDEX(size - width + 1) firsts[n], SCRATCH double weights[2][width],
                          double complex table[size][fields])
{
    for (extent wave = 0; wave < n; wave++) {
        weigh(terms, width, window, places[wave], weights);
        for (extent field = 0; field < fields; field++) {
            const double complex amplitude = amplitudes[wave][field];
            for (extent node = 0; node < width; node++)
                table[firsts[wave] + node][field] += weights[0][node] * amplitude;
        }
    }
}

/* Return the sum of a sparse table's rows, each times its factor and spread onto `size` nodes. */
ROUTINE void spread_rows(extent n, extent entries, extent terms, extent width, int64_t size,
                         int64_t columns, const double window[terms][width], const double places[n],
                         const double complex factors[n], const INDEX(entries + 1) starts[n + 1],
                         const INDEX(columns) indices[entries],
                         const double complex values[entries], SCRATCH double weights[2][width],
                         double complex sums[columns][size])
{
    for (extent row = 0; row < n && size >= width; row++) {
        const extent first = cell_of(places[row], size - width);
        weigh(terms, width, window, places[row], weights);
        for (int64_t entry = starts[row]; entry < starts[row + 1]; entry++) {
            const double complex value = factors[row] * values[entry];
            double *restrict sum = (double *)&sums[indices[entry]][first];
            for (extent node = 0; node < width; node++) {
                sum[2 * node] += weights[0][node] * creal(value);
                sum[2 * node + 1] += weights[0][node] * cimag(value);
            }
        }
    }
}
