"""This module remeshes a solid that is bounded by any closed mesh."""

from functools import cached_property, lru_cache

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.hulls.isotropic import TargetSurface, WorkingMesh, inflated, remeshed
from weakscat.hulls.mesh import Mesh
from weakscat.hulls.mirroring import mirrored_half

CELL_STEP = 1.02
"""Cell sizes are rounded to powers of this, so that a moving waterline reuses cached meshes."""
DENSE = 30_000
"""A surface of more triangles than this is thinned once, and each mesh starts from that."""


class Polyhedron:
    """A Polyhedron is the solid inside a closed mesh, which it can remesh at any cell size.

    ``surface`` has outward normals and is on upright axes, to which ``orientation`` (3, 3) turns
    the shape's axes.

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
        """This is true if the solid is its own mirror image in the upright plane y = 0."""
        self._target = TargetSurface(part, tuple(mirrors))
        self.surface = self._whole(part)
        self.volume, self.centroid, self.variance = _moments(self.surface)
        self.area = float(self.surface.areas.sum())
        self._unit = np.sqrt(self.area)
        self._cached_mesh = lru_cache(32)(self._mesh_at_step)

    def mesh(self, cell: float) -> Mesh:
        """Return a near-uniform mesh at about ``cell`` (m), keeping the sharp edges and volume."""
        return self._cached_mesh(round(np.log(cell / self._unit) / np.log(CELL_STEP)))

    def _mesh_at_step(self, step: int) -> Mesh:
        working = remeshed(self._target, self._start, self._unit * CELL_STEP**step)
        points, triangles = mesh = self._whole(inflated(working, self._target))
        scale = np.cbrt(self.volume / mesh.volume)
        return Mesh(self.centroid + scale * (points - self.centroid), triangles)

    @cached_property
    def _start(self) -> WorkingMesh:
        working = self._target.initial_mesh
        if len(working.triangles) << len(self._target.mirrors) <= DENSE:
            return working
        return remeshed(self._target, working, self._unit / np.sqrt(DENSE / 2))

    def _whole(self, part: Mesh) -> Mesh:
        """Return the part joined to its mirror images, in shape coordinates."""
        for axis in self._target.mirrors:
            part = part.with_mirror_image(axis)
        return Mesh((part.points + self._origin) @ self._orientation, part.triangles)


def _moments(mesh: Mesh) -> tuple[float, Floats, Floats]:
    """Return the volume, the centroid and the second moments about it per unit volume.

    They are summed over the tetrahedra from one point to each face.
    """
    apex = mesh.points.mean(axis=0)
    corners = mesh.points[mesh.triangles] - apex
    volumes, sums = np.linalg.det(corners) / 6, corners.sum(axis=1)
    shares = volumes / volumes.sum()
    centroid = np.einsum("t,ti", shares, sums) / 4
    squares = np.einsum("t,tki,tkj", shares, corners, corners)
    squares += np.einsum("t,ti,tj", shares, sums, sums)
    return float(volumes.sum()), apex + centroid, squares / 20 - np.outer(centroid, centroid)
