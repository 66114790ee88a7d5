/* The damping of a scattered wave that would break, as solver/breaking.py describes it. */
#include "routine.h"
#include "vectors.h"

/* Return the greatest size of an elevation at some of the nodes, or 0 if there are none. */
ROUTINE double highest_among(extent n, extent k, const double elevation[n], const INDEX(n) nodes[k])
{
    double highest = 0;
    for (extent i = 0; i < k; i++)
        highest = greater(fabs(elevation[nodes[i]]), highest);
    return highest;
}

/* Return whether the wave is too steep, or too high, at any node. */
ROUTINE bool is_breaking(extent n, const double elevation[n], const double slopes[n],
                         const double limits[n], double breaking_slope)
{
    int64_t within = 0;
    for (extent i = 0; i < n; i++)
        within += (slopes[i] <= breaking_slope) & (fabs(elevation[i]) <= limits[i]);
    return within < n;
}

/* Return the fastest decay at each node, and what breaking takes from the rates of eta_p and phi_p.
 *
 * An excess of height decays at the `spilling` rate, and a wave that is too steep at the cell's own
 * rate. Either starts an eddy viscosity, with which the roughest field decays at `eddy_rates`. On
 * equilateral triangles, that is nine times the rate of one edge.
 */
ROUTINE void breaker_damping(extent n, extent e, const double elevation[n], const double potential[n],
                             const double slopes[n], const double limits[n], double breaking_slope,
                             double spilling, const double cell_rates[n], const double eddy_rates[n],
                             const double areas[n], const INDEX(n) edges[e][2],
                             SCRATCH double viscosity[n], double decay[n], double damping[2][n])
{
    for (extent i = 0; i < n; i++) {
        const double height = fabs(elevation[i]), excess = greater(0, height - limits[i]);
        const double too_steep = lesser(1, greater(0, 2 * (slopes[i] / breaking_slope - 1)));
        damping[0][i] = spilling * copysign(excess, elevation[i]) + too_steep * cell_rates[i] * elevation[i];
        viscosity[i] = greater(too_steep, lesser(1, 2 * excess / (height + 1e-300)));
        decay[i] = viscosity[i] * eddy_rates[i] + too_steep / 2 * cell_rates[i];
    }
    for (extent k = 0; k < e; k++) {
        const int64_t a = edges[k][0], b = edges[k][1];
        const double most = greater(viscosity[a], viscosity[b]);
        if (most == 0)
            continue;
        const double conductance = lesser(eddy_rates[a] * areas[a], eddy_rates[b] * areas[b]) / 9 * most;
        const double falls[2] = {elevation[a] - elevation[b], potential[a] - potential[b]};
        for (int field = 0; field < 2; field++) {
            damping[field][a] += conductance * falls[field] / areas[a];
            damping[field][b] -= conductance * falls[field] / areas[b];
        }
    }
}
