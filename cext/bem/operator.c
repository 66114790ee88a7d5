/* Applying an operator, with the rows of each large stage shared between threads. */
#include "operator.h"

#include <stdlib.h>
#include <string.h>

#include "inner_product.h"
#include "threads.h"

/* A stage with fewer entries is over before a second thread has joined it. */
enum { SHARED_WORK = 12000 };
/* Entries in double precision, and sparse ones, count as this many tiled ones. */
enum { DENSE_COST = 3, SPARSE_COST = 8 };

void weigh_stage(struct stage *stage, extent size)
{
    for (const struct term *term = stage->terms; term < stage->terms + stage->term_count; term++) {
        const int32_t *starts = term->sparse.starts;
        for (extent row = 0; row < term->rows; row++)
            stage->work_before[term->target + row + 1] +=
                starts ? SPARSE_COST * (2.0 + starts[row + 1] - starts[row])
                       : (double)term->columns * (term->dense ? DENSE_COST : 1);
    }
    for (extent place = 0; place < size; place++)
        stage->work_before[place + 1] += stage->work_before[place];
}

/* Returns the place in the scratch at which one thread's share of a stage starts. */
static extent share_start(const struct stage *stage, extent size, int thread, int threads)
{
    const double wanted = stage->work_before[size] * thread / threads;
    extent low = 0, high = size;
    while (thread < threads && low < high)
        if (stage->work_before[(low + high) / 2] < wanted)
            low = (low + high) / 2 + 1;
        else
            high = (low + high) / 2;
    return high;
}

/* Adds the rows of a term from `first` to before `end`. */
static void add_rows(const struct variant *variant, const struct term *term, extent first, extent end,
                     double *scratch, float *factors)
{
    const double *vector = scratch + term->source;
    double *sums = scratch + term->target;
    if (!term->tiles) {
        for (extent row = first; row < end; row++)
            sums[row] += term->factor * (term->dense ? inner_product(term->columns, term->dense + row * term->columns, vector)
                                                     : row_times(&term->sparse, row, vector));
        return;
    }
    if (term->gathered)
        for (extent column = 0; column < term->columns; column++)
            factors[column] = (float)vector[term->gathered[column]];
    else
        for (extent column = 0; column < term->columns; column++)
            factors[column] = (float)vector[column];
    variant->add_product(term->tiles, factors, term->columns, first, end, term->factor, sums);
}

int apply(const struct variant *variant, const struct operator *operator, const double *argument,
          double *result, int threads)
{
    const extent size = operator->size, room = operator->most_columns + TILE;
    double *scratch = malloc((size_t)size * sizeof(double) + (size_t)(threads * room) * sizeof(float));
    if (!scratch)
        return -1;
    memcpy(scratch, argument, (size_t)operator->inputs * sizeof(double));
    memset(scratch + operator->inputs, 0, (size_t)(size - operator->inputs) * sizeof(double));
    for (const struct stage *stage = operator->stages; stage < operator->stages + operator->stage_count; stage++) {
#pragma omp parallel num_threads(threads) if (threads > 1 && stage->work_before[size] > SHARED_WORK)
        {
            const int thread = omp_get_thread_num(), team = omp_get_num_threads();
            const extent start = share_start(stage, size, thread, team);
            const extent stop = share_start(stage, size, thread + 1, team);
            for (const struct term *term = stage->terms; term < stage->terms + stage->term_count; term++) {
                const extent first = start > term->target ? start - term->target : 0;
                const extent end = stop - term->target < term->rows ? stop - term->target : term->rows;
                if (first < end)
                    add_rows(variant, term, first, end, scratch, (float *)(scratch + size) + thread * room);
            }
        }
    }
    memcpy(result, scratch + size - operator->outputs, (size_t)operator->outputs * sizeof(double));
    free(scratch);
    return 0;
}
