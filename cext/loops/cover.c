/* The water over a hull. */
#include "routine.h"
#include "vectors.h"

/* Return a field's value above each point: that at the nearest, in plan, of some of its nodes.
 *
 * Of nodes that are equally near, the first counts. With no nodes, the values are zero.
 */
ROUTINE void values_above(extent m, extent n, extent k, const double points[m][3],
                          const double places[n][2], const double field[n], const INDEX(n) nodes[k],
                          SCRATCH double work[3][m], double values[m])
{
    double *restrict x = work[0], *restrict y = work[1], *restrict least = work[2];
    for (extent i = 0; i < m; i++)
        x[i] = points[i][0], y[i] = points[i][1], least[i] = INFINITY;
    for (extent j = 0; j < k; j++) {
        const double node_x = places[nodes[j]][0], node_y = places[nodes[j]][1], value = field[nodes[j]];
        for (extent i = 0; i < m; i++) {
            const double squared = (x[i] - node_x) * (x[i] - node_x) + (y[i] - node_y) * (y[i] - node_y);
            const double before = values[i];
            values[i] = squared < least[i] ? value : before;
            least[i] = lesser(squared, least[i]);
        }
    }
}
