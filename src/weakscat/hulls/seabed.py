"""This module cuts off what a held hull has below the seabed."""

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.hulls.mesh import Mesh
from weakscat.hulls.polyhedron import Polyhedron
lazy from weakscat.hulls.repair.solids import trimmed_below

ON_SEABED = 1e-3
"""A hull stands on the seabed if it comes within this share of its own height of it."""


class Buried(Exception):
    """Buried is raised if a hull has next to nothing above the seabed."""


def cut_at_seabed(surface: Mesh, orientation: Floats, level: float) -> Polyhedron:
    """Return the solid above a ``level`` on upright axes, of a closed surface on a shape's axes."""
    upright = Mesh(surface.points @ orientation.T, surface.triangles)
    heights = upright.points[:, 2]
    if heights.max() < level + 10 * ON_SEABED * np.ptp(heights):
        raise Buried
    return Polyhedron(trimmed_below(upright, level), orientation)
