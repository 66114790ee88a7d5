"""This module puts a hull in the undisturbed wave, for the exact load on its wetted part.

It works on a fine mesh of the whole hull that is never rebuilt, so a remesh makes no jump here.
"""

from collections.abc import Sequence
from copy import copy
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from weakscat.bem import in_plane
from weakscat.common import loops
from weakscat.common.arrays import Floats, Indices, Mask
from weakscat.common.records import Sheet
from weakscat.dynamics import BodyState, ChamberState
from weakscat.hulls import (
    LEVEL_COSINE,
    OUTSIDE,
    Hull,
    Mesh,
    edges_of,
    generalised_load,
    pressure_load,
)
from weakscat.planning.environment import Environment


class Margins(NamedTuple):
    """These are a hull's margins to the incident surface (m)."""

    freeboard: float  # of the deck's lowest dry point, or else of the top
    draft: float


class FroudeKrylovMesh:
    """This holds a hull's fine mesh, and finds how the ramped incident wave wets it."""

    def __init__(self, hull: Hull, environment: Environment, covered: Sequence[Mask] = ()) -> None:
        self.shape, self.environment = hull, environment
        self.points, self.triangles = hull.outline
        self.is_open = ~np.any([np.zeros(len(self.points), dtype=bool), *covered], axis=0)
        """This marks the points that are not ``covered`` by another hull, as a ring's bore is."""
        self.chambers = hull.chamber_at(self.points)
        """This gives the chamber on whose walls each point lies, or -1."""
        self.radius = float(np.sqrt(hull.area / (4 * np.pi)))
        """This is the radius (m) of a sphere of the same area."""
        self.exposed_triangles = hull.exposed_triangles
        self.copies = 1
        """The whole hull is this many of the mesh, which is 2 for a `half`."""
        self.in_loads = in_plane(hull.dofs) if environment.symmetric else np.ones(hull.dofs)
        """This takes the mesh's loads to the whole hull's."""

    @cached_property
    def half(self) -> FroudeKrylovMesh:
        """This is the part on y >= 0 if its mirror image is wetted alike, or else the whole.

        It gives the same loads and margins for half the work, but cannot be drawn.
        """
        if not self.environment.symmetric or self.shape.modes:
            return self
        centres = self.points[self.triangles].mean(axis=1)
        port, starboard = centres[:, 1] > 0, centres[centres[:, 1] <= 0] * [1, -1, 1]
        if len(starboard) != port.sum():
            return self
        if KDTree(centres[port]).query(starboard)[0].max() > 1e-12 * self.radius:
            return self
        half, nodes = copy(self), np.unique(self.triangles[port])
        exposed = self.exposed_triangles
        half.points, half.triangles = Mesh(self.points, self.triangles).part(port)
        half.exposed_triangles = nodes.searchsorted(
            exposed[self.points[exposed, 1].sum(axis=1) > 0]
        )
        half.is_open, half.chambers = self.is_open[nodes], self.chambers[nodes]
        half.normals, half.copies, half.in_loads = self.normals[port], 2, 2 * self.in_loads
        return half

    @cached_property
    def normals(self) -> Floats:
        """These are the triangles' normals (m, 3), out of the hull and on body axes."""
        return self.shape.outline.normals

    @cached_property
    def longest_edge(self) -> float:
        """This is the length (m) of the mesh's longest edge."""
        ends = self.points[edges_of(self.triangles)[0]]
        return float(np.linalg.norm(np.diff(ends, axis=1), axis=2).max())

    @cached_property
    def wet_draft(self) -> float:
        """At less than this draft (m) the hull is leaving the water, and its drag fades."""
        heights = self.shape.heights(self.shape.pivot, np.eye(3))
        tenth, at_rest = float(np.ptp(heights)) / 10, -float(heights.min())
        return min(tenth, at_rest / 4) if at_rest > tenth / 10 else tenth

    def depths(self, time: float, points: Floats) -> Floats:
        """Return the depths (n,) of points (n, 3) under the ramped incident surface."""
        places, heights = loops.places_and_heights(points)
        return self.environment.ramped_surface.elevation(places, time) - heights

    def at(self, time: float, body: BodyState) -> Wetting:
        """Return how the hull is wetted at this time and pose."""
        points = body.place(self.points)
        return Wetting(self, time, body, points, self.depths(time, points))


class Wetting(NamedTuple):
    """A Wetting is a hull's fine mesh in the undisturbed wave, at one instant."""

    hull: FroudeKrylovMesh
    time: float
    body: BodyState
    points: Floats  # (p, 3) in the world
    depths: Floats  # (p,) under the incident surface, and negative above it

    @property
    def wet_depths(self) -> Floats:
        """These (p,) are the depths, but on a chamber's walls they count from its own level."""
        if not self.hull.shape.enclosures:
            return self.depths
        levels = ChamberState(*self.body.chambers).level[self.hull.chambers]
        return np.where(self.hull.chambers == OUTSIDE, self.depths, levels - self.points[:, 2])

    def pressure(self, wet_depths: Floats | None = None) -> Floats:
        """Return the incident and hydrostatic pressure (p,). It is negative above the surface.

        Far from where it acts it is only hydrostatic. That is where the ``wet_depths`` (p,) are
        positive, which by default are the hull's own.
        The ramp's own rate is left out, so that the pressure vanishes on the ramped surface.
        """
        environment, reach = self.hull.environment, 1.5 * self.hull.longest_edge
        wet_depths = self.wet_depths if wet_depths is None else wet_depths
        count, near, places = loops.points_near_water(self.points, wet_depths, reach)
        if not count or not environment.wave.band:
            return environment.density * environment.gravity * self.depths
        return _bernoulli(environment, self.time, self.depths, near[:count], places[:count])

    def load(self) -> Floats:
        """Return the load (dofs,) of that pressure on the part under the incident surface."""
        return self._load(self.hull.exposed_triangles, self.wet_depths, self.pressure())

    def load_on_dry_part(self) -> Floats:
        """Return the load (6,) that the same formula would give on the part above the surface."""
        if self.depths.min() >= 0:
            return np.zeros(6)
        return self._load(self.hull.triangles, -self.depths, self.pressure(-self.depths))

    def load_with_strip(self, waterline: Floats, heights: Floats, segments: Indices) -> Floats:
        """Return the load (dofs,) on the wet part, and on the strip up to the perturbed surface.

        The ``waterline`` (w, 3) has these ``segments`` (s, 2). Its ``heights`` (w, 2) are its own
        rise above the incident surface, and the height of the strip above that. In the strip the
        pressure is hydrostatic under the nearest point of the waterline. The strip follows the
        hull's true shape, so its load stays bounded on a side that is nearly level.
        """
        if not len(segments):
            return self.load()
        hull, environment = self.hull, self.hull.environment
        near = self.points, self.wet_depths, hull.is_open, 2 * hull.longest_edge
        depths = loops.depths_under_run_up(
            *near, waterline, heights, segments, environment.symmetric
        )
        weight = environment.density * environment.gravity
        pressures = loops.pressures_with_strip(self.pressure(depths[0]), depths, weight)
        return self._load(hull.exposed_triangles, depths, pressures)

    def margins(self) -> Margins:
        """Return the freeboard and the draft."""
        hull, up = self.hull, self.body.rotation[2]
        freeboard = loops.least_freeboard(
            self.depths, hull.triangles, hull.normals, up, LEVEL_COSINE
        )
        return Margins(freeboard, self.draft)

    @property
    def draft(self) -> float:
        """This is the depth (m) of the deepest point."""
        return float(self.depths[self.depths.argmax()])

    def immersed_fraction(self) -> float:
        """Return the share of the hull's volume that is under the incident surface."""
        if self.depths.min() >= 0:
            return 1.0
        return min(max(self._lift(self.depths) / self.hull.shape.volume, 0.0), 1.0)

    def waterplane_area(self) -> float:
        """Return the area (m^2) that the incident surface cuts from the hull, seen from above."""
        return max(self._lift(np.ones(len(self.depths))), 0.0)

    def wetness(self) -> float:
        """Return 1 for a hull in the water, 0 for one out of it, and a share as it leaves."""
        return min(max(self.draft / self.hull.wet_draft, 0.0), 1.0)

    def sheet(self, perturbation: Floats | float) -> Sheet:
        """Return the mesh for drawing, with the perturbation's pressure added where it is wet."""
        environment = self.hull.environment
        pressure, inside = perturbation + self.pressure(), self.hull.chambers != OUTSIDE
        air = np.append(ChamberState(*self.body.chambers).pressure, 0)[self.hull.chambers]
        wetted = 1.0 * np.where(inside, self.wet_depths > 0, pressure > 0)
        pressure = np.where(wetted, pressure, air)
        static = -environment.density * environment.gravity * self.points[:, 2]
        fields = {
            "pressure": pressure,
            "dynamic_pressure": wetted * (pressure - static),
            "wetted": wetted,
        }
        if self._moves is not None:
            fields["mode_displacement"] = np.linalg.norm(self.body.modes[0] @ self._moves, axis=1)
        return Sheet(self.points, self.hull.triangles, fields)

    @property
    def _moves(self) -> Floats | None:
        if not self.body.shapes:
            return None
        moves = self.hull.shape.outline_moves
        return moves.reshape(-1, 3).dot(self.body.rotation.T).reshape(moves.shape)

    def _load(self, triangles: Indices, depths: Floats, pressure: Floats) -> Floats:
        centre = self.body.position
        load = generalised_load(self.points, self._moves, triangles, depths, pressure, centre)
        return load * self.hull.in_loads[: len(load)]

    def _lift(self, pressure: Floats) -> float:
        load = pressure_load(self.points, self.hull.triangles, self.depths, pressure)
        return self.hull.copies * float(load[2])


def undisturbed_pressure(
    environment: Environment, time: float, points: Floats
) -> tuple[Floats, Floats]:
    """Return the depth of points under the ramped incident surface, and that wave's pressure."""
    depths = environment.ramped_surface.elevation(points[:, :2], time) - points[:, 2]
    wet = points + np.outer(np.minimum(depths, 0), [0, 0, 1])
    pressure = _bernoulli(environment, time, depths, np.arange(len(wet)), wet)
    return depths, pressure + environment.density * environment.gravity * np.minimum(depths, 0)


def _bernoulli(
    environment: Environment, time: float, depths: Floats, near: Indices, places: Floats
) -> Floats:
    """Return the hydrostatic pressure at some depths, but the ramped wave's at those ``near``."""
    _, potential_rate, velocity = environment.wave.flow(places, time)
    water = environment.ramp(time)[0], environment.density, environment.gravity
    return loops.incident_pressure(depths, near, places, potential_rate, velocity, *water)
