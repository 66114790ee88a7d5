"""This module rounds a hull's chines, in the path that its waterline follows.

At a chine the waterline's velocity jumps, and the slamming load has a cusp that no mesh resolves.
The last row of panels also spans the chine for a while, and would swing about as its top went along
the other face. So the waterline takes a parabola from one face to the other, about a cell long.
Only its path is rounded: on each new mesh it starts from the true hull.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from weakscat.common.arrays import Floats, Indices
from weakscat.hulls import Skin, classify_edges
from weakscat.hulls.mesh import norms

SHARPEST_CHINE, FLATTEST_FACE = np.radians(75), np.radians(15)
"""A sharper edge, or one beside a flatter face, is the rim of a deck or a bottom."""
REACH = 3.0
"""A node looks for a chine within this many cells. It is remeshed before it goes farther."""


class Rounding(NamedTuple):
    """A Rounding holds the chine that is nearest to each of a waterline's w nodes, on body axes."""

    origins: Floats  # (w, 3) on the chine
    normals: Floats  # (2, w, 3) of its faces: out of the hull, or into it if the chine is hollow
    widths: Floats  # (w,) how far a node is behind the other face's plane where the parabola ends
    ways: Floats  # (w, 3) the move that goes a unit behind both planes, or 0 with no chine

    @classmethod
    def near(
        cls, points: Floats, skin: Skin, up: Floats, cell: float, steepest: float, meshed: Floats
    ) -> Rounding | None:
        """Return the rounding for nodes at ``points``, or None if no chine is near any of them.

        An edge that rises by more than ``steepest`` is no chine, since a node slides along it.
        Nor is one rounded that has its own nodes, at ``meshed``, and so a row of panels above it.
        """
        origins, normals = _chines(skin)
        rises = np.abs(np.cross(*normals) @ up) / (sines := norms(np.cross(*normals)))
        chosen = (rises <= steepest) & (np.abs(normals @ up).max(axis=0) < np.cos(FLATTEST_FACE))
        if len(meshed) and chosen.any():
            chosen &= KDTree(meshed).query(origins)[0] > cell
        if not chosen.any() or not len(points):
            return None
        distances, nearest = KDTree(origins[chosen]).query(points)
        if not (is_near := distances < REACH * cell).any():
            return None
        edges = np.flatnonzero(chosen)[nearest]
        first, second = normals[:, edges]
        ways = -(first + second) * (is_near / (1 + np.sum(first * second, axis=1)))[:, None]
        return cls(origins[edges], normals[:, edges], sines[edges] * cell / 2, ways)

    def moves(self, points: Floats, nodes: Indices | slice) -> Floats:
        """Return the moves from the skin to the parabola, for these nodes at ``points`` (n, 3)."""
        first, second = np.sum((points - self.origins[nodes]) * self.normals[:, nodes], axis=2)
        widths = self.widths[nodes]
        depths = np.maximum(widths - np.abs(first - second), 0) ** 2 / (4 * widths)
        on_a_face = np.maximum(1 - (np.maximum(first, second) / widths) ** 2, 0)
        return (on_a_face * depths)[:, None] * self.ways[nodes]


@lru_cache(maxsize=64)
def _chines(skin: Skin) -> tuple[Floats, Floats]:
    """Return the middles (e, 3) of the edges that may be chines, and their `Rounding.normals`."""
    mesh, edges = skin.mesh, classify_edges(skin.mesh)
    faces = edges.uses[edges.sharp].T // 3
    normals, centres = mesh.normals[faces], mesh.points[mesh.triangles[faces]].mean(axis=2)
    normals *= np.sign(np.sum(normals[0] * (centres[0] - centres[1]), axis=1))[:, None]
    is_blunt = np.sum(normals[0] * normals[1], axis=1) > np.cos(SHARPEST_CHINE)
    return mesh.points[edges.ends[edges.sharp][is_blunt]].mean(axis=1), normals[:, is_blunt]
