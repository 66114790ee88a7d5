/* The nodes of a flat mesh are spread evenly, and its triangles kept as Delaunay's. */
#include "routine.h"
#include "vectors.h"

/* Return the points, moved by edges that push like compressed springs (Persson and Strang 2004).
 *
 * An edge would be 1.2 times its `wanted` length, scaled so that the mean square of them all is
 * what it is now. Each end moves by 0.2 of what it lacks.
 */
ROUTINE void pushed_apart(extent n, extent e, const double points[n][2], const INDEX(n) edges[e][2],
                          const double wanted[e], SCRATCH double bars[e][3], double moved[n][2])
{
    double squares = 0;
    for (extent k = 0; k < e; k++) {
        const double x = points[edges[k][1]][0] - points[edges[k][0]][0];
        const double y = points[edges[k][1]][1] - points[edges[k][0]][1];
        bars[k][0] = x, bars[k][1] = y, bars[k][2] = sqrt(x * x + y * y) / wanted[k];
        squares += bars[k][2] * bars[k][2];
    }
    const double stretch = 1.2 * sqrt(squares / (double)e);
    for (extent k = 0; k < e; k++)
        for (int x = 0; x < 2; x++) {
            const double push = 0.2 * greater(stretch / bars[k][2] - 1, 0) * bars[k][x];
            moved[edges[k][1]][x] += push;
            moved[edges[k][0]][x] -= push;
        }
    for (extent i = 0; i < n; i++)
        for (int x = 0; x < 2; x++)
            moved[i][x] += points[i][x];
}

/* Returns whether a triangle runs anticlockwise, and is not flat. */
static inline bool is_upright(const double a[2], const double b[2], const double c[2])
{
    const double ux = b[0] - a[0], uy = b[1] - a[1], vx = c[0] - a[0], vy = c[1] - a[1];
    return ux * vy - uy * vx > 1e-12 * (ux * ux + uy * uy + vx * vx + vy * vy);
}

/* Returns whether d is inside the circle through a, b and c, by more than round-off. */
static inline bool is_in_circle(const double a[2], const double b[2], const double c[2],
                                const double d[2])
{
    const double ax = a[0] - d[0], ay = a[1] - d[1], bx = b[0] - d[0], by = b[1] - d[1];
    const double cx = c[0] - d[0], cy = c[1] - d[1];
    const double aa = ax * ax + ay * ay, bb = bx * bx + by * by, cc = cx * cx + cy * cy;
    return aa * (bx * cy - by * cx) + bb * (cx * ay - cy * ax) + cc * (ax * by - ay * bx)
           > 1e-13 * (aa + bb + cc) * (aa + bb + cc);
}

static inline void replace_neighbour(extent m, int32_t neighbours[][3], int32_t of, extent old,
                                     extent new)
{
    for (int k = 0; k < 3 && 0 <= of && of < m; k++)
        if (neighbours[of][k] == old)
            neighbours[of][k] = (int32_t)new;
}

/* Flip edges until the triangles are Delaunay's again (Lawson 1977), and return whether they are.
 *
 * They run anticlockwise, and their `neighbours` are opposite each corner, or -1. Flips cannot mend
 * a triangle that has turned over. But one among the first `fixed` points is let be, since it may
 * lie flat along a straight border.
 */
ROUTINE bool flip_to_delaunay(extent n, extent m, const double points[n][2], int64_t fixed,
                              IN_PLACE INDEX(n) triangles[m][3], IN_PLACE int32_t neighbours[m][3])
{
    for (extent t = 0; t < m; t++) {
        const int64_t a = triangles[t][0], b = triangles[t][1], c = triangles[t][2];
        const bool moves = a >= fixed || b >= fixed || c >= fixed;
        if (moves && !is_upright(points[a], points[b], points[c]))
            return false;
    }
    for (int pass = 0; pass < 30; pass++) {
        bool is_done = true;
        for (extent t = 0; t < m; t++)
            for (int k = 0; k < 3; k++) {
                const extent u = neighbours[t][k];
                if (u <= t || u >= m)
                    continue;
                /* The triangles a b c and d c b become a b d and d c a. */
                const int j = neighbours[u][0] == t ? 0 : neighbours[u][1] == t ? 1 : 2;
                const int k1 = (k + 1) % 3, k2 = (k + 2) % 3, j1 = (j + 1) % 3, j2 = (j + 2) % 3;
                const double *a = points[triangles[t][k]], *b = points[triangles[t][k1]];
                const double *c = points[triangles[t][k2]], *d = points[triangles[u][j]];
                if (!is_in_circle(a, b, c, d) || !is_upright(a, b, d) || !is_upright(d, c, a))
                    continue;
                triangles[t][k2] = triangles[u][j], triangles[u][j2] = triangles[t][k];
                neighbours[t][k] = neighbours[u][j1], neighbours[u][j] = neighbours[t][k1];
                neighbours[t][k1] = (int32_t)u, neighbours[u][j1] = (int32_t)t;
                replace_neighbour(m, neighbours, neighbours[t][k], u, t);
                replace_neighbour(m, neighbours, neighbours[u][j], t, u);
                is_done = false;
            }
        if (is_done)
            return true;
    }
    return false;
}
