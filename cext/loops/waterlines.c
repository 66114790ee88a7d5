/* Waterlines in plan: closed polygons, each of whose sides has the water on its left. */
#include "routine.h"
#include "vectors.h"

/* A run of sides shares a bounding box, and so does a group of runs. A box holds its least x and y,
 * then its greatest.
 */
enum { RUN = 8, GROUP = 8 * RUN };

static inline void bound(extent s, const double sides[][2][2], extent each, double boxes[][4])
{
    for (extent k = 0; k < s; k++)
        for (int axis = 0; axis < 2; axis++) {
            double *box = boxes[k / each];
            const double a = sides[k][0][axis], b = sides[k][1][axis];
            box[axis] = lesser(lesser(a, b), k % each ? box[axis] : INFINITY);
            box[2 + axis] = greater(greater(a, b), k % each ? box[2 + axis] : -INFINITY);
        }
}

/* Returns whether a ray from the point towards +y meets the box. */
static inline bool is_ahead(const double point[2], const double box[4])
{
    return (box[0] <= point[0]) & (point[0] <= box[2]) & (point[1] <= box[3]);
}

static inline double squared_to_box(const double point[2], const double box[4])
{
    const double x = greater(greater(box[0] - point[0], point[0] - box[2]), 0);
    const double y = greater(greater(box[1] - point[1], point[1] - box[3]), 0);
    return x * x + y * y;
}

static inline double squared_to_sides(const double point[2], extent first, extent end,
                                      const double sides[][2][2])
{
    double least = INFINITY;
    for (extent k = first; k < first + RUN && k < end; k++) {
        double x = point[0] - sides[k][0][0], y = point[1] - sides[k][0][1];
        const double dx = sides[k][1][0] - sides[k][0][0], dy = sides[k][1][1] - sides[k][0][1];
        const double along = lesser(greater((x * dx + y * dy) / (dx * dx + dy * dy), 0), 1);
        x -= along * dx, y -= along * dy;
        least = lesser(x * x + y * y, least);
    }
    return least;
}

/* A ray towards +y from inside the polygons crosses an odd number of their sides. */
static inline bool crosses_oddly(const double point[2], extent first, extent end,
                                 const double sides[][2][2])
{
    bool odd = false;
    for (extent k = first; k < first + RUN && k < end; k++) {
        const double x = point[0] - sides[k][0][0], y = point[1] - sides[k][0][1];
        const double dx = sides[k][1][0] - sides[k][0][0], dy = sides[k][1][1] - sides[k][0][1];
        odd ^= (x < 0) != (point[0] < sides[k][1][0]) && (y * dx - x * dy) * dx < 0;
    }
    return odd;
}

/* Return each point's distance from the nearest of the polygons' sides, negative inside them. */
ROUTINE void waterline_clearances(extent n, extent s, const double points[n][2],
                                  const double sides[s][2][2], SCRATCH double runs[s / RUN + 1][4],
                                  SCRATCH double groups[s / GROUP + 1][4], double clearances[n])
{
    bound(s, sides, RUN, runs);
    bound(s, sides, GROUP, groups);
    extent nearest = 0; /* the run that was nearest to the point before is tried first */
    for (extent i = 0; i < n; i++) {
        const double *point = points[i];
        const extent tried = nearest;
        double least = squared_to_sides(point, tried, s, sides);
        bool inside = false;
        for (extent group = 0; group < s; group += GROUP) {
            const double *whole = groups[group / GROUP];
            if (squared_to_box(point, whole) >= least && !is_ahead(point, whole))
                continue;
            for (extent run = group; run < group + GROUP && run < s; run += RUN) {
                if (run != tried && squared_to_box(point, runs[run / RUN]) < least) {
                    const double squared = squared_to_sides(point, run, s, sides);
                    if (squared < least)
                        least = squared, nearest = run;
                }
                if (is_ahead(point, runs[run / RUN]))
                    inside ^= crosses_oddly(point, run, s, sides);
            }
        }
        clearances[i] = inside ? -sqrt(least) : sqrt(least);
    }
}

/* Return the unit normals into the water at the nodes. At an end, on y = 0, they are along x. */
ROUTINE void waterline_normals(extent w, extent s, const double points[w][2],
                               const INDEX(w) segments[s][2], SCRATCH int64_t meeting[w],
                               double normals[2][w])
{
    for (extent k = 0; k < s; k++)
        for (int end = 0; end < 2; end++) {
            const double *first = points[segments[k][0]], *second = points[segments[k][1]];
            normals[0][segments[k][end]] -= second[1] - first[1];
            normals[1][segments[k][end]] += second[0] - first[0];
            meeting[segments[k][end]]++;
        }
    for (extent i = 0; i < w; i++) {
        const double x = normals[0][i], y = meeting[i] == 1 ? 0 : normals[1][i];
        normals[0][i] = x / sqrt(x * x + y * y);
        normals[1][i] = y / sqrt(x * x + y * y);
    }
}
