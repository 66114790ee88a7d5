"""This module measures the water over a hull that is submerged."""

from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import cdist

from weakscat.common.arrays import Floats, Indices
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
        above = self.nodes[cdist(plan, places[self.nodes]).argmin(axis=1)]
        return Validity(
            cover_ratio=np.max(np.abs(elevation[above]) / covers),
            surface_clearance=np.min(covers - surface.offset(plan)),
            cell_ratio=self.cell / covers.min(),
        )
