"""This module grades a mesh towards its sharp edges, where the velocity is singular."""

import numpy as np
from scipy.sparse import csr_array, eye_array, vstack

from weakscat.common.arrays import Indices, Mask
from weakscat.hulls.edges import classify_edges
from weakscat.hulls.mesh import Mesh, edges_of

TIE_BREAKER = np.array([1, 1.001, 1.003])
"""This slightly uneven metric makes mirror images choose the same of two equal diagonals."""
NARROW = 0.15
"""A face that is narrower than this share of a cell, like a plate's rim, is not divided."""
PIECES = np.array(
    [
        [(0, 1, 2), (0, 0, 0), (0, 0, 0), (0, 0, 0)],
        [(0, 3, 2), (3, 1, 2), (0, 0, 0), (0, 0, 0)],
        [(3, 1, 4), (0, 3, 4), (0, 4, 2), (0, 0, 0)],
        [(0, 3, 5), (3, 1, 4), (4, 2, 5), (3, 4, 5)],
        [(3, 1, 4), (0, 3, 2), (3, 4, 2), (0, 0, 0)],
    ]
)
"""A triangle with 0 to 3 halved sides has these pieces, and the last row is for the other diagonal.

Its corners are numbered from 0, and the middles of the sides that follow them from 3.
"""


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
    counts = np.sum(middles >= 0, axis=1)
    # Each triangle is turned so that its halved sides come first.
    turn = np.argmax((middles >= 0) & (np.roll(middles, 1, axis=1) < 0), axis=1)
    turned = np.arange(len(turn))[:, None], (turn[:, None] + np.arange(3)) % 3
    nodes = np.hstack([mesh.triangles[turned], middles[turned]])
    a, _, c, ab, bc, _ = points[nodes.T]
    kinds = np.where(
        (counts == 2) & ((a - bc) ** 2 @ TIE_BREAKER >= (ab - c) ** 2 @ TIE_BREAKER), 4, counts
    )
    pieces = nodes[turned[0][..., None], PIECES[kinds]]
    return Mesh(points, pieces[np.arange(4) <= counts[:, None]])
