/* How near the nodes of two hulls come. */
#include "routine.h"
#include "vectors.h"

/* Return the point that lies farthest along `direction`, or against it if `sign` is -1. */
static const double *foremost(extent n, const double points[][3], const double direction[3],
                              double sign)
{
    extent best = 0;
    double farthest = -INFINITY;
    for (extent i = 0; i < n; i++) {
        const double along = sign * dot(points[i], direction);
        if (along > farthest)
            farthest = along, best = i;
    }
    return points[best];
}

/* Return the least distance from any of the points `these` to any of `those`.
 *
 * Two points are at least as far apart as they are along a `direction`, of length 1 or less. If it
 * leads from the one set to the other, that rules out all but the points that face each other.
 */
ROUTINE double least_node_distance(extent n, extent m, const double these[n][3],
                                   const double those[m][3], const double direction[3],
                                   SCRATCH double facing[3][m], SCRATCH double squares[m])
{
    if (!n || !m)
        return INFINITY;
    const double *front = foremost(n, these, direction, 1);
    const double *back = foremost(m, those, direction, -1);
    double offset[3];
    subtract(back, front, offset);
    const double bound = norm(offset);
    extent count = 0;
    for (extent j = 0; j < m; j++) {
        subtract(those[j], front, offset);
        if (dot(offset, direction) < bound) {
            for (int axis = 0; axis < 3; axis++)
                facing[axis][count] = those[j][axis];
            squares[count++] = INFINITY;
        }
    }
    for (extent i = 0; i < n; i++) {
        subtract(back, these[i], offset);
        if (!(dot(offset, direction) < bound))
            continue;
        const double x = these[i][0], y = these[i][1], z = these[i][2];
        for (extent j = 0; j < count; j++) {
            const double dx = facing[0][j] - x, dy = facing[1][j] - y, dz = facing[2][j] - z;
            const double square = dx * dx + dy * dy + dz * dz;
            squares[j] = square < squares[j] ? square : squares[j];
        }
    }
    double least = INFINITY;
    for (extent j = 0; j < count; j++)
        least = squares[j] < least ? squares[j] : least;
    return sqrt(least) < bound ? sqrt(least) : bound;
}
