"""This module finds which sides of its triangles a connected surface shows to the outside.

About an edge, the sides that face each other across a wedge bound the same region of space. So
the sides fall into shells, whichever way the file winds them, and the outer shell has the
greatest volume. A triangle with neither side in it is internal; one with both is a sheet.
"""

from typing import NamedTuple

import numpy as np

from weakscat.common.arrays import Floats, Indices, Mask
from weakscat.hulls.mesh import Mesh, edges_of, groups_of, norms
from weakscat.hulls.repair.crossings import cut_at_crossings

NEGLIGIBLE_AREA = 1e-4
"""A sheet or a crossing of under this share of the area is a leftover of the export."""


class Exposure(NamedTuple):
    """An Exposure tells which sides of a mesh's triangles face the outside."""

    mesh: Mesh
    front: Mask
    back: Mask
    parents: Indices  # the triangle of the given mesh of which each is a part
    is_cut: bool = False

    @property
    def solid(self) -> Mesh:
        """Return the triangles with one side outside, each turned to face that way."""
        points, triangles = self.mesh
        turned = np.where(self.front[:, None], triangles, triangles[:, ::-1])
        return Mesh(points, turned).part(self.front != self.back)

    @property
    def area(self) -> float:
        """Return the area of the sides that face the outside."""
        return float(self.mesh.areas @ (1.0 * self.front + self.back))


def exposed(mesh: Mesh) -> Exposure:
    """Return the exposure of a mesh, taking it that triangles meet only in shared edges."""
    corners = mesh.points[mesh.triangles]
    steps = np.roll(corners, -1, axis=1) - corners
    tangents = steps / (norms(steps)[..., None] + 1e-300)
    return Exposure(mesh, *_sides(mesh, mesh.area_vectors, tangents), np.arange(len(corners)))


def exposed_after_cutting(mesh: Mesh) -> Exposure:
    """Return the exposure of a mesh, which is first cut wherever it passes through itself."""
    plain, cut = exposed(mesh), cut_at_crossings(mesh)
    if cut is None or not len(cut.parents):
        return plain
    exact = Exposure(cut.mesh, *_sides(cut.mesh, cut.normals, cut.tangents), cut.parents, True)
    return exact if abs(exact.area - plain.area) > NEGLIGIBLE_AREA * plain.area else plain


def _sides(mesh: Mesh, normals: Floats, tangents: Floats) -> tuple[Mask, Mask]:
    """Return two masks (m,): whether each triangle's front is outside, and whether its back is."""
    ends, sides = edges_of(mesh.triangles)
    edge, count = sides.ravel(), len(mesh.triangles)
    runs_along = mesh.triangles.ravel() == ends[edge, 0]
    wings = np.cross(normals[:, None], tangents).reshape(-1, 3)
    along = np.empty((len(ends), 3))
    along[edge] = tangents.reshape(-1, 3) * np.where(runs_along, 1, -1)[:, None]
    across = np.cross(along, np.eye(3)[np.argmin(np.abs(along), axis=1)])
    angles = np.arctan2(
        np.sum(wings * np.cross(along, across)[edge], 1), np.sum(wings * across[edge], 1)
    )

    # Side t is the front of triangle t, and t + count its back.
    ahead, behind = (np.arange(3 * count) // 3 + count * x for x in (~runs_along, runs_along))
    order, uses = np.lexsort((angles, edge)), np.bincount(edge)
    following = np.arange(1, len(order) + 1)
    following[np.cumsum(uses) - 1] -= uses
    shells = groups_of(np.column_stack([ahead[order], behind[order[following]]]), 2 * count)

    volumes = np.linalg.det(mesh.points[mesh.triangles] - mesh.points.mean(axis=0))
    outside = shells == np.argmax(np.bincount(shells, np.concatenate([volumes, -volumes])))
    return outside[:count], outside[count:]
