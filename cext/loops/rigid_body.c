/* A rigid body at a pose: where its points are, and the terms of Newton's and Euler's equations. */
#include "rotations.h"
#include "routine.h"

/* Return where points on body axes are in the world. */
ROUTINE void points_at_pose(extent n, const double points[n][3], const double position[3],
                            const double rotation[3][3], double places[n][3])
{
    for (extent k = 0; k < n; k++)
        for (int i = 0; i < 3; i++)
            places[k][i] = position[i] + dot(rotation[i], points[k]);
}

/* Return the heights of the lowest and the highest of some points on body axes. */
ROUTINE void heights_at_pose(extent n, const double points[n][3], const double position[3],
                             const double rotation[3][3], double *lowest, double *highest)
{
    double least = INFINITY, most = -INFINITY;
    for (extent k = 0; k < n; k++) {
        const double height = dot(rotation[2], points[k]);
        least = lesser(height, least), most = greater(height, most);
    }
    *lowest = position[2] + least, *highest = position[2] + most;
}

/* Return the force and moment of a force, on world axes, that acts at a point on body axes. */
ROUTINE void load_at_point(const double force[3], const double point[3],
                           const double rotation[3][3], double load[6])
{
    double arm[3];
    to_world_axes(rotation, point, arm);
    add_force(force, arm, load);
}

static void turn_mass(const double own[6][6], const double rotation[3][3], double mass[6][6])
{
    double half[6][6]; /* the transpose of the matrix with its rows turned */
    for (int i = 0; i < 6; i++)
        for (int j = 0; j < 6; j++)
            half[j][i] = dot(rotation[j % 3], own[i] + j / 3 * 3);
    for (int i = 0; i < 6; i++)
        for (int j = 0; j < 6; j++)
            mass[i][j] = dot(rotation[i % 3], half[j] + i / 3 * 3);
}

/* Return a mass matrix on world axes, given it on body axes. */
ROUTINE void mass_at_pose(const double own[6][6], const double rotation[3][3], double mass[6][6])
{
    turn_mass(own, rotation, mass);
}

/* Add one body's terms to the equations `masses` times accelerations = `loads` of a mechanism.
 *
 * They are its mass on world axes, its weight, and the centrifugal force and gyroscopic moment.
 * Those two are -Omega x the momentum and -Omega x the moment of momentum that the spin gives.
 */
ROUTINE void add_rigid_terms(extent n, const INDEX(n) dofs[6], const double own_mass[6][6],
                             const double weight[3], const double center_of_mass[3],
                             const double rotation[3][3], const double velocity[6],
                             IN_PLACE double masses[n][n], IN_PLACE double loads[n])
{
    double mass[6][6], momentum[6], load[6], arm[3];
    turn_mass(own_mass, rotation, mass);
    for (int i = 0; i < 6; i++)
        momentum[i] = dot(mass[i] + 3, velocity + 3);
    cross(momentum, velocity + 3, load);
    cross(momentum + 3, velocity + 3, load + 3);
    to_world_axes(rotation, center_of_mass, arm);
    add_force(weight, arm, load);
    for (int i = 0; i < 6; i++) {
        loads[dofs[i]] += load[i];
        for (int j = 0; j < 6; j++)
            masses[dofs[i]][dofs[j]] += mass[i][j];
    }
}
