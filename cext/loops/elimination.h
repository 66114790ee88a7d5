/* Gaussian elimination with partial pivoting, for small dense systems. */
#ifndef WEAKSCAT_ELIMINATION_H
#define WEAKSCAT_ELIMINATION_H

#include <math.h>

#include "routine.h"

/* Most factors are zero among bodies that are not joined, so those are skipped. */
static inline void add_multiple(extent n, double factor, const double *restrict row, double *restrict sum)
{
    if (factor != 0)
        for (extent i = 0; i < n; i++)
            sum[i] += factor * row[i];
}

static inline void swap_rows(extent n, double *a, double *b)
{
    for (extent i = 0; i < n; i++) {
        const double kept = a[i];
        a[i] = b[i], b[i] = kept;
    }
}

/* Replaces `right` by the solution, and spoils the matrix. Returns false if that is singular. */
static inline bool eliminate(extent n, extent m, double matrix[n][n], double right[n][m])
{
    bool is_regular = true;
    for (extent k = 0; k < n; k++) {
        extent pivot = k;
        for (extent i = k + 1; i < n; i++)
            if (fabs(matrix[i][k]) > fabs(matrix[pivot][k]))
                pivot = i;
        if (pivot != k)
            swap_rows(n, matrix[k], matrix[pivot]), swap_rows(m, right[k], right[pivot]);
        is_regular &= matrix[k][k] != 0;
        for (extent i = k + 1; i < n; i++) {
            const double factor = -matrix[i][k] / matrix[k][k];
            add_multiple(n - k, factor, &matrix[k][k], &matrix[i][k]);
            add_multiple(m, factor, right[k], right[i]);
        }
    }
    for (extent k = n - 1; k >= 0; k--) {
        for (extent i = k + 1; i < n; i++)
            add_multiple(m, -matrix[k][i], right[i], right[k]);
        for (extent j = 0; j < m; j++)
            right[k][j] /= matrix[k][k];
    }
    return is_regular;
}

#endif
