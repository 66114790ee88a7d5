/* Choosing a build of the kernel, and sharing the tiles between threads. */
#include <stdlib.h>

#include "influence.h"

/* A smaller product is over before a second thread has woken. */
enum { SHARED_PRODUCT_SIZE = 30000 };

extern const struct variant portable, avx2, avx512;

int usable_variants(const struct variant *list[3])
{
    int count = 0;
#ifdef WITH_X86_VARIANTS
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")
        && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl"))
        list[count++] = &avx512;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        list[count++] = &avx2;
#endif
    list[count++] = &portable;
    return count;
}

int assemble(const struct variant *variant, const struct assembly *job, const struct mesh *mesh,
             int threads, int64_t work[RULES])
{
    struct sources sources;
    if (prepare_sources(&sources, mesh))
        return -1;
    int failed = 0;
    (void)threads;
#pragma omp parallel num_threads(threads) reduction(| : failed) reduction(+ : work[:RULES])
    {
        uint8_t *rules = malloc((size_t)mesh->node_count * MAX_IMAGES);
        failed = !rules;
#pragma omp for schedule(dynamic)
        for (ptrdiff_t tile = 0; tile < tiles_of(job->target_count); tile++)
            if (rules)
                variant->assemble_tile(job, &sources, tile, rules, work);
        free(rules);
    }
    release_sources(&sources);
    return -failed;
}

int multiply(const struct variant *variant, const float *matrix, ptrdiff_t row_count,
             ptrdiff_t column_count, const double *vector, double factor, double *product,
             int threads)
{
    float *factors = malloc((size_t)column_count * sizeof(float));
    if (!factors)
        return -1;
    for (ptrdiff_t column = 0; column < column_count; column++)
        factors[column] = (float)vector[column];
    (void)threads;
#pragma omp parallel for num_threads(threads) if (row_count * column_count > SHARED_PRODUCT_SIZE)
    for (ptrdiff_t tile = 0; tile < tiles_of(row_count); tile++) {
        float rows[TILE];
        variant->multiply_tile(matrix + tile * column_count * TILE, factors, column_count, rows);
        for (ptrdiff_t lane = 0; lane < TILE && tile * TILE + lane < row_count; lane++)
            product[tile * TILE + lane] += factor * rows[lane];
    }
    free(factors);
    return 0;
}
