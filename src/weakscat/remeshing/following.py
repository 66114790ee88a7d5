"""The free surface's nodes follow its control points, each as far as it is near to them.

The control points are the submerged bodies, then the nodes of the waterlines. In a farm, a node
follows a far waterline only as a whole, so the cost is not that of nodes times control points.
"""

from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import cdist

from weakscat.common.arrays import Floats, Indices
from weakscat.common.loops import add_control_moves
from weakscat.remeshing.layout import Layout
from weakscat.remeshing.waterlines import Waterlines

NEAREST_WATERLINES, NEAR_RADII = 2, 3.0
"""A node follows each point of this many waterlines, and of any within this many of its radii."""


class _Block(NamedTuple):
    """These k nodes take shares of the moves, in x and in y, of c control points."""

    nodes: Indices  # (k,)
    shares: Floats  # (2, c, k)
    controls: slice


class Following:
    """A Following spreads the moves of a layout's control points to nodes at ``points`` (n, 2).

    The rim stays still.
    """

    def __init__(self, layout: Layout, points: Floats) -> None:
        self._count, cell, sizes = len(points), min(layout.sizes.surface_cells), layout.sizes
        lines = [line for line in layout.each_waterline if len(line.points)]
        firsts = np.cumsum([len(layout.submerged), *(len(line.points) for line in lines)]).tolist()
        everywhere = np.arange(len(points))
        nearness = (layout.from_hulls(points)[layout.submerged] + cell) ** -2
        blocks = [_Block(everywhere, np.array([nearness, nearness]), slice(firsts[0]))]

        # The mean move of each waterline comes after the control points' own.
        means, far = np.zeros((len(lines), firsts[-1])), np.zeros((2, len(lines), len(points)))
        for k, is_near in enumerate(_near_waterlines(lines, points)):
            own, nearness = slice(*firsts[k : k + 2]), _nearness(lines[k], points, cell, layout)
            blocks.append(_Block(np.flatnonzero(is_near), nearness.compress(is_near, axis=2), own))
            means[k, own] = lines[k].shares / lines[k].shares.sum()
            far[:, k] = nearness.sum(axis=1) * ~is_near
        self._means = means if far.any() else None
        if far.any():
            blocks.append(_Block(everywhere, far, slice(firsts[-1], None)))

        total = np.zeros(len(points))
        for nodes, shares, _ in blocks:
            total[nodes] += shares[0].sum(axis=0)
        outwards = layout.outwards(points) / (sizes.margin + sizes.beach_width)
        scale = np.cos(np.pi / 2 * np.minimum(outwards, 1)) ** 2 / total
        self._blocks = [
            _Block(nodes, shares * scale[nodes], own)
            for nodes, shares, own in blocks
            if shares.size
        ]

    def __call__(self, controls: Floats) -> Floats:
        """Return the nodes' displacements or velocities (2, n), from the control points' (c, 2)."""
        if self._means is not None:
            controls = np.vstack([controls, self._means @ controls])
        moves = np.zeros((2, self._count))
        for nodes, shares, own in self._blocks:
            add_control_moves(moves, nodes, shares, controls[own])
        return moves


def _near_waterlines(lines: list[Waterlines], points: Floats) -> np.ndarray:
    """Return, for each waterline, which of the points follow its nodes one by one."""
    if len(lines) <= NEAREST_WATERLINES:
        return np.ones((len(lines), len(points)), dtype=bool)
    centres = np.array([line.points.mean(axis=0) for line in lines])
    radii = np.array([[cdist([centres[k]], line.points).max()] for k, line in enumerate(lines)])
    gaps = cdist(centres, points) - radii
    last = np.partition(gaps, NEAREST_WATERLINES - 1, axis=0)[NEAREST_WATERLINES - 1]
    return (gaps <= last) | (gaps < (NEAR_RADII - 1) * radii)


def _nearness(line: Waterlines, points: Floats, cell: float, layout: Layout) -> Floats:
    """Return the weights (2, w, n) of a waterline's nodes, for their moves in x and in y.

    Summed along the waterline, they fall as the distance squared, like a submerged body's.
    """

    def weights(side: int) -> Floats:
        distances = cdist(line.points * [1, side], points) + 1e-9 * cell
        return line.shares[:, None] / 2 / (distances * distances * distances)

    direct, mirrored = weights(1), weights(-1) if layout.symmetric else 0.0
    return np.array([direct + mirrored, direct - mirrored])
