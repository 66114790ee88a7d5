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

/* Return the accelerations that a mobility gives under further loads. */
ROUTINE void accelerations_under(extent n, extent h, const double unloaded[n], const double matrix[n][h],
                                 const double loads[h], double accelerations[n])
{
    for (extent i = 0; i < n; i++) {
        accelerations[i] = unloaded[i];
        for (extent j = 0; j < h; j++)
            accelerations[i] += matrix[i][j] * loads[j];
    }
}

/* Return factor A^T W A, where W is the rows `dofs` of a mobility's matrix, and A holds the `axes`. */
ROUTINE void mobility_on_axes(extent n, extent h, extent k, const double matrix[n][h],
                              const INDEX(n) dofs[h], const double axes[h][k], double factor,
                              SCRATCH double half[h][k], double turned[k][k])
{
    for (extent i = 0; i < h; i++) {
        for (extent j = 0; j < h; j++)
            add_multiple(k, matrix[dofs[i]][j], axes[j], half[i]);
        for (extent j = 0; j < k; j++)
            add_multiple(k, factor * axes[i][j], half[i], turned[j]);
    }
}

/* Return the rigid accelerations of b hulls, and their loads known + further - added_mass accelerations.
 *
 * The hulls have h of the mechanism's n `dofs`, and the `rigid` ones are numbered among those h.
 */
ROUTINE void accelerated_hulls(extent n, extent h, extent b, const double accelerations[n],
                               const INDEX(n) dofs[h], const INDEX(h) rigid[b][6], const double known[h],
                               const double further[h], const double added_mass[h][h],
                               double own[b][6], double loads[b][6])
{
    for (extent hull = 0; hull < b; hull++)
        for (int k = 0; k < 6; k++) {
            const int64_t i = rigid[hull][k];
            own[hull][k] = accelerations[dofs[i]];
            loads[hull][k] = known[i] + further[i];
            for (extent j = 0; j < h; j++)
                loads[hull][k] -= added_mass[i][j] * accelerations[dofs[j]];
        }
}
