"""The far field of a large boundary is compressed, so that its cost grows as n log n.

The nodes are sorted into a tree of *clusters*. A cluster feels the layers that are far from it only
at its proxies (see `proxies`). It hands their potential down, by interpolation, to the proxies of
its two halves, which add the layers that are far from them alone. The leaves hand theirs to their
nodes, which feel directly only the layers that are left. This is a tree code of the
cluster-particle kind. It needs nothing of the sources, so it serves images and all hulls alike.

The tree is made once for each set of meshes. Its boxes move with their nodes, so the matrices
still change smoothly in time, as the geometry rate needs. Once the hulls have moved too far for
it, the tree is *stale*, and the meshes are rebuilt.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from weakscat.bem.blocks import Group
from weakscat.bem.boundary import Boundary
from weakscat.bem.influence import compact_order
from weakscat.bem.operators import Kernel, TiledMatrix, length
from weakscat.bem.proxies import GAP, Proxies, distances_from_box, proxies_in, rounded_up
from weakscat.common.arrays import Floats, Indices
from weakscat.common.loops import distance_range, fill_proxy_weights

LEAF_NODES = 96
"""A leaf has at most this many nodes."""
PADDING = 0.1
"""A box is widened by this share of its longest half side, for the mesh's strain."""
MOST_ESCAPE, LEAST_GAP = 0.15, 0.75 * GAP
"""A tree is stale once a node is this far out of its box, or a far source this near to it.

Both are in the box's longest half side. There the error is a few times the tolerance.
"""


class Cluster(NamedTuple):
    """A Cluster is a box of nodes that has proxies."""

    rows: slice  # of its proxies, among the targets
    nodes: Indices
    sources: Indices  # that its proxies feel
    shift: Floats  # (3,) from the mean of its nodes to the centre of the box
    half_sides: Floats  # (3,)
    scale: float  # the longest of those
    proxies: Proxies
    depth: int  # the number of clusters above it
    heirs: list[slice]  # the rows to which it hands its potential

    def centre(self, nodes: Floats) -> Floats:
        """Return where the box is, given where all nodes are."""
        return nodes[self.nodes].mean(axis=0) + self.shift


class FarField:
    """A FarField says which targets feel which layers, to a relative ``tolerance``.

    Without one, all nodes feel all layers. With one, the targets are the nodes in another order,
    with the proxies among them. Their boxes leave room for them to rise and fall by ``heave`` (m).
    """

    def __init__(self, boundary: Boundary, tolerance: float | None, heave: float = 0.0) -> None:
        self.is_compressed = tolerance is not None
        self.groups: list[Group] = []
        self.clusters: list[Cluster] = []
        self.rows_of_nodes = np.arange(boundary.size)
        """This gives each node's place among the targets."""
        counts = [len(points) for points in boundary.points]
        if tolerance is None:
            every_node = dict(enumerate(map(np.arange, counts)))
            self.groups = [Group(rows, i, every_node) for i, rows in enumerate(boundary.rows)]
            return
        self._nodes, self._tolerance, parts = boundary.targets, tolerance, boundary.parts
        self._heave = heave
        condensed = [number if part.panels.is_whole else -1 for number, part in enumerate(parts)]
        self._owners = np.repeat(condensed, [part.size for part in parts])
        self._sources = np.concatenate(boundary.points)
        self._parts = np.repeat(np.arange(len(counts)), counts)
        self._numbers = np.concatenate([np.arange(count) for count in counts])
        each = zip(boundary.points, parts, strict=True)
        self._radii = np.concatenate([_hat_radii(at, part.panels.triangles) for at, part in each])
        self._descend(np.arange(boundary.size), np.arange(len(self._sources)), above=None)

    @property
    def size(self) -> int:
        """This is the number of targets."""
        return self.groups[-1].rows.stop if self.groups else 0

    def is_stale(self, boundary: Boundary) -> bool:
        """Return whether the boundary has moved too far from where the tree was made."""
        if not self.clusters:
            return False
        nodes, sources = boundary.targets, np.concatenate(boundary.points)
        for cluster in self.clusters:
            box = cluster.centre(nodes), cluster.half_sides
            _, escape = distance_range(nodes, cluster.nodes, *box)
            gap, _ = distance_range(sources, cluster.sources, *box)
            if escape > MOST_ESCAPE * cluster.scale or gap < LEAST_GAP * cluster.scale:
                return True
        return False

    def _descend(self, nodes: Indices, left: Indices, above: Cluster | None) -> None:
        """Let these nodes feel the sources that are ``left``, and what comes from ``above``."""
        points, owners = self._nodes[nodes], np.unique(self._owners[nodes])
        low, high = points.min(axis=0), points.max(axis=0)
        centre, half_sides = (low + high) / 2, (high - low) / 2
        if len(nodes) > LEAF_NODES / 2 and half_sides.any():
            margins = np.full(3, PADDING * half_sides.max())
            margins[2] = np.clip(self._heave, margins[2], half_sides.max() / 2)
            box = rounded_up(half_sides + margins)
            scale, proxies = float(box.max()), proxies_in(box, self._tolerance)
            gaps = distances_from_box(self._sources[left] - centre, box) - self._radii[left]
            # A condensed hull does not act on its own nodes as it does on others.
            is_far = (gaps > GAP * scale) & ~np.isin(self._parts[left], owners)
            count = len(proxies.points)
            if is_far.sum() * (len(nodes) - count) > count * (len(nodes) + count):
                rows = self._add_group(count, None, left[is_far], above)
                shift, depth = centre - points.mean(axis=0), above.depth + 1 if above else 0
                above = Cluster(rows, nodes, left[is_far], shift, box, scale, proxies, depth, [])
                left = left[~is_far]
                self.clusters.append(above)
        is_first = points[:, half_sides.argmax()] < centre[half_sides.argmax()]
        if len(nodes) > LEAF_NODES and is_first.any():
            self._descend(nodes[is_first], left, above)
            self._descend(nodes[~is_first], left, above)
            return
        for owner in owners.tolist():
            own = nodes[self._owners[nodes] == owner]
            rows = self._add_group(len(own), owner, left, above)
            self.rows_of_nodes[own[compact_order(self._nodes[own])]] = np.r_[rows]

    def _add_group(
        self, count: int, owner: int | None, sources: Indices, above: Cluster | None
    ) -> slice:
        """Add so many targets, which feel these sources directly, and return their rows."""
        rows = slice(self.size, self.size + count)
        parts, firsts = np.unique(self._parts[sources], return_index=True)
        nodes = np.split(self._numbers[sources], firsts)[1:]
        self.groups.append(Group(rows, owner, dict(zip(parts.tolist(), nodes, strict=True))))
        if above:
            above.heirs.append(rows)
        return rows


class Interpolation:
    """An Interpolation holds the weights that hand a far field down, on one geometry."""

    def __init__(self, far_field: FarField, kernel: Kernel) -> None:
        self._far_field, self._clusters = far_field, far_field.clusters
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
        """Move the boxes with the nodes (n, 3), and return all the targets."""
        if not self._far_field.is_compressed:
            return nodes
        targets, centres = np.empty((self._far_field.size, 3)), {}
        targets[self._far_field.rows_of_nodes] = nodes
        for cluster in self._clusters:
            centres[cluster.rows] = centre = cluster.centre(nodes)
            targets[cluster.rows] = centre + cluster.scale * cluster.proxies.points
        for cluster, rows, weights in self._weights:
            places = (targets[rows] - centres[cluster.rows]) / cluster.scale
            fill_proxy_weights(places, *cluster.proxies[1:], weights.tiles)
        return targets


def _hat_radii(points: Floats, triangles: Indices) -> Floats:
    """Return how far a hat function reaches in effect, which is half of its longest side."""
    corners, radii = points[triangles], np.zeros(len(points))
    sides = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2)
    np.maximum.at(radii, triangles, sides.max(axis=1, keepdims=True) / 2)
    return radii
