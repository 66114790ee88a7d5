"""This module divides flat polygons, or nearly flat ones, into triangles."""

from collections.abc import Sequence

import numpy as np

from weakscat.common.arrays import Floats, Indices


def area_vector(corners: Floats) -> Floats:
    """Return the unit normal times the area, (3,), of a polygon with these corners (k, 3)."""
    arms = corners - corners[0]
    return np.cross(arms, np.roll(arms, -1, axis=0)).sum(axis=0) / 2


def spanned(points: Floats, loops: Sequence[Indices]) -> Indices:
    """Return triangles (m, 3) that span coplanar loops of nodes; an inner loop is a hole."""
    from manifold3d import triangulate

    nodes = np.concatenate(loops)
    centre = points[nodes].mean(axis=0)
    axes = np.linalg.eigh((points[nodes] - centre).T @ (points[nodes] - centre))[1][:, 1:]
    outlines = [(points[loop] - centre) @ axes for loop in loops]
    turned = []
    for loop, outline in zip(loops, outlines, strict=True):
        is_hole = sum(_surrounds(other, outline[0]) for other in outlines if other is not outline)
        is_clockwise = area_vector(np.pad(outline, ((0, 0), (0, 1))))[2] < 0
        turned.append(loop if is_clockwise == is_hole % 2 else loop[::-1])
    triangles = triangulate([(points[loop] - centre) @ axes for loop in turned], -1, False)
    # The triangles of a single polygon run the way that it does.
    return np.concatenate(turned)[triangles][:, :: 1 if turned[0] is loops[0] else -1]


def _surrounds(outline: Floats, point: Floats) -> bool:
    arms = (outline - point) @ [1, 1j]
    return bool(abs(np.angle(np.roll(arms, -1) * arms.conj()).sum()) > np.pi)
