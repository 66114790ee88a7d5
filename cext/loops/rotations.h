/* Finite rotations, R = Rz(yaw) Ry(pitch) Rx(roll), and rigid motions about a centre of rotation. */
#ifndef WEAKSCAT_ROTATIONS_H
#define WEAKSCAT_ROTATIONS_H

#include "vectors.h"

#define LOCKED 1e-8 /* the cosine of a pitch below which roll cannot be told from yaw */

static inline void rotation_of(const double angles[3], double rotation[3][3])
{
    const double cr = cos(angles[0]), sr = sin(angles[0]), cp = cos(angles[1]), sp = sin(angles[1]);
    const double cy = cos(angles[2]), sy = sin(angles[2]);
    const double rows[3][3] = {{cy * cp, cy * sp * sr - sy * cr, cy * sp * cr + sy * sr},
                               {sy * cp, sy * sp * sr + cy * cr, sy * sp * cr - cy * sr},
                               {-sp, cp * sr, cp * cr}};
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            rotation[i][j] = rows[i][j];
}

/* In these, the result may share no memory with the rest. */
static inline void to_world_axes(const double rotation[3][3], const double vector[3], double result[3])
{
    for (int i = 0; i < 3; i++)
        result[i] = dot(rotation[i], vector);
}

static inline void to_body_axes(const double rotation[3][3], const double vector[3], double result[3])
{
    for (int i = 0; i < 3; i++)
        result[i] = rotation[0][i] * vector[0] + rotation[1][i] * vector[1] + rotation[2][i] * vector[2];
}

/* Turns a point by the roll, pitch and yaw of a displacement. */
static inline void arm_at(const double displacement[6], const double point[3], double arm[3])
{
    double rotation[3][3];
    rotation_of(displacement + 3, rotation);
    to_world_axes(rotation, point, arm);
}

/* Gives v + Omega x arm, the velocity of a point of a rigid body. */
static inline void velocity_at(const double velocity[6], const double arm[3], double result[3])
{
    cross(velocity + 3, arm, result);
    for (int i = 0; i < 3; i++)
        result[i] += velocity[i];
}

/* Adds a force that acts at an arm, and its moment, to a load. */
static inline void add_force(const double force[3], const double arm[3], double load[6])
{
    double moment[3];
    cross(arm, force, moment);
    for (int i = 0; i < 3; i++)
        load[i] += force[i], load[3 + i] += moment[i];
}

#endif
