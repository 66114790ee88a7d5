"""This module makes half and quarter hulls whole, as their symmetry flags say."""

import numpy as np

from weakscat.hulls.faults import BadHull
from weakscat.hulls.mesh import Mesh

ON_PLANE = 1e-4
"""A vertex within this share of the hull's size of a plane of symmetry lies on it."""


def expanded(mesh: Mesh, mirrors: tuple[int, ...], notes: list[str]) -> Mesh:
    """Return the mesh joined to its reflection in each coordinate of ``mirrors``.

    The mesh is on the file's own axes.
    """
    for axis in mirrors:
        points, plane = mesh.points.copy(), f"{'xy'[axis]} = 0"
        size = np.linalg.norm(np.ptp(points, axis=0))
        points[np.abs(points[:, axis]) < ON_PLANE * size, axis] = 0
        if min(-points[:, axis].min(), points[:, axis].max()) > 10 * ON_PLANE * size:
            raise BadHull(
                f"has a symmetry flag for {plane}, but panels on both sides of that plane. Clear "
                "the flag, or keep one half."
            )
        mesh = Mesh(points, mesh.triangles).with_mirror_image(axis)
        notes.append(f"mirrored the panels in {plane}, as the symmetry flag says")
    return mesh
