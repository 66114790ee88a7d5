/* The nodes of a wetted hull's mesh slide over the hull as its waterline moves. */
#include "routine.h"
#include "vectors.h"

/* Each node searches for the water by climbing from its start along a line. This is its record. */
enum {
    CLIMB,
    STEP,           /* the last change of the climb */
    ABOVE,          /* the height of the last trial over the water */
    SLOPE,          /* of that height along the line */
    LOW,            /* the last trial under the water: its climb, its height and its point */
    HIGH = LOW + 5, /* and the last one over it */
    RECORD = HIGH + 5,
};

/* Return the records of searches that go `uphill`, as far as `reach` either way.
 *
 * The first slope is that of the line over the level, but at least `flattest`.
 */
ROUTINE void start_waterline_search(extent w, const double uphill[w][3], const double up[3],
                                    double flattest, double reach, double records[w][RECORD])
{
    for (extent i = 0; i < w; i++) {
        records[i][SLOPE] = greater(dot(uphill[i], up), flattest);
        records[i][LOW] = -reach, records[i][HIGH] = reach;
    }
}

/* Record that the trials at `points` are `above` the water. Return if all is done, and the next.
 *
 * The search goes by secants, and bisects where an edge throws those out of bounds. A node is done
 * when its height, or the gap between its bounds, is within the `tolerance`.
 */
ROUTINE bool refine_waterline_search(extent w, IN_PLACE double records[w][RECORD],
                                     const double points[w][3], const double above[w],
                                     const double starts[w][3], const double uphill[w][3],
                                     double tolerance, double trials[w][3])
{
    bool is_done = true;
    for (extent i = 0; i < w; i++) {
        double *own = records[i];
        if (above[i] < 0 || above[i] > 0) {
            double *bound = own + (above[i] < 0 ? LOW : HIGH);
            bound[0] = own[CLIMB], bound[1] = above[i];
            for (int x = 0; x < 3; x++)
                bound[2 + x] = points[i][x];
        }
        const bool is_missing = !(fabs(above[i]) <= tolerance);
        is_done &= !is_missing || own[HIGH] - own[LOW] < tolerance;
        const double secant = own[STEP] != 0 ? (above[i] - own[ABOVE]) / own[STEP] : own[SLOPE];
        own[SLOPE] = greater(secant, own[SLOPE] / 3);
        own[ABOVE] = above[i];
        double aim = own[CLIMB] - above[i] / own[SLOPE];
        if (!(own[LOW] < aim && aim < own[HIGH]))
            aim = (own[LOW] + own[HIGH]) / 2;
        own[STEP] = is_missing ? aim - own[CLIMB] : 0;
        own[CLIMB] += own[STEP];
        for (int x = 0; x < 3; x++)
            trials[i][x] = starts[i][x] + own[CLIMB] * uphill[i][x];
    }
    return is_done;
}

/* Return whether every search has found the water. The `points` are those of the last trials.
 *
 * Where the nearest point of the skin jumps over the water's level, a chord bridges the jump, and
 * the point is moved onto it.
 */
ROUTINE bool finish_waterline_search(extent w, const double records[w][RECORD], double tolerance,
                                     IN_PLACE double points[w][3])
{
    for (extent i = 0; i < w; i++) {
        const double *low = records[i] + LOW, *high = records[i] + HIGH;
        if (fabs(records[i][ABOVE]) <= tolerance)
            continue;
        if (low[1] == 0 || high[1] == 0)
            return false;
        for (int x = 0; x < 3; x++)
            points[i][x] = (high[1] * low[2 + x] - low[1] * high[2 + x]) / (high[1] - low[1]);
    }
    return true;
}

/* Return the places of sliding nodes that are drawn along by the moves of the `leading` ones.
 *
 * The `spread` holds the shares of those moves that they take: in x and z, and then in y. Each node
 * moves from its anchor by the part that its `freedom`, a projection, allows.
 */
ROUTINE void drawn_along(extent s, extent l, const double anchors[s][3],
                         const double freedom[s][3][3], const double spread[2][l][s],
                         const double leading[l][3], SCRATCH double moves[3][s],
                         double points[s][3])
{
    for (extent j = 0; j < l; j++)
        for (int x = 0; x < 3; x++) {
            const double lead = leading[j][x];
            for (extent i = 0; i < s; i++)
                moves[x][i] += spread[x % 2][j][i] * lead;
        }
    for (extent i = 0; i < s; i++) {
        const double move[3] = {moves[0][i], moves[1][i], moves[2][i]};
        for (int x = 0; x < 3; x++)
            points[i][x] = anchors[i][x] + dot(freedom[i][x], move);
    }
}

/* Return each triangle's area vector along its own entry of `measures`. */
ROUTINE void areas_along(extent n, extent m, const double points[n][3],
                         const INDEX(n) triangles[m][3], const double measures[m][3],
                         double areas[m])
{
    for (extent t = 0; t < m; t++) {
        double u[3], v[3], area[3];
        subtract(points[triangles[t][1]], points[triangles[t][0]], u);
        subtract(points[triangles[t][2]], points[triangles[t][0]], v);
        cross(u, v, area);
        areas[t] = dot(area, measures[t]) / 2;
    }
}
