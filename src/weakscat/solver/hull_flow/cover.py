"""This module measures the water over a hull that is submerged."""

from typing import NamedTuple

import numpy as np

from weakscat.common.arrays import Floats, Indices
from weakscat.common.loops import values_above
from weakscat.solver.hull_flow.protocol import Validity
from weakscat.solver.regimes import ReferenceSurface


class Cover(NamedTuple):
    """A Cover is the part of the free surface's mesh that lies over a hull, or near it."""

    nodes: Indices
    cell: float

    def validity(
        self, hull_nodes: Floats, surface: ReferenceSurface, places: Floats, elevation: Floats
    ) -> Validity:
        """Return the measures, with eta_p (n,) at the ``places`` (n, 2) of the surface's nodes."""
        plan = hull_nodes[:, :2]
        covers = surface.elevation(plan) - hull_nodes[:, 2]
        above = values_above(hull_nodes, places, elevation, self.nodes)
        least = covers.min()
        return Validity(
            cover_ratio=(np.abs(above) / covers).max(),
            surface_clearance=(covers - surface.offset(plan)).min() if surface.is_moved else least,
            cell_ratio=self.cell / least,
        )
