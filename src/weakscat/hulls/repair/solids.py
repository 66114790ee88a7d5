"""This module does Boolean operations on closed surfaces, with the Manifold library."""

from collections.abc import Sequence
from typing import Any

import numpy as np
lazy import manifold3d

from weakscat.hulls.faults import BadHull
from weakscat.hulls.mesh import Mesh
from weakscat.hulls.repair.sewing import WELD_TOLERANCE


def union(solids: Sequence[Mesh], notes: list[str]) -> Mesh:
    """Return the outer surface of the union of the solids.

    Manifold also removes the triangles of no area that sewing, covering and cutting leave.
    """
    size = float(np.linalg.norm(np.ptp(np.vstack([solid.points for solid in solids]), axis=0)))
    whole = _cleaned(joined([as_manifold(solid) for solid in solids]), size)
    apart = [part for part in whole.decompose() if part.volume() > 1e-9 * whole.volume()]
    if not apart:
        raise _no_solid()
    if len(apart) < len(solids):
        notes.append(f"united {len(solids)} pieces that touch, overlap or lie inside one another")
    if len(apart) > 1:
        notes.append(f"kept {len(apart)} separate pieces as one rigid body")
    mesh = _as_mesh(_cleaned(joined(apart), size))
    if mesh.areas.min() <= 1e-6 * (WELD_TOLERANCE * size) ** 2:
        raise BadHull("has panels that fold or cross one another. Repair it, and export it again.")
    return mesh


def trimmed_below(solid: Mesh, level: float) -> Mesh:
    """Return the closed surface of the part of a solid that is above z = ``level``."""
    part = as_manifold(solid).trim_by_plane((0, 0, 1), level)
    return _as_mesh(_cleaned(part, float(np.ptp(solid.points))))


def joined(manifolds: Sequence[Any]) -> Any:
    """Return the union of some of the library's solids."""
    return manifold3d.Manifold.batch_boolean(manifolds, manifold3d.OpType.Add)


def as_manifold(solid: Mesh) -> Any:
    """Return a closed surface with outward normals as the library's solid, or raise BadHull."""
    points = np.array(solid.points, order="C")
    triangles = np.array(solid.triangles, np.uint64, order="C")
    try:
        return manifold3d.Manifold(manifold3d.Mesh64(points, triangles))
    except manifold3d.ManifoldError:
        raise _no_solid() from None


def _cleaned(manifold: Any, size: float) -> Any:
    """Return the solid without needless nodes, or triangles of no area."""
    simple = manifold.as_original().simplify(WELD_TOLERANCE * size)
    # The library's precision is a share of the largest coordinate.
    precision = WELD_TOLERANCE * size / max(size / 2, *np.abs(simple.bounding_box()))
    return simple.with_precision(precision).remove_degenerates()


def _no_solid() -> BadHull:
    return BadHull("does not enclose a solid. Join its surfaces, and export it again.")


def _as_mesh(manifold: Any) -> Mesh:
    """Return its mesh numbered by position, so that the library's own order is forgotten."""
    found = manifold.to_mesh64()
    points, triangles = np.array(found.vert_properties[:, :3]), np.array(found.tri_verts, np.int64)
    order = np.lexsort(points.T)
    triangles = np.argsort(order)[triangles]
    first = triangles.argmin(axis=1, keepdims=True)
    triangles = np.take_along_axis(triangles, (first + np.arange(3)) % 3, 1)
    return Mesh(points[order], triangles[np.lexsort(triangles.T)])
