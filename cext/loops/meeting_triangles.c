/* The search for triangles that meet, or nearly do, in a tree of boxes. */
#include "routine.h"
#include "vectors.h"

typedef const double *corners[3];

/* Returns whether the shadows of two triangles on an axis are over `reach` apart. */
static bool are_apart_along(const double axis[3], const corners a, const corners b, double reach)
{
    double low[2] = {INFINITY, INFINITY}, high[2] = {-INFINITY, -INFINITY}, arm[3];
    for (int k = 0; k < 6; k++) {
        subtract(k < 3 ? a[k] : b[k - 3], a[0], arm);
        low[k / 3] = lesser(low[k / 3], dot(axis, arm));
        high[k / 3] = greater(high[k / 3], dot(axis, arm));
    }
    const double gap = greater(low[0] - high[1], low[1] - high[0]);
    return gap > 0 && gap * gap > reach * reach * dot(axis, axis);
}

/* Two triangles are apart if their shadows are, on a normal or on the cross product of two of
 * their sides and normals. A triangle with a repeated corner serves as a segment. */
static bool are_apart(const corners a, const corners b, double reach)
{
    double lines[8][3], axis[3];
    for (int k = 0; k < 3; k++) {
        subtract(a[(k + 1) % 3], a[k], lines[2 + k]);
        subtract(b[(k + 1) % 3], b[k], lines[5 + k]);
    }
    cross(lines[2], lines[3], lines[0]);
    cross(lines[5], lines[6], lines[1]);
    if (are_apart_along(lines[0], a, b, reach) || are_apart_along(lines[1], a, b, reach))
        return true;
    for (int i = 0; i < 5; i++)
        for (int j = i < 2 ? 2 : 5; j < 8; j++) {
            cross(lines[i], lines[j], axis);
            if (are_apart_along(axis, a, b, reach))
                return true;
        }
    return false;
}

/* Returns whether two triangles on the side p q, with the apexes r and s, lie on each other. */
static bool are_folded(const double p[3], const double q[3], const double r[3], const double s[3],
                       double reach)
{
    double side[3], to_r[3], to_s[3], first[3], second[3];
    subtract(q, p, side);
    subtract(r, p, to_r);
    subtract(s, p, to_s);
    cross(side, to_r, first);
    cross(side, to_s, second);
    return dot(first, second) >= 0 &&
           fabs(dot(first, to_s)) <= reach * greater(norm(first), norm(second));
}

/* Returns whether two triangles come within `reach` anywhere but at the nodes that they share. */
static bool meet(const double (*points)[3], const int64_t a[3], const int64_t b[3], double reach)
{
    int shared = 0, in_a = 0, in_b = 0; /* the sums of the places of the shared nodes */
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            if (a[i] == b[j])
                shared++, in_a += i, in_b += j;
    if (shared > 2)
        return true;
    /* Each is turned to start at its one shared node, or at its one that is not shared. */
    const int i = shared == 2 ? 6 - in_a : in_a, j = shared == 2 ? 6 - in_b : in_b;
    const corners p = {points[a[i % 3]], points[a[(i + 1) % 3]], points[a[(i + 2) % 3]]};
    const corners q = {points[b[j % 3]], points[b[(j + 1) % 3]], points[b[(j + 2) % 3]]};
    if (shared == 2)
        return are_folded(p[1], p[2], p[0], q[0], reach);
    if (shared == 1)
        return !are_apart(p, (corners){q[1], q[2], q[2]}, reach) ||
               !are_apart(q, (corners){p[1], p[2], p[2]}, reach);
    return !are_apart(p, q, reach);
}

struct search {
    const double (*points)[3];
    const int64_t (*triangles)[3];
    double (*boxes)[2][3]; /* box m + t holds triangle t, and box k holds boxes 2 k and 2 k + 1 */
    int64_t (*pairs)[2];
    extent m;
    double reach;
    int64_t count, most, trials_left;
};

/* Adds the pairs with one triangle in each of two boxes, which may be the same box. */
static void descend(struct search *s, extent i, extent j)
{
    if (s->count > s->most)
        return;
    for (int k = 0; k < 3; k++)
        if (s->boxes[i][0][k] > s->boxes[j][1][k] + s->reach ||
            s->boxes[j][0][k] > s->boxes[i][1][k] + s->reach)
            return;
    if (i == j) {
        for (int k = 0; k < 3 && i < s->m; k++)
            descend(s, 2 * i + k / 2, 2 * i + (k + 1) / 2);
    } else if (i < s->m || j < s->m) {
        for (int k = 0; k < 2; k++)
            descend(s, 2 * (i < j ? i : j) + k, i < j ? j : i);
    } else if (s->trials_left-- <= 0) {
        s->count = s->most + 1;
    } else if (meet(s->points, s->triangles[i - s->m], s->triangles[j - s->m], s->reach)) {
        if (s->count < s->most)
            s->pairs[s->count][0] = i - s->m, s->pairs[s->count][1] = j - s->m;
        s->count++;
    }
}

/* Return how many pairs of triangles come within `reach` but for shared nodes, and the pairs.
 *
 * A few may be somewhat farther apart. The search is fast if triangles that are near in the list
 * are near in space. It gives up, with a count of `most` + 1, after `trials` pairs whose boxes
 * overlap.
 */
ROUTINE int64_t meeting_triangles(extent n, extent m, const double points[n][3],
                                  const INDEX(n) triangles[m][3], double reach, int64_t most,
                                  int64_t trials, SCRATCH double boxes[2 * m][2][3],
                                  int64_t pairs[most][2])
{
    for (extent box = 2 * m - 1; box > 0; box--)
        for (int k = 0; k < 3; k++) {
            double low = INFINITY, high = -INFINITY;
            for (int c = 0; c < (box < m ? 2 : 3); c++) {
                const double *corner = box < m ? NULL : points[triangles[box - m][c]];
                low = lesser(low, corner ? corner[k] : boxes[2 * box + c][0][k]);
                high = greater(high, corner ? corner[k] : boxes[2 * box + c][1][k]);
            }
            boxes[box][0][k] = low, boxes[box][1][k] = high;
        }
    struct search search = {points, triangles, boxes, pairs, m, reach, 0, most, trials};
    if (m)
        descend(&search, 1, 1);
    return search.count;
}
