"""Each kind of hull adds its own layers to the integral equation of `weakscat.bem.problem`."""

from typing import NamedTuple, Protocol

import numpy as np
from scipy.sparse import csr_array, eye_array

from weakscat.bem.condensation import CondensedHull
from weakscat.bem.layers import Layers, Map, Panels
from weakscat.bem.off_surface import OffSurface
from weakscat.bem.wetted_surface import WettedGeometry, WettedSurface
from weakscat.common.arrays import Floats, Indices
from weakscat.common.loops import points_at_pose


class Pose(NamedTuple):
    """A Pose is the position of a body's centre of rotation, and its rotation from rest."""

    position: Floats  # (3,)
    rotation: Floats  # (3, 3)

    def place(self, points: Floats) -> Floats:
        """Return points (n, 3) that are given on body axes, in the world."""
        return points_at_pose(points, self.position, self.rotation)

    def seen(self, points: Floats) -> Floats:
        """Return points (n, 3) of the world on body axes."""
        return (points - self.position) @ self.rotation


class HullBoundary(Protocol):
    """A HullBoundary is a hull as the integral equation sees it."""

    def layers(self, surface_count: int) -> Layers:
        """Return new layers, for one geometry at a time. The free surface has this many nodes."""


class CondensedLayers(Layers):
    """A submerged hull has the ambient potential as its unknown, and sources as its data."""

    def __init__(self, hull: CondensedHull) -> None:
        self._hull, self.size = hull, len(hull.nodes)
        self.panels = Panels(hull.mesh.triangles, hull.unknowns, is_whole=True)
        self.maps = [
            Map(hull.density_of_sources, "data", "sources"),
            Map(hull.density_of_ambient, "unknowns", "sources"),
            Map(eye_array(self.size, format="csr"), "unknowns", "equations", -1.0),
        ]
        self.data_of_velocity = np.array(hull.sources_per_velocity, order="C")
        self.impulse_weights = np.array(hull.sources_per_velocity.T, order="C")

    def nodes(self, placement: Pose) -> Floats:
        return placement.place(self._hull.nodes)

    def place(self, placement: Pose, solid_angles: Floats) -> Floats:
        return placement.place(self._hull.mesh.points)


class WettedLayers(Layers):
    """A floating hull has the potential as its unknown, and the normal velocity as its data."""

    def __init__(self, surface: WettedSurface, off: OffSurface | None, surface_count: int) -> None:
        self._surface, self._off, self.size = surface, off, surface.inner_count
        self.panels = Panels(surface.flux_triangles, np.arange(len(surface.flux_nodes)))
        self._solid_angles = eye_array(self.size, format="csr")
        waterline = eye_array(surface_count, format="csr")[surface.waterline]
        of_waterline = csr_array(surface.potential_layer[:, self.size :] @ waterline)
        self.maps = [
            Map(surface.flux_layer, "data", "sources"),
            Map(surface.potential_layer[:, : self.size], "unknowns", "dipoles"),
            Map(of_waterline, "potential", "dipoles"),
            Map(self._solid_angles, "unknowns", "equations", -1.0),
        ]
        if off:
            self.maps += [
                Map(off.by_flux, "data", "equations", first_row=off.first_row),
                Map(off.by_unknown, "unknowns", "equations", first_row=off.first_row),
                Map(off.by_waterline @ waterline, "potential", "equations", 1.0, off.first_row),
            ]
        self.data_of_velocity = np.zeros((len(surface.flux_nodes), surface.dofs))
        self.impulse_weights = np.zeros((surface.dofs, self.size))

    def triangles(self, rows: slice) -> Indices:
        return np.r_[rows, self._surface.waterline][self._surface.triangles]

    def nodes(self, placement: WettedGeometry) -> Floats:
        return placement.points[: self.size]

    def stand_off(self, placement: WettedGeometry, nodes: Floats) -> None:
        if self._off:
            nodes[self._off.nodes] = self._off.targets(placement)

    def place(self, placement: WettedGeometry, solid_angles: Floats) -> Floats:
        self._solid_angles.data[:] = solid_angles
        if self._off:
            self._solid_angles.data[self._off.nodes] = 0
        self.data_of_velocity[:] = placement.generalised_normals
        self.impulse_weights[:] = placement.load_weights[: self.size].T
        return placement.points[self._surface.flux_nodes]


class NoLayers(Layers):
    """A hull that is out of the water adds nothing to the equation."""

    def __init__(self, dofs: int) -> None:
        self.size, self.maps = 0, []
        self.panels = Panels(np.empty((0, 3), dtype=int), np.empty(0, dtype=int))
        self.data_of_velocity, self.impulse_weights = np.zeros((0, dofs)), np.zeros((dofs, 0))

    def nodes(self, placement: None) -> Floats:
        return np.empty((0, 3))

    def place(self, placement: None, solid_angles: Floats) -> Floats:
        return np.empty((0, 3))
