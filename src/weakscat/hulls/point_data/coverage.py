"""This module decides whether the points of a file cover a hull, and words the refusal if not."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import ConvexHull, KDTree

from weakscat.common.arrays import Floats, Indices, Mask
from weakscat.hulls.faults import BadHull, place
from weakscat.hulls.mesh import Mesh, edges_of, norms
from weakscat.hulls.point_data.cloud import FEWEST_POINTS, Cloud
from weakscat.hulls.point_data.faces import ON_HULL, Face, cell_of, scale_of

_UNITS = {1000.0: "millimetres", 100.0: "centimetres", 39.37: "inches", 3.281: "feet"}
_ZEROS = "Give points all over the hull, with zeros where it does not move."


def check_placing(points: Floats, surface: Mesh) -> None:
    """Raise BadHull if the points have the hull's proportions, but another size or place."""
    own, size = np.ptp(points, axis=0), np.ptp(surface.points, axis=0)
    ratio, slack = float(own.max() / size.max()), ON_HULL * scale_of(surface)
    if ratio == 0:
        return
    is_alike = np.all(np.abs(own / ratio - size) < 2 * slack)
    is_grid_round_it = is_alike and 1 < ratio < 2.5 and _has_inner_points(points)
    if is_alike and not 0.92 < ratio < 1.05 and not is_grid_round_it:
        unit = [name for times, name in _UNITS.items() if abs(ratio / times - 1) < 0.03]
        raise BadHull(
            f"does not cover the hull: it is {ratio:.4g} times its size"
            + (f", as if it were in {unit[0]}" if unit else "")
            + f". {_extents(points, surface)} Give the points in metres, after any scale."
        )
    shift = _middle(points) - _middle(surface.points)
    if np.all(np.abs(own - size) < slack) and np.abs(shift).max() > slack:
        raise BadHull(
            f"does not cover the hull: it has the hull's size, but is shifted from it by "
            f"{place(shift * (np.abs(shift) > slack / 4))}. Give the points in shape coordinates, "
            "which count from the shape's origin and not from still water."
        )


def uncovered(surface: Mesh, cloud: Cloud, faces: list[Face]) -> Mask:
    """Return which nodes of the hull are farther from the file's points than their spacing allows.

    Distances run along the hull, so one side of a thin hull does not cover the other.
    """
    sources = np.concatenate([face.sources for face in faces])
    if len(used := np.unique(sources)) < FEWEST_POINTS:
        return np.ones(len(surface.points), dtype=bool)
    feet = np.vstack([face.feet for face in faces])
    corners = np.vstack([face.corners for face in faces])
    cell, spans = cell_of(surface), cloud.spans[sources]
    bare = _bare_reaches(surface, cloud, faces)
    allowed = np.maximum(np.where(spans > 0, 0.8 * spans, bare), 2.5 * cell)
    gaps = _beyond(surface, feet, corners, allowed)

    # Few points have a wide spacing, so they must also reach the hull's ends and its large faces.
    slack = np.maximum(0.1 * np.ptp(surface.points, axis=0), 2.5 * cell)
    beyond = np.maximum(feet.min(axis=0) - surface.points, surface.points - feet.max(axis=0))
    gaps |= np.any(beyond > slack, axis=1)
    inner = np.bincount(np.concatenate([face.nodes for face in faces])) == 1
    for face in faces:
        if not len(face.sources) and inner[face.nodes].sum() > max(12 * len(inner) / len(used), 50):
            gaps[face.nodes] = True
    return gaps


def _bare_reaches(surface: Mesh, cloud: Cloud, faces: list[Face]) -> Floats:
    """Return how far (m) each point of each face covers, where no cells say so.

    It is as far as its neighbours lie, or a few times as far as most points have to reach.
    """
    scale, spacings, reaches = scale_of(surface), [], []
    sources = np.concatenate([face.sources for face in faces])
    inside = np.clip(cloud.points, surface.points.min(axis=0), surface.points.max(axis=0))
    if np.mean(norms(cloud.points - inside) > ON_HULL * scale) > 0.25:
        # The file is of something else, so the few points that touch the hull may be accidents.
        return 1.3 * cloud.tree().query(cloud.points[sources], min(len(cloud.points), 7))[0][:, -1]
    for face in (face for face in faces if len(face.feet)):
        tree, reach = KDTree(face.feet), np.zeros(len(face.feet))
        spacings.append(tree.query(face.feet, [min(len(face.feet), 7)])[0][:, 0])
        distances, owners = tree.query(surface.points[face.nodes])
        np.maximum.at(reach, owners, distances)
        reaches.append(reach[np.unique(owners)])
    usual = 3 * np.quantile(np.concatenate(reaches), 0.4)
    limits = np.full(len(cloud.points), 0.25 * scale)
    np.minimum.at(limits, sources, 1.3 * np.concatenate(spacings))
    return np.maximum(limits[sources], usual)


def fills(cloud: Cloud, surface: Mesh, faces: list[Face]) -> bool:
    """Return whether the points fill a volume that holds the hull, though they are not on it."""
    on_hull = np.unique(np.concatenate([face.sources for face in faces]))
    if len(cloud.points) < max(27, 1.5 * len(on_hull)):
        return False
    tree = cloud.tree()
    distances, nearest = tree.query(surface.points)
    spacings, near = tree.query(cloud.points[nearest], 27)
    around = cloud.points[near] - cloud.points[near].mean(axis=1, keepdims=True)
    spreads = np.linalg.eigvalsh(around.transpose(0, 2, 1) @ around)
    low, high = cloud.points.min(axis=0), cloud.points.max(axis=0)
    outside = np.maximum(low - surface.points, surface.points - high).max()
    return bool(
        np.median(spreads[:, 0] / spreads[:, 2]) > 0.1
        and np.all(distances < spacings[:, -1])
        and outside < ON_HULL * scale_of(surface) + 0.1 * np.median(spacings[:, -1])
        and _has_inner_points(cloud.points)
    )


def _has_inner_points(points: Floats) -> bool:
    """Return whether some points lie deep within the others, as those of a shell do not."""
    sample = points[np.random.default_rng(0).permutation(len(points))[:1000]]
    planes = ConvexHull(sample, qhull_options="QJ").equations
    depths = -(sample @ planes[:, :3].T + planes[:, 3]).max(axis=1)
    return bool(np.mean(depths > 0.15 * np.ptp(sample, axis=0).min()) > 0.05)


def refusal(points: Floats, surface: Mesh, gaps: Mask) -> BadHull:
    """Return the error that says where the hull is not covered, and what is likely to mend it."""
    share = surface.node_sums(surface.areas / 3)[gaps].sum() / surface.areas.sum()
    distances = KDTree(points, balanced_tree=False).query(surface.points[gaps])[0]
    worst = surface.points[gaps][distances.argmax()]
    part = "all" if gaps.all() else f"{min(max(share, 0.01), 0.99):.0%} or more"
    return BadHull(
        f"does not cover the hull: {part} of the surface is far from its points, as at "
        f"{place(worst)}, which is {distances.max():.3g} m from the nearest. "
        f"{_extents(points, surface)} {_remedy(points, surface)}"
    )


def _remedy(points: Floats, surface: Mesh) -> str:
    slack, hull = 2 * ON_HULL * scale_of(surface), surface.points
    low, high = points.min(axis=0), points.max(axis=0)
    short = np.array([low - hull.min(axis=0), hull.max(axis=0) - high])
    own, size = high - low, np.ptp(hull, axis=0)
    if short.min() < -slack:
        if np.all(np.abs(np.sort(own) - np.sort(size)) < slack):
            return "Its axes seem to be exchanged. Give it in shape coordinates, with z upwards."
        return "Give the points in metres and in shape coordinates, on the hull's surface."
    lacking = short > slack
    halved = [axis for axis in (0, 1) if abs(own[axis] - size[axis] / 2) < slack]
    if halved and lacking.sum() == len(halved):
        planes = " and ".join(f"{'xy'[i]} = {round(_middle(hull)[i], 3) + 0:g}" for i in halved)
        return f"It seems to be part of a symmetric model. Add its mirror image in {planes}."
    if lacking[1, 2] and lacking.sum() == 1 and own[2] > slack:
        return (
            "If it has only the wetted part, add the freeboard and the deck: waves and motion wet "
            "them too. Give zeros where they do not move."
        )
    return _ZEROS


def _beyond(surface: Mesh, feet: Floats, corners: Indices, allowed: Floats) -> Mask:
    """Return which nodes are beyond the ``allowed`` distance of every foot, along the edges."""
    count, most = len(surface.points), 2 * allowed.max()
    starts = np.full(count, np.inf)
    first_steps = norms(surface.points[corners] - feet[:, None])
    np.minimum.at(starts, corners, first_steps + (most - allowed)[:, None])
    started, ends = np.flatnonzero(np.isfinite(starts)), edges_of(surface.triangles)[0]
    lengths = np.r_[norms(np.diff(surface.points[ends], axis=1)[:, 0]), starts[started]]
    links = np.vstack([ends, np.column_stack([started, np.full_like(started, count)])])
    graph = coo_array((lengths, tuple(links.T.astype(np.int32))), shape=(count + 1,) * 2)
    return dijkstra(graph, directed=False, indices=count)[:count] > most


def _middle(points: Floats) -> Floats:
    return (points.min(axis=0) + points.max(axis=0)) / 2


def _extents(points: Floats, surface: Mesh) -> str:
    own, hull = (
        " to ".join(place(end.round(2)) for end in (each.min(axis=0), each.max(axis=0)))
        for each in (points, surface.points)
    )
    return f"Its points run from {own}, and the hull from {hull}."
