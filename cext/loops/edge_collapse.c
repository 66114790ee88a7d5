/* The collapse of a mesh's short edges, each by moving one end onto the other. */
#include <string.h>

#include "routine.h"
#include "vectors.h"

static double distance(const double a[3], const double b[3])
{
    double span[3];
    subtract(b, a, span);
    return norm(span);
}

/* Finds the two corners that follow a node round a triangle. Returns false if it has vanished. */
static bool facing_edge(const int64_t triangle[3], int64_t node, int64_t ends[2])
{
    const int k = triangle[0] == node ? 0 : triangle[1] == node ? 1 : 2;
    ends[0] = triangle[(k + 1) % 3];
    ends[1] = triangle[(k + 2) % 3];
    return triangle[0] >= 0;
}

static bool holds(const int64_t pair[2], int64_t node)
{
    return pair[0] == node || pair[1] == node;
}

/* Returns whether the triangle on b c turns little, and is no sliver, as its apex moves. */
static bool keeps_facing(const double from[3], const double to[3], const double b[3],
                         const double c[3], double cosine)
{
    double side[3], old[3], new[3];
    subtract(c, b, side);
    subtract(from, b, old);
    subtract(to, b, new);
    const double base = dot(side, side), x = dot(old, side), y = dot(new, side);
    /* These are the products of the two heights, as vectors. */
    const double before = dot(old, old) - x * x / base, after = dot(new, new) - y * y / base;
    const double both = dot(old, new) - x * y / base;
    const bool is_sliver = after < lesser(0.01 * base, 0.25 * before);
    return !is_sliver && both > cosine * sqrt(fabs(before * after));
}

/* Make each allowed move of one node onto another, in order, and no two that share a node.
 *
 * Return the node that each node becomes, and the triangles, with -1 in those that vanish.
 * The triangles round node i are fans[starts[i]:starts[i + 1]], and `planes` has a bit for each
 * plane of symmetry in which a node lies. A move may not pinch the surface, turn a triangle by
 * more than `turn` (rad), or lengthen an edge to over `longest` times the size wanted of it.
 */
ROUTINE void collapse_edges(extent n, extent m, extent count, const double points[n][3],
                            const INDEX(n) triangles[m][3], const INDEX(n) moves[count][2],
                            const double sizes[n], const int64_t planes[n],
                            const INDEX(m) fans[3 * m], const INDEX(3 * m + 1) starts[n + 1],
                            double turn, double longest, SCRATCH bool has_changed[n],
                            SCRATCH int64_t beside[n], int64_t heirs[n], int64_t left[m][3])
{
    const double cosine = cos(turn);
    memcpy(left, triangles, (size_t)m * sizeof *left);
    for (extent node = 0; node < n; node++) {
        heirs[node] = node;
        beside[node] = -1; /* the last move whose end it was next to */
    }
    for (extent move = 0; move < count; move++) {
        const int64_t old = moves[move][0], new = moves[move][1];
        if (has_changed[old] || has_changed[new])
            continue;
        for (int64_t i = starts[new]; i < starts[new + 1]; i++)
            for (int k = 0; k < 3 && left[fans[i]][0] >= 0; k++)
                beside[left[fans[i]][k]] = move;

        int64_t ends[2], wings[2] = {-1, -1}; /* the corners that face the collapsing edge */
        int shared = 0, spared = 0;
        for (int64_t i = starts[old]; i < starts[old + 1]; i++)
            if (facing_edge(left[fans[i]], old, ends) && holds(ends, new)) {
                wings[1] = wings[0];
                wings[0] = ends[0] + ends[1] - new;
                shared++;
            }

        bool is_allowed = true;
        for (int64_t i = starts[old]; i < starts[old + 1] && is_allowed; i++) {
            if (!facing_edge(left[fans[i]], old, ends) || holds(ends, new))
                continue;
            spared++;
            is_allowed = !(holds(ends, wings[0]) && holds(ends, wings[1]))
                         && keeps_facing(points[old], points[new], points[ends[0]],
                                         points[ends[1]], cosine);
            for (int k = 0; k < 2; k++) {
                const int64_t node = ends[k], mirrors = planes[node] & planes[new];
                if (holds(wings, node))
                    continue;
                /* A second edge between two nodes, here or in a mirror, would pinch the surface. */
                const bool pinches = beside[node] == move || (mirrors & ~planes[old])
                                     || (shared == 2 && mirrors);
                const double limit = greater(longest * (sizes[node] + sizes[new]) / 2,
                                             1.05 * distance(points[old], points[node]));
                if (pinches || distance(points[new], points[node]) > limit)
                    is_allowed = false;
            }
        }
        if (!is_allowed || !spared)
            continue;

        heirs[old] = new;
        has_changed[old] = has_changed[new] = true;
        for (int64_t i = starts[old]; i < starts[old + 1]; i++) {
            int64_t *triangle = left[fans[i]];
            const bool vanishes = !facing_edge(triangle, old, ends) || holds(ends, new);
            for (int k = 0; k < 3; k++)
                triangle[k] = vanishes ? -1 : triangle[k] == old ? new : triangle[k];
        }
    }
}
