"""This module makes a solid of each separate piece of a file, and unites them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.hulls.faults import BadHull, counted
from weakscat.hulls.mesh import Mesh, edges_of, groups_of, norms
from weakscat.hulls.repair.holes import covered, why_open, with_base, zero_thickness
from weakscat.hulls.repair.outside import exposed
from weakscat.hulls.repair.sewing import WELD_TOLERANCE
from weakscat.hulls.repair.waterline import with_freeboard

MOST_PIECES = 1000
FITTING_VOLUME = 0.05
"""A dry piece is left out if its volume is under this share of that of the wet pieces."""
NEGLIGIBLE_AREA = 1e-4
"""A submerged sheet of under this share of the area is a leftover of the export, not a fin."""
FOLDED = -np.cos(np.radians(0.1))
"""Two faces lie back to back if the dot product of their normals is below this."""


def united(mesh: Mesh, freeboard: float | None, depth: float, notes: list[str]) -> Mesh:
    """Return the union of a mesh's pieces, each closed and turned outwards, or raise BadHull."""
    pieces, afloat = _pieces(mesh), mesh.points[:, 2].min() < 0
    wet: list[tuple[Mesh, list[str]]] = []
    dry: list[tuple[Mesh, list[str]]] = []
    failed = []
    for piece in pieces:
        is_dry = afloat and piece.points[:, 2].min() > 0
        try:
            (dry if is_dry else wet).append(_solid(piece, freeboard, depth))
        except BadHull as fault:
            if not is_dry:
                failed.append((piece, fault))
    for piece, refusal in failed:
        if not any(_is_inside(piece, solid) for solid, _ in wet):
            raise refusal
    if failed:
        notes.append(f"dropped {counted(len(failed), 'loose internal sheet')}")
    least = FITTING_VOLUME * sum(solid.volume for solid, _ in wet)
    solids, remarks = zip(*wet, *(pair for pair in dry if pair[0].volume > least), strict=True)
    notes += dict.fromkeys(note for each in remarks for note in each)
    if fittings := len(pieces) - len(solids) - len(failed):
        notes.append(f"dropped {counted(fittings, 'small or open piece')} wholly above water")
    return _union(solids, notes)


def _pieces(mesh: Mesh) -> list[Mesh]:
    sides = edges_of(mesh.triangles)[1]
    labels = groups_of(np.vstack([sides[:, :2], sides[:, 1:]]), sides.max() + 1)[sides[:, 0]]
    if labels.max() >= MOST_PIECES:
        raise BadHull(
            f"falls into {labels.max() + 1:,} separate pieces, and the limit is {MOST_PIECES:,}. "
            "Join its surfaces, and export only the hull."
        )
    return [mesh.part(labels == label) for label in range(labels.max() + 1)]


def _solid(piece: Mesh, freeboard: float | None, depth: float) -> tuple[Mesh, list[str]]:
    """Return a piece closed and with outward normals, and notes of what was done to it."""
    notes: list[str] = []
    mesh = covered(with_base(with_freeboard(piece, freeboard, notes), depth, notes), notes)
    front, back = exposed(mesh)
    sheet, own = front & back, slice(len(piece.triangles))
    wet = mesh.points[mesh.triangles, 2].min(axis=1) < 0
    if sheet.all() or mesh.areas[sheet & wet].sum() > NEGLIGIBLE_AREA * mesh.areas.sum():
        raise why_open(mesh, mesh.part(sheet if sheet.all() else sheet & wet))
    for chosen, sentence in (
        (sheet, "dropped {} of zero thickness, tiny or above water"),
        (~front & ~back, "dropped {} of internal faces"),
        (back & ~front, "turned {} over, so that the normals point outwards"),
    ):
        if chosen[own].any():
            notes.append(sentence.format(counted(chosen[own].sum(), "triangle")))
    triangles = np.where(front[:, None], mesh.triangles, mesh.triangles[:, ::-1])
    solid = Mesh(mesh.points, triangles).part(front != back)
    if solid.volume < WELD_TOLERANCE * solid.areas.sum() ** 1.5:
        raise zero_thickness(solid.points.mean(axis=0))
    _check_folds(solid)
    return solid, notes


def _is_inside(piece: Mesh, solid: Mesh) -> bool:
    """Return whether a piece lies inside a solid, judging by some twenty of its triangles."""
    centres = piece.points[piece.triangles[:: 1 + len(piece.triangles) // 20]].mean(axis=1)
    return all(_solid_angle(solid, centre) > np.pi for centre in centres)


def _solid_angle(mesh: Mesh, point: Floats) -> float:
    """Return the solid angle of a mesh at a point, by the formula of van Oosterom and Strackee."""
    arms = mesh.points[mesh.triangles] - point
    arms /= norms(arms)[..., None] + 1e-300
    cosines = np.sum(arms * np.roll(arms, 1, axis=1), axis=(1, 2))
    return float(2 * np.arctan2(np.linalg.det(arms), 1 + cosines).sum())


def _union(solids: Sequence[Mesh], notes: list[str]) -> Mesh:
    """Return the Boolean union of the solids, as the Manifold library computes it.

    Manifold also removes the triangles of no area that sewing and covering leave.
    """
    from manifold3d import Manifold, OpType

    size = np.linalg.norm(np.ptp(np.vstack([solid.points for solid in solids]), axis=0))
    parts = [_as_manifold(solid) for solid in solids]
    whole = Manifold.batch_boolean(parts, OpType.Add).as_original().simplify(WELD_TOLERANCE * size)
    if any(part.is_empty() for part in [*parts, whole]):
        raise BadHull("does not enclose a solid. Join its surfaces, and export it again.")
    apart = [part for part in whole.decompose() if part.volume() > 0]
    if len(apart) < len(solids):
        notes.append(f"united {len(solids)} pieces that touch, overlap or lie inside one another")
    if len(apart) > 1:
        notes.append(f"kept {len(apart)} separate pieces as one rigid body")
    mesh = _as_mesh(Manifold.batch_boolean(apart, OpType.Add))
    if mesh.areas.min() <= 1e-6 * (WELD_TOLERANCE * size) ** 2:
        raise BadHull("has panels that fold or cross one another. Repair it, and export it again.")
    return mesh


def trimmed_below(solid: Mesh, level: float) -> Mesh:
    """Return the closed surface of the part of a solid that is above z = ``level``."""
    part = _as_manifold(solid).trim_by_plane((0, 0, 1), level)
    return _as_mesh(part.as_original().simplify(WELD_TOLERANCE * np.ptp(solid.points)))


def _as_manifold(solid: Mesh) -> Any:
    from manifold3d import Manifold, Mesh64

    points, triangles = (
        np.array(solid.points, order="C"),
        np.array(solid.triangles, np.uint64, order="C"),
    )
    return Manifold(Mesh64(points, triangles))


def _as_mesh(manifold: Any) -> Mesh:
    """Return its mesh numbered by position, so that the library's own order is forgotten."""
    found = manifold.to_mesh64()
    points, triangles = np.array(found.vert_properties[:, :3]), np.array(found.tri_verts, np.int64)
    order = np.lexsort(points.T)
    triangles = np.argsort(order)[triangles]
    triangles = np.take_along_axis(triangles, (triangles.argmin(1)[:, None] + [0, 1, 2]) % 3, 1)
    return Mesh(points[order], triangles[np.lexsort(triangles.T)])


def _check_folds(solid: Mesh) -> None:
    """Raise BadHull if two sizeable faces lie back to back.

    A sheet with a set of panels for each side is closed, but still has zero thickness.
    """
    ends, sides = edges_of(solid.triangles)
    order = np.argsort(sides.ravel(), kind="stable")
    edges, areas, vectors = (
        sides.ravel()[order],
        solid.areas[order // 3],
        solid.area_vectors[order // 3],
    )
    folded = np.sum(vectors[1:] * vectors[:-1], axis=1) < FOLDED * areas[1:] * areas[:-1]
    folded &= (edges[1:] == edges[:-1]) & (np.bincount(edges)[edges[1:]] == 2)
    folded &= np.minimum(areas[1:], areas[:-1]) > NEGLIGIBLE_AREA * solid.areas.sum()
    if folded.any():
        raise zero_thickness(solid.points[ends[edges[folded.argmax()]]].mean(axis=0))
