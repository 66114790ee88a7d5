"""The far field of a large boundary is compressed, so that its cost grows as n log n.

The nodes are sorted into a tree of *clusters*. A cluster feels the layers that are far from it only
at its proxies (see `proxies`). It hands their potential down, by interpolation, to the proxies of
its two halves, which add the layers that are far from them alone. The leaves hand theirs to their
nodes, which feel directly only the layers that are left. This is a tree code of the
cluster-particle kind. It needs nothing of the sources, so it serves images and all hulls alike.

The tree is made once for each set of meshes. Its boxes move with their nodes, so the matrices
still change smoothly in time, as the geometry rate needs.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from weakscat.bem.blocks import Group
from weakscat.bem.boundary import Boundary
from weakscat.bem.influence import first_half
from weakscat.bem.operators import Kernel, TiledMatrix, length
from weakscat.bem.proxies import GAP, Proxies, distances_from_box, proxies_in, rounded_up
from weakscat.common.arrays import Floats, Indices
from weakscat.common.loops import fill_proxy_weights

LEAF_NODES = 112
"""A leaf has at most this many nodes."""
PADDING = 0.1
"""A box is widened by this share of its longest half side, for the waves and the mesh's strain."""


class Leaf(NamedTuple):
    """A Leaf is a run of nodes of one part, which lie close together."""

    rows: slice
    part: int


class Cluster(NamedTuple):
    """A Cluster is a box of nodes that has proxies."""

    rows: slice  # of its proxies, which are numbered on from the nodes
    nodes: Indices
    shift: Floats  # (3,) from the mean of those nodes to the centre of the box
    scale: float  # its longest half side
    proxies: Proxies
    depth: int  # the number of clusters above it
    heirs: list[slice]  # the rows to which it hands its potential


class FarField:
    """A FarField says which targets feel which layers: all feel all, unless ``is_compressed``."""

    def __init__(self, boundary: Boundary, is_compressed: bool) -> None:
        self.groups: list[Group] = []
        self.clusters: list[Cluster] = []
        self._boundary, self.size = boundary, boundary.size
        counts = [len(points) for points in boundary.points]
        if not is_compressed:
            every_node = dict(enumerate(map(np.arange, counts)))
            self.groups = [Group(rows, i, every_node) for i, rows in enumerate(boundary.rows)]
            return
        self._sources = np.concatenate(boundary.points)
        self._parts = np.repeat(np.arange(len(counts)), counts)
        self._numbers = np.concatenate([np.arange(count) for count in counts])
        self._radii = np.concatenate(
            [
                _hat_radii(points, part.panels.triangles)
                for points, part in zip(boundary.points, boundary.parts, strict=True)
            ]
        )
        leaves = [
            Leaf(run, part)
            for part, rows in enumerate(boundary.rows)
            for run in compact_runs(rows, LEAF_NODES)
        ]
        self._descend(leaves, np.arange(len(self._sources)), above=None)

    def _descend(self, leaves: Sequence[Leaf], left: Indices, above: Cluster | None) -> None:
        """Let these leaves feel the sources that are ``left``, and what comes from ``above``."""
        nodes = np.concatenate([np.arange(leaf.rows.start, leaf.rows.stop) for leaf in leaves])
        points = self._boundary.targets[nodes]
        low, high = points.min(axis=0), points.max(axis=0)
        centre, half_sides = (low + high) / 2, (high - low) / 2
        if len(nodes) > LEAF_NODES / 2:
            half_sides = rounded_up(half_sides + PADDING * half_sides.max())
            scale, proxies = half_sides.max(), proxies_in(half_sides)
            gaps = distances_from_box(self._sources[left] - centre, half_sides) - self._radii[left]
            # A condensed hull does not act on its own nodes as it does on others.
            own = [leaf.part for leaf in leaves if self._boundary.parts[leaf.part].panels.is_whole]
            is_far = (gaps > GAP * scale) & ~np.isin(self._parts[left], own)
            count = len(proxies.points)
            if is_far.sum() * (len(nodes) - count) > count * (len(nodes) + count):
                rows, self.size = slice(self.size, self.size + count), self.size + count
                self._let_feel(rows, None, left[is_far], above)
                shift, depth = centre - points.mean(axis=0), above.depth + 1 if above else 0
                above, left = Cluster(rows, nodes, shift, scale, proxies, depth, []), left[~is_far]
                self.clusters.append(above)
        if len(leaves) == 1:
            self._let_feel(leaves[0].rows, leaves[0].part, left, above)
            return
        for half in self._halves(leaves):
            self._descend(half, left, above)

    def _halves(self, leaves: Sequence[Leaf]) -> Iterator[list[Leaf]]:
        centres = np.array([self._boundary.targets[leaf.rows].mean(axis=0) for leaf in leaves])
        along = centres[:, np.argmax(np.ptp(centres, axis=0))]
        order = np.argsort(along, kind="stable")
        count = np.clip(np.sum(along < (along.min() + along.max()) / 2), 1, len(leaves) - 1)
        for some in np.split(order, [count]):
            yield [leaves[number] for number in some]

    def _let_feel(
        self, rows: slice, owner: int | None, sources: Indices, above: Cluster | None
    ) -> None:
        parts, firsts = np.unique(self._parts[sources], return_index=True)
        nodes = np.split(self._numbers[sources], firsts)[1:]
        self.groups.append(Group(rows, owner, dict(zip(parts.tolist(), nodes, strict=True))))
        if above:
            above.heirs.append(rows)


class Interpolation:
    """An Interpolation holds the weights that hand a far field down, on one geometry."""

    def __init__(self, far_field: FarField, kernel: Kernel) -> None:
        self._clusters = far_field.clusters
        self.proxy_count = sum(length(cluster.rows) for cluster in self._clusters)
        self._weights = [
            (cluster, rows, TiledMatrix(length(rows), length(cluster.rows), kernel))
            for cluster in self._clusters
            for rows in cluster.heirs
        ]
        levels = defaultdict(list)
        for cluster, rows, weights in self._weights:
            levels[cluster.depth].append((weights, cluster.rows, rows))
        self.levels = [levels[depth] for depth in sorted(levels)]
        """Each level lists its weights, with the rows that they take from and give to."""

    def follow(self, nodes: Floats) -> Floats:
        """Move the boxes with the nodes (n, 3), and return those nodes and then the proxies."""
        if not self._clusters:
            return nodes
        targets, centres = np.concatenate([nodes, np.empty((self.proxy_count, 3))]), {}
        for rows, own, shift, scale, proxies, _, _ in self._clusters:
            centres[rows] = nodes[own].mean(axis=0) + shift
            targets[rows] = centres[rows] + scale * proxies.points
        for cluster, rows, weights in self._weights:
            places = (targets[rows] - centres[cluster.rows]) / cluster.scale
            fill_proxy_weights(places, *cluster.proxies[1:], weights.tiles)
        return targets


def compact_runs(rows: slice, most: int) -> Iterator[slice]:
    """Yield the runs, of at most this many nodes, that `compact_order` put close together."""
    if length(rows) > most:
        middle = rows.start + first_half(length(rows))
        yield from compact_runs(slice(rows.start, middle), most)
        yield from compact_runs(slice(middle, rows.stop), most)
    elif length(rows):
        yield rows


def _hat_radii(points: Floats, triangles: Indices) -> Floats:
    """Return how far a hat function reaches in effect, which is half of its longest side."""
    corners, radii = points[triangles], np.zeros(len(points))
    sides = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2)
    np.maximum.at(radii, triangles, sides.max(axis=1, keepdims=True) / 2)
    return radii
