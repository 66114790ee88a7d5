"""This module removes short edges, each by moving one end onto the other."""

import numpy as np

from weakscat.common import loops
from weakscat.hulls.isotropic.working_mesh import WorkingMesh
from weakscat.hulls.mesh import norms

SHORT, LONGEST_MADE = 0.72, 1.55
"""An edge under SHORT times its wanted length collapses, unless that makes one too long.

No edge may then be over LONGEST_MADE times its wanted length, unless it hardly grows.
"""
SHARPEST_BEND = 2 * np.sin(np.radians(30) / 2)
"""A node stays if its ridge turns there by more than this chord of the unit circle."""


def collapsed(working: WorkingMesh, turn: float) -> WorkingMesh:
    """Return the mesh after one sweep that collapses short edges, shortest first.

    No triangle turns by more than the angle ``turn`` (rad).
    """
    ends, count = working.edges.ends, len(working.points)
    shortness = working.length_ratios
    short = np.flatnonzero(shortness < SHORT)
    short = short[np.argsort(shortness[short], kind="stable")]
    moves = np.stack([ends[short], ends[short, ::-1]], axis=1).reshape(-1, 2)

    spans = np.diff(working.points[working.ridges], axis=1)
    bends = np.zeros((count, 3))
    np.add.at(bends, working.ridges, spans / norms(spans)[..., None] * [[1], [-1]])
    stays = working.pinned | (norms(bends) > SHARPEST_BEND)
    ridged = np.bincount(working.ridges.ravel(), minlength=count) > 0
    along_ridge = np.repeat(working.edge_curves[short] >= 0, 2)
    moves = moves[~stays[moves[:, 0]] & (along_ridge | ~ridged[moves[:, 0]])]

    nodes = working.triangles.ravel()
    fans = np.argsort(nodes, kind="stable") // 3
    starts = np.concatenate([[0], np.cumsum(np.bincount(nodes, minlength=count))])
    heirs, triangles = loops.collapse_edges(
        working.points, working.triangles, moves, working.sizes, working.planes,
        fans, starts, turn, LONGEST_MADE,
    )  # fmt: skip
    kept = heirs == np.arange(count)
    if kept.all():
        return working
    numbers = (np.cumsum(kept) - 1)[heirs]
    ridges = numbers[working.ridges]
    left = ridges[:, 0] != ridges[:, 1]
    return WorkingMesh(
        working.points[kept], numbers[triangles[triangles[:, 0] >= 0]], working.sizes[kept],
        working.near[kept], working.pinned[kept], working.planes[kept],
        ridges[left], working.curves[left],
    )  # fmt: skip
