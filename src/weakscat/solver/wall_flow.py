"""The perturbation on a floating hull, and the load that it gives.

On a node that slides over the hull at the velocity w, in the incident flow u, the pressure is

    p = -density (d(phi)/dt + (u - w) . grad phi + |grad phi|^2 / 2)

It acts up to the incident surface. `Immersion` adds the strip from there to the perturbed one.
"""

from typing import NamedTuple

import numba
import numpy as np

from weakscat.bem import Wall, WallShape
from weakscat.common.arrays import Floats, Indices
from weakscat.dynamics import BodyState
from weakscat.dynamics.small import skew

NO_ADDED_MASS, WORLD_AXES = np.zeros((6, 6)), np.eye(6)


class WallMotion(NamedTuple):
    """A wall at one time. Rates follow its nodes, and the incident flow is ramped."""

    shape: WallShape
    node_velocity: Floats  # (nodes, 3)
    normal_rate: Floats  # (facings, 3)
    incident_velocity: Floats  # (facings, 3)
    incident_acceleration: Floats  # (facings,) along the normal


class WallFlow:
    """One floating hull at one instant. ``surface`` (2, n) holds eta_p and phi_p."""

    to_world = WORLD_AXES

    def __init__(self, wall: Wall, state: BodyState, motion: WallMotion, surface: Floats) -> None:
        self.wall, self.state, self.motion = wall, state, motion
        self.run_up, self._on_waterline = surface[:, wall.waterline]
        arms = (motion.shape.points - motion.shape.pivot)[wall.node_of_facing]
        self._relative = state.velocity[:3] - arms @ skew(state.velocity[3:])
        self._relative -= motion.incident_velocity
        self.datum = _dot(motion.shape.modes[:, :3], self._relative)
        """The flux at each facing."""

    @property
    def shore(self) -> Floats:
        """The waterline's segments (s, 2, 4): x, y, z and eta_p at each end."""
        points = self.motion.shape.points[self.wall.count :]
        return np.column_stack([points, self.run_up])[self.wall.shore]

    def add_perturbation(self, potential: Floats) -> None:
        self.potential = np.concatenate([potential, self._on_waterline])

    def meet_surface(self, potential_rate: Floats) -> None:
        """Take the rate of phi_p on the waterline from that at the free surface's nodes."""
        wall = self.wall
        self.rate = np.concatenate([np.zeros(wall.count), potential_rate[wall.waterline]])

    def load(self, density: float) -> tuple[Floats, Floats]:
        """The load (6,), without the potential's rate under water; that holds the added mass."""
        wall, shape = self.wall, self.motion.shape
        arms = shape.points - shape.pivot
        self.convection, load = _convection(
            arms[wall.node_of_facing],
            wall.facing_triangles,
            self.potential[wall.node_of_facing],
            self.datum,
            self.motion.incident_velocity - self.motion.node_velocity[wall.node_of_facing],
            -self._relative,
            wall.shortfall,
        )
        return density * (wall.whole(load) - self.rate @ shape.radiation), NO_ADDED_MASS

    def datum_rate(self, acceleration: Floats) -> Floats:
        motion, velocity = self.motion, self.state.velocity
        sliding = motion.node_velocity[self.wall.node_of_facing] - velocity[:3]
        return (
            motion.shape.modes @ acceleration
            - _dot(motion.shape.modes[:, :3], sliding @ skew(velocity[3:]))
            + _dot(motion.normal_rate, self._relative)
            - motion.incident_acceleration
        )

    def add_perturbation_rate(self, rate: Floats, density: float) -> Floats:
        """Add what the second problem has found, and return the load that it adds."""
        self.rate[: len(rate)] = rate
        return -density * (rate @ self.motion.shape.radiation[: len(rate)])


def _dot(a: Floats, b: Floats) -> Floats:
    return np.einsum("ni,ni->n", a, b)


_cross = numba.njit(cache=True, inline="always")(
    lambda a, b: (a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0])
)


@numba.njit(cache=True, inline="always")
def _side(points: Floats, start: int, end: int) -> tuple[float, float, float]:
    a, b = points[start], points[end]
    return b[0] - a[0], b[1] - a[1], b[2] - a[2]


@numba.njit(cache=True)
def _convection(
    arms: Floats,
    triangles: Indices,
    potential: Floats,
    flux: Floats,
    past_node: Floats,
    past_hull: Floats,
    shortfall: Floats,
) -> tuple[Floats, Floats]:
    """(u - w + grad phi / 2) . grad phi on each triangle, and the load (6,) of its negative.

    All are given at the facings. The incident flow is given as it passes the nodes and the hull.
    """
    terms, load, centre = np.zeros(len(triangles)), np.zeros(6), np.empty(3)
    for t in range(len(triangles)):
        a, b, c = triangles[t, 0], triangles[t, 1], triangles[t, 2]
        ab, ac = _side(arms, a, b), _side(arms, a, c)
        area = _cross(ab, ac)  # twice the triangle's
        square = area[0] ** 2 + area[1] ** 2 + area[2] ** 2
        to_b, to_c = _cross(ac, area), _cross(area, ab)
        rise_b, rise_c = potential[b] - potential[a], potential[c] - potential[a]
        edge_b, edge_c = shortfall[b] - shortfall[a], shortfall[c] - shortfall[a]
        through = (flux[a] + flux[b] + flux[c]) / 3 * np.sqrt(square)
        round_edge, to_edge_squared = 0.0, 1e-300
        for k in range(3):
            gradient = (rise_b * to_b[k] + rise_c * to_c[k] + through * area[k]) / square
            flow = (past_node[a, k] + past_node[b, k] + past_node[c, k]) / 3
            terms[t] += (flow + gradient / 2) * gradient
            slip = gradient + (past_hull[a, k] + past_hull[b, k] + past_hull[c, k]) / 3
            to_edge = edge_b * to_b[k] + edge_c * to_c[k]
            round_edge += slip * to_edge
            to_edge_squared += to_edge**2
            centre[k] = (arms[a, k] + arms[b, k] + arms[c, k]) / 3
        missed = max(shortfall[a], shortfall[b], shortfall[c])
        terms[t] += missed * round_edge**2 / to_edge_squared / 2
        moment = _cross(centre, area)
        for k in range(3):
            load[k] -= terms[t] * area[k] / 2
            load[3 + k] -= terms[t] * moment[k] / 2
    return terms, load
