/* The condition that no water crosses a floating hull, and its rate following the nodes.
 *
 * It is given at the flux nodes, which lie at `nodes` of the mesh. The first three columns of
 * `normals` are the normal n, and those after them are for the hull's other dofs.
 */
#include "routine.h"
#include "vectors.h"

/* Return the flux nodes' places, and after them those at `spacing` along their normals. */
ROUTINE void points_along_normals(extent n, extent f, extent dofs, const double points[n][3],
                                  const INDEX(n) nodes[f], const double normals[f][dofs],
                                  double spacing, double places[2 * f][3])
{
    for (extent i = 0; i < f && dofs >= 3; i++)
        for (int x = 0; x < 3; x++) {
            places[i][x] = points[nodes[i]][x];
            places[f + i][x] = points[nodes[i]][x] + spacing * normals[i][x];
        }
}

/* Return the ramped incident velocity u at the flux nodes, and n . du/dt following them.
 *
 * For a node that moves at v_node, n . (u_t + v_node . grad u) is the slope along n of
 * phi_t + v_node . u. The wave's `velocity` and `potential_rate` are those at the
 * `points_along_normals`, so that slope is a small difference.
 */
ROUTINE void incident_flow_at_nodes(extent n, extent f, extent dofs,
                                    const double node_velocity[n][3], const INDEX(n) nodes[f],
                                    const double normals[f][dofs], double spacing,
                                    const double velocity[2 * f][3],
                                    const double potential_rate[2 * f], double ramp,
                                    double ramp_rate, double ramped[f][3], double acceleration[f])
{
    for (extent i = 0; i < f && dofs >= 3; i++) {
        double difference[3];
        subtract(velocity[f + i], velocity[i], difference);
        const double change = potential_rate[f + i] - potential_rate[i]
                              + dot(node_velocity[nodes[i]], difference);
        acceleration[i] = ramp * change / spacing + ramp_rate * dot(normals[i], velocity[i]);
        for (int x = 0; x < 3; x++)
            ramped[i][x] = ramp * velocity[i][x];
    }
}

/* Return the hull's velocity relative to the incident flow, v - u, and its normal component.
 *
 * Here v is the rigid `velocity` about the `pivot`, plus the `flexing` of any modes.
 */
ROUTINE void floating_neumann_data(extent n, extent f, extent dofs, const double points[n][3],
                                   const double pivot[3], const INDEX(n) nodes[f],
                                   const double normals[f][dofs], const double velocity[6],
                                   OPTIONAL const double flexing[n][3], const double incident[f][3],
                                   double relative[f][3], double neumann_data[f])
{
    for (extent i = 0; i < f && dofs >= 3; i++) {
        double arm[3], own[3];
        subtract(points[nodes[i]], pivot, arm);
        cross(velocity + 3, arm, own);
        for (int x = 0; x < 3; x++)
            own[x] += velocity[x] - incident[i][x] + (flexing ? flexing[nodes[i]][x] : 0);
        neumann_data[i] = dot(normals[i], own);
        for (int x = 0; x < 3; x++)
            relative[i][x] = own[x];
    }
}

/* Return the rate of (v - u) . n following the nodes, for this `acceleration` of the hull's dofs.
 *
 * It is normals . acceleration + n . (spin x (v_node - v_pivot) + flexing_change)
 *       + dn/dt . (v - u) - n . du/dt,
 * where `flexing_change` is what the modes' velocity gains as they turn and the nodes slide.
 */
ROUTINE void floating_neumann_rate(extent n, extent f, extent dofs,
                                   const double node_velocity[n][3], const INDEX(n) nodes[f],
                                   const double normals[f][dofs], const double normal_rate[f][3],
                                   const double velocity[6], const double acceleration[dofs],
                                   OPTIONAL const double flexing_change[n][3],
                                   const double relative[f][3],
                                   const double incident_acceleration[f], double rate[f])
{
    for (extent i = 0; i < f && dofs >= 3; i++) {
        double arm_rate[3], turning[3];
        subtract(node_velocity[nodes[i]], velocity, arm_rate);
        cross(velocity + 3, arm_rate, turning);
        double sum = dot(normals[i], turning) + dot(normal_rate[i], relative[i]);
        for (extent dof = 0; dof < dofs; dof++)
            sum += normals[i][dof] * acceleration[dof];
        if (flexing_change)
            sum += dot(normals[i], flexing_change[nodes[i]]);
        rate[i] = sum - incident_acceleration[i];
    }
}
