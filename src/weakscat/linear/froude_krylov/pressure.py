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
from weakscat.common.loops import (
    heads_at_nodes,
    load_under_water,
    scaled_world_load,
    sparse_product_of_two,
)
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

    def __init__(
        self, to_nodes: csr_array, lowest: float, elevations: Floats, heads: Floats
    ) -> None:
        self._to_nodes, self._elevations, self.heads = to_nodes, elevations, heads
        self.lowest = lowest
        """The surface is nowhere lower over the hull, though a trough may lie between probes."""

    @cached_property
    def on_nodes(self) -> Floats:
        """These (2, n) are the elevation and the head for each node of the mesh."""
        return sparse_product_of_two(self._to_nodes, self._elevations, self.heads)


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
        hull, nodes, position, rotation = self._hull, self.mesh.points, body.position, body.rotation
        if self._is_plain:
            bottom, top = hull.height_range(position, rotation)
            if top < wave.lowest:
                buoyant = hull.volume, hull.centroid, rotation
                load = load_under_water(self._when_under, wave.heads, *buoyant, self._scale)
                return Immersion(load, wave.lowest - bottom, nodes, None)

        if self._moves is not None:
            nodes = nodes + body.modes[0] @ self._moves
        draft, depths, heads = heads_at_nodes(nodes, position, rotation, wave.on_nodes)
        load = generalised_load(nodes, self._moves, hull.exposed_triangles, depths, heads)
        return Immersion(scaled_world_load(load, rotation, self._scale), draft, nodes, depths)

    def immersed_fraction(self, immersion: Immersion, body: BodyState) -> float:
        """Return the share of the hull's volume that is under water."""
        _, _, nodes, depths = immersion
        if depths is None or depths.min() >= 0:
            return 1.0
        lift = pressure_load(nodes, self.mesh.triangles, depths, depths)[:3].dot(body.rotation[2])
        return min(max(float(lift) / self._hull.volume, 0.0), 1.0)

    def seabed_clearance(self, body: BodyState) -> float:
        """Return the height (m) of the hull over the seabed, or infinity if it stands there."""
        bottom, _ = self._hull.height_range(body.position, body.rotation)
        return np.inf if self._hull.stands else bottom + self._environment.depth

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
