/* A hull in the undisturbed wave, as linear/froude_krylov probes it. Pressures are heads, in metres. */
#include "rotations.h"
#include "routine.h"

/* Move probes down to no more than `above` the ramped surface, and up to the seabed. */
ROUTINE void keep_probes_in_water(extent m, const double elevations[m], double ramp, double above,
                                  double depth, IN_PLACE double places[m][3])
{
    for (extent i = 0; i < m; i++)
        places[i][2] = greater(-depth, lesser(ramp * elevations[i] + above, places[i][2]));
}

/* Return the ramped elevations and heads, -(ramp phi_t + |ramp grad phi|^2 / 2) / g, at a hull's probes.
 *
 * They are preceded by a level that the surface is nowhere under, though a trough lie between probes.
 */
ROUTINE double wave_at_probes(extent m, const double elevations[m], const double phi_t[m],
                              const double velocity[m][3], double ramp, double gravity,
                              double ramped[m], double heads[m])
{
    double least = INFINITY, most = -INFINITY;
    for (extent i = 0; i < m; i++) {
        ramped[i] = ramp * elevations[i];
        heads[i] = -ramp / gravity * (phi_t[i] + ramp / 2 * dot(velocity[i], velocity[i]));
        least = lesser(ramped[i], least), most = greater(ramped[i], most);
    }
    return 1.1 * least - 0.1 * most;
}

/* Return the load, on world axes and times `scale`, on a hull that is wholly under water.
 *
 * It is that of the heads at the probes, and of buoyancy.
 */
ROUTINE void load_under_water(extent m, const double by_head[6][m], const double heads[m], double volume,
                              const double centroid[3], const double rotation[3][3],
                              const double scale[6], double load[6])
{
    double own[6] = {0}, arm[3];
    for (extent j = 0; j < m; j++)
        for (int i = 0; i < 6; i++)
            own[i] += by_head[i][j] * heads[j];
    to_world_axes(rotation, own, load);
    to_world_axes(rotation, own + 3, load + 3);
    to_world_axes(rotation, centroid, arm);
    add_force((double[]){0, 0, volume}, arm, load);
    for (int i = 0; i < 6; i++)
        load[i] *= scale[i];
}

/* Return the greatest depth of a hull's nodes, and then the depth and the whole head at each.
 *
 * The `wave` has the elevation over each node, and the dynamic head at it.
 */
ROUTINE double heads_at_nodes(extent n, const double nodes[n][3], const double position[3],
                              const double rotation[3][3], const double wave[2][n], double depths[n],
                              double heads[n])
{
    for (extent i = 0; i < n; i++) {
        const double height = position[2] + dot(rotation[2], nodes[i]);
        depths[i] = wave[0][i] - height, heads[i] = wave[1][i] - height;
    }
    double deepest = -INFINITY;
    for (extent i = 0; i < n; i++)
        deepest = greater(depths[i], deepest);
    return deepest;
}

/* Return a load with its force and its moment turned to world axes, and then times `scale`. */
ROUTINE void scaled_world_load(extent dofs, const double own[dofs], const double rotation[3][3],
                               const double scale[dofs], double load[dofs])
{
    for (extent i = 0; i < dofs; i++)
        load[i] = scale[i] * (i < 6 && dofs >= 6 ? dot(rotation[i % 3], own + i / 3 * 3) : own[i]);
}
