"""This module reads the hull in a gmsh mesh, which is what its physical groups hold."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from weakscat.common.arrays import Indices
from weakscat.hulls.faults import counted
from weakscat.hulls.files.cells import Cells, panels_of
from weakscat.hulls.files.msh import MshFile
from weakscat.hulls.files.panels import Panels, triangulated
from weakscat.hulls.mesh import groups_of
from weakscat.hulls.repair.borders import open_sides


def read_msh(path: Path) -> Panels:
    """Read an MSH file: the cells in its physical groups, or all of them if it has no groups.

    Groups that hold only part of a surface, such as a deck, stand for all that is joined to them.
    """
    file = MshFile(path)
    named, others = (
        [cells for cells in file.cells(grouped) if cells.dimension > 1 and cells.nodes.size]
        for grouped in (True, False)
    )
    mesh = triangulated(file.points, panels_of(file.points, named or others))
    if not named or not others:
        return Panels(mesh)
    pieces = _pieces([*named, *others], len(file.points))
    held = np.concatenate([pieces[cells.nodes[:, 0]] for cells in named])
    joined = [c._replace(nodes=c.nodes[np.isin(pieces[c.nodes[:, 0]], held)]) for c in others]
    if len(open_sides(mesh)[0]):
        mesh = triangulated(file.points, panels_of(file.points, [*named, *joined]))
    elif any(cells.dimension == 3 for cells in named):
        joined = [cells for cells in joined if cells.dimension == 2]  # these are mostly its skin
    else:
        joined = []
    left = sum(len(cells.nodes) for cells in others) - sum(len(cells.nodes) for cells in joined)
    return Panels(mesh, notes=ungrouped(left, "cell"))


def ungrouped(count: int, thing: str) -> tuple[str, ...]:
    """Return a note of how many things were left out for being in no group, if any were."""
    return (f"left out {counted(count, thing)} in no physical group",) * (count > 0)


def _pieces(blocks: Sequence[Cells], count: int) -> Indices:
    """Return a label for each node, shared by those that the cells connect."""
    links = [np.column_stack([c.nodes[:, :-1].ravel(), c.nodes[:, 1:].ravel()]) for c in blocks]
    return groups_of(np.vstack(links), count)
