"""This module finds whether hulls run into one another, and how near they come."""

from collections.abc import Sequence
from itertools import permutations

import numpy as np
from scipy.spatial import KDTree

from weakscat.bem import encloses
from weakscat.common.arrays import Floats
from weakscat.dynamics import BodyState
from weakscat.hulls import Hull, Mesh, mean_normals
from weakscat.hulls.mesh import norms


class Contacts:
    """Contacts tests pairs of hulls against each other, on coarse meshes of its own.

    Neighbours are meant to touch. They have no gap, and collide only if one goes deep in the other.
    """

    def __init__(self, hulls: Sequence[Hull]) -> None:
        several = hulls if len(hulls) > 1 else []
        self._meshes = [hull.mesh(np.sqrt(hull.area / 400)) for hull in several]
        self._trees = [KDTree(mesh.points) for mesh in self._meshes]
        self._normals = [mean_normals(mesh) for mesh in self._meshes]
        self._neighbours = {(i, n.number): n for i, h in enumerate(several) for n in h.neighbours}
        self._pairs = list(permutations(range(len(several)), 2))
        self._apart = [pair for pair in self._pairs if pair not in self._neighbours]

    def touching(self, states: Sequence[BodyState]) -> tuple[str, str] | None:
        """Return the names of two bodies such that a node of one lies in the other, if any."""
        for i, j in self._pairs:
            points, other = _seen_from(states[j], self._meshes[i], states[i]), self._meshes[j]
            boxed = (points >= other.points.min(axis=0)) & (points <= other.points.max(axis=0))
            suspects = points[boxed.all(axis=1)]
            if neighbour := self._neighbours.get((i, j)):  # most of its nodes are plainly outside
                nearest = self._trees[j].query(suspects)[1]
                behind = np.sum(
                    (other.points[nearest] - suspects) * self._normals[j][nearest], axis=1
                )
                suspects = suspects[behind > neighbour.reach / 2]
            inside = suspects[encloses(other, suspects)] if len(suspects) else suspects
            if len(inside) and neighbour:
                depths = norms(neighbour.hull.coarse_skin.project(inside) - inside)
                inside = inside[depths > neighbour.reach]
            if len(inside):
                return states[i].name, states[j].name
        return None

    def crossing(self, states: Sequence[BodyState]) -> tuple[str, str] | None:
        """Return two such that an edge of one pierces the other, as when thin plates cross."""
        for i, j in self._apart:
            mesh, other = self._meshes[i], self._meshes[j]
            points = _seen_from(states[j], mesh, states[i])
            ends = points[mesh.triangles], points[np.roll(mesh.triangles, 1, axis=1)]
            start, end = (corners.reshape(-1, 3) for corners in ends)
            boxed = np.maximum(start, end) >= other.points.min(axis=0)
            boxed &= np.minimum(start, end) <= other.points.max(axis=0)
            suspects = boxed.all(axis=1)
            if suspects.any() and _enters(start[suspects], end[suspects], other):
                return states[i].name, states[j].name
        return None

    def gaps(self, states: Sequence[BodyState], within: float = np.inf) -> Floats:
        """Return the distance (B,) from each hull to any other ``within`` reach, by their nodes."""
        gaps = np.full(len(states), np.inf)
        for i, j in self._apart:
            points = _seen_from(states[j], self._meshes[i], states[i])
            distances, _ = self._trees[j].query(points, distance_upper_bound=within)
            gaps[i] = min(gaps[i], distances.min())
        return gaps


def _enters(start: Floats, end: Floats, mesh: Mesh) -> bool:
    """Return whether any of the segments (s, 3) passes inwards through a triangle of the mesh."""
    for corners, normal in zip(mesh.points[mesh.triangles], mesh.normals, strict=True):
        before, after = (start - corners[0]) @ normal, (end - corners[0]) @ normal
        if (through := (before > 0) & (after < 0)).any():
            share = before[through] / (before - after)[through]
            hits = start[through] + share[:, None] * (end - start)[through]
            inwards = np.cross(normal, np.roll(corners, -1, axis=0) - corners)
            if np.all(hits @ inwards.T >= np.sum(corners * inwards, axis=1), axis=1).any():
                return True
    return False


def _seen_from(observer: BodyState, mesh: Mesh, state: BodyState) -> Floats:
    """Return a hull's nodes on another body's axes."""
    return (state.position - observer.position + mesh.points @ state.rotation.T) @ observer.rotation
