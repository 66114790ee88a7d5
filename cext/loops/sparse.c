/* Products with sparse matrices, which SciPy spends longer on dispatching than on computing. */
#include "routine.h"

/* Return the product of a sparse matrix and a vector. */
ROUTINE void sparse_product(extent m, extent n, SPARSE(m, n) matrix, const double vector[n],
                            double product[m])
{
    for (extent row = 0; row < m; row++)
        product[row] = row_times(&matrix, row, vector);
}
