"""A floating hull in the undisturbed wave: the load on it, and how the surface cuts it."""

from typing import NamedTuple

import numba
import numpy as np

from weakscat.bem import IN_PLANE
from weakscat.case import Water
from weakscat.common.arrays import Floats, Indices
from weakscat.dynamics import BodyState
from weakscat.errors import StoppedEarly
from weakscat.hulls import Hull, edges_of, pressure_load
from weakscat.waves import IncidentWave, Ramp, RampedSurface

LEVEL = np.cos(np.radians(15))
"""A face that looks upwards more nearly than this is a deck."""


class Margins(NamedTuple):
    """Of a hull to the incident surface (m)."""

    freeboard: float  # of the deck's lowest dry point, or else of the top
    draft: float


class Immersion:
    """It works on the hull's fine outline, so it does not jump when the meshes are rebuilt."""

    def __init__(
        self, hull: Hull, wave: IncidentWave, ramp: Ramp, water: Water, symmetric: bool
    ) -> None:
        self._points, self._triangles = hull.outline
        self._normals, self._edges = hull.outline.normals, edges_of(self._triangles)[0]
        self._longest_edge = np.linalg.norm(
            np.diff(self._points[self._edges], axis=1), axis=2
        ).max()
        self._wave, self._ramp, self._surface = wave, ramp, RampedSurface(wave, ramp)
        self._water, self._symmetric = water, symmetric

    def wetting(self, time: float, state: BodyState) -> tuple[Floats, Floats]:
        """The outline's points in the world, and their depths under the incident surface."""
        points = state.position + self._points @ state.rotation.T
        return points, self._surface.elevation(points[:, :2], time) - points[:, 2]

    def pressure(self, time: float, points: Floats, depths: Floats) -> Floats:
        """The incident wave's, with the hydrostatic part. It is negative above the surface."""
        kinematic = self._water.gravity * depths
        near = np.flatnonzero(depths > -1.5 * self._longest_edge)
        if self._wave.band:
            flow, share = self._wave.flow(points[near], time), self._ramp(time)[0]
            speed_squared = np.einsum("ni,ni->n", flow.velocity, flow.velocity)
            dynamic = share * (flow.potential_rate + share * speed_squared / 2)
            kinematic[near] = -dynamic - self._water.gravity * points[near, 2]
        return self._water.density * kinematic

    def load(self, time: float, state: BodyState, shore: Floats) -> Floats:
        """Of that pressure (6,), and of the strip between the incident and perturbed surfaces.

        In the strip the pressure is hydrostatic under the nearest point of the ``shore``. It
        follows the hull's true shape, so it stays bounded on a wall that is nearly level.
        """
        points, depths = self.wetting(time, state)
        near = np.flatnonzero(np.abs(depths) < np.abs(shore[..., 3]).max() + 2 * self._longest_edge)
        raised = depths.copy()
        raised[near] += _run_up(points[near], shore, self._symmetric)
        wedge = self._water.density * self._water.gravity * raised
        arms, pressure = points - state.position, self.pressure(time, points, depths)
        load = pressure_load(arms, self._triangles, depths, pressure - wedge)
        load += pressure_load(arms, self._triangles, raised, wedge)
        return load * IN_PLANE if self._symmetric else load

    def margins(self, time: float, state: BodyState) -> Margins:
        depths = self.wetting(time, state)[1]
        on_deck = depths[self._deck(state)]
        return Margins(-on_deck[on_deck < 0].max(initial=depths.min()), depths.max())

    def topology(self, time: float, state: BodyState, sink: float) -> int:
        """The Euler characteristic of the wetted part: 1 for a bowl, 0 for a ring.

        Raises StoppedEarly if there is no waterline, or if it lies on a deck.
        """
        wet = self.wetting(time, state)[1] > -sink
        on_deck = wet[self._deck(state)].sum(axis=1)
        if wet.all() or not wet.any() or np.any(on_deck % 3):
            raise self.stranding(time, state)
        edges, faces = (np.sum(wet[cells].all(axis=1)) for cells in (self._edges, self._triangles))
        return int(wet.sum() - edges + faces)

    def peril(self, time: float, state: BodyState) -> float:
        """The lesser margin, over the hull's height."""
        return min(self.margins(time, state)) / np.ptp(self._points @ state.rotation[2])

    def stranding(self, time: float, state: BodyState) -> StoppedEarly:
        """The error for a waterline that cannot be followed, with the likeliest cause."""
        freeboard, draft = self.margins(time, state)
        if self.peril(time, state) > 0.05:
            cause = (
                f"The waterline of {state.name} splits, merges or runs along an edge, and cannot "
                "be followed. Use a smaller wave or motion, or change the draft."
            )
        elif freeboard < draft:
            cause = (
                f"The deck of {state.name} goes under. Give it more freeboard, or use a smaller "
                "wave or motion."
            )
        else:
            cause = (
                f"The hull of {state.name} leaves the water. Give it more draft, or use a smaller "
                "wave or motion."
            )
        return StoppedEarly(time, cause)

    def _deck(self, state: BodyState) -> Indices:
        return self._triangles[self._normals @ state.rotation[2] > LEVEL]


@numba.njit(cache=True, fastmath=True)
def _run_up(points: Floats, shore: Floats, symmetric: bool) -> Floats:
    """The value at the point of the segments ``shore`` that is nearest to each of ``points``."""
    values = np.empty(len(points))
    for i in range(len(points)):
        x, y, z = points[i, 0], abs(points[i, 1]) if symmetric else points[i, 1], points[i, 2]
        least = 1e300
        for s in range(len(shore)):
            px, py, pz = x - shore[s, 0, 0], y - shore[s, 0, 1], z - shore[s, 0, 2]
            ax, ay = shore[s, 1, 0] - shore[s, 0, 0], shore[s, 1, 1] - shore[s, 0, 1]
            az = shore[s, 1, 2] - shore[s, 0, 2]
            along = min(max((px * ax + py * ay + pz * az) / (ax * ax + ay * ay + az * az), 0), 1)
            miss = (px - along * ax) ** 2 + (py - along * ay) ** 2 + (pz - along * az) ** 2
            if miss < least:
                least, values[i] = miss, (1 - along) * shore[s, 0, 3] + along * shore[s, 1, 3]
    return values
