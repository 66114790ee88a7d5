"""The boundary element method. It knows nothing of waves or time."""

from weakscat.bem.blocks import Pose
from weakscat.bem.condensation import CondensedHull
from weakscat.bem.gmres import NoConvergence
from weakscat.bem.influence import Kernel, compact_order, encloses
from weakscat.bem.mirrors import Mirrors
from weakscat.bem.problem import MixedProblem, Solution

__all__ = [
    "CondensedHull",
    "Kernel",
    "Mirrors",
    "MixedProblem",
    "NoConvergence",
    "Pose",
    "Solution",
    "compact_order",
    "encloses",
]
