/* The law of the tethers of dynamics/forces/tethers.py. */
#include "rotations.h"
#include "routine.h"

enum { PRETENSION, STIFFNESS, DAMPING, REST_LENGTH };

/* Return the tethers' loads and power on b bodies, and each one's length, tension, power and slack.
 *
 * The tension is pretension + stiffness stretch + damping rate, but never less than zero. The damper
 * takes what the spring does not, so the mean power is the work done on the line.
 */
ROUTINE void tether_action(extent k, extent b, const INDEX(b) bodies[k],
                           const double attachments[k][3], const double anchors[k][3],
                           const double settings[k][4], const double displacement[b][6],
                           const double velocity[b][6], double loads[b][6], double power[b],
                           double details[4][k])
{
    for (extent number = 0; number < k; number++) {
        const double *line = settings[number];
        const int64_t body = bodies[number];
        double arm[3], span[3], moving[3];
        arm_at(displacement[body], attachments[number], arm);
        for (int i = 0; i < 3; i++)
            span[i] = anchors[number][i] - displacement[body][i] - arm[i];
        velocity_at(velocity[body], arm, moving);
        const double length = norm(span), rate = -dot(span, moving) / length;
        const double spring = line[PRETENSION] + line[STIFFNESS] * (length - line[REST_LENGTH]);
        const double wanted = spring + line[DAMPING] * rate, tension = greater(0, wanted);
        const double absorbed = (tension - greater(0, spring)) * rate;
        const double force[3] = {tension * span[0] / length, tension * span[1] / length,
                                 tension * span[2] / length};
        add_force(force, arm, loads[body]);
        power[body] += absorbed;
        details[0][number] = length, details[1][number] = tension;
        details[2][number] = absorbed, details[3][number] = wanted < 0;
    }
}
