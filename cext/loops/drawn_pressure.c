/* The pressure on a hull, as it is drawn. The loads do not come from these. */
#include "routine.h"
#include "vectors.h"

/* Return Bernoulli's dynamic pressure over the density, at the nodes of a rigid hull.
 *
 * With the `rate` of the total potential following the hull, whose own velocity is v, it is
 * -(rate + |slip|^2 / 2 - |v|^2 / 2). The slip is the water's velocity along the hull and relative
 * to it, at each triangle's centre. A node takes the mean of its square, weighted by area.
 * `motion` is the velocity of the origin, and then the angular velocity.
 */
ROUTINE void bernoulli_pressure(extent n, extent m, const double points[n][3],
                                const INDEX(n) triangles[m][3], const double potential[n],
                                const double rate[n], const double motion[6],
                                SCRATCH double weights[n], double pressure[n])
{
    for (extent t = 0; t < m; t++) {
        const int64_t a = triangles[t][0], b = triangles[t][1], c = triangles[t][2];
        double ab[3], ac[3], normal[3], contour[3], centre[3], gradient[3], slip[3];
        subtract(points[b], points[a], ab);
        subtract(points[c], points[a], ac);
        cross(ab, ac, normal);
        const double twice_area = norm(normal);
        for (int i = 0; i < 3; i++) {
            normal[i] /= twice_area;
            contour[i] = (potential[c] - potential[a]) * ab[i]
                         - (potential[b] - potential[a]) * ac[i];
            centre[i] = points[a][i] + (ab[i] + ac[i]) / 3;
        }
        cross(normal, contour, gradient);
        cross(motion + 3, centre, slip);
        for (int i = 0; i < 3; i++)
            slip[i] = gradient[i] / twice_area - motion[i] - slip[i];
        const double across = dot(slip, normal), squared = dot(slip, slip) - across * across;
        for (int k = 0; k < 3; k++) {
            pressure[triangles[t][k]] += twice_area * squared;
            weights[triangles[t][k]] += twice_area;
        }
    }
    for (extent node = 0; node < n; node++) {
        double velocity[3];
        cross(motion + 3, points[node], velocity);
        for (int i = 0; i < 3; i++)
            velocity[i] += motion[i];
        const double slip_squared = pressure[node] / weights[node];
        pressure[node] = -(rate[node] + slip_squared / 2 - dot(velocity, velocity) / 2);
    }
}

enum { NEAREST = 4 };

/* Return, at each point, the mean of the values at its four nearest nodes (Shepard 1968).
 *
 * The weights are 1 / (distance + 1e-9)^2. The nodes must be in order of rising z. They are
 * searched upwards and downwards from the point's level, until that alone puts them too far.
 */
ROUTINE void nearest_node_means(extent n, extent p, const double nodes[n][3],
                                const double values[n], const double points[p][3], double means[p])
{
    for (extent i = 0; i < p; i++) {
        extent level = 0;
        for (extent above = n; level < above;) {
            const extent middle = (level + above) / 2;
            if (nodes[middle][2] < points[i][2])
                level = middle + 1;
            else
                above = middle;
        }
        double squares[NEAREST] = {INFINITY, INFINITY, INFINITY, INFINITY}, found[NEAREST] = {0};
        for (int way = -1; way <= 1; way += 2)
            for (extent j = way < 0 ? level - 1 : level; 0 <= j && j < n; j += way) {
                double gap[3];
                subtract(nodes[j], points[i], gap);
                if (gap[2] * gap[2] >= squares[NEAREST - 1])
                    break;
                const double square = dot(gap, gap);
                if (!(square < squares[NEAREST - 1]))
                    continue;
                int k = NEAREST - 1;
                for (; k > 0 && square < squares[k - 1]; k--) {
                    squares[k] = squares[k - 1];
                    found[k] = found[k - 1];
                }
                squares[k] = square;
                found[k] = values[j];
            }
        double total = 0;
        for (int k = 0; k < NEAREST; k++) {
            const double distance = sqrt(squares[k]) + 1e-9, weight = 1 / (distance * distance);
            means[i] += weight * found[k];
            total += weight;
        }
        means[i] /= total;
    }
}
