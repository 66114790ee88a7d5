"""Flat panels on the wetted hulls at rest, with lids on their waterplanes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from weakscat.arrays import Floats, Indices
from weakscat.hulls import Hull, Mesh, graded
from weakscat.hulls.hydrostatics import clip_at_surface

LID = -1
LEVELS = 2
"""Of grading towards sharp edges."""


class Panels(NamedTuple):
    """Triangles, with normals into the water, or downwards on a lid."""

    corners: Floats  # (n, 3, 3)
    owners: Indices  # (n,) the number of the body, or LID
    cells: list[float]  # the length of the sides on each hull

    @classmethod
    def on(cls, hulls: Sequence[Hull], count: float) -> "Panels":
        """About ``count`` to a hull, before its edges are graded."""
        pieces, owners, cells = [], [], []
        for index, hull in enumerate(hulls):
            area = hull.wetted_area(hull.pivot, np.eye(3))
            cells.append(float(np.sqrt(area / count / (np.sqrt(3) / 4))))
            wetted = _wetted(graded(hull.mesh(cells[-1]), LEVELS), hull.pivot, cells[-1])
            lid = _lid(wetted, 1.5 * cells[-1])
            pieces += [wetted, lid]
            owners += [index] * len(wetted) + [LID] * len(lid)
        return cls(np.vstack(pieces), np.array(owners), cells)

    @property
    def centres(self) -> Floats:
        return self.corners.mean(axis=1)

    @property
    def mesh(self) -> Mesh:
        return _loose(self.corners)

    def images(self) -> Indices:
        """(1, 2 or 4; n over that) a share of the panels, then its images in the mirror planes."""
        centres = self.centres
        offsets = centres - _middle(self.corners)
        tree, images, near = KDTree(offsets), np.arange(len(centres))[None], 1e-6 * min(self.cells)
        for axis in (0, 1):
            distances, twins = tree.query(offsets * np.where(np.arange(3) == axis, -1, 1))
            if distances.max() < near < np.abs(offsets[:, axis]).min():
                images = images[:, offsets[images[0], axis] > 0]
                images = np.vstack([images, twins[images]])
        return images


def _loose(corners: Floats) -> Mesh:
    return Mesh(corners.reshape(-1, 3), np.arange(3 * len(corners)).reshape(-1, 3))


def _middle(corners: Floats) -> Floats:
    return (corners.min(axis=(0, 1)) + corners.max(axis=(0, 1))) / 2


def _wetted(mesh: Mesh, pivot: Floats, cell: float) -> Floats:
    points = mesh.points + pivot
    points[np.abs(points[:, 2]) < 0.01 * cell, 2] = 0  # or the cut would leave slivers
    corners = points[mesh.triangles]
    # Starting each from a corner that its mirror image would choose too, both are cut alike.
    keys = (np.abs(corners - _middle(corners)) @ [1, np.e, np.pi]).argsort(axis=1)
    flipped = (keys[:, 1] - keys[:, 0]) % 3 == 2
    corners = np.take_along_axis(corners, keys[..., None], axis=1)
    cut = np.vstack([clip_at_surface(corners[~flipped]), clip_at_surface(corners[flipped])[:, ::-1]])
    return cut[_loose(cut).areas > 1e-7 * cell**2]


def _lid(wetted: Floats, cell: float) -> Floats:
    """The squares of a lattice that lie well inside the waterline, each as two triangles."""
    sides = np.stack([wetted, np.roll(wetted, -1, axis=1)], axis=2).reshape(-1, 2, 3)
    waterline = sides[np.all(np.abs(sides[..., 2]) < 1e-9 * cell, axis=1)]
    if not len(waterline):
        return np.zeros((0, 3, 3))
    middle = _middle(waterline)
    reach = 0.96 * (waterline.max(axis=(0, 1)) - middle)[:2]
    counts = np.maximum(np.ceil(reach / cell), 3).astype(int)
    lattice = np.indices(counts).reshape(2, -1).T[:, None] + [[0, 0], [0, 1], [1, 1], [1, 0]]
    squares = np.vstack(
        [
            (lattice * reach / counts * [x, y])[:, [0, 1, 2, 3] if x == y else [0, 3, 2, 1]]
            for x in (1, -1)
            for y in (1, -1)
        ]
    )
    ends = (waterline - middle) @ [1, 1j, 0]
    inside = []
    for square in squares @ [1, 1j]:
        probes = square + 0.02 * (square - square.mean()) * np.exp(1e-9j)
        turns = np.angle((ends[:, 1] - probes[:, None]) / (ends[:, 0] - probes[:, None]))
        inside.append(np.all(np.abs(turns.sum(axis=1)) > np.pi))
    flat = squares[inside][:, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3, 2) + middle[:2]
    return np.pad(flat, [(0, 0), (0, 0), (0, 1)])
