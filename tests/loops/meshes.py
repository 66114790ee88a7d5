"""These small meshes have exact answers."""

import numpy as np
from scipy.spatial import ConvexHull


def convex(points):
    """Return the triangles of the points' convex hull, with normals that point outwards."""
    hull = ConvexHull(points)
    triangles = hull.simplices.astype(np.int64)
    inwards = np.sum(area_vectors(points, triangles) * hull.equations[:, :3], axis=1) < 0
    return np.where(inwards[:, None], triangles[:, ::-1], triangles)


def area_vectors(points, triangles):
    a, b, c = points[triangles.T]
    return np.cross(b - a, c - a) / 2


def ball(count=150):
    """Return a mesh of the unit sphere, on a Fibonacci spiral."""
    z, turn = 1 - (2 * np.arange(count) + 1) / count, np.pi * (3 - np.sqrt(5)) * np.arange(count)
    points = np.column_stack(
        [np.sqrt(1 - z**2) * np.cos(turn), np.sqrt(1 - z**2) * np.sin(turn), z]
    )
    return points, convex(points)


CUBE = 2.0 * np.indices((2, 2, 2)).reshape(3, -1).T - 1
CUBE_TRIANGLES = convex(CUBE)
