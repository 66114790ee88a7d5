"""This module carries displacements from the points of a file to the nodes of a hull."""

import numpy as np
from scipy.spatial import KDTree

from weakscat.common.arrays import Floats
from weakscat.hulls.mesh import Mesh
from weakscat.hulls.point_data.cloud import Cloud, without_repeats
from weakscat.hulls.point_data.coverage import check_placing, fills, refusal, uncovered
from weakscat.hulls.point_data.faces import Face, cell_of, faces_of
from weakscat.hulls.point_data.splines import NEIGHBOURS, evening_map, interpolate

MOST_USED = 60_000
"""Of a file with more points than this, only the few nearest to each node of the hull are used."""


def on_surface(cloud: Cloud, surface: Mesh) -> Floats:
    """Return the displacements (n, 3) at the nodes of a closed surface, or raise BadHull.

    The points may lie on the hull, midway through a thin one, or all through a volume round it.
    """
    check_placing(cloud.points, surface)
    cloud = without_repeats(cloud)
    near = _nearest(cloud, surface, 6) if len(cloud.points) > MOST_USED else cloud
    faces = faces_of(surface, near.points)
    gaps = uncovered(surface, near, faces)
    if (gaps.any() or _are_off(near, faces, surface)) and fills(cloud, surface, faces):
        near = _nearest(cloud, surface, NEIGHBOURS)
        return interpolate(near.points, near.values, surface.points)
    if gaps.any():
        raise refusal(cloud.points, surface, gaps)

    used = near.part(np.unique(np.concatenate([face.sources for face in faces])))
    middle, slope = used.points.mean(axis=0), _slope(used)
    rest = near.values - (near.points - middle) @ slope
    return (surface.points - middle) @ slope + _by_faces(surface, faces, rest)


def _slope(cloud: Cloud) -> Floats:
    """Return the gradient (3, 3) of a field that is nearly linear, and zero for any other.

    With this taken out, a rigid motion is exact even where the file's facets are not the hull's.
    """
    arms, values = (each - each.mean(axis=0) for each in (cloud.points, cloud.values))
    slope = np.linalg.lstsq(arms, values, rcond=1e-5)[0]
    return slope * (np.abs(values - arms @ slope).max() < 0.05 * np.abs(values).max())


def _nearest(cloud: Cloud, surface: Mesh, count: int) -> Cloud:
    """Return the part of a cloud that is among the ``count`` nearest to some node."""
    return cloud.part(np.unique(cloud.tree().query(surface.points, count, eps=0.2)[1]))


def _are_off(cloud: Cloud, faces: list[Face], surface: Mesh) -> bool:
    """Return whether most of the points on the faces are only near them."""
    offsets = np.vstack([cloud.points[face.sources] - face.feet for face in faces])
    return bool(np.median(np.linalg.norm(offsets, axis=1)) > 0.03 * cell_of(surface))


def _by_faces(surface: Mesh, faces: list[Face], values: Floats) -> Floats:
    """Interpolate each face from its own points. Where faces meet, the nearer points count most.

    A face with few points, such as the rim of a plate, comes last, and also takes the values that
    its neighbours found on its edges.
    """
    nodes, cell = surface.points, cell_of(surface)
    to_any = KDTree(np.vstack([face.feet for face in faces])).query(nodes)[0]
    to_own = [KDTree(face.feet).query(nodes[face.nodes])[0] for face in faces]
    wants = [
        own.mean() / (to_any[face.nodes].mean() + 0.1 * cell) + 12 / (len(face.feet) + 1)
        for face, own in zip(faces, to_own, strict=True)
    ]
    sums, weights = np.zeros_like(nodes), np.zeros(len(nodes))
    for index in np.argsort(wants):
        face, targets = faces[index], nodes[faces[index].nodes]
        points, known = face.feet, values[face.sources]
        if wants[index] > 1.5:
            borrowed = face.nodes[(weights[face.nodes] > 0) & (to_own[index] > 0.5 * cell)]
            if not len(borrowed) and not len(points):
                done = np.flatnonzero(weights)
                borrowed = np.unique(done[KDTree(nodes[done]).query(targets)[1]])
            points = np.vstack([points, nodes[borrowed]])
            known = np.vstack([known, sums[borrowed] / weights[borrowed, None]])
        even = evening_map(points, targets)
        weight = (0.1 + np.minimum(to_own[index] / cell, 1e3)) ** -4
        sums[face.nodes] += weight[:, None] * interpolate(points @ even, known, targets @ even)
        weights[face.nodes] += weight
    return sums / weights[:, None]
