"""This module closes the slits between solids that are meant to lie flush against each other.

Rounded coordinates, or facets that do not match, leave such faces a little apart. A union would
keep the slit.
"""

from collections.abc import Sequence

import numpy as np

from weakscat.common.arrays import Floats, Indices, Mask
from weakscat.hulls.mesh import Mesh, norms
from weakscat.hulls.repair.meeting import meeting_pairs
from weakscat.hulls.repair.outside import exposed_after_cutting
from weakscat.hulls.repair.sewing import GAPS, WELD_TOLERANCE, side_by_side

FACING = -np.cos(np.radians(20))
"""Two faces face each other if the dot product of their normals is below this."""
_BITE = 1e-8
"""A face is pressed this share of the hull's size into the other."""
_MOST_PAIRS, _ROUNDS = 2_000_000, 4


def pressed_together(solids: Sequence[Mesh], notes: list[str]) -> list[Mesh]:
    """Return the solids, with each face that almost lies on another solid moved just into it."""
    starts = np.cumsum([0, *(len(solid.points) for solid in solids)])
    points, triangles = whole = side_by_side(solids)
    owners = np.searchsorted(starts, triangles[:, 0], side="right") - 1
    size = float(np.linalg.norm(np.ptp(points, axis=0)))
    reach = GAPS[-1] * size
    near = np.flatnonzero(_near_another(solids, points[triangles], owners, reach))
    pairs = near[_facing_pairs(Mesh(points, triangles[near]), reach, size)]
    pairs = pairs[owners[pairs[:, 0]] != owners[pairs[:, 1]]]
    # The smaller solid gives way, since it is the brace and not the column.
    volumes = np.array([solid.volume for solid in solids])
    moved = _pressed(whole, _lesser_first(pairs, volumes[owners]), reach, _BITE * size)
    if (widest := norms(moved - points).max()) > WELD_TOLERANCE * size:
        notes.append(f"closed slits of up to {widest:.2g} m between pieces")
    parts = np.split(moved, starts[1:-1])
    return [Mesh(part, solid.triangles) for part, solid in zip(parts, solids, strict=True)]


def without_cracks(solid: Mesh) -> Mesh:
    """Return a solid with the cracks closed that rounding left where it lies against itself."""
    size = float(np.linalg.norm(np.ptp(solid.points, axis=0)))
    for _ in range(_ROUNDS):
        pairs = _lesser_first(_facing_pairs(solid, GAPS[0] * size, size), solid.areas)
        pairs = pairs[_gaps(solid, pairs).mean(axis=1) > 0]  # the others are the sides of a fin
        moved = _pressed(solid, pairs, GAPS[0] * size, _BITE * size)
        if np.array_equal(moved, solid.points):
            break
        solid = exposed_after_cutting(Mesh(moved, solid.triangles)).solid
    return solid


def _facing_pairs(mesh: Mesh, reach: float, size: float) -> Indices:
    """Return the pairs (p, 2) of triangles that lie over one another, face to face."""
    pairs = meeting_pairs(mesh, reach, _MOST_PAIRS) if len(mesh.triangles) else None
    if pairs is None:
        return np.empty((0, 2), np.int64)
    normals = mesh.area_vectors / (mesh.areas[:, None] + 1e-300)
    pairs = pairs[np.sum(normals[pairs[:, 0]] * normals[pairs[:, 1]], axis=1) < FACING]
    corners = mesh.points[mesh.triangles[pairs]]
    return pairs[_overlap(corners, normals[pairs], WELD_TOLERANCE * size)]


def _lesser_first(pairs: Indices, sizes: Floats) -> Indices:
    return np.take_along_axis(pairs, np.argsort(sizes[pairs], kind="stable"), axis=1)


def _gaps(mesh: Mesh, pairs: Indices) -> Floats:
    """Return the heights (p, 3) of the corners of each pair's first triangle above its second."""
    guests, hosts = (Mesh(mesh.points, mesh.triangles[each]) for each in pairs.T)
    arms = mesh.points[guests.triangles] - mesh.points[hosts.triangles[:, :1]]
    return np.einsum("pki,pi->pk", arms, hosts.normals)


def _pressed(mesh: Mesh, pairs: Indices, reach: float, bite: float) -> Floats:
    """Return the points, with each pair's first triangle moved to just behind its second."""
    gaps = _gaps(mesh, pairs)
    is_slit = (gaps.max(axis=1) > -bite) & (gaps.max(axis=1) < reach) & gaps.any(axis=1)
    guests, hosts = mesh.triangles[pairs[is_slit].T]
    moved = mesh.points.copy()
    for guest, host, normal in zip(guests, hosts, Mesh(mesh.points, hosts).normals, strict=True):
        free = np.setdiff1d(guest, host)
        heights = (moved[free] - mesh.points[host[0]]) @ normal
        moved[free] -= np.outer(np.maximum(heights + bite, 0), normal)
    return moved


def _near_another(solids: Sequence[Mesh], corners: Floats, owners: Indices, reach: float) -> Mask:
    """Return whether each triangle comes within reach of the box round a solid not its own."""
    low, high = corners.min(axis=1) - reach, corners.max(axis=1) + reach
    is_near = np.zeros(len(corners), bool)
    for owner, (points, _) in enumerate(solids):
        is_inside = np.all((low < points.max(axis=0)) & (high > points.min(axis=0)), axis=1)
        is_near |= is_inside & (owners != owner)
    return is_near


def _overlap(corners: Floats, normals: Floats, least: float) -> Mask:
    """Return whether pairs of facing triangles (p, 2, 3, 3) overlap when seen along a normal."""
    sides = (np.roll(corners, 1, axis=2) - corners).reshape(-1, 6, 3)
    axes = np.cross(sides, (normals[:, 0] - normals[:, 1])[:, None])
    shadows = np.einsum("pai,ptki->patk", axes, corners)
    shared = shadows.max(axis=3).min(axis=2) - shadows.min(axis=3).max(axis=2)
    return np.all(shared > least * norms(axes), axis=1)
