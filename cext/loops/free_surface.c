/* The free-surface conditions of solver/free_surface.py, at n nodes.
 *
 * Where an array has two fields, they are eta_p and then phi_p.
 */
#include "pairs.h"
#include "routine.h"
#include "vectors.h"

/* Return the horizontal gradients of both fields, from the `gradient` on the undeformed mesh. */
ROUTINE void perturbation_slopes(extent n, const double elevation[n], const double potential[n],
                                 SPARSE(2 * n, n) gradient, const double inverse_jacobian[2][2][n],
                                 SCRATCH double pairs[n][2], double slopes[2][2][n])
{
    interleave(n, elevation, potential, pairs);
    for (extent i = 0; i < n; i++) {
        const pair along_x = row_times_pairs(&gradient, i, (pair *)pairs);
        const pair along_y = row_times_pairs(&gradient, n + i, (pair *)pairs);
        for (int axis = 0; axis < 2; axis++) {
            const pair slope = inverse_jacobian[axis][0][i] * along_x + inverse_jacobian[axis][1][i] * along_y;
            slopes[0][axis][i] = slope[0], slopes[1][axis][i] = slope[1];
        }
    }
}

/* Return the rates of both fields at fixed points, with no damping, and the gradient of phi_p.
 *
 * The first four arrays are the incident wave's. The gradient follows from the derivatives along
 * the surface and normal to it, and flux = phi_p,z - grad_h phi_p . grad_h eta_i. Then
 *
 *     d(eta_p)/dt = flux - grad_h phi_i . grad_h eta_p + eta_p (phi_i,zz - grad_h phi_i,z . grad_h eta_i)
 *     d(phi_p)/dt = -eta_p (g + phi_i,zt + grad phi_i,z . grad phi_i) - grad phi_i . grad phi_p
 */
ROUTINE void weak_scatterer_rates(extent n, const double slope[n][2], const double flow[n][3],
                                  const double flow_dz[n][3], const double phi_zt[n], double gravity,
                                  const double elevation[n], const double slopes[2][2][n],
                                  const double normal_derivative[n], double rates[2][n],
                                  double gradient[3][n])
{
#pragma GCC ivdep
    for (extent i = 0; i < n; i++) {
        const double along_x = slope[i][0], along_y = slope[i][1];
        const double metric = 1 + along_x * along_x + along_y * along_y;
        const double flux = sqrt(metric) * normal_derivative[i];
        const double vertical = (flux + along_x * slopes[1][0][i] + along_y * slopes[1][1][i]) / metric;
        const double own[3] = {slopes[1][0][i] - vertical * along_x,
                               slopes[1][1][i] - vertical * along_y, vertical};
        const double stretching = flow_dz[i][2] - flow_dz[i][0] * along_x - flow_dz[i][1] * along_y;
        const double apparent_gravity = gravity + phi_zt[i] + dot(flow_dz[i], flow[i]);
        rates[0][i] = flux - flow[i][0] * slopes[0][0][i] - flow[i][1] * slopes[0][1][i]
                      + elevation[i] * stretching;
        rates[1][i] = -apparent_gravity * elevation[i] - dot(flow[i], own);
        gradient[0][i] = own[0], gradient[1][i] = own[1], gradient[2][i] = own[2];
    }
}

/* Return the damped rates at nodes that rise at `rise_rate`, and that of phi_p at fixed points. */
ROUTINE void rates_at_rising_nodes(extent n, const double undamped[2][n], const double losses[2][n],
                                   const double gradient[3][n], const double rise_rate[n],
                                   double rates[2][n], double potential_rate[n])
{
    for (extent i = 0; i < n; i++) {
        potential_rate[i] = undamped[1][i] - losses[1][i];
        rates[0][i] = undamped[0][i] - losses[0][i];
        rates[1][i] = potential_rate[i] + gradient[2][i] * rise_rate[i];
    }
}

/* Return the rates of each field at nodes that also move sideways, and so climb its slopes. */
ROUTINE void rates_at_moving_nodes(extent n, const double rates[2][n], const double slopes[2][2][n],
                                   const double mesh_velocity[2][n], double elevation_rate[n],
                                   double potential_rate[n])
{
    double *following[2] = {elevation_rate, potential_rate};
    for (int field = 0; field < 2; field++)
        for (extent i = 0; i < n; i++)
            following[field][i] = rates[field][i] + (slopes[field][0][i] * mesh_velocity[0][i]
                                                     + slopes[field][1][i] * mesh_velocity[1][i]);
}

/* Add to the rates at a waterline a share of what undoes the advection of surface from under a hull.
 *
 * That is u_n times the slope along the normal, where the flow past the node, u_n, is into the water.
 */
ROUTINE void undo_waterline_inflow(extent n, extent w, const double flow[n][3],
                                   const double mesh_velocity[2][n], const double slopes[2][2][n],
                                   const INDEX(n) nodes[w], const double normals[2][w],
                                   const double shares[w], IN_PLACE double rates[2][n])
{
    for (extent k = 0; k < w; k++) {
        const int64_t i = nodes[k];
        const double inflow = (flow[i][0] - mesh_velocity[0][i]) * normals[0][k]
                              + (flow[i][1] - mesh_velocity[1][i]) * normals[1][k];
        for (int field = 0; field < 2; field++)
            rates[field][i] += shares[k] * greater(0, inflow)
                               * (slopes[field][0][i] * normals[0][k] + slopes[field][1][i] * normals[1][k]);
    }
}

/* Return the lengths of horizontal vectors. */
ROUTINE void horizontal_lengths(extent n, const double vectors[2][n], double lengths[n])
{
    for (extent i = 0; i < n; i++)
        lengths[i] = sqrt(vectors[0][i] * vectors[0][i] + vectors[1][i] * vectors[1][i]);
}
