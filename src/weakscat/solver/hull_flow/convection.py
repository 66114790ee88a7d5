"""This module integrates the terms of Bernoulli's pressure that hold the velocity, over panels."""

import numba
import numpy as np

from weakscat.common.arrays import Floats, Indices

_cross = numba.njit(cache=True, inline="always")(
    lambda a, b: (a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0])
)


@numba.njit(cache=True, inline="always")
def _side(points: Floats, start: int, end: int) -> tuple[float, float, float]:
    a, b = points[start], points[end]
    return b[0] - a[0], b[1] - a[1], b[2] - a[2]


@numba.njit(cache=True)
def convective_pressure(
    arms: Floats,
    triangles: Indices,
    potential: Floats,
    flux: Floats,
    flow_past_nodes: Floats,
    flow_past_hull: Floats,
    edge_correction: Floats,
) -> tuple[Floats, Floats]:
    """Return (u - v_node + grad phi_p / 2) . grad phi_p on each triangle, and its load.

    The load (6,) is that of its negative. All inputs are at the flux nodes: the ``arms`` from the
    centre of rotation, phi_p, its normal derivative ``flux``, and the incident flow u relative to
    the nodes and to the hull.

    Round a sharp edge the velocity is singular, and its square is a known factor too small.
    That ``edge_correction`` is added for the component of the slip that runs across the edge.
    """
    terms, load, centre = np.zeros(len(triangles)), np.zeros(6), np.empty(3)
    for t in range(len(triangles)):
        a, b, c = triangles[t, 0], triangles[t, 1], triangles[t, 2]
        ab, ac = _side(arms, a, b), _side(arms, a, c)
        area = _cross(ab, ac)  # twice the triangle's
        square = area[0] ** 2 + area[1] ** 2 + area[2] ** 2
        to_b, to_c = _cross(ac, area), _cross(area, ab)
        rise_b, rise_c = potential[b] - potential[a], potential[c] - potential[a]
        edge_b, edge_c = (
            edge_correction[b] - edge_correction[a],
            edge_correction[c] - edge_correction[a],
        )
        normal_part = (flux[a] + flux[b] + flux[c]) / 3 * np.sqrt(square)
        round_edge, to_edge_squared = 0.0, 1e-300
        for k in range(3):
            gradient = (rise_b * to_b[k] + rise_c * to_c[k] + normal_part * area[k]) / square
            flow = (flow_past_nodes[a, k] + flow_past_nodes[b, k] + flow_past_nodes[c, k]) / 3
            terms[t] += (flow + gradient / 2) * gradient
            slip = (
                gradient + (flow_past_hull[a, k] + flow_past_hull[b, k] + flow_past_hull[c, k]) / 3
            )
            to_edge = edge_b * to_b[k] + edge_c * to_c[k]
            round_edge += slip * to_edge
            to_edge_squared += to_edge**2
            centre[k] = (arms[a, k] + arms[b, k] + arms[c, k]) / 3
        correction = max(edge_correction[a], edge_correction[b], edge_correction[c])
        terms[t] += correction * round_edge**2 / to_edge_squared / 2
        moment = _cross(centre, area)
        for k in range(3):
            load[k] -= terms[t] * area[k] / 2
            load[3 + k] -= terms[t] * moment[k] / 2
    return terms, load
