"""This module finds the panels of a mesh of any cells: its surfaces, and the skin of its solids."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from weakscat.common.arrays import Floats, Indices
from weakscat.hulls.faults import BadHull
from weakscat.hulls.mesh import norms

#: These are the faces of each family of cell, by the places of their corners in the cell.
_FACES = {
    "triangle": "012",
    "quad": "0123",
    "pixel": "0132",
    "tetra": "021 013 123 032",
    "pyramid": "0321 014 124 234 304",
    "wedge": "021 345 0143 1254 2035",
    "hexahedron": "0321 4567 0154 1265 2376 3047",
    "voxel": "0231 4576 0154 1375 3267 2046",
}
#: The further nodes of a quadratic cell stand amid these corners, in the order of VTK or of gmsh.
_VTK_MIDDLES = {
    "triangle": "01 12 02 012",
    "quad": "01 12 23 03 0123",
    "tetra": "01 12 02 03 13 23",
    "pyramid": "01 12 23 03 04 14 24 34 0123",
    "wedge": "01 12 02 34 45 35 03 14 25 0134 1245 0235",
    "hexahedron": "01 12 23 03 45 56 67 47 04 15 26 37 0347 1256 0145 2367 0123 4567",
}
_GMSH_MIDDLES = _VTK_MIDDLES | {
    "tetra": "01 12 02 03 23 13",
    "pyramid": "01 03 04 12 14 23 24 34 0123",
    "wedge": "01 02 03 12 14 25 34 35 45 0134 0235 1245",
    "hexahedron": "01 03 04 12 15 23 26 37 45 47 56 67 0123 0145 0347 1256 2367 4567",
}
_QUADRATIC = {"triangle": (6, 7), "quad": (8, 9), "tetra": (10,), "pyramid": (13, 14)}
_QUADRATIC |= {"wedge": (15, 18), "hexahedron": (20, 27)}


class Cells(NamedTuple):
    """Cells are all of one kind, which has meshio's name, such as "wedge15"."""

    kind: str
    nodes: Indices  # (m, k)
    in_gmsh_order: bool = False

    @property
    def family(self) -> str:
        """Return the kind without its order, such as "wedge"."""
        found = re.search("|".join(_FACES), self.kind.lower())
        return found[0] if found else self.kind

    @property
    def dimension(self) -> int:
        """Return 3 for solids, 2 for surfaces, and 1 for lines and points."""
        if re.match("vertex|line|empty|.*CURVE", self.kind):
            return 1
        return 2 + (" " in _FACES.get(self.family, ""))


class _Face(NamedTuple):
    """A _Face is the same face of each of m cells."""

    corners: Indices  # (m, 4) in order of size, after a -1 for each that is missing or repeated
    panels: list[Indices]  # each (m, k)


def panels_of(points: Floats, blocks: Sequence[Cells]) -> list[Indices]:
    """Return the faces that just one solid cell has, and the surface cells that none has.

    They come in blocks (m, k) of polygons of k corners.
    """
    blocks = [cells for cells in blocks if cells.nodes.size and cells.dimension > 1]
    if any(cells.nodes.min() < 0 or cells.nodes.max() >= len(points) for cells in blocks):
        raise BadHull(f"has a cell on a node that is not among its {len(points)}. Export it again.")
    polygons = [cells.nodes for cells in blocks if cells.kind.startswith("polygon")]
    blocks = _gathered([cells for cells in blocks if not cells.kind.startswith("polygon")])
    solid, flat = (
        [face for cells in blocks if cells.dimension == dimension for face in _faces(points, cells)]
        for dimension in (3, 2)
    )
    if not solid:
        return polygons + [panels for face in flat for panels in face.panels]
    labels = _labels(np.vstack([face.corners for face in solid + flat]))
    ends = np.cumsum([len(face.corners) for face in solid + flat])
    uses = np.bincount(labels[: ends[len(solid) - 1]], minlength=len(labels))
    for k, (face, own) in enumerate(zip(solid + flat, np.split(labels, ends[:-1]), strict=True)):
        polygons += [panels[uses[own] == (k < len(solid))] for panels in face.panels]
    return polygons


def _gathered(blocks: Sequence[Cells]) -> list[Cells]:
    """Return one block of each kind. A solid cell that is in two groups may be listed twice."""
    kinds = defaultdict(list)
    for kind, nodes, order in blocks:
        kinds[kind, nodes.shape[1], order].append(nodes)
    gathered = []
    for (kind, _, order), parts in kinds.items():
        nodes = np.vstack(parts)
        first = np.unique(_labels(np.sort(nodes)), return_index=True)[1]
        gathered.append(Cells(kind, nodes[np.sort(first)], order))
    return gathered


def _labels(rows: Indices) -> Indices:
    """Return a number for each row, which equal rows share."""
    order = np.lexsort(rows.T)
    is_new = np.diff(rows[order], axis=0, prepend=rows[order[:1]]).any(axis=1)
    return np.cumsum(is_new)[np.argsort(order)]


def _faces(points: Floats, cells: Cells) -> Iterator[_Face]:
    faces = _FACES.get(cells.family, "").split()
    count, width = len(set("".join(faces))), cells.nodes.shape[1]
    if not faces or width < count:
        raise unread_cells(cells.kind)
    middles: dict[str, int] = {}
    if width in _QUADRATIC.get(cells.family, ()) and "BEZIER" not in cells.kind:
        table = _GMSH_MIDDLES if cells.in_gmsh_order else _VTK_MIDDLES
        middles = dict(zip(table[cells.family].split(), range(count, width), strict=False))
        if cells.kind == "VTK_LAGRANGE_HEXAHEDRON":  # its order depends on the file's version
            middles = {}
    if width > count and not middles and not _are_straight(points, cells.nodes, faces):
        raise unread_cells(f"{cells.kind}, with curved edges")
    for face in faces:
        corners = np.sort(cells.nodes[:, [int(corner) for corner in face + face[0]][:4]])
        corners[:, 1:][np.diff(corners) == 0] = -1
        yield _Face(np.sort(corners), [cells.nodes[:, each] for each in _divided(face, middles)])


def _divided(face: str, middles: dict[str, int]) -> list[list[int]]:
    """Return the panels of a face, by the places of their corners in the cell."""
    corners = [int(corner) for corner in face]
    if not middles:
        return [corners]
    sides = [middles["".join(sorted(face[k - 1] + face[k]))] for k in range(len(face))]
    tips = [[a, b, c] for a, b, c in zip(sides, corners, [*sides[1:], sides[0]], strict=True)]
    centre = middles.get("".join(sorted(face)))
    return [*tips, sides] if centre is None else [[*tip, centre] for tip in tips]


def _are_straight(points: Floats, nodes: Indices, faces: Sequence[str]) -> bool:
    """Return whether each edge has a further node on the straight line between its corners."""
    further = points[nodes[:, len(set("".join(faces))) :]]
    for edge in {frozenset(face[k - 1] + face[k]) for face in faces for k in range(len(face))}:
        a, b = (points[nodes[:, [int(corner)]]] for corner in edge)
        if not np.all(np.any(norms(further - a) + norms(further - b) <= 1.0001 * norms(a - b), 1)):
            return False
    return True


def unread_cells(kind: str) -> BadHull:
    """Return the error for a kind of cell that is not read."""
    return BadHull(
        f"has cells of the kind {kind}, which are not read. Export cells of the first or second "
        "order, or only the surface."
    )
