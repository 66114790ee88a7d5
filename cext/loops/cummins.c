/* The linear terms of Cummins's equation, which linear/cummins.py has written as matrices. */
#include "routine.h"

/* The sum is in four parts, so that it vectorises. */
static inline double long_dot(extent n, const double a[n], const double b[n])
{
    double parts[4] = {0};
    extent i = 0;
    for (; i + 4 <= n; i += 4)
        for (int k = 0; k < 4; k++)
            parts[k] += a[i + k] * b[i + k];
    for (; i < n; i++)
        parts[0] += a[i] * b[i];
    return (parts[0] + parts[1]) + (parts[2] + parts[3]);
}

/* Return the load of the ramped wave less that of the `memory`, the water's velocity at b bodies,
 * and the rate of the state under that load and the static one.
 *
 * The `incident` signals are the excitation, then those velocities, and then the elevation.
 */
ROUTINE void cummins_forcing(extent n, extent s, int64_t b, const double incident[n + 3 * b + 1],
                             double ramp, const double memory[n], const double static_load[n],
                             const double by_load[s][n], SCRATCH double whole[n], double load[n],
                             double flow[b][3], double rate[s])
{
    for (extent i = 0; i < n; i++) {
        load[i] = ramp * incident[i] - memory[i];
        whole[i] = load[i] + static_load[i];
    }
    for (extent i = 0; i < 3 * b; i++)
        flow[i / 3][i % 3] = ramp * incident[n + i];
    for (extent i = 0; i < s; i++)
        rate[i] = long_dot(n, by_load[i], whole);
}

/* Return the displacement and its two rates: the `imposed` ones, plus `values` at these places. */
ROUTINE void with_marched_motion(extent n, extent k, const double imposed[3][n],
                                 const INDEX(3 * n) places[k], const double values[k],
                                 double kinematics[3][n])
{
    for (int order = 0; order < 3; order++)
        for (extent i = 0; i < n; i++)
            kinematics[order][i] = imposed[order][i];
    for (extent i = 0; i < k; i++)
        ((double *)kinematics)[places[i]] += values[i];
}

/* Return known + by_state state + by_input input, as for the rate or the output of a linear system. */
ROUTINE void linear_response(extent m, extent s, extent k, const double known[m],
                             const double by_state[m][s], const double state[s],
                             const double by_input[m][k], const double input[k], double response[m])
{
    for (extent i = 0; i < m; i++)
        response[i] = known[i] + long_dot(s, by_state[i], state) + long_dot(k, by_input[i], input);
}
