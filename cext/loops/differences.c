/* Rates of change of the geometry, from its last three instants. */
#include "routine.h"

/* Return the slope, at the latest of three times, of the parabola through the values at them. */
ROUTINE void backward_difference(extent n, double time, double time_before, double time_earliest,
                                 const double now[n], const double before[n],
                                 const double earliest[n], double rate[n])
{
    const double near = time - time_before, far = time - time_earliest;
    const double of_before = far / (near * (near - far)), of_earliest = near / (far * (far - near));
    for (extent i = 0; i < n; i++)
        rate[i] = of_before * (before[i] - now[i]) + of_earliest * (earliest[i] - now[i]);
}
