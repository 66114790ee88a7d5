"""The state is all that is marched in time, in named blocks."""

from dataclasses import dataclass, replace
from operator import add, attrgetter

from weakscat.common.arrays import Floats


@dataclass(frozen=True)
class State:
    """A State holds the unknowns of the time integration, or else their time derivatives.

    States add and scale block by block, and a checkpoint stores each block under its name. So a
    block that is added here needs only its first value and its rate.
    """

    elevation: Floats  # (n,) eta_p at the nodes of the free surface
    potential: Floats  # (n,) phi_p at those nodes
    bodies: Floats  # (m,) the mechanism's coordinates

    __array_ufunc__ = None  # so that a NumPy scalar times a State comes to __rmul__

    def __add__(self, other: State) -> State:
        return State(*map(add, _blocks(self), _blocks(other), strict=True))

    def __rmul__(self, factor: float) -> State:
        return State(*[block * factor for block in _blocks(self)])

    def with_surface(self, fields: Floats) -> State:
        """Return the state with other fields (blocks, n) on the free surface."""
        return replace(self, **dict(zip(SURFACE_BLOCKS, fields, strict=True)))


_blocks = attrgetter(*State.__match_args__)

SURFACE_BLOCKS = ("elevation", "potential")
"""These blocks are fields on the free surface, which a remesh must interpolate."""
