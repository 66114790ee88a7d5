/* The elastic catenary of dynamics/catenary.py, whose H and V are the `horizontal` and `vertical`. */
#include <math.h>

#include "routine.h"

enum { HALVINGS = 64 };

struct line {
    double length, weight, stiffness;
};

/* Returns how far across the line has gone from its lowest point, where it has these tensions. */
static double across_at(struct line line, double horizontal, double vertical)
{
    return horizontal * (asinh(vertical / horizontal) + vertical / line.stiffness) / line.weight;
}

/* Returns V at a height above the point of touchdown. The rise is quadratic in the tension. */
static double lifted(struct line line, double horizontal, double height)
{
    const double slope = 1 + horizontal / line.stiffness, lift = 2 * line.weight * height;
    const double gain = lift / (slope + sqrt(slope * slope + lift / line.stiffness));
    return sqrt(gain * (gain + 2 * horizontal));
}

/* Returns V at the anchor of a line that hangs clear of the seabed, by Newton's method within bounds. */
static double hanging(struct line line, double horizontal, double rise)
{
    const double whole = line.weight * line.length;
    double low = 0, high = line.stiffness * fabs(rise) / line.length;
    double middle = 0; /* V half way along, whose sign is that of the rise */
    for (int i = 0; i < HALVINGS; i++) {
        const double first = middle - whole / 2, last = middle + whole / 2;
        const double lower = hypot(horizontal, first), upper = hypot(horizontal, last);
        const double miss = line.length * middle * (2 / (lower + upper) + 1 / line.stiffness) - fabs(rise);
        if (fabs(miss) < 1e-14 * line.length)
            break;
        *(miss < 0 ? &low : &high) = middle;
        middle -= miss / ((last / upper - first / lower) / line.weight + line.length / line.stiffness);
        if (!(low < middle && middle < high))
            middle = (low + high) / 2;
    }
    return (rise > 0 ? middle : -middle) - whole / 2;
}

/* Return H, V at the anchor and at the attachment, and the length that lies on the seabed.
 *
 * The two ends are a `span` apart, and `low` and `high` above the seabed.
 */
ROUTINE void catenary_tensions(double span, double low, double high, double length, double weight,
                               double stiffness, double *horizontal, double *first, double *last,
                               double *laid)
{
    const struct line line = {length, weight, stiffness};
    double least = 1e-9 * weight * length, most = stiffness * (span / length) + weight * length;
    for (int i = 0; i < HALVINGS; i++) {
        const double trial = *horizontal = sqrt(least * most);
        *first = -lifted(line, trial, low), *last = lifted(line, trial, high);
        *laid = length - (*last - *first) / weight;
        if (*laid < 0) {
            *first = hanging(line, trial, high - low);
            *last = *first + weight * length, *laid = 0;
        }
        const double reach = *laid * (1 + trial / stiffness) + across_at(line, trial, *last)
                             - across_at(line, trial, *first);
        *(reach < span ? &least : &most) = trial;
    }
}

/* Return how far across and up a line has gone from its lowest point, where it has these tensions. */
ROUTINE void catenary_curve(extent n, double horizontal, const double verticals[n], double length,
                            double weight, double stiffness, double across[n], double up[n])
{
    for (extent i = 0; i < n; i++) {
        const double vertical = verticals[i], tension = hypot(horizontal, vertical);
        across[i] = across_at((struct line){length, weight, stiffness}, horizontal, vertical);
        up[i] = vertical * vertical * (1 / (tension + horizontal) + 1 / (2 * stiffness)) / weight;
    }
}
