/* The integrals of 1 / r and its normal derivative over linear triangles, in double precision. */
#include "routine.h"
#include "vectors.h"

struct triangle {
    const double (*corners)[3], *normal;
    double area, lengths[3]; /* side k runs from corner k to the next */
    double outward[3][3];    /* the unit normal of each side, in the triangle's plane */
    double slopes[3][3];     /* the gradient of each corner's hat function */
    double nodes[3][3];      /* the points of the far rule */
};

static struct triangle triangle_of(const double corners[3][3], const double normal[3], double area)
{
    struct triangle triangle = {.corners = corners, .normal = normal, .area = area};
    for (int k = 0; k < 3; k++) {
        double side[3], outward[3];
        subtract(corners[(k + 1) % 3], corners[k], side);
        cross(side, normal, outward);
        triangle.lengths[k] = norm(side);
        for (int axis = 0; axis < 3; axis++) {
            const double sum = corners[0][axis] + corners[1][axis] + corners[2][axis];
            triangle.outward[k][axis] = outward[axis] / triangle.lengths[k];
            triangle.slopes[(k + 2) % 3][axis] = -outward[axis] / (2 * area);
            triangle.nodes[k][axis] = sum / 6 + corners[k][axis] / 2;
        }
    }
    return triangle;
}

/* Finds the layers of each corner's hat function at a point, by the formulas of Graglia (1993). */
static void exact_layers(const struct triangle *triangle, const double point[3],
                         double layers[2][3])
{
    double arms[3][3], reaches[3], logs[3], lines[3];
    for (int k = 0; k < 3; k++) {
        subtract(triangle->corners[k], point, arms[k]);
        reaches[k] = norm(arms[k]);
    }
    const double height = -dot(arms[0], triangle->normal);
    double run = reaches[0] * reaches[1] * reaches[2], source = 0;
    for (int k = 0; k < 3; k++) {
        const int next = (k + 1) % 3;
        const double side = triangle->lengths[k], here = reaches[k], there = reaches[next];
        const double product = dot(arms[k], arms[next]);
        const double across = dot(arms[k], triangle->outward[k]);
        const double start = (product - here * here) / side;
        logs[k] = log((here + there + side) / greater(here + there - side, 1e-14 * side));
        lines[k] = ((across * across + height * height) * logs[k] + (start + side) * there
                    - start * here) / 2;
        run += product * reaches[(k + 2) % 3];
        source += across * logs[k];
    }
    const bool is_in_plane = fabs(height) <= 1e-9 * triangle->lengths[0];
    const double angle = is_in_plane ? 0 : 2 * atan2(2 * triangle->area * height, run);
    for (int k = 0; k < 3; k++) {
        const double hat = 1 - dot(triangle->slopes[k], arms[k]);
        layers[0][k] = hat * (source - height * angle);
        layers[1][k] = hat * angle;
        for (int edge = 0; edge < 3; edge++) {
            const double rise = dot(triangle->slopes[k], triangle->outward[edge]);
            layers[0][k] += rise * lines[edge];
            layers[1][k] -= rise * height * logs[edge];
        }
    }
}

/* Finds the same layers by a rule of three points, for points at m heights over one place. */
static inline void far_layers(extent m, const struct triangle *triangle, double x, double y,
                              const double z[m], double layers[restrict m][2][3])
{
    const double(*nodes)[3] = triangle->nodes, *corner = triangle->corners[0];
    const double *normal = triangle->normal, weight = triangle->area / 18;
    const double across = (x - corner[0]) * normal[0] + (y - corner[1]) * normal[1];
    double in_plan[3];
    for (int k = 0; k < 3; k++)
        in_plan[k] = (nodes[k][0] - x) * (nodes[k][0] - x) + (nodes[k][1] - y) * (nodes[k][1] - y);
    for (extent i = 0; i < m; i++) {
        const double height = across + (z[i] - corner[2]) * normal[2];
        double kernels[2][3];
        for (int k = 0; k < 3; k++) {
            const double rise = nodes[k][2] - z[i], inverse = 1 / sqrt(in_plan[k] + rise * rise);
            kernels[0][k] = weight * inverse;
            kernels[1][k] = kernels[0][k] * height * inverse * inverse;
        }
        for (int layer = 0; layer < 2; layer++)
            for (int k = 0; k < 3; k++)
                layers[i][layer][k] = 3 * kernels[layer][k]
                                      + (kernels[layer][0] + kernels[layer][1] + kernels[layer][2]);
    }
}

/* Return the single and double layers of each corner's hat function, summed over images.
 *
 * Each target has m images. Each lies at the height flips z + shifts, and has three `strengths`,
 * which give three sums. Beyond `far` of its longest sides, a triangle has a rule of three points.
 */
ROUTINE void image_layers(extent n, extent t, extent m, const double targets[n][3],
                          const double corners[t][3][3], const double normals[t][3],
                          const double areas[t], const double flips[m], const double shifts[m],
                          const double strengths[m][3], double far, SCRATCH double z[m],
                          SCRATCH double layers[m][2][3], double sums[2][3][n][3 * t])
{
    enum { BATCH = 64 }; /* triangles that are prepared at a time */
    for (extent start = 0; start < t; start += BATCH) {
        struct triangle batch[BATCH];
        const extent count = t - start < BATCH ? t - start : BATCH;
        for (extent j = 0; j < count; j++)
            batch[j] = triangle_of(corners[start + j], normals[start + j], areas[start + j]);
        for (extent i = 0; i < n; i++) {
            for (extent image = 0; image < m; image++)
                z[image] = flips[image] * targets[i][2] + shifts[image];
            for (extent j = 0; j < count; j++) {
                const double *lengths = batch[j].lengths;
                const double near = far * greater(lengths[0], greater(lengths[1], lengths[2]));
                double sum[3][2][3] = {{{0}}};
                far_layers(m, &batch[j], targets[i][0], targets[i][1], z, layers);
                for (extent image = 0; image < m; image++) {
                    double point[3] = {targets[i][0], targets[i][1], z[image]}, arm[3];
                    subtract(batch[j].nodes[0], point, arm);
                    if (dot(arm, arm) <= near * near)
                        exact_layers(&batch[j], point, layers[image]);
                }
                for (extent image = 0; image < m; image++)
                    for (int power = 0; power < 3; power++)
                        for (int layer = 0; layer < 2; layer++)
                            for (int k = 0; k < 3; k++)
                                sum[power][layer][k] += strengths[image][power]
                                                        * layers[image][layer][k];
                for (int power = 0; power < 3; power++)
                    for (int layer = 0; layer < 2; layer++)
                        for (int k = 0; k < 3; k++)
                            sums[layer][power][i][3 * (start + j) + k] = sum[power][layer][k];
            }
        }
    }
}
