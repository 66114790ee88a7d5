/* The coordinates that are marched for a rigid body, as dynamics/coordinates.py lays them out.
 *
 * Both kinds give the fields of a `BodyState`. The `imposed` motion holds the displacement and its
 * two rates, and is zero in the dofs that are not prescribed.
 */
#include <string.h>

#include "elimination.h"
#include "rotations.h"
#include "routine.h"

/* Return the rotation matrix of roll, pitch and yaw. */
ROUTINE void rotation_of_angles(const double angles[3], double rotation[3][3])
{
    rotation_of(angles, rotation);
}

/* Return the state of a body from the displacements of its free dofs, and their rates.
 *
 * The angular velocity is G times the angles' rates, where the columns of G are the gimbal's axes.
 * The imposed angular acceleration includes dG/dt times those rates.
 */
ROUTINE void euler_state(extent f, const INDEX(6) dofs[f], const double coordinates[2 * f],
                         const double pivot[3], const double imposed[3][6], double position[3],
                         double rotation[3][3], double displacement[6], double velocity[6],
                         double freedom[6][f], double acceleration[6])
{
    double rates[6];
    memcpy(displacement, imposed[0], sizeof rates);
    memcpy(rates, imposed[1], sizeof rates);
    for (extent k = 0; k < f; k++)
        displacement[dofs[k]] = coordinates[k], rates[dofs[k]] = coordinates[f + k];
    rotation_of(displacement + 3, rotation);

    const double cp = cos(displacement[4]), sp = sin(displacement[4]);
    const double cy = cos(displacement[5]), sy = sin(displacement[5]);
    const double gimbal[3][3] = {{cy * cp, -sy, 0}, {sy * cp, cy, 0}, {-sp, 0, 1}};
    const double forward = -rates[4] * (rates[3] * sp + rates[5]), sideways = rates[3] * rates[5] * cp;
    const double turning[3] = {cy * forward - sy * sideways, sy * forward + cy * sideways,
                               -rates[3] * rates[4] * cp};
    for (int i = 0; i < 3; i++) {
        position[i] = pivot[i] + displacement[i];
        velocity[i] = rates[i];
        velocity[3 + i] = dot(gimbal[i], rates + 3);
        acceleration[i] = imposed[2][i];
        acceleration[3 + i] = dot(gimbal[i], imposed[2] + 3) + turning[i];
        for (extent k = 0; k < f; k++) {
            freedom[i][k] = dofs[k] == i;
            freedom[3 + i][k] = dofs[k] < 3 ? 0 : gimbal[i][dofs[k] - 3];
        }
    }
}

/* Return the rates of those coordinates, where acceleration = imposed + freedom u gives u. */
ROUTINE void euler_rates(extent f, const double freedom[6][f], const double coordinates[2 * f],
                         const double imposed[6], const double acceleration[6],
                         SCRATCH double metric[f][f], double rates[2 * f])
{
    for (extent k = 0; k < f; k++) {
        rates[k] = coordinates[f + k];
        for (int i = 0; i < 6; i++) {
            rates[f + k] += freedom[i][k] * (acceleration[i] - imposed[i]);
            add_multiple(f, freedom[i][k], freedom[i], metric[k]);
        }
    }
    eliminate(f, 1, metric, (double (*)[1])(rates + f));
}

/* The quaternions (w, x, y, z) within a time step are not quite of unit length. */
static void rotation_of_quaternion(const double quaternion[4], double rotation[3][3])
{
    const double w = quaternion[0], x = quaternion[1], y = quaternion[2], z = quaternion[3];
    const double s = 2 / (w * w + x * x + y * y + z * z);
    const double rows[3][3] = {{1 - s * (y * y + z * z), s * (x * y - w * z), s * (x * z + w * y)},
                               {s * (x * y + w * z), 1 - s * (x * x + z * z), s * (y * z - w * x)},
                               {s * (x * z - w * y), s * (y * z + w * x), 1 - s * (x * x + y * y)}};
    memcpy(rotation, rows, sizeof rows);
}

/* Finds the roll, pitch and yaw of a rotation that are closest to `near`, so that none jumps. */
static void nearest_angles(const double r[3][3], const double near[3], double angles[3])
{
    const double level = hypot(r[0][0], r[1][0]);
    const double yaw = level > LOCKED ? atan2(r[1][0], r[0][0]) : near[2], cy = cos(yaw), sy = sin(yaw);
    const double roll = atan2(sy * r[0][2] - cy * r[1][2], cy * r[1][1] - sy * r[0][1]);
    const double pitch = atan2(-r[2][0], level);
    double changes[2][3] = {{roll, pitch, yaw}, {roll + PI, PI - pitch, yaw + PI}};
    for (int branch = 0; branch < 2; branch++)
        for (int i = 0; i < 3; i++)
            changes[branch][i] = remainder(changes[branch][i] - near[i], 2 * PI);
    const double *change = changes[norm(changes[1]) < norm(changes[0])];
    for (int i = 0; i < 3; i++)
        angles[i] = near[i] + change[i];
}

/* Return the state of a body that turns freely, but for its freedom, which is constant. */
ROUTINE void quaternion_state(extent f, const INDEX(3) sliding[f],
                              const double coordinates[10 + 2 * f], const double pivot[3],
                              const double imposed[3][6], double position[3], double rotation[3][3],
                              double displacement[6], double velocity[6])
{
    for (int i = 0; i < 3; i++)
        displacement[i] = imposed[0][i], velocity[i] = imposed[1][i], velocity[3 + i] = coordinates[4 + i];
    for (extent k = 0; k < f; k++)
        displacement[sliding[k]] = coordinates[10 + k], velocity[sliding[k]] = coordinates[10 + f + k];
    rotation_of_quaternion(coordinates, rotation);
    nearest_angles(rotation, coordinates + 7, displacement + 3);
    for (int i = 0; i < 3; i++)
        position[i] = pivot[i] + displacement[i];
}

/* Return the rates of those coordinates. That of the quaternion q is (0, Omega) q / 2. */
ROUTINE void quaternion_rates(extent f, const INDEX(3) sliding[f],
                              const double coordinates[10 + 2 * f], const double velocity[6],
                              const double acceleration[6], double rates[10 + 2 * f])
{
    const double *spin = velocity + 3;
    rates[0] = -dot(spin, coordinates + 1) / 2;
    cross(spin, coordinates + 1, rates + 1);
    for (int i = 0; i < 3; i++) {
        rates[1 + i] = (rates[1 + i] + coordinates[0] * spin[i]) / 2;
        rates[4 + i] = acceleration[3 + i];
    }
    for (extent k = 0; k < f; k++)
        rates[10 + k] = velocity[sliding[k]], rates[10 + f + k] = acceleration[sliding[k]];
}

/* Return the coordinates with a quaternion of unit length, and with the angles that it has reached. */
ROUTINE void quaternion_normalised(extent f, const double turn[10], const double slide[f],
                                   double coordinates[10 + f])
{
    const double length = sqrt(turn[0] * turn[0] + dot(turn + 1, turn + 1));
    double rotation[3][3];
    rotation_of_quaternion(turn, rotation);
    nearest_angles(rotation, turn + 7, coordinates + 7);
    for (int i = 0; i < 7; i++)
        coordinates[i] = i < 4 ? turn[i] / length : turn[i];
    for (extent k = 0; k < f; k++)
        coordinates[10 + k] = slide[k];
}
