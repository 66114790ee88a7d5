"""Linear panels miss some of the energy of the flow round a sharp edge. This module restores it.

Round an edge that the water wraps by the angle a, the potential goes as K r^p, with p = pi / a.
Panels of width h beside the edge lack an energy in proportion to K^2 h^(2 p). Drawing the edge out
by a share of h adds an energy of just that form, by Hadamard's variation of the added mass. So one
share cancels the leading error for every hull, flow and cell.
"""

import numpy as np

from weakscat.common.arrays import Floats, Mask
from weakscat.hulls.edges import classify_edges
from weakscat.hulls.mesh import Mesh, norms

SHARE = 0.075
"""At this share, a right-angled edge gives the same added mass at every level of grading."""
SHARPEST = np.radians(135)
"""A knife edge's suction is infinite on no area, so it is taken as that of a turn this sharp."""


def sharpening(mesh: Mesh, halved: bool, held: Mask) -> Floats:
    """Return the moves (n, 3) that draw out a hull's convex edges, but for its ``held`` nodes.

    The normals point out of the hull. A ``halved`` mesh covers only y >= 0.
    """
    edges = classify_edges(mesh, halved)
    ends, faces = edges.ends[edges.sharp], edges.uses[edges.sharp] // 3
    normals, centres = mesh.normals[faces], mesh.points[mesh.triangles[faces]].mean(axis=2)
    for both in (normals, centres):
        both[edges.on_plane[edges.sharp], 1, 1] *= -1
    cosines = np.maximum(np.sum(normals[:, 0] * normals[:, 1], axis=1), np.cos(SHARPEST))
    turns = np.arccos(cosines) * (
        np.sum(normals[:, 0] * np.diff(centres, axis=1)[:, 0], axis=1) < 0
    )
    lengths = norms(mesh.points[ends[:, 1]] - mesh.points[ends[:, 0]])
    widths = 2 * np.sqrt(mesh.areas[faces].prod(axis=1)) / lengths
    # The missing energy goes as the square of 1 - p, which is a third at a right angle.
    lifts = SHARE * (3 * turns / (np.pi + turns)) ** 2 * widths
    moves = np.zeros_like(mesh.points)
    np.add.at(moves, ends, ((lifts / (1 + cosines))[:, None] * normals.sum(axis=1))[:, None])
    moves /= np.maximum(np.bincount(ends.ravel(), minlength=len(moves)), 1)[:, None]
    moves[edges.ends[edges.on_plane], 1] = 0
    moves[edges.ends[edges.open]] = 0
    return moves * ~held[:, None]
