/* How a C function in cext/loops becomes a Python function of `weakscat.common.loops`.
 *
 * Its prototype is its whole interface. `generate.py` reads it, and writes the code that checks
 * the type and shape of each array and the range of each index. The function sees plain arrays.
 *
 *     ROUTINE void areas(extent n, extent m, const double points[n][3],
 *                        const INDEX(n) triangles[m][3], double areas[m])
 *
 * is called as `areas = loops.areas(points, triangles)`. The comment above it is its docstring.
 *
 *     extent n                    is not passed, but read from the first array with n as an axis
 *     double, int64_t, bool       is passed by value, and an int64_t may be used in a shape
 *     const TYPE name[...]        is an input, copied only if its type or its order is another
 *     const INDEX(n) name[...]    is an input of int64_t, all from 0 to n - 1
 *     OPTIONAL const TYPE ...     is NULL if None is passed, and its unknown extents are then 0
 *     SPARSE(m, n) name           is SciPy's csr_array, with m rows and n columns
 *     TYPE name[...], TYPE *name  is an output, which starts as zeros and is returned
 *     IN_PLACE TYPE name[...]     is passed, and changed
 *     SCRATCH TYPE name[...]      is room to work in, which starts as zeros
 *
 * A TYPE is double, float, double complex, int64_t, int32_t or bool. A shape may hold any C
 * expression. The function's own value, if it has one, is returned before its outputs.
 */
#ifndef WEAKSCAT_ROUTINE_H
#define WEAKSCAT_ROUTINE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef ptrdiff_t extent;

/* Row i holds the entries from starts[i] to starts[i + 1] - 1. */
struct sparse {
    extent rows, columns, entries;
    const int32_t *starts, *indices;
    const double *values;
};

#define ROUTINE static
#define INDEX(limit) int64_t
#define SPARSE(rows, columns) const struct sparse
#define OPTIONAL
#define IN_PLACE
#define SCRATCH

/* Returns one entry of the product of a sparse matrix and a vector. */
static inline double row_times(const struct sparse *matrix, extent row, const double *vector)
{
    double even = 0, odd = 0;
    int32_t k = matrix->starts[row];
    for (; k + 1 < matrix->starts[row + 1]; k += 2) {
        even += matrix->values[k] * vector[matrix->indices[k]];
        odd += matrix->values[k + 1] * vector[matrix->indices[k + 1]];
    }
    if (k < matrix->starts[row + 1])
        even += matrix->values[k] * vector[matrix->indices[k]];
    return even + odd;
}

#endif
