/* The equations of motion of a whole mechanism, solved within its free motions. */
#include "elimination.h"
#include "routine.h"

/* Return whether the mass is regular, and then the fields of a `Mobility`.
 *
 * The accelerations are imposed + F u, where F is the `freedom`. The reactions do no work in the
 * free motions, so with M the mass
 *
 *     matrix = F (F^T M F)^-1 F^T        accelerations = imposed + matrix (loads - M imposed)
 */
ROUTINE bool constrained_mobility(extent n, extent f, const double mass[n][n], const double loads[n],
                                  const double imposed[n], const double freedom[n][f],
                                  SCRATCH double row[f], SCRATCH double reduced[f][f],
                                  SCRATCH double response[f][n], SCRATCH double unbalanced[n],
                                  double accelerations[n], double matrix[n][n])
{
    for (extent i = 0; i < n; i++) {
        unbalanced[i] = loads[i];
        for (extent k = 0; k < f; k++)
            row[k] = 0;
        for (extent j = 0; j < n; j++) {
            add_multiple(f, mass[i][j], freedom[j], row);
            unbalanced[i] -= mass[i][j] * imposed[j];
        }
        for (extent k = 0; k < f; k++) {
            add_multiple(f, freedom[i][k], row, reduced[k]);
            response[k][i] = freedom[i][k];
        }
    }
    const bool is_regular = eliminate(f, n, reduced, response);
    for (extent i = 0; i < n; i++) {
        for (extent k = 0; k < f; k++)
            add_multiple(n, freedom[i][k], response[k], matrix[i]);
        accelerations[i] = imposed[i];
        for (extent j = 0; j < n; j++)
            accelerations[i] += matrix[i][j] * unbalanced[j];
    }
    return is_regular;
}
