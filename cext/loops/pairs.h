/* Two fields side by side at each node, so that one pass over a sparse matrix serves both. */
#ifndef WEAKSCAT_PAIRS_H
#define WEAKSCAT_PAIRS_H

#include "routine.h"

typedef double pair __attribute__((vector_size(16), aligned(8), may_alias));

static inline void interleave(extent n, const double *first, const double *second, double pairs[n][2])
{
    for (extent i = 0; i < n; i++)
        pairs[i][0] = first[i], pairs[i][1] = second[i];
}

static inline pair row_times_pairs(const struct sparse *matrix, extent row, const pair *pairs)
{
    pair sums[4] = {{0}};
    extent k = matrix->starts[row];
    const extent end = matrix->starts[row + 1];
    for (; k + 4 <= end; k += 4)
        for (int chain = 0; chain < 4; chain++)
            sums[chain] += matrix->values[k + chain] * pairs[matrix->indices[k + chain]];
    for (; k < end; k++)
        sums[0] += matrix->values[k] * pairs[matrix->indices[k]];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

#endif
