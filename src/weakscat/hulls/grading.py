"""This module grades a mesh towards its sharp edges, where the velocity is singular."""

import numpy as np
from scipy.sparse import csr_array, eye_array, vstack

from weakscat.common.arrays import Floats, Indices, Mask
from weakscat.hulls.edges import classify_edges
from weakscat.hulls.mesh import Mesh, edges_of

TIE_BREAKER = np.array([1, 1.001, 1.003])
"""This slightly uneven metric makes mirror images choose the same of two equal diagonals."""
NARROW = 0.15
"""A face that is narrower than this share of a cell, like a plate's rim, is not divided."""


def graded(mesh: Mesh, levels: int) -> Mesh:
    """Add ``levels`` rows of nodes beside each sharp edge, each half as far from it.

    Cells shrink only across the edge, so a level costs a fixed number of nodes.
    """
    return grading(mesh, levels)[0]


def grading(
    mesh: Mesh, levels: int, halved: bool = False, one_less: Mask | None = None
) -> tuple[Mesh, csr_array]:
    """Return the graded mesh, and the matrix that interpolates its nodes from the plain mesh's.

    The nodes ``one_less`` get one level less. A plate's equations do not need so many.
    """
    edges, sides, uses, is_sharp, _ = classify_edges(mesh, halved)
    interpolation = eye_array(len(mesh.points), format="csr")
    ridge = np.unique(edges[is_sharp])
    chosen = np.isin(edges, ridge).all(axis=1) & ~is_sharp  # at first, those that span a face
    lengths = np.linalg.norm(np.diff(mesh.points[edges], axis=1)[:, 0], axis=1)
    widths = 2 * mesh.areas / lengths[sides].max(axis=1)
    chosen &= widths[uses // 3].max(axis=1) > NARROW * np.median(lengths)
    for level in range(levels + 1 if len(ridge) else 0):
        interpolation = vstack(
            [
                interpolation,
                (interpolation[edges[chosen, 0]] + interpolation[edges[chosen, 1]]) / 2,
            ],
            "csr",
        )
        mesh = split_edges(mesh, edges, sides, chosen)
        edges, sides = edges_of(mesh.triangles)
        chosen = np.isin(edges, ridge).sum(axis=1) == 1
        if one_less is not None and level == levels - 1:
            chosen &= np.isin(edges, ridge[~one_less[ridge]]).any(axis=1)
    return mesh, interpolation


def split_edges(mesh: Mesh, edges: Indices, sides: Indices, chosen: Mask) -> Mesh:
    """Halve each chosen edge, and divide the triangles to suit."""
    points = np.vstack([mesh.points, mesh.points[edges[chosen]].mean(axis=1)])
    middles = np.where(chosen, len(mesh.points) + np.cumsum(chosen) - 1, -1)[sides]
    pieces = []
    for corners, middle in zip(mesh.triangles.tolist(), middles.tolist(), strict=True):
        pieces += _divide(points, corners, middle)
    return Mesh(points, np.array(pieces))


def _divide(points: Floats, corners: list[int], middles: list[int]) -> list[tuple[int, int, int]]:
    """Divide one triangle. ``middles[k]`` is the node on the side from corner k, or -1."""
    count = sum(middle >= 0 for middle in middles)
    while count and (middles[0] < 0 or (count == 2 and middles[1] < 0)):
        corners, middles = corners[1:] + corners[:1], middles[1:] + middles[:1]
    (a, b, c), (ab, bc, ca) = corners, middles
    if count == 0:
        return [(a, b, c)]
    if count == 1:
        return [(a, ab, c), (ab, b, c)]
    if count == 3:
        return [(a, ab, ca), (ab, b, bc), (bc, c, ca), (ab, bc, ca)]
    if (points[a] - points[bc]) ** 2 @ TIE_BREAKER < (points[ab] - points[c]) ** 2 @ TIE_BREAKER:
        return [(ab, b, bc), (a, ab, bc), (a, bc, c)]
    return [(ab, b, bc), (a, ab, c), (ab, bc, c)]
