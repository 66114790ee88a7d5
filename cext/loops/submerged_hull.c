/* The flow at the m nodes of a submerged hull, and its load, as in solver/hull_flow/submerged.py.
 *
 * Vectors are on body axes, unless it is said otherwise. The hull's velocities are v and Omega.
 */
#include "rotations.h"
#include "routine.h"

/* Return the fields of a `SubmergedCondition` that a hull's motion and a wave on world axes give. */
ROUTINE void seen_from_hull(extent m, const double rotation[3][3], const double world_velocity[6],
                            const double phi[m], const double phi_t[m], const double flow[m][3],
                            double ramp, double ramp_rate, double axes[6][6], double velocity[6],
                            double incident[m], double incident_rate[m], double incident_velocity[m][3])
{
    double ramped[3][3];
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            axes[i][j] = axes[3 + i][3 + j] = rotation[i][j], ramped[i][j] = ramp * rotation[i][j];
    to_body_axes(rotation, world_velocity, velocity);
    to_body_axes(rotation, world_velocity + 3, velocity + 3);
    for (extent k = 0; k < m; k++) {
        incident[k] = ramp * phi[k];
        incident_rate[k] = ramp * phi_t[k] + ramp_rate * phi[k];
        to_body_axes(ramped, flow[k], incident_velocity[k]);
    }
}

/* Return the rate of a potential following the nodes, from its rate at fixed points and its gradient. */
ROUTINE void rate_following_hull(extent m, const double nodes[m][3], const double velocity[6],
                                 const double rate[m], const double gradient[m][3], double following[m])
{
    for (extent k = 0; k < m; k++) {
        double moving[3];
        velocity_at(velocity, nodes[k], moving);
        following[k] = rate[k] + dot(moving, gradient[k]);
    }
}

/* Return the dipoles that sources at the nodes add to a rate at fixed points, as they move. */
ROUTINE void dipoles_of_moving_sources(extent m, const double nodes[m][3], const double velocity[6],
                                       const double sources[m], double dipoles[m][3])
{
    for (extent k = 0; k < m; k++) {
        double moving[3];
        velocity_at(velocity, nodes[k], moving);
        for (int i = 0; i < 3; i++)
            dipoles[k][i] = sources[k] * moving[i];
    }
}

/* Return the rate of the velocity's components on body axes, given the acceleration on world axes. */
ROUTINE void rate_on_turning_axes(const double rotation[3][3], const double velocity[6],
                                  const double acceleration[6], double rate[6])
{
    double turning[3];
    to_body_axes(rotation, acceleration, rate);
    to_body_axes(rotation, acceleration + 3, rate + 3);
    cross(velocity + 3, velocity, turning);
    subtract(rate, turning, rate);
}

/* Return the load on a hull that does not accelerate, by Kirchhoff's equations and Lagally's theorem.
 *
 * With e the ambient potential and q the sources at the nodes y, the impulse and its moment are
 * (I, K) = added_volume (v, Omega) + per_velocity^T e. Over the density,
 *
 *     force  = -dI/dt - Omega x I         + Sum q grad e
 *     moment = -dK/dt - Omega x K - v x I + Sum q y x grad e
 *
 * Each component is multiplied by its entry of `factors`, and the load is then turned to world axes.
 */
ROUTINE void kirchhoff_lagally_load(extent m, const double nodes[m][3], const double added_volume[6][6],
                                    const double per_velocity[m][6], const double factors[6],
                                    const double rotation[3][3], const double velocity[6],
                                    const double sources[m], const double ambient[m],
                                    const double ambient_rate[m], const double ambient_velocity[m][3],
                                    double world_load[6])
{
    const double *spin = velocity + 3;
    double load[6] = {0}, impulse[6] = {0}, impulse_rate[6] = {0}, linear_rate[3];
    for (extent k = 0; k < m; k++) {
        const double *flow = ambient_velocity[k];
        add_force((double[]){sources[k] * flow[0], sources[k] * flow[1], sources[k] * flow[2]}, nodes[k], load);
        for (int i = 0; i < 6; i++) {
            impulse[i] += per_velocity[k][i] * ambient[k];
            impulse_rate[i] += per_velocity[k][i] * ambient_rate[k];
        }
    }
    cross(velocity, spin, linear_rate); /* since the axes turn */
    for (int i = 0; i < 6; i++) {
        impulse[i] += dot(added_volume[i], velocity) + dot(added_volume[i] + 3, spin);
        impulse_rate[i] += dot(added_volume[i], linear_rate);
    }
    double turning[6], munk[6] = {0};
    cross(spin, impulse, turning);
    cross(spin, impulse + 3, turning + 3);
    cross(velocity, impulse, munk + 3);
    for (int i = 0; i < 6; i++)
        load[i] = factors[i] * (load[i] - impulse_rate[i] - turning[i] - munk[i]);
    to_world_axes(rotation, load, world_load);
    to_world_axes(rotation, load + 3, world_load + 3);
}

/* Return the load, on world axes, that a further rate of the ambient potential adds through -dI/dt. */
ROUTINE void load_of_ambient_rate(extent m, const double rate[m], const double per_velocity[m][6],
                                  double density, const double rotation[3][3], double world_load[6])
{
    double load[6] = {0};
    for (extent k = 0; k < m; k++)
        for (int i = 0; i < 6; i++)
            load[i] -= density * rate[k] * per_velocity[k][i];
    to_world_axes(rotation, load, world_load);
    to_world_axes(rotation, load + 3, world_load + 3);
}
