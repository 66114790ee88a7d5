/* GMRES (Saad and Schultz 1986), preconditioned on the right.
 *
 * It is written in the conjugate-residual form (Eisenstat et al. 1983), whose iterates are the same
 * and which keeps the residual at hand. The matrix's images of the directions are kept orthonormal.
 */
#include <math.h>
#include <stdlib.h>

#include "inner_product.h"
#include "operator.h"

static void add_multiple(double *restrict sum, double factor, const double *restrict vector, extent n)
{
    for (extent i = 0; i < n; i++)
        sum[i] += factor * vector[i];
}

/* Makes the last of `count` pairs orthonormal to those before it. Returns false if it is none. */
static bool orthonormalise(double *const pairs[], int count, extent n)
{
    double *last = pairs[count - 1];
    for (int earlier = 0; earlier < count - 1; earlier++)
        add_multiple(last, -inner_product(n, last + n, pairs[earlier] + n), pairs[earlier], 2 * n);
    const double size = sqrt(inner_product(n, last + n, last + n));
    for (extent i = 0; i < 2 * n; i++)
        last[i] *= 1 / size;
    return size > 0 && size < INFINITY;
}

int gmres(const struct variant *variant, const struct operator *matrix, const struct operator *preconditioner,
          const double *right_side, double goal, int most_iterations, double *solution,
          double *residual, int threads)
{
    const extent n = matrix->outputs;
    double **pairs = calloc((size_t)most_iterations + 1, sizeof *pairs); /* a direction, then its image */
    int count = 0, failure = !pairs || apply(variant, matrix, solution, residual, threads) ? OUT_OF_MEMORY : 0;
    for (extent i = 0; i < n; i++)
        residual[i] = right_side[i] - residual[i];
    while (!failure && !(sqrt(inner_product(n, residual, residual)) <= goal)) {
        double *direction = pairs[count++] = malloc(2 * (size_t)n * sizeof(double));
        if (!direction || apply(variant, preconditioner, residual, direction, threads)
            || apply(variant, matrix, direction, direction + n, threads))
            failure = OUT_OF_MEMORY;
        else if (count > most_iterations || !orthonormalise(pairs, count, n))
            failure = NO_CONVERGENCE;
        else {
            const double step = inner_product(n, residual, direction + n);
            add_multiple(solution, step, direction, n);
            add_multiple(residual, -step, direction + n, n);
        }
    }
    for (int i = 0; i < count; i++)
        free(pairs[i]);
    free(pairs);
    return failure ? failure : count;
}
