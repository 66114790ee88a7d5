/* The integral of a pressure over the part of a mesh that lies under water.
 *
 * Depth and pressure are linear on each triangle. Several pressures may act at once, each where its
 * own depth is positive: a triangle that all of them cover is then integrated only once.
 */
#include "routine.h"
#include "vectors.h"

/* Adds 24 times the force and the moment that a triangle exerts on the water. */
static inline void add_triangle(const double a[3], const double b[3], const double c[3],
                                const double pressure[3], double load[6])
{
    const double total = pressure[0] + pressure[1] + pressure[2];
    double u[3], v[3], area[3], arm[3], moment[3];
    subtract(b, a, u);
    subtract(c, a, v);
    cross(u, v, area);
    for (int i = 0; i < 3; i++)
        arm[i] = (total + pressure[0]) * a[i] + (total + pressure[1]) * b[i]
                 + (total + pressure[2]) * c[i];
    cross(arm, area, moment);
    for (int i = 0; i < 3; i++)
        load[i] += 4 * total * area[i], load[3 + i] += moment[i];
}

/* Adds to each corner's push the integral of p N_k over the wet part, for its shape function N_k.
 *
 * The unit of area is a twelfth of the triangle's. The waterline cuts off one corner, which is all
 * the wet part or all the dry.
 */
static inline void add_wet_part(const int64_t nodes[3], const double *depth, const double *pressure,
                                double pushes[3])
{
    const int wet = (depth[nodes[0]] > 0) + (depth[nodes[1]] > 0) + (depth[nodes[2]] > 0);
    const double p[3] = {pressure[nodes[0]], pressure[nodes[1]], pressure[nodes[2]]};
    for (int k = 0; k < 3 && wet > 1; k++)
        pushes[k] += p[0] + p[1] + p[2] + p[k];
    if (wet == 0 || wet == 3)
        return;
    const int tip = (depth[nodes[0]] > 0) == (wet == 1) ? 0
                    : (depth[nodes[1]] > 0) == (wet == 1) ? 1 : 2;
    const int next = (tip + 1) % 3, last = (tip + 2) % 3;
    const double apex = depth[nodes[tip]];
    const double s = apex / (apex - depth[nodes[next]]), t = apex / (apex - depth[nodes[last]]);
    const double at_next = (1 - s) * p[tip] + s * p[next], at_last = (1 - t) * p[tip] + t * p[last];
    const double total = p[tip] + at_next + at_last, share = wet == 1 ? s * t : -s * t;
    pushes[tip] += share * (total + p[tip] + (1 - s) * (total + at_next)
                            + (1 - t) * (total + at_last));
    pushes[next] += share * s * (total + at_next);
    pushes[last] += share * t * (total + at_last);
}

/* Return the force and the moment about `centre` of pressures that act where their depths are > 0.
 *
 * The triangles' normals point out of the hull.
 */
ROUTINE void wet_pressure_load(extent n, extent m, extent layers, const double points[n][3],
                               const double centre[3], const INDEX(n) triangles[m][3],
                               const double depths[layers][n], const double pressures[layers][n],
                               SCRATCH double nodal[n][4], SCRATCH int32_t covering[n],
                               double load[6])
{
    for (extent i = 0; i < n; i++)
        subtract(points[i], centre, nodal[i]);
    for (extent layer = 0; layer < layers; layer++)
        for (extent i = 0; i < n; i++) {
            covering[i] += depths[layer][i] > 0;
            nodal[i][3] += pressures[layer][i];
        }
    double sum[6] = {0};
    for (extent t = 0; t < m; t++) {
        const int64_t *nodes = triangles[t];
        const extent wet = (extent)covering[nodes[0]] + covering[nodes[1]] + covering[nodes[2]];
        const double *a = nodal[nodes[0]], *b = nodal[nodes[1]], *c = nodal[nodes[2]];
        if (wet == 0)
            continue;
        double p[3] = {a[3], b[3], c[3]};
        if (wet < 3 * layers) { /* a pressure on the whole triangle that has the same load */
            double pushes[3] = {0};
            for (extent layer = 0; layer < layers; layer++)
                add_wet_part(nodes, depths[layer], pressures[layer], pushes);
            for (int k = 0; k < 3; k++)
                p[k] = pushes[k] - (pushes[0] + pushes[1] + pushes[2]) / 4;
        }
        add_triangle(a, b, c, p, sum);
    }
    for (int i = 0; i < 6; i++)
        load[i] -= sum[i] / 24;
}

/* Return the forces at the nodes that do the work of those pressures in any linear motion. */
ROUTINE void wet_pressure_forces(extent n, extent m, extent layers, const double points[n][3],
                                 const INDEX(n) triangles[m][3], const double depths[layers][n],
                                 const double pressures[layers][n], double forces[n][3])
{
    for (extent t = 0; t < m; t++) {
        const int64_t *nodes = triangles[t];
        double pushes[3] = {0}, u[3], v[3], area[3];
        for (extent layer = 0; layer < layers; layer++)
            add_wet_part(nodes, depths[layer], pressures[layer], pushes);
        subtract(points[nodes[1]], points[nodes[0]], u);
        subtract(points[nodes[2]], points[nodes[0]], v);
        cross(u, v, area);
        for (int k = 0; k < 3; k++)
            for (int i = 0; i < 3; i++)
                forces[nodes[k]][i] -= pushes[k] * (1.0 / 24) * area[i];
    }
}

/* Return how many points have `depths` over -reach, and then those points and their places.
 *
 * Only that many rows are filled. If no point is wet, the count is 0.
 */
ROUTINE int64_t points_near_water(extent n, const double points[n][3], const double depths[n],
                                  double reach, int64_t near[n], double places[n][3])
{
    int64_t count = 0;
    bool is_wet = false;
    for (extent i = 0; i < n; i++)
        if (depths[i] > -reach) {
            for (int x = 0; x < 3; x++)
                places[count][x] = points[i][x];
            near[count++] = i;
            is_wet |= depths[i] > 0;
        }
    return is_wet ? count : 0;
}

/* Return the incident and hydrostatic pressure at points that have these `depths`.
 *
 * It is hydrostatic but at the points `near` the water, whose `places` and flow are given. There it
 * is -density (ramp phi_t + |ramp grad phi|^2 / 2 + gravity z).
 */
ROUTINE void incident_pressure(extent n, extent k, const double depths[n],
                               const INDEX(n) near[k], const double places[k][3],
                               const double potential_rate[k], const double velocity[k][3],
                               double ramp, double density, double gravity, double pressure[n])
{
    for (extent i = 0; i < n; i++)
        pressure[i] = density * (gravity * depths[i]);
    for (extent j = 0; j < k; j++) {
        const double dynamic = potential_rate[j] + ramp * dot(velocity[j], velocity[j]) / 2;
        pressure[near[j]] = -density * (ramp * dynamic + gravity * places[j][2]);
    }
}
