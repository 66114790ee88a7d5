/* The reference surface over the points of a hull, and the shape in which it is moved there. */
#include "routine.h"
#include "vectors.h"

enum { BLOCK = 16 };

/* Return the horizontal places of points and their heights, each in an array of its own. */
ROUTINE void places_and_heights(extent n, const double points[n][3], double places[n][2],
                                double heights[n])
{
    for (extent i = 0; i < n; i++)
        places[i][0] = points[i][0], places[i][1] = points[i][1], heights[i] = points[i][2];
}

/* Return the points' depths, how far each needs the surface moved, and the most each way.
 *
 * The first `wet` points need it raised to a `margin` over them, and the rest need it lowered to
 * that margin under them. A need is negative where there is room to spare.
 */
ROUTINE void regime_needs(extent n, const double elevation[n], const double heights[n], int64_t wet,
                          double margin, double depths[n], double needs[n], double *most_raised,
                          double *most_lowered)
{
    double raised = -INFINITY, lowered = -INFINITY;
    for (extent i = 0; i < n; i++) {
        depths[i] = elevation[i] - heights[i];
        needs[i] = i < wet ? margin - depths[i] : margin + depths[i];
        if (i < wet)
            raised = greater(raised, needs[i]);
        else
            lowered = greater(lowered, needs[i]);
    }
    *most_raised = raised, *most_lowered = lowered;
}

/* Return at each place the highest of the paraboloids that hang from these peaks, or the `floor`.
 *
 * At a distance r from its peak, a paraboloid is at height - r^2 / (2 size). If the surface is
 * `symmetric`, places and peaks are all taken on y >= 0.
 */
ROUTINE void paraboloid_envelope(extent n, extent k, const double places[n][2],
                                 const double peaks[k][2], const double heights[k], double size,
                                 double floor, bool symmetric, double highest[n])
{
    const double curvature = 1 / (2 * size);
    double top = -INFINITY, low[2] = {INFINITY, INFINITY}, high[2] = {-INFINITY, -INFINITY};
    for (extent j = 0; j < k; j++) {
        const double y = symmetric ? fabs(peaks[j][1]) : peaks[j][1];
        top = greater(top, heights[j]);
        low[0] = lesser(low[0], peaks[j][0]), high[0] = greater(high[0], peaks[j][0]);
        low[1] = lesser(low[1], y), high[1] = greater(high[1], y);
    }
    for (extent next = 0; next < n;) {
        /* A block is filled with places that are near enough the peaks to be above the floor. */
        double x[BLOCK] = {0}, y[BLOCK] = {0}, best[BLOCK];
        extent numbers[BLOCK];
        int count = 0;
        for (; next < n && count < BLOCK; next++) {
            x[count] = places[next][0];
            y[count] = symmetric ? fabs(places[next][1]) : places[next][1];
            const double dx = greater(greater(low[0] - x[count], x[count] - high[0]), 0);
            const double dy = greater(greater(low[1] - y[count], y[count] - high[1]), 0);
            highest[next] = floor;
            if (top - (dx * dx + dy * dy) * curvature > floor)
                numbers[count++] = next;
        }
        for (int i = 0; i < BLOCK; i++)
            best[i] = floor;
        for (extent j = 0; j < k && count; j++) {
            const double peak_y = symmetric ? fabs(peaks[j][1]) : peaks[j][1];
#pragma GCC unroll 1
            for (int i = 0; i < BLOCK; i++) {
                const double dx = x[i] - peaks[j][0], dy = y[i] - peak_y;
                best[i] = greater(best[i], heights[j] - (dx * dx + dy * dy) * curvature);
            }
        }
        for (int i = 0; i < count; i++)
            highest[numbers[i]] = best[i];
    }
}

/* Return how far the surface is raised at each place, less how far it is lowered.
 *
 * Push i has the peaks from starts[i] to starts[i + 1] - 1, and a sign, a rounding and a size. It
 * moves the surface by the `paraboloid_envelope` of its peaks' `needs`, where that is positive,
 * with a parabola across the corner from -rounding to rounding. The greatest of each sign counts.
 */
ROUTINE void pushed_offset(extent n, extent k, extent p, const double places[n][2],
                           const double peaks[k][2], const double needs[k],
                           const INDEX(k + 1) starts[p + 1], const double pushes[p][3],
                           bool symmetric, SCRATCH double envelope[n], SCRATCH double moves[2][n],
                           double offset[n])
{
    for (extent push = 0; push < p; push++) {
        const int64_t first = starts[push], count = starts[push + 1] - first;
        const double rounding = pushes[push][1], size = pushes[push][2];
        if (count <= 0)
            continue;
        paraboloid_envelope(n, count, places, peaks + first, needs + first, size, -rounding,
                            symmetric, envelope);
        double *most = moves[pushes[push][0] < 0];
        for (extent i = 0; i < n; i++) {
            const double over = envelope[i] + rounding, parabola = over * over / (4 * rounding);
            most[i] = greater(most[i], envelope[i] < rounding ? parabola : envelope[i]);
        }
    }
    for (extent i = 0; i < n; i++)
        offset[i] = moves[0][i] - moves[1][i];
}
