"""A subdomain is a part of the boundary that is small enough for its matrix to be inverted."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.spatial import KDTree

from weakscat.bem.blocks import Blocks, Group
from weakscat.bem.boundary import Boundary
from weakscat.bem.gmres import NoConvergence
from weakscat.bem.influence import compact_order, compact_runs
from weakscat.bem.layers import Layers, Panels
from weakscat.bem.operators import Kernel, as_dense, in_a_row, length, within
from weakscat.common.arrays import Floats, Indices

PATCH_NODES = 400
"""A subdomain answers for this many nodes of the free surface at most, or as many as its hull."""
OVERLAP = 3
"""It also holds this many rings of nodes around those."""


class Subdomain(NamedTuple):
    """A Subdomain holds some nodes of the free surface and some whole hulls.

    It answers for the unknowns of the ``owned`` rows, and the rest of it is overlap.
    """

    surface: Indices
    hulls: list[int]  # by their numbers among the boundary's parts
    owned: Indices

    def rows(self, boundary: Boundary) -> Indices:
        """Return its nodes among all, in the order of its matrix."""
        return np.r_[self.surface, *(boundary.rows[part] for part in self.hulls)]

    def dofs(self, boundary: Boundary) -> Indices:
        """Return its hulls' dofs among all."""
        return np.r_[0:0, *(boundary.dofs[part] for part in self.hulls)]

    def matrices(self, boundary: Boundary, kernel: Kernel) -> tuple[Floats, Floats]:
        """Return its own terms of the equation, in single precision: by unknown and by velocity."""
        parts, numbers = boundary.parts, [0, *self.hulls]
        patch, patch_nodes = _patch_about(parts[0].panels, self.surface)
        panels = {0: patch} | {i: parts[i].panels for i in self.hulls}
        felt = {i: np.arange(len(panels[i].columns)) for i in self.hulls}
        felt[0] = np.searchsorted(patch_nodes, self.surface)
        sizes = [len(self.surface), *(parts[i].size for i in self.hulls)]
        rows = dict(zip(numbers, in_a_row(sizes), strict=True))
        dofs = dict(
            zip(numbers, in_a_row([length(boundary.dofs[i]) for i in numbers]), strict=True)
        )
        floating = [i for i in self.hulls if not panels[i].is_whole]
        groups = [Group(rows[i], i, felt) for i in numbers]
        blocks = Blocks(panels, floating, groups, boundary.mirrors, kernel)
        points = [boundary.points[0][patch_nodes], *boundary.points[1:]]
        blocks.assemble(boundary.targets[self.rows(boundary)], points)

        by_unknown = np.zeros((sum(sizes),) * 2, dtype=np.float32)
        by_velocity = np.zeros((sum(sizes), dofs[numbers[-1]].stop), dtype=np.float32)
        for block in blocks.stored:
            if block.part == 0:
                by_unknown[block.rows, rows[0]] = block.single.dense()
        for i in self.hulls:
            for of, targets, terms in _terms_of(parts[i], rows[i], blocks, i):
                columns = (by_unknown, rows[i]) if of == "unknowns" else (by_velocity, dofs[i])
                columns[0][targets, columns[1]] += terms
        return by_unknown, by_velocity


def whole(boundary: Boundary) -> Subdomain:
    """Return the one subdomain that is the whole boundary."""
    hulls = list(range(1, len(boundary.parts)))
    return Subdomain(np.arange(boundary.parts[0].size), hulls, np.arange(boundary.size))


def overlapping(boundary: Boundary) -> Iterator[Subdomain]:
    """Yield a subdomain for each hull with the water nearest to it, and others for the rest.

    Each also holds any hull that is nearer to its own nodes than half of that hull's radius. A
    large hull would be inverted too often for that, so it answers for more of the water instead.
    """
    count, targets = boundary.parts[0].size, boundary.targets
    if not np.isfinite(targets).all():
        raise NoConvergence
    hulls = [i for i, part in enumerate(boundary.parts) if i and part.size]
    on_hulls = np.repeat(hulls, [boundary.parts[i].size for i in hulls]).astype(int)
    radii = np.zeros(len(boundary.parts))
    radii[hulls] = [np.linalg.norm(np.ptp(boundary.points[i], axis=0)) / 2 for i in hulls]
    triangles = boundary.parts[0].panels.triangles
    pairs = np.repeat(triangles, 3, axis=1).ravel(), np.tile(triangles, 3).ravel()
    neighbours = csr_array((np.ones(triangles.size * 3), pairs), shape=(count, count))

    def around(own: Indices, most_joining: float) -> Subdomain:
        surface = own[own < count]
        for _ in range(OVERLAP):
            surface = np.unique(neighbours[surface].indices).astype(int)
        reach = radii.max() / 2
        gaps = KDTree(targets[own]).query(targets[count:], distance_upper_bound=reach)[0]
        near = np.unique(on_hulls[gaps < radii[on_hulls] / 2]).tolist()
        return Subdomain(surface, [i for i in near if boundary.parts[i].size < most_joining], own)

    is_left = np.ones(count, dtype=bool)
    if hulls:
        distances, nearest = KDTree(targets[count:]).query(targets[:count])
        by_distance = np.argsort(distances, kind="stable")
        for i in hulls:
            most = max(PATCH_NODES, boundary.parts[i].size)
            beside = np.sort(by_distance[on_hulls[nearest[by_distance]] == i][:most])
            is_left[beside] = False
            yield around(np.r_[beside, boundary.rows[i]], np.inf)
    left = np.flatnonzero(is_left)
    left = left[compact_order(targets[left])]
    for run in compact_runs(slice(0, len(left)), PATCH_NODES):
        yield around(np.sort(left[run]), 2 * PATCH_NODES)


def _patch_about(panels: Panels, nodes: Indices) -> tuple[Panels, Indices]:
    """Return the panels that touch some nodes, numbered anew, and the old numbers of theirs."""
    touching = panels.triangles[np.isin(panels.triangles, nodes).any(axis=1)]
    used, triangles = np.unique(touching, return_inverse=True)
    return Panels(triangles, np.arange(len(used))), used


def _terms_of(
    hull: Layers, rows: slice, blocks: Blocks, part: int
) -> Iterator[tuple[str, slice, Floats]]:
    """Yield dense terms in a hull's unknowns or its velocities, with the rows that gain them."""
    for matrix, of, to, factor, first in hull.maps:
        if of == "potential":
            continue
        dense = factor * as_dense(matrix)
        dense = (dense @ hull.data_of_velocity if of == "data" else dense).astype(np.float32)
        if to == "equations":
            yield of, within(rows, slice(first, first + len(dense))), dense
            continue
        for block in blocks.stored:
            if block.part == part and (layer := block.single if to == "sources" else block.double):
                yield of, block.rows, layer.dense() @ (dense if to == "sources" else -dense)
