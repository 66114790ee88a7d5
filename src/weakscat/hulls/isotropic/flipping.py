"""This module flips the diagonals of pairs of triangles, towards a Delaunay mesh."""

from dataclasses import replace

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.hulls.isotropic.working_mesh import WorkingMesh
from weakscat.hulls.mesh import norms


def flipped(working: WorkingMesh, fold: float, smoothing: bool) -> WorkingMesh:
    """Return the mesh after one sweep of flips, or the same object if nothing flips.

    A triangle changes at most once. A pair folded by less than the angle ``fold`` (rad) is as good
    as flat. With ``smoothing``, a sharper fold is flipped if that lessens it.
    """
    pairs, corners = np.divmod(working.edges.uses[working.edge_curves < 0], 3)
    squares = working.lengths[working.edges.sides] ** 2
    facing = (squares.sum(axis=1, keepdims=True) - 2 * squares) / norms(working.area_vectors)[
        :, None
    ]
    # This sum of cotangents is positive if the two angles that face an edge exceed 180 degrees.
    gain = -np.add(*facing[pairs.T, corners.T]) / 4
    before, flat = _cosine(*working.area_vectors[pairs.T]), np.cos(fold)
    may_smooth = (before < flat) & (gain > -1) & smoothing
    suspect = (gain > 1e-6) | may_smooth
    pairs, corners, gain, before = (x[suspect] for x in (pairs, corners, gain, before))

    a, b, c = (working.triangles[pairs[:, 0], (corners[:, 0] + k) % 3] for k in range(3))
    d = working.triangles[pairs[:, 1], (corners[:, 1] + 2) % 3]
    pa, pb, pc, pd = working.points[[a, b, c, d]]
    after = _cosine(np.cross(pa - pc, pd - pc), np.cross(pb - pd, pc - pd))
    wanted = (gain > 1e-6) & (after > flat) & (before > flat)
    if smoothing:
        wanted |= (before <= flat) & (after > np.where(gain > 0, before, (1 + before) / 2))
    keys = working.keys(np.column_stack([c, d]))
    wanted &= (c != d) & (working.planes[c] & working.planes[d] == 0)
    order = np.flatnonzero(wanted)
    order = order[~np.isin(keys[order], working.keys(working.edges.ends))]
    order = order[np.unique(keys[order], return_index=True)[1]]
    if not len(order):
        return working

    order = order[np.argsort(-gain[order], kind="stable")]
    ranks, best = np.arange(len(order))[:, None], np.full(len(working.triangles), len(order))
    np.minimum.at(best, pairs[order], ranks)
    chosen = order[np.all(best[pairs[order]] == ranks, axis=1)]
    triangles = working.triangles.copy()
    triangles[pairs[chosen, 0]] = np.column_stack([c, a, d])[chosen]
    triangles[pairs[chosen, 1]] = np.column_stack([d, b, c])[chosen]
    return replace(working, triangles=triangles)


def _cosine(u: Floats, v: Floats) -> Floats:
    """Return the cosines between vectors (n, 3), or -1 where one is negligible beside the other."""
    lu, lv = norms(u), norms(v)
    sound = np.minimum(lu, lv) > 1e-7 * np.maximum(lu, lv)
    return np.divide(np.einsum("ni,ni->n", u, v), lu * lv, out=np.full(len(u), -1.0), where=sound)
