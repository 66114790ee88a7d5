/* The law of the quadratic drag of dynamics/forces/drag.py. */
#include "rotations.h"
#include "routine.h"

enum { HORIZONTAL = 6 };

/* Return the drag's loads on b bodies, and its useful power, which is none.
 *
 * It is -wetness quadratic |u| u, where u is the velocity of a body's origin through the water, or
 * its angular velocity. That holds for each dof, and then for the whole horizontal velocity.
 */
ROUTINE void drag_action(extent b, const double origins[b][3], const double quadratic[b][7],
                         const double wetness[b], const double displacement[b][6],
                         const double velocity[b][6], const double water_velocity[b][3],
                         double loads[b][6], double power[b])
{
    (void)power;
    for (extent body = 0; body < b; body++) {
        const double *own = quadratic[body], *spin = velocity[body] + 3;
        double arm[3], moving[3], relative[3], force[3];
        arm_at(displacement[body], origins[body], arm);
        velocity_at(velocity[body], arm, moving);
        subtract(moving, water_velocity[body], relative);
        const double horizontal = own[HORIZONTAL] * hypot(relative[0], relative[1]);
        for (int i = 0; i < 3; i++) {
            force[i] = -wetness[body] * (own[i] * fabs(relative[i]) + horizontal * (i < 2)) * relative[i];
            loads[body][3 + i] -= wetness[body] * own[3 + i] * fabs(spin[i]) * spin[i];
        }
        add_force(force, arm, loads[body]);
    }
}
