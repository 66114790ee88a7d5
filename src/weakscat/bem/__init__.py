"""This package solves the boundary integral equation. It knows nothing of waves or time.

The Green function is G = 1 / (4 pi R). The free surface and the wetted surfaces have normals that
point out of the water. A closed mesh of a whole hull, as in its self problem or its hydrostatics,
has normals that point out of the hull.
"""

from weakscat.bem.boundary import Configuration
from weakscat.bem.condensation import CondensedHull
from weakscat.bem.gmres import NoConvergence
from weakscat.bem.hull_layers import CondensedLayers, HullBoundary, NoLayers, Pose, WettedLayers
from weakscat.bem.influence import compact_order, encloses
from weakscat.bem.mirrors import Mirrors
from weakscat.bem.off_surface import OffSurface, Plates
from weakscat.bem.operators import Kernel
from weakscat.bem.problem import Compression, MixedProblem, Solution
from weakscat.bem.wetted_surface import IN_PLANE, WettedGeometry, WettedSurface, in_plane

__all__ = [
    "IN_PLANE",
    "Compression",
    "CondensedHull",
    "CondensedLayers",
    "Configuration",
    "HullBoundary",
    "Kernel",
    "Mirrors",
    "MixedProblem",
    "NoConvergence",
    "NoLayers",
    "OffSurface",
    "Plates",
    "Pose",
    "Solution",
    "WettedGeometry",
    "WettedLayers",
    "WettedSurface",
    "compact_order",
    "encloses",
    "in_plane",
]
