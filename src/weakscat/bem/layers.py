"""The free surface and each hull carry layers of sources and dipoles, on their panels."""

from abc import ABC, abstractmethod
from typing import Any, Literal, NamedTuple

import numpy as np
from scipy.sparse import csr_array, eye_array

from weakscat.bem.operators import Matrix
from weakscat.common.arrays import Floats, Indices
from weakscat.hulls import Mesh

type Given = Literal["unknowns", "potential", "data"]
"""These are a boundary's own unknowns, the free surface's potential, and a hull's Neumann data."""


class Panels(NamedTuple):
    """Panels are the triangles that carry one boundary's layers."""

    triangles: Indices
    columns: Indices  # the entry of a density that each of their nodes takes
    is_whole: bool = False  # or else they are halved at y = 0, if the flow is symmetric

    @property
    def column_count(self) -> int:
        """This is the number of entries in a density."""
        return int(self.columns.max(initial=-1)) + 1


class Map(NamedTuple):
    """A Map adds ``factor * matrix`` times a given vector to one of a boundary's own vectors.

    Those are the densities of its two layers, and its nodes' equations from ``first_row`` on.
    """

    matrix: Matrix
    of: Given
    to: Literal["sources", "dipoles", "equations"]
    factor: float = 1.0
    first_row: int = 0


class Layers(ABC):
    """Layers hold what one boundary adds to the integral equation, on one geometry at a time.

    Every node's equation gains the single layer of its sources, less the double layer of its
    dipoles. Its matrices are changed only in place.
    """

    size: int
    """This is the number of its collocation nodes, each of which has one unknown."""
    panels: Panels
    maps: list[Map]
    data_of_velocity: Floats
    """This matrix (data, dofs) gives the Neumann data of a velocity."""
    impulse_weights: Floats
    """This matrix (dofs, size) takes the unknowns to the water's impulse over its density."""

    def triangles(self, rows: slice) -> Indices:
        """Return a hull's panels (m, 3) that bound the water at nodes, if it has these rows."""
        return np.empty((0, 3), dtype=int)

    @abstractmethod
    def nodes(self, placement: Any) -> Floats:
        """Return the collocation nodes in the world."""

    def stand_off(self, placement: Any, nodes: Floats) -> None:  # noqa: B027
        """Move any of those nodes whose equation holds at a point beside it, in place."""

    @abstractmethod
    def place(self, placement: Any, solid_angles: Floats) -> Floats:
        """Update the matrices, given the solid angles over 4 pi, and return the panels' points."""


class SurfaceLayers(Layers):
    """The free surface has the flux as its unknown, and the potential is given on it.

    ``bias`` gives the mean error of interpolating a field linearly on its mesh.
    """

    def __init__(self, mesh: Mesh, bias: csr_array) -> None:
        self.size = len(mesh.points)
        self.panels = Panels(mesh.triangles, np.arange(self.size))
        identity, self._solid_angles = (eye_array(self.size, format="csr") for _ in range(2))
        self.maps = [
            Map(identity, "unknowns", "sources"),
            Map(csr_array(identity - bias), "potential", "dipoles"),  # with the field's local mean
            Map(self._solid_angles, "potential", "equations", -1.0),
        ]
        self.data_of_velocity, self.impulse_weights = np.zeros((0, 0)), np.zeros((0, self.size))

    def nodes(self, placement: Floats) -> Floats:
        return placement

    def place(self, placement: Floats, solid_angles: Floats) -> Floats:
        self._solid_angles.data[:] = solid_angles
        return placement
