"""Placing nodes on the target: new ones on long edges, and old ones more evenly."""

from dataclasses import replace

import numpy as np

from weakscat.hulls.bisection import bisected
from weakscat.hulls.isotropic.target import Target
from weakscat.hulls.isotropic.working_mesh import WorkingMesh
from weakscat.hulls.mesh import Mesh, norms

LONG = 1.4
"""Of the size wanted."""
LEAST_COSINE = 0.9
"""Between a triangle's normals before and after its nodes relax."""


def split(draft: WorkingMesh, target: Target) -> WorkingMesh:
    """Halve each long edge. It returns the same draft if there is none."""
    ends, count = draft.edges.ends, len(draft.points)
    long = draft.stretches > LONG
    if not long.any():
        return draft
    added, near = target.middles(draft, long)
    planes = np.bitwise_and(*draft.planes[ends[long].T])
    # Beside a thin strip, the way back to the surface may be onto another of the strip's edges.
    middles = draft.points[ends[long]].mean(axis=1)
    widths = 2 * draft.mesh.areas[draft.edges.uses[long] // 3].min(axis=1) / draft.lengths[long]
    astray = (norms(added - middles) > widths / 2) & (draft.edge_curves[long] < 0)
    astray |= target.planes(added) != planes
    added[astray] = middles[astray]

    points = np.vstack([draft.points, added])
    numbers = np.where(long, count + np.cumsum(long) - 1, -1)
    whole, halved = (draft.edge_curves >= 0) & ~long, (draft.edge_curves >= 0) & long
    halves = [np.column_stack([end, numbers[halved]]) for end in ends[halved].T]
    return WorkingMesh(
        points,
        bisected(points, draft.triangles, numbers[draft.edges.sides]),
        np.concatenate([draft.sizes, draft.sizes[ends[long]].mean(axis=1)]),
        np.concatenate([draft.near, near]),
        np.pad(draft.pinned, (0, len(added))),
        np.concatenate([draft.planes, planes]),
        np.vstack([ends[whole], *halves]),
        np.concatenate([draft.edge_curves[which] for which in (whole, halved, halved)]),
    )


def relaxed(draft: WorkingMesh, target: Target) -> WorkingMesh:
    """Each node goes to the middle of its triangles, or of its two neighbours on a ridge."""
    mesh, sizes, before, count = draft.mesh, draft.sizes, draft.area_vectors, len(draft.points)
    weights = norms(before) / sizes[mesh.triangles].mean(axis=1) ** 3
    centres = mesh.points[mesh.triangles].mean(axis=1)
    moves = mesh.node_sums(weights[:, None] * centres) / mesh.node_sums(weights)[:, None]
    moves = 1.5 * (moves - mesh.points)
    normals = mesh.node_sums(before)
    moves -= normals * (np.sum(moves * normals, 1) / (np.sum(normals**2, 1) + 1e-300))[:, None]

    curves, pulls, total = np.full(count, -1), np.zeros((count, 3)), np.zeros(count)
    curves[draft.ridges] = draft.curves[:, None]
    stiffness = 1 / sizes[draft.ridges].mean(axis=1, keepdims=True)
    spans = mesh.points[draft.ridges[:, ::-1]] - mesh.points[draft.ridges]
    np.add.at(pulls, draft.ridges, stiffness[..., None] * spans)
    np.add.at(total, draft.ridges, stiffness)
    moves[curves >= 0] = 0.7 * pulls[curves >= 0] / total[curves >= 0, None]

    points, near = target.project(mesh.points + moves, curves, draft.near)
    held = draft.pinned | (target.planes(points) != draft.planes)
    while True:
        points[held], near[held] = mesh.points[held], draft.near[held]
        after = Mesh(points, mesh.triangles).area_vectors
        spoilt = np.sum(before * after, axis=1) < LEAST_COSINE * norms(before) * norms(after)
        spoilt |= norms(after) < 0.2 * norms(before)
        if held[mesh.triangles[spoilt]].all():
            return replace(draft, points=points, near=near)
        held[mesh.triangles[spoilt]] = True


def inflated(draft: WorkingMesh, target: Target) -> Mesh:
    """Facets cut the corners of a curved surface. These lie on it on average."""
    edges = draft.edges
    gaps = target.middles(draft, np.ones(len(edges.ends), bool))[0]
    gaps -= draft.points[edges.ends].mean(axis=1)
    lifts = draft.mesh.lifts(gaps[edges.sides].mean(axis=1))
    for axis in target.mirrors:
        lifts[draft.points[:, axis] == 0, axis] = 0
    return Mesh(draft.points + lifts, draft.triangles)
