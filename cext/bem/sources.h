/* The shapes of edges and triangles, and the moments of hat functions, as a mesh now stands. */
#include <string.h>

#include "influence.h"
#include "vectors.h"

static const double ONE_OVER_4_PI = 0.07957747154594767;

/* The exact integrals cancel more as a triangle is seen from farther. Beyond this many of its
 * least heights, which for a sliver is anywhere, they are taken in double precision. */
static const double SINGLE_PRECISION_RANGE = 16;

static inline void add_outer(double tensor[6], double factor, const double a[3], const double b[3])
{
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3;
        tensor[i] += factor * a[i] * b[i];
        tensor[3 + i] += factor * (a[i] * b[j] + a[j] * b[i]) / 2;
    }
}

static void describe_edge(struct sources *sources, extent number)
{
    struct edge_double *edge = &sources->edges_double[number];
    struct edge_float *rounded = &sources->edges_float[number];
    double side[3];
    subtract(sources->points[sources->ends[number][1]], sources->points[sources->ends[number][0]], side);
    rounded->length = (float)(edge->length = norm(side));
    for (int i = 0; i < 3; i++)
        rounded->tangent[i] = (float)(edge->tangent[i] = side[i] * (1 / edge->length));
}

static inline void describe_panel(struct panel_double *panel, struct panel_float *rounded,
                                  double sides[3][3], const double lengths[3])
{
    double normal[3], outward[3][3];
    cross(sides[0], sides[1], normal);
    const bool is_collapsed = lengths[0] * lengths[1] * lengths[2] == 0; /* which round-off can hide */
    rounded->twice_area = (float)(panel->twice_area = is_collapsed ? 0 : norm(normal));
    rounded->longest = (float)(panel->longest = greater(greater(lengths[0], lengths[1]), lengths[2]));
    const double per_area = 1 / panel->twice_area;
    for (int i = 0; i < 3; i++)
        rounded->normal[i] = (float)(panel->normal[i] = normal[i] *= per_area);
    for (int k = 0; k < 3; k++) {
        cross(sides[k], normal, outward[k]);
        for (int i = 0; i < 3; i++)
            rounded->outward[k][i] = (float)(panel->outward[k][i] = outward[k][i] *= 1 / lengths[k]);
        rounded->slope[k] = (float)(panel->slope[k] = ONE_OVER_4_PI * lengths[k] * per_area);
    }
    for (int k = 0; k < 3; k++)
        rounded->cosine[k] = (float)(panel->cosine[k] = dot(outward[k], outward[(k + 1) % 3]));
}

static inline void add_corner(struct moments *hat, const struct panel_double *panel,
                              double sides[3][3], const double lengths[3], int k)
{
    const int before = (k + 2) % 3;
    const double area = panel->twice_area / 2, *u = sides[k], *v = sides[before];
    const double sum[3] = {u[0] - v[0], u[1] - v[1], u[2] - v[2]};
    hat->area += area * (1.0 / 3);
    for (int i = 0; i < 3; i++) {
        hat->first[i] += area * (1.0 / 12) * sum[i];
        hat->normal[i] += area * (1.0 / 3) * panel->normal[i];
    }
    add_outer(hat->second, area * (1.0 / 30), sum, sum);
    add_outer(hat->second, area * (1.0 / 30), u, v);
    add_outer(hat->mixed, area * (1.0 / 12), panel->normal, sum);
    hat->radius = greater(hat->radius, greater(lengths[k], lengths[before]));
}

static void describe_triangle(struct sources *sources, extent t)
{
    const int32_t *corners = sources->triangles[t];
    struct panel_double *panel = &sources->panels_double[t];
    struct precision *precision = &sources->precisions[t];
    double sides[3][3], lengths[3];
    for (int k = 0; k < 3; k++) {
        subtract(sources->points[corners[(k + 1) % 3]], sources->points[corners[k]], sides[k]);
        lengths[k] = sources->edges_double[sources->sides[t][k]].length;
    }
    describe_panel(panel, &sources->panels_float[t], sides, lengths);
    const double range = SINGLE_PRECISION_RANGE * panel->twice_area / panel->longest;
    precision->range_squared = range * range - dot(lengths, lengths) * (1.0 / 9);
    for (int i = 0; i < 3; i++)
        precision->centre[i] = sources->points[corners[0]][i] + (sides[0][i] - sides[2][i]) * (1.0 / 3);
    for (int k = 0; k < 3 && panel->twice_area > 0; k++)
        add_corner(&sources->moments[corners[k]], panel, sides, lengths, k);
}

/* The coefficients of the quadratic form r (3 T - trace T) r, times `factor`. */
static void traceless_form(const double tensor[6], double factor, float form[6])
{
    const double trace = tensor[0] + tensor[1] + tensor[2];
    for (int i = 0; i < 3; i++) {
        form[i] = (float)(factor * (3 * tensor[i] - trace));
        form[3 + i] = (float)(factor * 6 * tensor[3 + i]);
    }
}

static void describe_hat(struct sources *sources, extent node)
{
    struct moments *hat = &sources->moments[node];
    struct multipole *pole = &sources->multipoles[node];
    const double per_area = hat->area > 0 ? 1 / hat->area : 0;
    double shift[3];
    for (int i = 0; i < 3; i++) {
        shift[i] = hat->first[i] * per_area;
        pole->centroid[i] = (float)(sources->points[node][i] + shift[i] - sources->origin[i]);
        pole->dipole[i] = (float)(ONE_OVER_4_PI * hat->normal[i]);
    }
    add_outer(hat->second, -hat->area, shift, shift);
    add_outer(hat->mixed, -1, hat->normal, shift);
    pole->area = (float)(ONE_OVER_4_PI * hat->area);
    pole->spread = (float)((hat->second[0] + hat->second[1] + hat->second[2]) * per_area);
    traceless_form(hat->second, per_area / 2, pole->shape);
    traceless_form(hat->mixed, ONE_OVER_4_PI, pole->bend);

    /* The double layer's expansion takes the hat as nearly flat, so a creased one keeps the exact
     * rule farther out: about three times as far on a right-angled edge. */
    const double crease = fabs(1 - norm(hat->normal) * per_area);
    pole->radius_squared = (float)(hat->radius * hat->radius * (1 + 27 * crease));
}

static void describe_sources(struct sources *sources)
{
    double sum[3] = {0};
    for (extent node = 0; node < sources->node_count; node++)
        for (int i = 0; i < 3; i++)
            sum[i] += sources->points[node][i];
    for (int i = 0; i < 3; i++)
        sources->origin[i] = sum[i] / (double)sources->node_count;
    memset(sources->moments, 0, (size_t)sources->node_count * sizeof(struct moments));
    for (extent edge = 0; edge < sources->edge_count; edge++)
        describe_edge(sources, edge);
    for (extent t = 0; t < sources->triangle_count; t++)
        describe_triangle(sources, t);
    for (extent node = 0; node < sources->node_count; node++)
        describe_hat(sources, node);
}
