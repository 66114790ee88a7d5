/* The terms of Bernoulli's pressure that hold the velocity, on a floating hull's panels. */
#include "routine.h"
#include "vectors.h"

/* Return (u - v_node + grad phi_p / 2) . grad phi_p on each triangle, and the load of its negative.
 *
 * The `points`, their velocities v_node and phi_p are given at the nodes. The rest is at the flux
 * nodes, which lie at `nodes`: the normal derivative `flux` of phi_p, the incident flow u, and the
 * hull's velocity relative to u. Moments are about the `pivot`.
 *
 * Round a sharp edge the velocity is singular, and its square is a known factor too small. That
 * `edge_correction` is added for the component of the slip that runs across the edge.
 */
ROUTINE void convective_pressure(extent n, extent f, extent m, const double points[n][3],
                                 const double pivot[3], const double node_velocity[n][3],
                                 const double potential[n], const INDEX(n) nodes[f],
                                 const INDEX(f) triangles[m][3], const double flux[f],
                                 const double incident[f][3], const double relative[f][3],
                                 const double edge_correction[f], double terms[m], double load[6])
{
    double sum[6] = {0};
    for (extent t = 0; t < m; t++) {
        const int64_t a = triangles[t][0], b = triangles[t][1], c = triangles[t][2];
        const int64_t i = nodes[a], j = nodes[b], k = nodes[c];
        double ab[3], ac[3], area[3], to_b[3], to_c[3], gradient[3], centre[3], moment[3];
        subtract(points[j], points[i], ab);
        subtract(points[k], points[i], ac);
        cross(ab, ac, area); /* twice the triangle's */
        cross(ac, area, to_b);
        cross(area, ab, to_c);
        const double square = dot(area, area), inverse = 1 / square, third = 1.0 / 3;
        const double rise_b = potential[j] - potential[i], rise_c = potential[k] - potential[i];
        const double normal_part = (flux[a] + flux[b] + flux[c]) * third * sqrt(square);
        double term = 0;
        for (int x = 0; x < 3; x++) {
            gradient[x] = (rise_b * to_b[x] + rise_c * to_c[x] + normal_part * area[x]) * inverse;
            const double flow = incident[a][x] + incident[b][x] + incident[c][x]
                                - node_velocity[i][x] - node_velocity[j][x] - node_velocity[k][x];
            term += (flow * third + gradient[x] / 2) * gradient[x];
            centre[x] = points[i][x] - pivot[x] + (ab[x] + ac[x]) * third;
        }
        const double *edge = edge_correction;
        const double correction = greater(edge[a], greater(edge[b], edge[c]));
        if (correction != 0) {
            double slip[3], to_edge[3];
            for (int x = 0; x < 3; x++) {
                slip[x] = gradient[x] - (relative[a][x] + relative[b][x] + relative[c][x]) * third;
                to_edge[x] = (edge[b] - edge[a]) * to_b[x] + (edge[c] - edge[a]) * to_c[x];
            }
            const double round_edge = dot(slip, to_edge);
            term += correction * round_edge * round_edge / (dot(to_edge, to_edge) + 1e-300) / 2;
        }
        terms[t] = term;
        cross(centre, area, moment);
        for (int x = 0; x < 3; x++)
            sum[x] -= term * area[x], sum[3 + x] -= term * moment[x];
    }
    for (int x = 0; x < 6; x++)
        load[x] = sum[x] / 2;
}
