/* The law of the take-offs of dynamics/forces/take_offs.py. */
#include "rotations.h"
#include "routine.h"

enum { PRELOAD, STIFFNESS, DAMPING, LIMIT, LOW, HIGH, STOP_STIFFNESS };

static double clamped(double value, double low, double high) { return lesser(greater(value, low), high); }

/* Writes the load of a unit force along a dof, which also gives its rate from the velocity.
 * The unit loads of roll and yaw are unbounded at a pitch of 90 degrees. */
static void write_unit_load(int64_t dof, const double displacement[6], double unit[6])
{
    const double pitch = displacement[4], yaw = displacement[5];
    if (dof == 4)
        unit[3] = -sin(yaw), unit[4] = cos(yaw);
    else if (dof == 3 || dof == 5) {
        const double level = copysign(greater(fabs(cos(pitch)), LOCKED), cos(pitch));
        const double tilt = (dof == 3 ? 1 : sin(pitch)) / level;
        unit[3] = cos(yaw) * tilt, unit[4] = sin(yaw) * tilt, unit[5] = dof == 5;
    } else
        unit[dof] = 1;
}

/* Return the take-offs' loads on b bodies, the power of each body, and that of each dof.
 *
 * Each acts on one of `bodies` and reacts on one of `others`, where b stands for the ground. The
 * damper's share of a limited force is what the spring, itself limited, leaves. So the spring gives
 * back all that it takes, and the power is never negative.
 */
ROUTINE void take_off_action(extent k, extent b, const INDEX(b) bodies[k],
                             const INDEX(b + 1) others[k], const INDEX(6) dofs[k],
                             const double settings[k][7], const double displacement[b][6],
                             const double velocity[b][6], double loads[b][6], double power[b],
                             double power_by_dof[b][6])
{
    for (extent number = 0; number < k; number++) {
        const double *pto = settings[number], signs[2] = {1, -1};
        const int64_t ends[2] = {bodies[number], others[number]}, dof = dofs[number];
        const int moving = ends[1] == b ? 1 : 2;
        double units[2][6] = {{0}}, stroke = 0, rate = 0;
        for (int end = 0; end < moving; end++) {
            write_unit_load(dof, displacement[ends[end]], units[end]);
            stroke += signs[end] * displacement[ends[end]][dof];
            for (int i = 0; i < 6; i++)
                rate += signs[end] * units[end][i] * velocity[ends[end]][i];
        }
        const double spring = clamped(-pto[STIFFNESS] * stroke, -pto[LIMIT], pto[LIMIT]);
        const double both = clamped(-pto[STIFFNESS] * stroke - pto[DAMPING] * rate, -pto[LIMIT], pto[LIMIT]);
        const double stop = pto[STOP_STIFFNESS] * (clamped(stroke, pto[LOW], pto[HIGH]) - stroke);
        for (int end = 0; end < moving; end++)
            for (int i = 0; i < 6; i++)
                loads[ends[end]][i] += signs[end] * (pto[PRELOAD] + both + stop) * units[end][i];
        power[ends[0]] += (spring - both) * rate;
        power_by_dof[ends[0]][dof] += (spring - both) * rate;
    }
}
