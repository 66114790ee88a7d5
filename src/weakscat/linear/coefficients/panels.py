"""This module lays flat panels on the wetted hulls at rest, and lids on their waterplanes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from weakscat.bem import Pose
from weakscat.common.arrays import Floats, Indices
from weakscat.hulls import Hull, Mesh, graded, grading, plate_nodes, sharpening, thin_nodes
from weakscat.hulls.hydrostatics import clip_at_surface
from weakscat.linear.coefficients.normals import rigid_normals
from weakscat.remeshing.seams import Cover, uncovered

LID = -1
LEVELS = 2
"""The panels are graded towards sharp edges in this many levels."""
GRADING_ALLOWANCE = 1.7
"""Grading may multiply the count of panels by this before the ungraded ones are made larger."""
BLUNTING = -0.5
"""Constant panels give a sharp edge too much energy, half as much as linear ones give too little.

At this share of `sharpening`, the added mass is the same at every level of grading.
"""
MOST_REACHES = 14
"""A longer cell than this many of a neighbour's reaches would cut across the faces in contact."""


class Panels(NamedTuple):
    """Panels holds triangles whose normals point into the water, or downwards on a lid.

    They come in ``shares`` runs of equal length: one, then its images in the mirror planes.
    """

    corners: Floats  # (n, 3, 3)
    owners: Indices  # (n,) the number of the body, or LID
    shares: int
    cell: float  # the longest of the hulls' typical sides
    wave_cell: float  # the same, without a hull that lies under a neighbour and makes little wave
    mirrors: list[int]  # the axes across those planes
    middle: Floats  # (3,) a point on them
    plate_points: Floats  # (k, 3) the corners that lie on thin plates

    @classmethod
    def on(
        cls,
        hulls: Sequence[Hull],
        count: float,
        depth: float = np.inf,
        lids: bool = True,
        levels: int = LEVELS,
        constant: bool = True,
    ) -> Panels:
        """Return panels on the hulls, about ``count`` to each smooth one.

        Sharp edges add more, partly at the expense of the rest of the hull. Panels that will
        carry a ``constant`` potential have those edges drawn in, which cancels their leading error.
        """
        plain, cells, gradings = [], [], []
        for hull in hulls:
            area = hull.wetted_area(hull.pivot, np.eye(3))
            cell = float(np.sqrt(area / count / (np.sqrt(3) / 4)))
            trial = _wetted(graded(hull.mesh(cell), LEVELS), hull.pivot, cell)
            cells.append(cell * np.sqrt(max(len(trial) / (GRADING_ALLOWANCE * count), 1)))
            # Edges that are drawn in need one level less, which pays for finer cells elsewhere.
            is_spared = constant and not thin_nodes(hull.mesh(cell), 1.0).any()
            gradings.append(levels - is_spared)
            if is_spared:
                fewer = _wetted(graded(hull.mesh(cell), LEVELS - 1), hull.pivot, cell)
                cells[-1] *= np.sqrt(len(fewer) / len(trial))
            cells[-1] = min([cells[-1], *(MOST_REACHES * each.reach for each in hull.neighbours)])
            mesh = hull.mesh(cells[-1])
            plain.append(hull.pivot + mesh.points[mesh.triangles])
        middle = _middle(np.vstack(plain))
        mirrors = _mirrors(np.vstack(plain) - middle, 1e-6 * min(cells))

        pieces, labels, plate_points, wave_cells = [], [], [], []
        for index, (hull, cell) in enumerate(zip(hulls, cells, strict=True)):
            planes = {axis: middle[axis] - hull.pivot[axis] for axis in mirrors}
            mesh, seams = uncovered(hull.mesh(cell), hull, _covers(hull, hulls, depth), planes)
            dry = mesh.points[mesh.points[:, 2] >= -hull.pivot[2]]
            thin = plate_nodes(mesh, np.vstack([dry, *seams]), cell)
            mesh, blend = grading(mesh, gradings[index])
            is_held = (blend @ thin > 0.99) | (mesh.points[:, 2] + hull.pivot[2] > -0.02 * cell)
            moves = constant * BLUNTING * sharpening(mesh, False, is_held)
            mesh = Mesh(mesh.points + moves, mesh.triangles)
            on_plates = mesh.triangles[(blend @ thin > 0.99)[mesh.triangles].all(axis=1)]
            plate_points.append(hull.pivot + mesh.points[np.unique(on_plates)])
            wetted = _wetted(mesh, hull.pivot, cell)
            lid = _lid(wetted, 1.5 * cell) if lids else wetted[:0]
            pieces += [wetted, lid]
            if not hull.neighbours or wetted[..., 2].max(initial=-np.inf) > -1e-6 * cell:
                wave_cells.append(cell)
            labels += [index] * len(wetted) + [LID] * len(lid)

        corners, owners = np.vstack(pieces), np.array(labels)
        chosen = np.all((corners.mean(axis=1) > middle)[:, mirrors], axis=1)
        corners, owners = corners[chosen], owners[chosen]
        centres = np.vstack(plain).mean(axis=1)
        starts = np.cumsum([0, *map(len, plain)])[:-1]
        for axis in mirrors:
            flip = np.where(np.arange(3) == axis, -1, 1)
            images = KDTree(centres).query(middle + flip * (centres[starts] - middle))[1]
            twins = np.append(np.searchsorted(starts, images, "right") - 1, LID)
            corners = np.vstack([corners, middle + flip * (corners[:, ::-1] - middle)])
            owners = np.concatenate([owners, twins[owners]])
        return cls(
            corners,
            owners,
            2 ** len(mirrors),
            max(cells),
            max(wave_cells or cells),
            mirrors,
            middle,
            np.vstack(plate_points),
        )

    def generalised_normals(self, pivots: Floats) -> Floats:
        """Return each panel's normal velocity (n, 6 B) in a unit motion of each dof."""
        return rigid_normals(pivots, self.centres, self.mesh.normals, self.owners)

    def welded(self, chosen: Indices) -> Mesh:
        """Return the chosen panels joined, about the middle, with normals out of the water."""
        points = (self.corners[chosen, ::-1] - self.middle).reshape(-1, 3)
        points[np.abs(points) < 1e-7 * self.cell] = 0
        keys = np.column_stack(
            [np.repeat(self.owners[chosen], 3), np.round(points / self.cell, 8) + 0]
        )
        _, firsts, numbers = np.unique(keys, axis=0, return_index=True, return_inverse=True)
        return Mesh(points[firsts], numbers.reshape(-1, 3))

    @property
    def centres(self) -> Floats:
        return self.corners.mean(axis=1)

    @property
    def mesh(self) -> Mesh:
        return _unjoined_mesh(self.corners)


def waterline_of(wetted: Floats, cell: float) -> Floats:
    """Return the sides (s, 2, 3) of triangles that lie on z = 0, with the water on their left."""
    sides = np.stack([wetted, np.roll(wetted, -1, axis=1)], axis=2).reshape(-1, 2, 3)
    return sides[np.all(np.abs(sides[..., 2]) < 1e-9 * cell, axis=1)]


def _covers(hull: Hull, hulls: Sequence[Hull], depth: float) -> list[Cover]:
    def at_rest(each: Hull) -> Pose:
        return Pose(each.pivot, np.eye(3))

    present = [each for each in hull.neighbours if each.hull in hulls]
    covers = [Cover.of_hull(each, at_rest(each.hull), at_rest(hull)) for each in present]
    return covers + ([Cover.of_seabed(hull, depth)] if hull.stands else [])


def _mirrors(corners: Floats, near: float) -> list[int]:
    """Return the axes (0 for x, 1 for y) whose reversal maps the triangles onto themselves.

    An axis is left out if a triangle lies across its plane of symmetry.
    """
    centres = corners.mean(axis=1)
    tree = KDTree(centres)
    return [
        axis
        for axis in (0, 1)
        if tree.query(centres * np.where(np.arange(3) == axis, -1, 1))[0].max() < near
        and np.all(corners[..., axis] * np.sign(centres[:, axis, None]) > -near)
        and np.abs(centres[:, axis]).min() > near
    ]


def _unjoined_mesh(corners: Floats) -> Mesh:
    return Mesh(corners.reshape(-1, 3), np.arange(3 * len(corners)).reshape(-1, 3))


def _middle(corners: Floats) -> Floats:
    return (corners.min(axis=(0, 1)) + corners.max(axis=(0, 1))) / 2


def _wetted(mesh: Mesh, pivot: Floats, cell: float) -> Floats:
    points = mesh.points + pivot
    points[np.abs(points[:, 2]) < 0.01 * cell, 2] = 0  # or the cut would leave slivers
    cut = clip_at_surface(points[mesh.triangles])
    return cut[_unjoined_mesh(cut).areas > 1e-7 * cell**2]


def _lid(wetted: Floats, cell: float) -> Floats:
    """Return the squares of a lattice that lie well inside the waterline, each as two triangles."""
    waterline = waterline_of(wetted, cell)
    if not len(waterline):
        return np.zeros((0, 3, 3))
    middle = _middle(waterline)
    reach = 0.96 * (waterline.max(axis=(0, 1)) - middle)[:2]
    counts = np.maximum(np.ceil(reach / cell), 3).astype(int)
    lattice = np.indices(tuple(counts)).reshape(2, -1).T[:, None] + [[0, 0], [0, 1], [1, 1], [1, 0]]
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
