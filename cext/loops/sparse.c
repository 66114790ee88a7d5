/* Products with sparse matrices, which SciPy spends longer on dispatching than on computing. */
#include "pairs.h"
#include "routine.h"

/* Return the product of a sparse matrix and a vector. */
ROUTINE void sparse_product(extent m, extent n, SPARSE(m, n) matrix, const double vector[n],
                            double product[m])
{
    for (extent row = 0; row < m; row++)
        product[row] = row_times(&matrix, row, vector);
}

/* Return the product of a sparse matrix and a column of vectors in three dimensions. */
ROUTINE void sparse_product_of_points(extent m, extent n, SPARSE(m, n) matrix,
                                      const double points[n][3], double product[m][3])
{
    for (extent row = 0; row < m; row++) {
        double sum[3] = {0};
        for (int32_t k = matrix.starts[row]; k < matrix.starts[row + 1]; k++)
            for (int x = 0; x < 3; x++)
                sum[x] += matrix.values[k] * points[matrix.indices[k]][x];
        for (int x = 0; x < 3; x++)
            product[row][x] = sum[x];
    }
}

/* Return the products of a sparse matrix and two vectors, which cost little more than one. */
ROUTINE void sparse_product_of_two(extent m, extent n, SPARSE(m, n) matrix, const double first[n],
                                   const double second[n], SCRATCH double pairs[n][2],
                                   double products[2][m])
{
    interleave(n, first, second, pairs);
    for (extent row = 0; row < m; row++) {
        const pair both = row_times_pairs(&matrix, row, (pair *)pairs);
        products[0][row] = both[0], products[1][row] = both[1];
    }
}
