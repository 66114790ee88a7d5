"""The boundary element method. It knows nothing of waves or time."""

from weakscat.bem.body_layers import Pose
from weakscat.bem.condensation import CondensedHull
from weakscat.bem.gmres import NoConvergence
from weakscat.bem.influence import Kernel, compact_order, encloses
from weakscat.bem.mirrors import Mirrors
from weakscat.bem.problem import MixedProblem, Solution
from weakscat.bem.wall import IN_PLANE, Wall, WallShape

__all__ = [
    "IN_PLANE",
    "CondensedHull",
    "Kernel",
    "Mirrors",
    "MixedProblem",
    "NoConvergence",
    "Pose",
    "Solution",
    "Wall",
    "WallShape",
    "compact_order",
    "encloses",
]
