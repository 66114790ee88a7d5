"""This module divides triangles at new nodes on their edges."""

import numpy as np

from weakscat.common.arrays import Floats, Indices
from weakscat.hulls.mesh import Mesh, edges_of, norms


def bisected(points: Floats, triangles: Indices, middles: Indices) -> Indices:
    """Return the triangles divided at the nodes ``middles``, longest side first.

    ``middles`` (m, 3) holds the node on the side that starts at each corner, or -1 for none.
    """
    done = []
    while len(triangles):
        whole = middles.max(axis=1) < 0
        done.append(triangles[whole])
        triangles, middles = triangles[~whole], middles[~whole]
        lengths = norms(points[np.roll(triangles, -1, axis=1)] - points[triangles])
        order = (np.where(middles < 0, -1, lengths).argmax(axis=1)[:, None] + np.arange(3)) % 3
        (a, b, c), (ab, bc, ca) = (np.take_along_axis(x, order, 1).T for x in (triangles, middles))
        none = np.full(len(a), -1)
        triangles = np.hstack([[a, ab, c], [ab, b, c]]).T
        middles = np.hstack([[none, none, ca], [none, bc, none]]).T
    return np.vstack(done)


def positive_side(mesh: Mesh, axis: int, tolerance: float) -> Mesh:
    """Return the part of a mesh where coordinate ``axis`` is positive, cut exactly at 0."""
    points = mesh.points.copy()
    points[np.abs(points[:, axis]) < tolerance, axis] = 0
    ends, sides = edges_of(mesh.triangles)
    crossing = points[ends, axis].prod(axis=1) < 0
    a, b = points[ends[crossing].T]
    cuts = a + (b - a) * (a[:, axis] / (a[:, axis] - b[:, axis]))[:, None]
    cuts[:, axis] = 0
    middles = np.where(crossing, len(points) + np.cumsum(crossing) - 1, -1)[sides]
    points = np.vstack([points, cuts])
    triangles = bisected(points, mesh.triangles, middles)
    return Mesh(points, triangles).part(points[triangles, axis].max(axis=1) > 0)
