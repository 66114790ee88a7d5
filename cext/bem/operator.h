/* A linear operator that is applied as a chain of products, and GMRES on such operators.
 *
 * An operator works in one vector, its *scratch*. That starts as the argument and then zeros. Each
 * term adds the product of a matrix and one part of it to another part. The last part is the result.
 * The terms of a stage do not read what that stage writes, so threads can share its rows.
 */
#ifndef WEAKSCAT_OPERATOR_H
#define WEAKSCAT_OPERATOR_H

#include "influence.h"

struct term {
    extent source, target, rows, columns; /* the first two are places in the scratch */
    double factor;
    const int32_t *gathered; /* the place of each column after `source`; NULL if they are in order */

    /* The matrix is one of these. */
    const float *tiles;
    const double *dense;
    struct sparse sparse;
};

struct stage {
    extent term_count;
    const struct term *terms;
    double *work_before; /* how many entries all rows before each place in the scratch hold */
};

struct operator {
    extent inputs, outputs, size, stage_count, most_columns;
    struct stage *stages;
};

/* Counts the work of a stage, into an array of size + 1 zeros. */
void weigh_stage(struct stage *, extent size);

/* Returns 0, or -1 when memory runs out. The result does not depend on the threads. */
int apply(const struct variant *, const struct operator *, const double *argument, double *result,
          int threads);

enum { OUT_OF_MEMORY = -1, NO_CONVERGENCE = -2 };

/* Improves `solution` until the norm of `residual`, which it writes, is at most `goal`. Returns the
 * number of iterations, or one of the failures above. */
int gmres(const struct variant *, const struct operator *matrix, const struct operator *preconditioner,
          const double *right_side, double goal, int most_iterations, double *solution,
          double *residual, int threads);

#endif
