"""This module puts the operations of isotropic remeshing in order."""

from math import radians

from weakscat.hulls.isotropic.collapsing import collapsed
from weakscat.hulls.isotropic.flipping import flipped
from weakscat.hulls.isotropic.moving import relaxed, split
from weakscat.hulls.isotropic.sizing import sized
from weakscat.hulls.isotropic.target import TargetSurface
from weakscat.hulls.isotropic.working_mesh import WorkingMesh

EDGE_PER_CELL = (4 / 3) ** 0.25
"""Equilateral triangles with sides of this many cells have one node to each square cell."""
MOST_HALVINGS, RESIZING_SWEEPS, SMOOTHING_SWEEPS = 16, 5, 2
SETTLED = 0.03
"""A sweep that removes less than this share of the nodes is the last."""
COPLANAR, GENTLE = radians(0.5), radians(30)


def remeshed(target: TargetSurface, working: WorkingMesh, cell: float) -> WorkingMesh:
    """Return an even mesh of the target, with a node to about each ``cell`` (m) squared.

    It starts from ``working``, which is the target's ``initial_mesh`` or an earlier result.

    Long slivers on a curved face would twist and fold if their nodes moved. So the shape stays as
    it is until no edge is long.
    """
    edge = EDGE_PER_CELL * cell
    working = sized(working, edge)
    for _ in range(MOST_HALVINGS):
        if working.length_ratios.max() < 2:
            break
        working = _delaunay(collapsed(split(working, target), COPLANAR), COPLANAR)
    for sweep in range(RESIZING_SWEEPS + SMOOTHING_SWEEPS):
        if sweep < RESIZING_SWEEPS:
            working = _thinned(split(sized(working, edge), target))
        working = relaxed(relaxed(_delaunay(working, GENTLE), target), target)
    return _delaunay(working, GENTLE)


def _thinned(working: WorkingMesh) -> WorkingMesh:
    while True:
        count, working = len(working.points), collapsed(working, GENTLE)
        if len(working.points) >= (1 - SETTLED) * count:
            return working
        working = flipped(working, GENTLE, smoothing=True)


def _delaunay(working: WorkingMesh, fold: float) -> WorkingMesh:
    for _ in range(3):
        before, working = working, flipped(working, fold, smoothing=fold == GENTLE)
        if working is before:
            break
    return working
