/* The geometry of a joint between two bodies, as dynamics/joint.py describes it.
 *
 * Each of the `arms` reaches from a body's centre of rotation to the joint's point, and the rows of `axes`
 * are the joint's axes, all at rest. The axes turn with the second body, whose values are `its_`.
 */
#include "rotations.h"
#include "routine.h"

static void turn_axes(const double axes[3][3], const double rotation[3][3], double turned[3][3])
{
    for (int k = 0; k < 3; k++)
        to_world_axes(rotation, axes[k], turned[k]);
}

/* Return the matrix from the velocities of b bodies to the twist, where an end b is the ground. */
ROUTINE void joint_twist_matrix(int64_t b, const INDEX(b + 1) ends[2], const double arms[2][3],
                                const double axes[3][3], const double position[3],
                                const double rotation[3][3], const double its_position[3],
                                const double its_rotation[3][3], double matrix[6][6 * b])
{
    double turned[3][3], reaches[2][3];
    turn_axes(axes, its_rotation, turned);
    to_world_axes(rotation, arms[0], reaches[0]);
    for (int i = 0; i < 3; i++)
        reaches[1][i] = position[i] + reaches[0][i] - its_position[i];
    for (int end = 0; end < 2; end++)
        for (int k = 0; k < 3 && ends[end] < b; k++) {
            const double sign = end ? -1 : 1;
            double moment[3], *linear = matrix[k] + 6 * ends[end], *angular = matrix[3 + k] + 6 * ends[end];
            cross(reaches[end], turned[k], moment);
            for (int i = 0; i < 3; i++)
                linear[i] = angular[3 + i] = sign * turned[k][i], linear[3 + i] = sign * moment[i];
        }
}

/* Return the twist's rate if neither body accelerates: its centripetal and Coriolis terms. */
ROUTINE void joint_twist_rate(const double arms[2][3], const double axes[3][3], const double position[3],
                              const double rotation[3][3], const double its_position[3],
                              const double its_rotation[3][3], const double velocity[6],
                              const double its_velocity[6], double rate[6])
{
    const double *spin = velocity + 3, *its_spin = its_velocity + 3;
    double turned[3][3], arm[3], its_arm[3], swing[3], its_swing[3], gap[3], gap_swing[3], relative[3];
    double own[3], its_own[3], angular[3];
    turn_axes(axes, its_rotation, turned);
    to_world_axes(rotation, arms[0], arm), to_world_axes(its_rotation, arms[1], its_arm);
    cross(spin, arm, swing), cross(its_spin, its_arm, its_swing);
    for (int i = 0; i < 3; i++)
        gap[i] = position[i] + arm[i] - its_position[i] - its_arm[i];
    cross(its_spin, gap, gap_swing);
    for (int i = 0; i < 3; i++) {
        const double parting = velocity[i] + swing[i] - its_velocity[i] - its_swing[i];
        relative[i] = its_swing[i] + 2 * parting - gap_swing[i];
    }
    cross(spin, swing, own), cross(its_spin, relative, its_own), cross(spin, its_spin, angular);
    subtract(own, its_own, own);
    to_world_axes(turned, own, rate), to_world_axes(turned, angular, rate + 3);
}

/* Return the first body's offsets on the second, with the angle about the first axis within one turn. */
ROUTINE void joint_offsets(const double arms[2][3], const double axes[3][3], const double position[3],
                           const double rotation[3][3], const double its_position[3],
                           const double its_rotation[3][3], double offsets[6])
{
    double turned[3][3], own[3][3], arm[3], its_arm[3], gap[3];
    turn_axes(axes, its_rotation, turned), turn_axes(axes, rotation, own);
    to_world_axes(rotation, arms[0], arm), to_world_axes(its_rotation, arms[1], its_arm);
    for (int i = 0; i < 3; i++)
        gap[i] = (position[i] + arm[i]) - (its_position[i] + its_arm[i]);
    to_world_axes(turned, gap, offsets);
    offsets[3] = atan2(dot(turned[2], own[1]) - dot(turned[1], own[2]),
                       dot(turned[1], own[1]) + dot(turned[2], own[2]));
    offsets[4] = -dot(turned[2], own[0]), offsets[5] = dot(turned[1], own[0]);
}
