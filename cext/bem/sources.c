/* The geometry of triangles and the moments of hat functions, computed once for each assembly. */
#include <math.h>
#include <stdlib.h>

#include "influence.h"

static const double ONE_OVER_4_PI = 0.07957747154594767;

/* Integrals of a hat function N, with d measured from its node. Symmetric tensors are stored as
 * xx, yy, zz, xy, yz, zx. */
struct moments {
    double area, first[3], second[6]; /* N, N d, N d d */
    double normal[3], mixed[6];       /* N n, N n d */
    double radius;
};

static double dot(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static void cross(const double a[3], const double b[3], double c[3])
{
    c[0] = a[1] * b[2] - a[2] * b[1];
    c[1] = a[2] * b[0] - a[0] * b[2];
    c[2] = a[0] * b[1] - a[1] * b[0];
}

static void add_outer(double tensor[6], double factor, const double a[3], const double b[3])
{
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3;
        tensor[i] += factor * a[i] * b[i];
        tensor[3 + i] += factor * (a[i] * b[j] + a[j] * b[i]) / 2;
    }
}

static void describe_panel(struct panel *panel, double sides[3][3])
{
    cross(sides[0], sides[1], panel->normal);
    panel->twice_area = sqrt(dot(panel->normal, panel->normal));
    panel->least_height = INFINITY;
    for (int i = 0; i < 3; i++)
        panel->normal[i] *= 1 / panel->twice_area;
    for (int k = 0; k < 3; k++) {
        panel->length[k] = sqrt(dot(sides[k], sides[k]));
        if (panel->twice_area * (1 / panel->length[k]) < panel->least_height)
            panel->least_height = panel->twice_area * (1 / panel->length[k]);
        for (int i = 0; i < 3; i++)
            panel->tangent[k][i] = sides[k][i] * (1 / panel->length[k]);
        cross(panel->tangent[k], panel->normal, panel->outward[k]);
    }
}

static void add_corner(struct moments *hat, const struct panel *panel, double sides[3][3], int k)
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
    if (panel->length[k] > hat->radius)
        hat->radius = panel->length[k];
    if (panel->length[before] > hat->radius)
        hat->radius = panel->length[before];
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

static void describe_hat(struct sources *sources, ptrdiff_t node, struct moments *hat)
{
    struct multipole *pole = &sources->multipoles[node];
    const double per_area = hat->area > 0 ? 1 / hat->area : 0;
    double shift[3];
    for (int i = 0; i < 3; i++) {
        shift[i] = hat->first[i] * per_area;
        sources->centroid[i][node] =
            (float)(sources->mesh.points[node][i] + shift[i] - sources->origin[i]);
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
    const double crease = fabs(1 - sqrt(dot(hat->normal, hat->normal)) * per_area);
    sources->radius_squared[node] = (float)(hat->radius * hat->radius * (1 + 27 * crease));
}

int prepare_sources(struct sources *sources, const struct mesh *mesh)
{
    const size_t nodes = (size_t)mesh->node_count;
    *sources = (struct sources){
        .mesh = *mesh,
        .panels = malloc((size_t)mesh->triangle_count * sizeof(struct panel)),
        .multipoles = malloc(nodes * sizeof(struct multipole)),
        .radius_squared = malloc(4 * nodes * sizeof(float)),
    };
    struct moments *hats = calloc(nodes, sizeof *hats);
    if (!sources->panels || !sources->multipoles || !sources->radius_squared || !hats) {
        release_sources(sources);
        free(hats);
        return -1;
    }
    for (int i = 0; i < 3; i++) {
        sources->centroid[i] = sources->radius_squared + (size_t)(i + 1) * nodes;
        for (size_t node = 0; node < nodes; node++)
            sources->origin[i] += mesh->points[node][i];
        sources->origin[i] /= (double)nodes;
    }
    for (ptrdiff_t t = 0; t < mesh->triangle_count; t++) {
        const int32_t *corners = mesh->triangles[t];
        double sides[3][3];
        for (int k = 0; k < 3; k++)
            for (int i = 0; i < 3; i++)
                sides[k][i] = mesh->points[corners[(k + 1) % 3]][i] - mesh->points[corners[k]][i];
        describe_panel(&sources->panels[t], sides);
        for (int k = 0; k < 3 && sources->panels[t].twice_area > 0; k++)
            add_corner(&hats[corners[k]], &sources->panels[t], sides, k);
    }
    for (ptrdiff_t node = 0; node < mesh->node_count; node++)
        describe_hat(sources, node, &hats[node]);
    free(hats);
    return 0;
}

void release_sources(struct sources *sources)
{
    free(sources->panels);
    free(sources->multipoles);
    free(sources->radius_squared);
}
