"""This module removes short edges, each by moving one end onto the other."""

import numba
import numpy as np

from weakscat.common.arrays import Floats, Indices, Mask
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
    starts = np.concatenate([[0], np.cumsum(np.bincount(nodes))])
    triangles = working.triangles.copy()
    heirs = _sweep(
        working.points, triangles, moves, working.sizes, working.planes, fans, starts, turn
    )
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


@numba.njit(cache=True)
def _sweep(
    points: Floats,
    triangles: Indices,
    moves: Indices,
    sizes: Floats,
    planes: Indices,
    fans: Indices,
    starts: Indices,
    turn: float,
) -> Indices:
    """Make each allowed collapse in ``moves``, and return the node that each node becomes.

    The triangles are renumbered in place, and those that vanish get -1.
    """
    heirs, cosine = np.arange(len(points)), np.cos(turn)
    stale: Mask = np.zeros(len(points), np.bool_)  # its fan is out of date
    beside = np.full(len(points), -1)  # the last move whose end it was next to
    for move in range(len(moves)):
        old, new = moves[move, 0], moves[move, 1]
        if stale[old] or stale[new]:
            continue
        fan, shared, spared = fans[starts[old] : starts[old + 1]], 0, 0
        for t in fans[starts[new] : starts[new + 1]]:
            if triangles[t, 0] >= 0:
                for k in range(3):
                    beside[triangles[t, k]] = move
        wing = other_wing = -1
        for t in fan:
            if triangles[t, 0] >= 0:
                b, c = _others(triangles, t, old)
                if new in (b, c):
                    wing, other_wing, shared = b + c - new, wing, shared + 1
        allowed = True
        for t in fan:
            if triangles[t, 0] < 0 or not allowed:
                continue
            b, c = _others(triangles, t, old)
            if new in (b, c):
                continue
            spared += 1
            allowed = wing + other_wing != b + c or wing not in (b, c)
            for node in (b, c):
                if node != wing and node != other_wing:
                    # A second edge between two nodes, here or in a mirror, would pinch the surface.
                    pinches = beside[node] == move or planes[node] & planes[new] & ~planes[old]
                    pinches = pinches or (shared == 2 and planes[node] & planes[new])
                    longest = LONGEST_MADE * (sizes[node] + sizes[new]) / 2
                    longest = max(longest, 1.05 * _distance(points, old, node))
                    if pinches or _distance(points, new, node) > longest:
                        allowed = False
            allowed = allowed and _keeps_facing(points, old, new, b, c, cosine)
        if allowed and spared:
            heirs[old], stale[old], stale[new] = new, True, True
            for t in fan:
                if triangles[t, 0] >= 0:
                    dies = new in _others(triangles, t, old)
                    for k in range(3):
                        if dies or triangles[t, k] == old:
                            triangles[t, k] = -1 if dies else new
    return heirs


@numba.njit(cache=True)
def _others(triangles: Indices, t: int, node: int) -> tuple[int, int]:
    k = 0 if triangles[t, 0] == node else 1 if triangles[t, 1] == node else 2
    return triangles[t, (k + 1) % 3], triangles[t, (k + 2) % 3]


@numba.njit(cache=True)
def _distance(points: Floats, a: int, b: int) -> float:
    return np.sqrt(_dot(points, a, b, a, b))


@numba.njit(cache=True)
def _dot(points: Floats, a: int, b: int, c: int, d: int) -> float:
    """Return the dot product of the vectors from node a to b and from node c to d."""
    total = 0.0
    for k in range(3):
        total += (points[b, k] - points[a, k]) * (points[d, k] - points[c, k])
    return total


@numba.njit(cache=True)
def _keeps_facing(points: Floats, old: int, new: int, b: int, c: int, cosine: float) -> bool:
    """Return whether the triangle on b c turns little, and is no sliver, as its apex moves."""
    base = _dot(points, b, c, b, c)
    x, y = _dot(points, b, old, b, c), _dot(points, b, new, b, c)
    # The products of the two heights, as vectors.
    before = _dot(points, b, old, b, old) - x * x / base
    after = _dot(points, b, new, b, new) - y * y / base
    both = _dot(points, b, old, b, new) - x * y / base
    is_sliver = after < min(0.01 * base, 0.25 * before)
    return not is_sliver and both > cosine * np.sqrt(abs(before * after))
