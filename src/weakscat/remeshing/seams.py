"""This module takes off a hull's mesh what the seabed or another hull covers.

What is left ends in a *seam*. Two hulls that touch each have their own, with unlike nodes, and both
are moved to the middle of the gap so that no water passes between them.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from weakscat.bem import Pose
from weakscat.common.arrays import Floats, Indices
from weakscat.hulls import Hull, Mesh, Neighbour, classify_edges, edges_of, split_edges
from weakscat.hulls.mesh import norms
from weakscat.remeshing.cutting import cut

LONGEST_EDGE = 5.0
"""Where it meets another hull, a mesh's edges are split until they are this many reaches long."""


class Cover(NamedTuple):
    """A Cover is the seabed or another hull. It makes a hull dry within ``reach`` (m) of it."""

    nearest: Callable[[Floats], Floats]  # its points that are nearest to some, on the hull's axes
    reach: float
    is_seabed: bool = False

    @classmethod
    def of_seabed(cls, hull: Hull, depth: float) -> Cover:
        """Return the seabed under a hull that stands on it."""
        level = np.array([0, 0, -depth - hull.pivot[2]])
        return cls(lambda points: points * [1, 1, 0] + level, hull.base_tolerance, is_seabed=True)

    @classmethod
    def of_hull(cls, neighbour: Neighbour, its_pose: Pose, pose: Pose) -> Cover:
        """Return a neighbour as a hull at ``pose`` sees it."""

        def nearest(points: Floats) -> Floats:
            found = neighbour.hull.coarse_skin.project(its_pose.seen(pose.place(points)))
            return pose.seen(its_pose.place(found))

        return cls(nearest, neighbour.reach)

    def dryness(self, points: Floats) -> Floats:
        """Return a level (n,) that is positive at the points that it covers."""
        return self.reach - norms(self.nearest(points) - points)


def uncovered(
    mesh: Mesh, hull: Hull, covers: Sequence[Cover], planes: Mapping[int, float]
) -> tuple[Mesh, list[Floats]]:
    """Return what is left of a mesh on body axes, and the points of its seam on each cover.

    Nodes stay on the ``planes`` of symmetry, each given by its axis and its place along that.
    """
    seams: list[Floats] = []
    for cover in covers:
        mesh = mesh if cover.is_seabed else _refined(_refined(mesh, cover), cover)
        on_planes = _on_planes(mesh, planes)
        rails = [
            *on_planes,
            *(np.isin(np.arange(len(mesh.points)), nodes_at(mesh, s)) for s in seams),
        ]
        mesh = cut(mesh, cover.dryness(mesh.points), rails=rails, level_at=cover.dryness)
        if not len(mesh.triangles):
            break
        edges, on_planes = classify_edges(mesh), _on_planes(mesh, planes)
        is_seam = edges.open & ~np.any([on[edges.ends].all(axis=1) for on in on_planes], axis=0)
        dryness, on_border = cover.dryness(mesh.points), np.zeros(len(mesh.points), dtype=bool)
        on_border[edges.ends[is_seam]] = True
        seam = np.flatnonzero(on_border & (dryness > -2 * cover.reach))
        if len(seam):
            mesh.points[seam] = _sealed(mesh.points[seam], hull, cover)
        for (axis, place), on in zip(planes.items(), on_planes, strict=True):
            mesh.points[on, axis] = place
        seams.append(mesh.points[seam])
    return mesh, seams


def nodes_at(mesh: Mesh, points: Floats) -> Indices:
    """Return the nodes of a mesh that lie exactly at any of these points."""
    wanted = {point.tobytes() for point in points}
    return np.flatnonzero([point.tobytes() in wanted for point in mesh.points])


def _on_planes(mesh: Mesh, planes: Mapping[int, float]) -> list[np.ndarray]:
    near = 1e-8 * np.ptp(mesh.points)
    return [np.abs(mesh.points[:, axis] - place) < near for axis, place in planes.items()]


def _refined(mesh: Mesh, cover: Cover) -> Mesh:
    """Return the mesh with the long edges halved that run into the cover, or right across it."""
    ends, sides = edges_of(mesh.triangles)
    starts, stops = mesh.points[ends.T]
    is_dry = cover.dryness(mesh.points)[ends] > 0
    chosen = (norms(stops - starts) > LONGEST_EDGE * cover.reach) & ~is_dry.all(axis=1)
    if chosen.any():
        chosen[chosen] = is_dry[chosen].any(axis=1) | (
            cover.dryness((starts + stops)[chosen] / 2) > 0
        )
    return split_edges(mesh, ends, sides, chosen) if chosen.any() else mesh


def _sealed(points: Floats, hull: Hull, cover: Cover) -> Floats:
    """Return a seam's points, which are a reach from the cover, moved up to it."""
    if cover.is_seabed:
        return cover.nearest(points)
    own = hull.coarse_skin.project(cover.nearest(points))
    return (own + cover.nearest(own)) / 2
