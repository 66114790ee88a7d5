"""This module defines what every reader of hull files returns, and the limits they share."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from weakscat.case.text import read_text
from weakscat.common.arrays import Floats, Indices
from weakscat.errors import CaseError
from weakscat.hulls.faults import BadHull
from weakscat.hulls.mesh import Mesh
from weakscat.hulls.polygons import spanned

MOST_BYTES = 200_000_000
MOST_PANELS = 500_000
_FARTHEST = 1e12


class Panels(NamedTuple):
    """Panels holds the unrepaired triangles of a hull file, and what the file says of them."""

    mesh: Mesh
    mirrors: tuple[int, ...] = ()  # the coordinates that its symmetry flags say to reflect
    notes: tuple[str, ...] = ()  # clauses that say what was left out
    gravity: float | None = None  # in the file's unit of length, per second squared


def text_of(path: Path) -> str:
    """Return the text of a hull file, or raise BadHull."""
    try:
        return read_text(path, MOST_BYTES)
    except CaseError as error:
        raise BadHull(str(error).removeprefix(f"{path} ")) from None


def check_count(panels: float) -> None:
    """Raise BadHull if a file has more panels than the limit."""
    if panels > MOST_PANELS:
        raise BadHull(
            f"has {panels:,.0f} panels, and the limit is {MOST_PANELS:,}. Export it more "
            "coarsely: a few thousand are enough, since it is remeshed."
        )


def triangulated(points: Floats, blocks: Sequence[Indices]) -> Mesh:
    """Return a mesh of triangles from blocks of polygons, or raise BadHull.

    Each block (m, k) lists polygons of k corners, as indices into ``points`` that count from 0.
    """
    blocks = [block.astype(np.int64) for block in blocks if block.size and block.shape[1] > 2]
    check_count(sum(len(block) * max(block.shape[1] - 3, 1) for block in blocks))
    if not blocks:
        raise BadHull("holds no panels. Export the hull's surface, not only its points or curves.")
    if points.ndim != 2 or points.shape[1] < 3:
        raise BadHull("does not give x, y and z for its vertices. Export it in three dimensions.")
    if any(block.min() < 0 or block.max() >= len(points) for block in blocks):
        raise BadHull(f"has a panel on a vertex that is not among its {len(points)}. Export again.")
    points = points[:, :3].astype(float)
    if not all(np.all(np.abs(points[block]) < _FARTHEST) for block in blocks):
        raise BadHull("has a coordinate that is NaN, infinite or absurdly large. Export it again.")
    triangles = np.vstack([_triangles(points, block) for block in blocks])
    return Mesh(points, triangles).part(np.arange(len(triangles)))


def _triangles(points: Floats, block: Indices) -> Indices:
    if block.shape[1] == 3:
        return block
    if block.shape[1] > 4:
        return np.vstack([spanned(points, [polygon]) for polygon in block])
    a, b, c, d = points[block.T]
    is_dart = np.sum(np.cross(b - a, c - a) * np.cross(c - a, d - a), axis=1) < 0
    block = np.where(is_dart[:, None], np.roll(block, 1, axis=1), block)
    return block[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
