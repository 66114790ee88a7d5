"""This module makes a solid of each separate piece of a file, and unites them."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from weakscat.common.arrays import Floats, Indices, Mask
from weakscat.hulls.faults import BadHull, counted
from weakscat.hulls.mesh import Mesh, edges_of, groups_of, norms
from weakscat.hulls.repair.brackets import closed_by
from weakscat.hulls.repair.contacts import pressed_together, without_cracks
from weakscat.hulls.repair.holes import covered, why_open, with_base, with_deck, zero_thickness
from weakscat.hulls.repair.open_ends import with_ends_closed
from weakscat.hulls.repair.outside import NEGLIGIBLE_AREA, exposed_after_cutting
from weakscat.hulls.repair.sewing import GAPS, WELD_TOLERANCE, side_by_side
from weakscat.hulls.repair.solids import union
from weakscat.hulls.repair.waterline import with_freeboard

MOST_PIECES = 1000
FITTING_VOLUME = 0.05
"""A dry piece is left out if its volume is under this share of that of the wet pieces."""
FOLDED = -np.cos(np.radians(0.1))
"""Two faces lie back to back if the dot product of their normals is below this."""
_MOST_SHELLS = 6
"""More open shells than this are a shattered surface, and not members that close one another."""
_BRACKET = "closed an open shell by the pieces on which its rim lies"


def united(mesh: Mesh, freeboard: float | None, depth: float, notes: list[str]) -> Mesh:
    """Return the union of a mesh's pieces, each closed and turned outwards, or raise BadHull."""
    pieces, afloat = _pieces(mesh), mesh.points[:, 2].min() < 0
    remarks: list[list[str]] = [[] for _ in pieces]
    walled = [
        with_deck(with_base(with_freeboard(piece, freeboard, its), depth, its), its)
        for piece, its in zip(pieces, remarks, strict=True)
    ]
    wet: dict[int, Mesh] = {}
    dry: dict[int, Mesh] = {}
    failed: dict[int, BadHull] = {}
    for k, piece in enumerate(with_ends_closed(walled, notes)):
        is_dry = afloat and pieces[k].points[:, 2].min() > 0
        try:
            (dry if is_dry else wet)[k] = _solid(piece, len(pieces[k].triangles), remarks[k])
        except BadHull as fault:
            if not is_dry:
                failed[k] = fault
    dropped = _settle_failures(walled, failed, wet, notes)
    least = FITTING_VOLUME * sum(solid.volume for solid in wet.values())
    solids = wet | {k: solid for k, solid in dry.items() if solid.volume > least}
    notes += dict.fromkeys(note for k in solids for note in remarks[k])
    if fittings := len(pieces) - len(solids) - dropped:
        notes.append(f"dropped {counted(fittings, 'small or open piece')} wholly above water")
    return union(pressed_together(list(solids.values()), notes), notes)


def _settle_failures(
    pieces: Sequence[Mesh], failed: dict[int, BadHull], solids: dict[int, Mesh], notes: list[str]
) -> int:
    """Add to ``solids`` the pieces that are none by themselves, but that others close.

    Return how many were dropped instead. Any that cannot be raises its own error.
    """
    whole = side_by_side(pieces)
    size, tiny = float(norms(np.ptp(whole.points, axis=0))), NEGLIGIBLE_AREA * whole.areas.sum()
    outcomes: Counter[str] = Counter()
    waiting = list(failed)
    while waiting:
        k, hosts = waiting[0], list(solids.values())
        if _is_inside(pieces[k], hosts):
            outcomes["loose internal sheet"] += 1
        elif hosts and pieces[k].areas.sum() < tiny / len(failed):
            outcomes["tiny loose sheet"] += 1
        else:
            solid = closed_by([pieces[k]], hosts, size)
            if solid is None and 1 < len(waiting) <= _MOST_SHELLS:  # they may close one another
                solid = closed_by([pieces[each] for each in waiting], hosts, size)
            if solid is None or not _is_inside(pieces[k], [solid], GAPS[-1] * size):
                raise failed[k]
            _check_folds(solid)
            solids[k] = solid
            if _BRACKET not in notes:
                notes.append(_BRACKET)
        del waiting[0]
    notes += [f"dropped {counted(count, thing)}" for thing, count in outcomes.items()]
    return outcomes.total()


def _pieces(mesh: Mesh) -> list[Mesh]:
    """Return the pieces that share no edge, or that are whole without those that share one."""
    sides = edges_of(mesh.triangles)[1]
    is_branch = np.bincount(sides.ravel())[sides] > 2
    patches = _linked(sides, ~is_branch)
    # A patch is whole if it has two sides on each edge that it shares with other patches.
    meetings = np.column_stack([patches[np.nonzero(is_branch)[0]], sides[is_branch]])
    meetings, uses = np.unique(meetings, return_counts=True, axis=0)
    is_cut = np.isin(patches, meetings[uses != 2, 0])
    labels = np.where(is_cut, len(patches) + _linked(sides, is_cut[:, None]), patches)
    if len(distinct := np.unique(labels)) > MOST_PIECES:
        raise BadHull(
            f"falls into {len(distinct):,} separate pieces, and the limit is {MOST_PIECES:,}. "
            "Join its surfaces, and export only the hull."
        )
    return [mesh.part(labels == label) for label in distinct]


def _linked(sides: Indices, links: Mask) -> Indices:
    """Return a label for each triangle, shared by those that the sides in ``links`` connect."""
    triangles, corners = np.nonzero(np.broadcast_to(links, sides.shape))
    pairs = np.column_stack([triangles, len(sides) + sides[triangles, corners]])
    return groups_of(pairs, len(sides) + sides.max() + 1)[: len(sides)]


def _solid(piece: Mesh, own: int, notes: list[str]) -> Mesh:
    """Return a piece's closed outer surface. Its first ``own`` triangles are the file's."""
    piece = covered(piece, notes)
    exposure = exposed_after_cutting(piece)
    mesh, front, back, parents, is_cut = exposure
    sheet = front & back
    wet = mesh.points[mesh.triangles, 2].min(axis=1) < 0
    if np.all(front == back) or mesh.areas[sheet & wet].sum() > NEGLIGIBLE_AREA * mesh.areas.sum():
        raise why_open(piece, mesh.part(sheet & wet if np.any(sheet & wet) else front == back))
    if is_cut:
        notes.append("kept only the outer surface where it passes through itself")
    for chosen, sentence in (
        (sheet, "dropped {} of zero thickness, tiny or above water"),
        (~front & ~back & (not is_cut), "dropped {} of internal faces"),
        (back & ~front, "turned {} over, so that the normals point outwards"),
    ):
        if count := len(np.unique(parents[chosen & (parents < own)])):
            notes.append(sentence.format(counted(count, "triangle")))
    solid = without_cracks(exposure.solid)
    if solid.volume < WELD_TOLERANCE * solid.areas.sum() ** 1.5:
        raise zero_thickness(solid.points.mean(axis=0))
    _check_folds(solid)
    return solid


def _is_inside(piece: Mesh, solids: Sequence[Mesh], slack: float = 0.0) -> bool:
    """Return whether a piece lies within the solids, or is ``slack`` (m) or less outside them.

    It is judged by some twenty of its triangles.
    """
    some = Mesh(piece.points, piece.triangles[:: 1 + len(piece.triangles) // 20])
    centres = some.points[some.triangles].mean(axis=1)
    steps = 2 * slack * some.area_vectors / (some.areas[:, None] + 1e-300)
    return all(
        any(_solid_angle(solid, centre + way * step) > np.pi for solid in solids for way in (1, -1))
        for centre, step in zip(centres, steps, strict=True)
    )


def _solid_angle(mesh: Mesh, point: Floats) -> float:
    """Return the solid angle of a mesh at a point, by the formula of van Oosterom and Strackee."""
    arms = mesh.points[mesh.triangles] - point
    arms /= norms(arms)[..., None] + 1e-300
    cosines = np.sum(arms * np.roll(arms, 1, axis=1), axis=(1, 2))
    return float(2 * np.arctan2(np.linalg.det(arms), 1 + cosines).sum())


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
