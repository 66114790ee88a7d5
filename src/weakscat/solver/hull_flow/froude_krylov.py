"""This module puts a floating hull in the undisturbed wave, for its load and for its waterline.

It works on a fine mesh of the whole hull that is never rebuilt, so a remesh makes no jump here.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numba
import numpy as np

from weakscat.bem import IN_PLANE
from weakscat.common.arrays import Floats, Indices
from weakscat.dynamics import BodyState
from weakscat.errors import StoppedEarly
from weakscat.hulls import Hull, edges_of, pressure_load
from weakscat.solver.environment import Environment
from weakscat.waves import RampedSurface

DECK_COSINE = np.cos(np.radians(15))
"""A face is a deck if its normal has a larger upward component than this."""


class Margins(NamedTuple):
    """These are a hull's margins to the incident surface (m)."""

    freeboard: float  # of the deck's lowest dry point, or else of the top
    draft: float


class FroudeKrylovMesh:
    """This holds a hull's fine mesh, and finds how the ramped incident wave wets it."""

    def __init__(self, hull: Hull, environment: Environment) -> None:
        self.environment = environment
        self.points, self.triangles = hull.outline
        self.normals, self.edges = hull.outline.normals, edges_of(self.triangles)[0]
        self.longest_edge = np.linalg.norm(np.diff(self.points[self.edges], axis=1), axis=2).max()
        self._incident_surface = RampedSurface(environment.wave, environment.ramp)

    def at(self, time: float, body: BodyState) -> "Wetting":
        """Return how the hull is wetted at this time and pose."""
        points = body.position + self.points @ body.rotation.T
        depths = self._incident_surface.elevation(points[:, :2], time) - points[:, 2]
        return Wetting(self, time, body, points, depths)


@dataclass(frozen=True)
class Wetting:
    """A Wetting is a hull's fine mesh in the undisturbed wave, at one instant."""

    hull: FroudeKrylovMesh
    time: float
    body: BodyState
    points: Floats  # (p, 3) in the world
    depths: Floats  # (p,) under the incident surface, and negative above it

    def pressure(self) -> Floats:
        """Return the incident and hydrostatic pressure (p,). It is negative above the surface.

        The ramp's own rate is left out, so that the pressure vanishes on the ramped surface.
        """
        environment = self.hull.environment
        over_density = environment.gravity * self.depths
        if environment.wave.band:
            near = np.flatnonzero(self.depths > -1.5 * self.hull.longest_edge)
            flow = environment.wave.flow(self.points[near], self.time)
            ramp = environment.ramp(self.time)[0]
            speed_squared = np.einsum("ni,ni->n", flow.velocity, flow.velocity)
            dynamic = ramp * (flow.potential_rate + ramp * speed_squared / 2)
            over_density[near] = -dynamic - environment.gravity * self.points[near, 2]
        return environment.density * over_density

    def load(self, waterline: Floats) -> Floats:
        """Return the load (6,) of that pressure, and of the strip up to the perturbed surface.

        ``waterline`` (s, 2, 4) holds x, y, z and eta_p at each end of its segments. In the strip
        the pressure is hydrostatic under the nearest point of the waterline. The strip follows the
        hull's true shape, so its load stays bounded on a side that is nearly level.
        """
        environment, triangles, depths = self.hull.environment, self.hull.triangles, self.depths
        reach = np.abs(waterline[..., 3]).max() + 2 * self.hull.longest_edge
        near = np.flatnonzero(np.abs(depths) < reach)
        total_depths = depths.copy()
        total_depths[near] += _run_up(self.points[near], waterline, environment.symmetric)

        # With d the depth under the incident surface, and p_s = density g (d + eta_p), the load is
        # that of p - p_s where d > 0, plus that of p_s where d + eta_p > 0.
        under_run_up = environment.density * environment.gravity * total_depths
        arms = self.points - self.body.position
        load = pressure_load(arms, triangles, depths, self.pressure() - under_run_up)
        load += pressure_load(arms, triangles, total_depths, under_run_up)
        return load * IN_PLANE if environment.symmetric else load

    def margins(self) -> Margins:
        """Return the freeboard and the draft."""
        on_deck = self.depths[self._deck()]
        return Margins(-on_deck[on_deck < 0].max(initial=self.depths.min()), self.depths.max())

    def least_margin(self) -> float:
        """Return the lesser of the freeboard and the draft, over the hull's height."""
        return min(self.margins()) / np.ptp(self.hull.points @ self.body.rotation[2])

    def topology(self, initial_immersion: float) -> int:
        """Return the Euler characteristic of the wetted part: 1 for a bowl, and 0 for a ring.

        Raise StoppedEarly if there is no waterline, or if it lies on a deck.
        """
        wet = self.depths > -initial_immersion
        wet_corners_on_deck = wet[self._deck()].sum(axis=1)
        if wet.all() or not wet.any() or np.any(wet_corners_on_deck % 3):
            raise self.waterline_error()
        edges, faces = (
            wet[cells].all(axis=1).sum() for cells in (self.hull.edges, self.hull.triangles)
        )
        return int(wet.sum() - edges + faces)

    def waterline_error(self) -> StoppedEarly:
        """Return the error for a waterline that cannot be followed, with the likeliest cause."""
        (freeboard, draft), name = self.margins(), self.body.name
        if self.least_margin() > 0.05:
            cause = (
                f"The waterline of {name} splits, merges or runs along an edge, and cannot "
                "be followed. Use a smaller wave or motion, or change the draft."
            )
        elif freeboard < draft:
            cause = (
                f"The deck of {name} goes under. Give it more freeboard, or use a smaller "
                "wave or motion."
            )
        else:
            cause = (
                f"The hull of {name} leaves the water. Give it more draft, or use a smaller "
                "wave or motion."
            )
        return StoppedEarly(self.time, cause)

    def _deck(self) -> Indices:
        return self.hull.triangles[self.hull.normals @ self.body.rotation[2] > DECK_COSINE]


@numba.njit(cache=True, fastmath=True)
def _run_up(points: Floats, ends: Floats, symmetric: bool) -> Floats:
    """Return eta_p where the segments with these ``ends`` come nearest to each of ``points``."""
    values = np.empty(len(points))
    for i in range(len(points)):
        x, y, z = points[i, 0], abs(points[i, 1]) if symmetric else points[i, 1], points[i, 2]
        least = 1e300
        for s in range(len(ends)):
            px, py, pz = x - ends[s, 0, 0], y - ends[s, 0, 1], z - ends[s, 0, 2]
            ax, ay = ends[s, 1, 0] - ends[s, 0, 0], ends[s, 1, 1] - ends[s, 0, 1]
            az = ends[s, 1, 2] - ends[s, 0, 2]
            along = min(max((px * ax + py * ay + pz * az) / (ax * ax + ay * ay + az * az), 0), 1)
            squared = (px - along * ax) ** 2 + (py - along * ay) ** 2 + (pz - along * az) ** 2
            if squared < least:
                least, values[i] = squared, (1 - along) * ends[s, 0, 3] + along * ends[s, 1, 3]
    return values
