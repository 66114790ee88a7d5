"""The boundary of the water is the free surface and then the hulls, with their nodes in a row."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array

from weakscat.bem.hull_layers import HullBoundary
from weakscat.bem.layers import Layers, SurfaceLayers
from weakscat.bem.mirrors import Mirrors
from weakscat.bem.operators import in_a_row
from weakscat.bem.solid_angle import SolidAngles
from weakscat.common.arrays import Floats
from weakscat.hulls import Mesh


class Configuration(NamedTuple):
    """A Configuration says where the whole boundary is at one instant."""

    surface_points: Floats  # (n, 3)
    hull_placements: Sequence[Any]  # each in the form that its own layers take


class Boundary:
    """A Boundary holds the layers of all its ``parts``, in one configuration at a time.

    ``flat_surface`` is the surface's mesh on z = 0, and ``bias`` is that of `SurfaceLayers`.
    """

    def __init__(
        self,
        flat_surface: Mesh,
        bias: csr_array,
        hulls: Sequence[HullBoundary],
        mirrors: Mirrors,
        configuration: Configuration,
    ) -> None:
        self.mirrors, count = mirrors, len(flat_surface.points)
        self.parts: list[Layers] = [
            SurfaceLayers(flat_surface, bias),
            *(hull.layers(count) for hull in hulls),
        ]
        self.rows = in_a_row([part.size for part in self.parts])
        """These are each part's nodes among all, and so its unknowns and its equations."""
        self.dofs = in_a_row([len(part.impulse_weights) for part in self.parts])
        """These are each part's dofs among all. A hull has six, and its modes."""
        self.size, self.dof_count = self.rows[-1].stop, self.dofs[-1].stop
        wetted = [part.triangles(rows) for part, rows in zip(self.parts, self.rows, strict=True)]
        self._solid_angles = SolidAngles(flat_surface, np.vstack(wetted), mirrors.symmetric)
        self.move(configuration)

    def move(self, configuration: Configuration) -> None:
        """Put the layers in a configuration."""
        placements = configuration.surface_points, *configuration.hull_placements
        placed = list(zip(self.parts, placements, self.rows, strict=True))
        self.targets = np.concatenate([part.nodes(where) for part, where, _ in placed])
        """These are the points (size, 3) at which the equations hold, mostly the nodes."""
        angles = self._solid_angles(self.targets)
        self.points = [part.place(where, angles[rows]) for part, where, rows in placed]
        """These are the points of each part's panels."""
        for part, where, rows in placed:
            part.stand_off(where, self.targets[rows])
