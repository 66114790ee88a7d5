"""This module finds the load of the undisturbed wave on a hull, and that load's linear part.

Both come from the same mesh and probes, so their errors cancel in a small wave. Pressures are
worked as heads, in metres of water, and on body axes.

A chamber's walls are wetted by the incident wave like the rest, and what its own level adds is left
to the linear coefficients. Wetting them up to that level would make energy, with no reaction on it.
"""

from functools import cached_property
from math import ceil, pi
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from weakscat.bem import in_plane
from weakscat.common.arrays import Complexes, Floats
from weakscat.dynamics import BodyState
from weakscat.hulls import generalised_load, pressure_load
from weakscat.linear.froude_krylov.probes import probes_among
from weakscat.planning.environment import Environment
from weakscat.planning.froude_krylov import FroudeKrylovMesh
from weakscat.waves import wavenumber

FEWEST_PROBES, MOST_PROBES, PROBES_PER_WAVE = 100, 1000, 16
CONTINUED = 0.15
"""The wave's field is continued above its surface by this much over the highest wavenumber."""


def harmonic_height(environment: Environment) -> float:
    """Return the height (m) over its surface up to which the wave's pressure is continued.

    The triangles that the surface cuts need it there, and so do the fits between the probes.
    """
    if not (band := environment.wave.band):
        return 0.0
    return CONTINUED / float(wavenumber(band.cutoff, environment.depth, environment.gravity))


class WaveOnHull:
    """This is the ramped elevation (m,) over a hull's probes, and the dynamic head (m,) at them."""

    def __init__(self, to_nodes: csr_array, elevations: Floats, heads: Floats) -> None:
        self._to_nodes, self._elevations, self.heads = to_nodes, elevations, heads
        each = elevations.tolist()
        self.lowest = 1.1 * min(each) - 0.1 * max(each)
        """The surface is nowhere lower over the hull, though a trough may lie between probes."""

    @cached_property
    def on_nodes(self) -> tuple[Floats, Floats]:
        """These (n,) are the elevation and the head for each node of the mesh."""
        return self._to_nodes @ self._elevations, self._to_nodes @ self.heads


class Immersion(NamedTuple):
    """An Immersion is a hull in the undisturbed wave, at one instant."""

    load: Floats  # (dofs,) on world axes
    draft: float  # of its deepest point, or less if the whole hull is under water
    nodes: Floats  # (n, 3) on body axes
    depths: Floats | None  # (n,) of those, unless the whole hull is well under water


class WettedHull:
    """A WettedHull gives the incident and hydrostatic load on one hull, at any pose.

    ``cell_scale`` multiplies the spacing of the probes.
    """

    def __init__(self, mesh: FroudeKrylovMesh, cell_scale: float) -> None:
        self.mesh, self._hull, self._environment = mesh, mesh.shape, mesh.environment
        hull, environment, band = self._hull, self._environment, mesh.environment.wave.band
        kept = in_plane(hull.dofs) if environment.symmetric else np.ones(hull.dofs)
        self._scale = environment.density * environment.gravity * kept
        self._moves = hull.modes.at_fixed(mesh.points) if hull.modes else None
        self._is_plain = not (hull.stands or hull.modes)

        k = wavenumber(band.high, environment.depth, environment.gravity) if band else 0.0
        count = min(
            max(hull.area * (PROBES_PER_WAVE * k / (2 * pi)) ** 2, FEWEST_PROBES), MOST_PROBES
        )
        self.probes, self.to_nodes = probes_among(mesh.points, ceil(count / cell_scale**2))
        self._at_rest = -hull.pivot[2] - mesh.points[:, 2]
        self._when_under = self._loads_of_probes(np.ones(len(mesh.points)))
        self.full_draft = mesh.wet_draft
        """At less than this draft (m) the hull is leaving the water. At rest it never is."""
        if (draft := self._at_rest.max()) > 0:
            self.full_draft = min(self.full_draft, max(draft / 2, self.full_draft / 100))

    def at(self, body: BodyState, wave: WaveOnHull) -> Immersion:
        """Return the hull's immersion at this pose."""
        hull, nodes, up = self._hull, self.mesh.points, body.rotation[2]
        if self._is_plain and body.position[2] + hull.centroid.dot(up) < wave.lowest:
            heights = hull.extremities.dot(up)
            if (level := wave.lowest - body.position[2]) > heights[heights.argmax()]:
                load = self._on_world_axes(self._when_under.dot(wave.heads), body)
                x, y, _ = body.rotation.dot(hull.centroid).tolist()
                load += np.array([0, 0, hull.volume, hull.volume * y, -hull.volume * x, 0])
                return Immersion(self._scale * load, level - heights[heights.argmin()], nodes, None)

        if self._moves is not None:
            nodes = nodes + body.modes[0] @ self._moves
        heights = body.position[2] + nodes.dot(up)
        depths, heads = (each - heights for each in wave.on_nodes)
        load = generalised_load(nodes, self._moves, hull.exposed_triangles, depths, heads)
        load = self._scale * self._on_world_axes(load, body)
        return Immersion(load, depths.max(), nodes, depths)

    def immersed_fraction(self, immersion: Immersion, body: BodyState) -> float:
        """Return the share of the hull's volume that is under water."""
        _, _, nodes, depths = immersion
        if depths is None or depths.min() >= 0:
            return 1.0
        lift = pressure_load(nodes, self.mesh.triangles, depths, depths)[:3].dot(body.rotation[2])
        return min(max(float(lift) / self._hull.volume, 0.0), 1.0)

    def seabed_clearance(self, body: BodyState) -> float:
        """Return the height (m) of the hull over the seabed, or infinity if it stands there."""
        heights = self._hull.heights(body.position, body.rotation)
        return np.inf if self._hull.stands else heights[heights.argmin()] + self._environment.depth

    def linear_places(self) -> Floats:
        """Return the points (m, 3) at which a small wave is felt by the hull at rest."""
        places = self._hull.pivot + self.probes
        places[:, 2] = np.clip(
            places[:, 2], -self._environment.depth, harmonic_height(self._environment)
        )
        return places

    def linear_load(self, heads: Complexes) -> Complexes:
        """Return the linear loads (n, dofs) of n waves that have these heads (n, m) there."""
        loads = heads @ self._loads_of_probes(self._at_rest).T
        return self._scale * loads

    def _loads_of_probes(self, depths: Floats) -> Floats:
        """Return the load (dofs, m) of a unit head at each probe, where the depths are positive."""
        mesh = self.mesh.points, self._moves, self._hull.exposed_triangles
        loads = [
            generalised_load(*mesh, depths, heads) for heads in self.to_nodes.T.toarray(order="C")
        ]
        return np.transpose(loads).copy()

    @staticmethod
    def _on_world_axes(load: Floats, body: BodyState) -> Floats:
        load[:6] = load[:6].reshape(2, 3).dot(body.rotation.T).ravel()
        return load
