"""The order of the operations."""

from math import radians

from weakscat.hulls.isotropic.collapsing import collapsed
from weakscat.hulls.isotropic.flipping import flipped
from weakscat.hulls.isotropic.moving import relaxed, split
from weakscat.hulls.isotropic.sizing import sized
from weakscat.hulls.isotropic.target import Target
from weakscat.hulls.isotropic.working_mesh import WorkingMesh

EDGE_PER_CELL = (4 / 3) ** 0.25
"""Equilateral triangles of this side have a node to each square cell."""
MOST_HALVINGS, EVENINGS, POLISHES = 16, 5, 2
SETTLED = 0.03
"""A sweep that removes less than this share of the nodes is the last."""
COPLANAR, GENTLE = radians(0.5), radians(30)


def remeshed(target: Target, draft: WorkingMesh, cell: float) -> WorkingMesh:
    """From ``draft``, which is the target's own or an earlier result.

    Long slivers on a curved face would twist and fold if their nodes moved. So the shape stays as
    it is until no edge is long.
    """
    edge = EDGE_PER_CELL * cell
    draft = sized(draft, edge)
    for _ in range(MOST_HALVINGS):
        if draft.stretches.max() < 2:
            break
        draft = _delaunay(collapsed(split(draft, target), COPLANAR), COPLANAR)
    for sweep in range(EVENINGS + POLISHES):
        if sweep < EVENINGS:
            draft = _thinned(split(sized(draft, edge), target))
        draft = relaxed(relaxed(_delaunay(draft, GENTLE), target), target)
    return _delaunay(draft, GENTLE)


def _thinned(draft: WorkingMesh) -> WorkingMesh:
    while True:
        count, draft = len(draft.points), collapsed(draft, GENTLE)
        if len(draft.points) >= (1 - SETTLED) * count:
            return draft
        draft = flipped(draft, GENTLE, smoothing=True)


def _delaunay(draft: WorkingMesh, fold: float) -> WorkingMesh:
    for _ in range(3):
        before, draft = draft, flipped(draft, fold, smoothing=fold == GENTLE)
        if draft is before:
            break
    return draft
