/* The run-up of the perturbed surface on a hull, spread from its waterline to its fine mesh. */
#include "routine.h"
#include "vectors.h"

enum { BLOCK = 16 };

/* Points are taken a block at a time, so that the search is in vector instructions. */
struct block {
    int count;
    extent numbers[BLOCK];
    double x[BLOCK], y[BLOCK], z[BLOCK];
};

static void spread(const struct block *block, extent s, const double line[][3],
                   const double heights[][2], const int64_t segments[][2], double *under_line,
                   double *under_strip)
{
    double least[BLOCK], nearest[BLOCK] = {0}, share[BLOCK] = {0};
    for (int i = 0; i < BLOCK; i++)
        least[i] = INFINITY;
    for (extent k = 0; k < s; k++) {
        const double *start = line[segments[k][0]];
        double span[3];
        subtract(line[segments[k][1]], start, span);
        const double inverse = 1 / dot(span, span);
#pragma GCC unroll 1
        for (int i = 0; i < BLOCK; i++) {
            double x = block->x[i] - start[0], y = block->y[i] - start[1];
            double z = block->z[i] - start[2];
            const double foot = (x * span[0] + y * span[1] + z * span[2]) * inverse;
            const double along = lesser(greater(foot, 0), 1);
            x -= along * span[0], y -= along * span[1], z -= along * span[2];
            const double squared = x * x + y * y + z * z;
            nearest[i] = squared < least[i] ? (double)k : nearest[i];
            share[i] = squared < least[i] ? along : share[i];
            least[i] = lesser(squared, least[i]);
        }
    }
    for (int i = 0; i < block->count; i++) {
        const int64_t *ends = segments[(extent)nearest[i]];
        const double *start = heights[ends[0]], *end = heights[ends[1]];
        const extent point = block->numbers[i];
        under_line[point] += (1 - share[i]) * start[0] + share[i] * end[0];
        under_strip[point] = under_line[point] + (1 - share[i]) * start[1] + share[i] * end[1];
    }
}

/* Return the points' depths under the waterline, and under the top of its strip.
 *
 * They are the `depths` plus the waterline's `heights`, its rise and then its strip, where it is
 * nearest to each point. Nothing is added for a point that is not open to the water, or that is out
 * of their reach by `slack` or more. A `symmetric` waterline is given on y >= 0.
 */
ROUTINE void depths_under_run_up(extent n, extent w, extent s, const double points[n][3],
                                 const double depths[n], const bool is_open[n], double slack,
                                 const double line[w][3], const double heights[w][2],
                                 const INDEX(w) segments[s][2], bool symmetric, double under[2][n])
{
    double highest = 0;
    for (extent i = 0; i < w; i++)
        highest = greater(highest, fabs(heights[i][0]) + fabs(heights[i][1]));
    for (extent i = 0; i < n; i++)
        under[0][i] = under[1][i] = depths[i];
    struct block block = {0};
    for (extent i = 0; i < n && s; i++) {
        if (fabs(depths[i]) < highest + slack && is_open[i]) {
            block.x[block.count] = points[i][0];
            block.y[block.count] = symmetric ? fabs(points[i][1]) : points[i][1];
            block.z[block.count] = points[i][2];
            block.numbers[block.count++] = i;
        }
        if (block.count == BLOCK || i == n - 1) {
            spread(&block, s, line, heights, segments, under[0], under[1]);
            block.count = 0;
        }
    }
}

/* Return the two pressures whose loads add up to that on a wet hull and on its strip.
 *
 * In the strip the pressure is p_s, which is `weight` times the depth under the strip's top. So
 * p - p_s acts under the waterline, and p_s under that top.
 */
ROUTINE void pressures_with_strip(extent n, const double pressure[n], const double under[2][n],
                                  double weight, double pressures[2][n])
{
    for (extent i = 0; i < n; i++) {
        pressures[1][i] = weight * under[1][i];
        pressures[0][i] = pressure[i] - pressures[1][i];
    }
}

/* Return the heights of a waterline: its `rise`, and the strip from there up to the `elevation`.
 *
 * The strip ends at the `draft` below the incident surface and the `freeboard` above it, and is
 * scaled by `fade`. The rise and the elevation are given on the whole surface, of which the
 * waterline has these `nodes`.
 */
ROUTINE void waterline_heights(extent n, extent w, const double elevation[n],
                               OPTIONAL const double rise[n], const INDEX(n) nodes[w],
                               double draft, double freeboard, double fade, double heights[w][2])
{
    for (extent i = 0; i < w; i++) {
        const double own = rise ? rise[nodes[i]] : 0;
        const double top = greater(lesser(-draft, own), elevation[nodes[i]]);
        heights[i][0] = own;
        heights[i][1] = fade * (lesser(greater(freeboard, own), top) - own);
    }
}

/* Return the height over the water of the deck's lowest dry point, or else of the highest point.
 *
 * The deck is the triangles whose `normals` have more than the cosine `level` along `up`.
 */
ROUTINE double least_freeboard(extent n, extent m, const double depths[n],
                               const INDEX(n) triangles[m][3], const double normals[m][3],
                               const double up[3], double level)
{
    double depth = INFINITY;
    for (extent i = 0; i < n; i++)
        depth = lesser(depth, depths[i]);
    for (extent t = 0; t < m; t++)
        if (dot(normals[t], up) > level)
            for (int k = 0; k < 3; k++)
                if (depths[triangles[t][k]] < 0)
                    depth = greater(depth, depths[triangles[t][k]]);
    return -depth;
}
