"""A solid bounded by any closed mesh."""

from functools import cached_property, lru_cache

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.hulls.isotropic import Target, WorkingMesh, inflated, remeshed
from weakscat.hulls.mesh import Mesh
from weakscat.hulls.mirroring import mirrored_half

CELL_STEP = 1.02
"""Cells are rounded to powers of this, so that a waterline that moves finds its mesh made."""
DENSE = 30_000
"""A surface of more triangles is thinned once, and each mesh starts from that."""


class Polyhedron:
    """``surface`` is closed and outward on upright axes, which ``orientation`` turns the shape to.

    A plane of symmetry normal to x or y is made exact: one side is meshed, and reflected.
    """

    def __init__(self, surface: Mesh, orientation: Floats) -> None:
        self._orientation = orientation
        self._origin, mirrors, part = np.zeros(3), [], surface
        middle = _moments(surface)[1]
        for axis in (0, 1):
            for place in (0.0, middle[axis]):
                if half := mirrored_half(surface, part, axis, place):
                    self._origin[axis], part = place, half
                    mirrors.append(axis)
                    break
        self.symmetric = 1 in mirrors and not self._origin[1]
        """About the upright plane y = 0."""
        self._target = Target(part, tuple(mirrors))
        self.surface = self._whole(part)
        self.volume, self.centroid, self.variance = _moments(self.surface)
        self.area = float(self.surface.areas.sum())
        self._unit = np.sqrt(self.area)
        self._made = lru_cache(32)(self._make)

    def mesh(self, cell: float) -> Mesh:
        """Near-uniform, with the sharp edges and the volume kept."""
        return self._made(round(np.log(cell / self._unit) / np.log(CELL_STEP)))

    def _make(self, step: int) -> Mesh:
        draft = remeshed(self._target, self._start, self._unit * CELL_STEP**step)
        points, triangles = mesh = self._whole(inflated(draft, self._target))
        scale = np.cbrt(self.volume / mesh.volume)
        return Mesh(self.centroid + scale * (points - self.centroid), triangles)

    @cached_property
    def _start(self) -> WorkingMesh:
        draft = self._target.draft
        if len(draft.triangles) << len(self._target.mirrors) <= DENSE:
            return draft
        return remeshed(self._target, draft, self._unit / np.sqrt(DENSE / 2))

    def _whole(self, part: Mesh) -> Mesh:
        """In the shape's coordinates."""
        for axis in self._target.mirrors:
            part = part.with_mirror_image(axis)
        return Mesh((part.points + self._origin) @ self._orientation, part.triangles)


def _moments(mesh: Mesh) -> tuple[float, Floats, Floats]:
    """Volume, centroid and variance, summed over the tetrahedra from one point to each face."""
    apex = mesh.points.mean(axis=0)
    corners = mesh.points[mesh.triangles] - apex
    volumes, sums = np.linalg.det(corners) / 6, corners.sum(axis=1)
    shares = volumes / volumes.sum()
    centroid = np.einsum("t,ti", shares, sums) / 4
    squares = np.einsum("t,tki,tkj", shares, corners, corners)
    squares += np.einsum("t,ti,tj", shares, sums, sums)
    return float(volumes.sum()), apex + centroid, squares / 20 - np.outer(centroid, centroid)
