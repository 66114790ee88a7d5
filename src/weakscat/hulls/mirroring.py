"""This module tells whether a surface is its own mirror image, however its faces are divided."""

import numpy as np
from scipy.spatial import KDTree

from weakscat.hulls.bisection import positive_side
from weakscat.hulls.mesh import Mesh, norms
from weakscat.hulls.skin import Skin

MIRROR_TOLERANCE = 1e-3
"""A surface may miss its mirror image by this share of the hull's size.

That is more than the facets of a CAD export stray from the true surface.
"""
_SAMPLES = 8000


def mirrored_half(whole: Mesh, part: Mesh, axis: int, place: float) -> Mesh | None:
    """Return half of ``part`` if ``whole`` is symmetric about a plane, or else None.

    The plane is where coordinate ``axis`` equals ``place``. The half is moved to put it at 0.
    """
    if not is_mirrored(whole, axis, place):
        return None
    moved = Mesh(part.points - place * np.eye(3)[axis], part.triangles)
    half = positive_side(moved, axis, 1e-5 * float(np.ptp(part.points, axis=0).max()))
    # A thin plate beside the plane is also near its image, but its halves are not alike.
    return half if abs(2 * half.volume / moved.volume - 1) < 2 * MIRROR_TOLERANCE else None


def is_mirrored(mesh: Mesh, axis: int, place: float) -> bool:
    """Return whether a mesh is symmetric about the plane where coordinate ``axis`` is ``place``."""
    tolerance = MIRROR_TOLERANCE * np.linalg.norm(np.ptp(mesh.points, axis=0))
    if abs(mesh.points[:, axis].min() + mesh.points[:, axis].max() - 2 * place) > 2 * tolerance:
        return False
    # Points spread evenly over the triangles, by the additive sequence of the plastic number.
    counts = 1 + (_SAMPLES * mesh.areas / mesh.areas.sum()).astype(int)
    owners = np.repeat(np.arange(len(counts)), counts)
    shares = np.arange(1, len(owners) + 1)[:, None] * [0.7548776662, 0.5698402910] % 1
    shares = np.where(shares.sum(axis=1, keepdims=True) > 1, 1 - shares, shares)
    a, b, c = mesh.points[mesh.triangles[owners].T]
    samples = a + shares[:, :1] * (b - a) + shares[:, 1:] * (c - a)

    # Normals count towards nearness, or a search could start on the far side of a thin plate.
    facings = 30 * tolerance * mesh.normals
    tagged = np.hstack([samples, facings[owners]])
    corners, first = np.unique(mesh.triangles, return_index=True)
    images = np.vstack([tagged, np.hstack([mesh.points[corners], facings[first // 3]])])
    images[:, axis], images[:, 3 + axis] = 2 * place - images[:, axis], -images[:, 3 + axis]
    skin, tree = Skin(mesh), KDTree(tagged)
    for rank in (1, 4, 16):
        near = owners[tree.query(images, [rank], eps=1)[1][:, 0]]
        images = images[norms(skin.nearest(images[:, :3], near) - images[:, :3]) > tolerance]
    return not len(images)
