/* B-splines on an even lattice in t, x and y, with F fields at each node. Places count in nodes.
 *
 * The columns of `polynomials` are the weights of the nodes under a place, as polynomials in its
 * fraction of a cell, highest power first.
 */
#include "cells.h"
#include "routine.h"

enum { ORDER = 8, BELOW = ORDER / 2 - 1 }; /* nodes under a place; those of them below its cell */

/* Finds the weights for the value and the slope, and returns their first node. */
static inline extent weigh(const double polynomials[ORDER][ORDER], double place, extent nodes,
                           double weights[restrict 2][ORDER])
{
    const extent first = cell_of(place - BELOW, nodes - ORDER);
    const double fraction = place - (double)(first + BELOW);
#pragma GCC unroll 1
    for (int node = 0; node < ORDER; node++) {
        double value = polynomials[0][node], slope = 0;
        for (int power = 1; power < ORDER; power++) {
            slope = slope * fraction + value;
            value = value * fraction + polynomials[power][node];
        }
        weights[0][node] = value;
        weights[1][node] = slope;
    }
    return first;
}

/* Return the coefficients in x and y at one place in time, and their rates.
 *
 * The nodes in time are `interval` apart.
 */
ROUTINE void spline_at_instant(extent times, extent n, const double polynomials[ORDER][ORDER],
                               const float block[times][n], double place, double interval,
                               float table[2][n])
{
    if (times < ORDER)
        return;
    double weights[2][ORDER];
    const extent first = weigh(polynomials, place, times, weights);
    float for_value[ORDER], for_rate[ORDER];
    for (int node = 0; node < ORDER; node++) {
        for_value[node] = (float)weights[0][node];
        for_rate[node] = (float)(weights[1][node] / interval);
    }
#pragma GCC ivdep
    for (extent i = 0; i < n; i++) {
        float value = 0, rate = 0;
        for (int node = 0; node < ORDER; node++) {
            value += for_value[node] * block[first + node][i];
            rate += for_rate[node] * block[first + node][i];
        }
        table[0][i] = value;
        table[1][i] = rate;
    }
}

/* Return each field and its derivatives in t, x and y, at the places (x, y).
 *
 * The table holds the coefficients and their rates, at nodes that are `spacing` apart.
 */
ROUTINE void spline_in_plan(extent rows, extent columns, extent fields, extent n,
                            const double polynomials[ORDER][ORDER],
                            const float table[2][rows][columns][fields], const double x[n],
                            const double y[n], double spacing,
                            SCRATCH double lines[3][ORDER * fields], double found[4][fields][n])
{
    if (rows < ORDER || columns < ORDER)
        return;
    const extent stride = columns * fields;
    for (extent i = 0; i < n; i++) {
        double along[2][ORDER], across[2][ORDER];
        const extent row = weigh(polynomials, x[i], rows, along);
        const extent column = weigh(polynomials, y[i], columns, across);
        const float *values = table[0][row][column], *rates = table[1][row][column];
        /* The sums in x leave the value, its rate and its slope on a line of nodes in y. */
        for (extent q = 0; q < ORDER * fields; q++) {
            double value = 0, slope = 0;
            for (int node = 0; node < ORDER; node++) {
                value += along[0][node] * values[node * stride + q];
                slope += along[1][node] * values[node * stride + q];
            }
            lines[0][q] = value;
            lines[2][q] = slope;
        }
        for (extent q = 0; q < ORDER * fields; q++) {
            double rate = 0;
            for (int node = 0; node < ORDER; node++)
                rate += along[0][node] * rates[node * stride + q];
            lines[1][q] = rate;
        }
        for (extent field = 0; field < fields; field++) {
            double sums[4] = {0};
            for (int node = 0; node < ORDER; node++) {
                for (int kind = 0; kind < 3; kind++)
                    sums[kind] += across[0][node] * lines[kind][node * fields + field];
                sums[3] += across[1][node] * lines[0][node * fields + field];
            }
            for (int kind = 0; kind < 4; kind++)
                found[kind][field][i] = kind < 2 ? sums[kind] : sums[kind] * (1 / spacing);
        }
    }
}
