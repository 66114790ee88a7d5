"""This module finds whether hulls run into one another, and how near they come."""

from collections.abc import Sequence

import numpy as np
from scipy.spatial import KDTree

from weakscat.bem import encloses
from weakscat.common.arrays import Floats
from weakscat.common.loops import least_node_distance, points_at_pose
from weakscat.dynamics import BodyState
from weakscat.hulls import Hull, Mesh, mean_normals
from weakscat.hulls.mesh import norms


class Contacts:
    """Contacts tests pairs of hulls against each other, on coarse meshes of its own.

    Neighbours are meant to touch. They have no gap, and collide only if one goes deep in the other.
    Each hull has a box on its own axes, and a sphere round that, by which most pairs are ruled out.
    """

    def __init__(self, hulls: Sequence[Hull]) -> None:
        several = hulls if len(hulls) > 1 else []
        self._meshes = [hull.mesh(np.sqrt(hull.area / 400)) for hull in several]
        self._trees = [KDTree(mesh.points) for mesh in self._meshes]
        self._normals = [mean_normals(mesh) for mesh in self._meshes]
        self._neighbours = {(i, n.number): n for i, h in enumerate(several) for n in h.neighbours}
        self._apart = ~np.eye(len(several), dtype=bool)
        for pair in self._neighbours:
            self._apart[pair] = False
        self._boxes = [(mesh.points.min(axis=0), mesh.points.max(axis=0)) for mesh in self._meshes]
        self._centres = [(low + high) / 2 for low, high in self._boxes]
        radii = np.array([(1 + 1e-9) * norms(high - low) / 2 for low, high in self._boxes])
        self._reaches = radii[:, None] + radii

    def touching(self, states: Sequence[BodyState]) -> tuple[str, str] | None:
        """Return the names of two bodies such that a node of one lies in the other, if any."""
        for i, j in self._close_pairs(states):
            points, other = _seen_from(states[j], self._meshes[i], states[i]), self._meshes[j]
            low, high = self._boxes[j]
            suspects = points[((points >= low) & (points <= high)).all(axis=1)]
            if not len(suspects):
                continue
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
        for i, j in self._close_pairs(states):
            if not self._apart[i, j]:
                continue
            mesh, other = self._meshes[i], self._meshes[j]
            points = _seen_from(states[j], mesh, states[i])
            ends = points[mesh.triangles], points[np.roll(mesh.triangles, 1, axis=1)]
            start, end = (corners.reshape(-1, 3) for corners in ends)
            low, high = self._boxes[j]
            boxed = (np.maximum(start, end) >= low) & (np.minimum(start, end) <= high)
            suspects = boxed.all(axis=1)
            if suspects.any() and _enters(start[suspects], end[suspects], other):
                return states[i].name, states[j].name
        return None

    def gaps(self, states: Sequence[BodyState], within: float = np.inf) -> Floats:
        """Return the distance (B,) from each hull to any other ``within`` reach, by their nodes."""
        if not self._apart.any():
            return np.full(len(states), np.inf)
        offsets = self._offsets(states)
        distances = norms(offsets)
        # Two hulls' gap differs from the distance of their spheres' centres by less than the radii.
        least = np.where(self._apart, distances - self._reaches, np.inf)
        most = np.min(distances + self._reaches, axis=1, where=self._apart, initial=within)
        may_be_nearest = least < most[:, None]
        gaps = [np.inf] * len(states)
        nodes: dict[int, Floats] = {}  # on world axes
        for i, j in np.argwhere(np.triu(may_be_nearest | may_be_nearest.T)).tolist():
            for k in {i, j}.difference(nodes):
                nodes[k] = points_at_pose(
                    self._meshes[k].points, states[k].position, states[k].rotation
                )
            gap = least_node_distance(nodes[i], nodes[j], offsets[i, j] / (distances[i, j] or 1))
            if gap < within:
                gaps[i], gaps[j] = min(gaps[i], gap), min(gaps[j], gap)
        return np.array(gaps)

    def _close_pairs(self, states: Sequence[BodyState]) -> list[tuple[int, int]]:
        """Return the pairs of hulls whose spheres overlap, each both ways round."""
        if not self._meshes:
            return []
        first, second = np.nonzero(norms(self._offsets(states)) <= self._reaches)
        return [(i, j) for i, j in zip(first.tolist(), second.tolist(), strict=True) if i != j]

    def _offsets(self, states: Sequence[BodyState]) -> Floats:
        """Return the vectors (B, B, 3) from the centre of each sphere to those of the others."""
        centres = np.array(
            [
                state.position + state.rotation.dot(centre)
                for state, centre in zip(states, self._centres, strict=True)
            ]
        )
        return centres - centres[:, None]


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
