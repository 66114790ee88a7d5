"""This module places nodes on the target: new ones on long edges, and old ones more evenly."""

from dataclasses import replace

import numpy as np

from weakscat.hulls.bisection import bisected
from weakscat.hulls.isotropic.target import TargetSurface
from weakscat.hulls.isotropic.working_mesh import WorkingMesh
from weakscat.hulls.mesh import Mesh, norms

LONG = 1.4
"""An edge is split if it is over this many times its wanted length."""
LEAST_COSINE = 0.9
"""Relaxing may not turn a triangle's normal by an angle whose cosine is below this."""


def split(working: WorkingMesh, target: TargetSurface) -> WorkingMesh:
    """Return the mesh with each long edge halved, or the same object if none is long."""
    ends, count = working.edges.ends, len(working.points)
    long = working.length_ratios > LONG
    if not long.any():
        return working
    added, near = target.middles(working, long)
    planes = np.bitwise_and(*working.planes[ends[long].T])
    # Beside a thin strip, the way back to the surface may be onto another of the strip's edges.
    middles = working.points[ends[long]].mean(axis=1)
    widths = (
        2 * working.mesh.areas[working.edges.uses[long] // 3].min(axis=1) / working.lengths[long]
    )
    astray = (norms(added - middles) > widths / 2) & (working.edge_curves[long] < 0)
    astray |= target.planes(added) != planes
    added[astray] = middles[astray]

    points = np.vstack([working.points, added])
    numbers = np.where(long, count + np.cumsum(long) - 1, -1)
    whole, halved = (working.edge_curves >= 0) & ~long, (working.edge_curves >= 0) & long
    halves = [np.column_stack([end, numbers[halved]]) for end in ends[halved].T]
    return WorkingMesh(
        points,
        bisected(points, working.triangles, numbers[working.edges.sides]),
        np.concatenate([working.sizes, working.sizes[ends[long]].mean(axis=1)]),
        np.concatenate([working.near, near]),
        np.pad(working.pinned, (0, len(added))),
        np.concatenate([working.planes, planes]),
        np.vstack([ends[whole], *halves]),
        np.concatenate([working.edge_curves[which] for which in (whole, halved, halved)]),
    )


def relaxed(working: WorkingMesh, target: TargetSurface) -> WorkingMesh:
    """Return the mesh with each node moved towards the middle of its triangles.

    A node on a ridge moves towards the middle of its two neighbours there.
    """
    mesh, sizes, before, count = (
        working.mesh,
        working.sizes,
        working.area_vectors,
        len(working.points),
    )
    weights = norms(before) / sizes[mesh.triangles].mean(axis=1) ** 3
    centres = mesh.points[mesh.triangles].mean(axis=1)
    moves = mesh.node_sums(weights[:, None] * centres) / mesh.node_sums(weights)[:, None]
    moves = 1.5 * (moves - mesh.points)
    normals = mesh.node_sums(before)
    moves -= normals * (np.sum(moves * normals, 1) / (np.sum(normals**2, 1) + 1e-300))[:, None]

    curves, pulls, total = np.full(count, -1), np.zeros((count, 3)), np.zeros(count)
    curves[working.ridges] = working.curves[:, None]
    stiffness = 1 / sizes[working.ridges].mean(axis=1, keepdims=True)
    spans = mesh.points[working.ridges[:, ::-1]] - mesh.points[working.ridges]
    np.add.at(pulls, working.ridges, stiffness[..., None] * spans)
    np.add.at(total, working.ridges, stiffness)
    moves[curves >= 0] = 0.7 * pulls[curves >= 0] / total[curves >= 0, None]

    points, near = target.project(mesh.points + moves, curves, working.near)
    held = working.pinned | (target.planes(points) != working.planes)
    while True:
        points[held], near[held] = mesh.points[held], working.near[held]
        after = Mesh(points, mesh.triangles).area_vectors
        spoilt = np.sum(before * after, axis=1) < LEAST_COSINE * norms(before) * norms(after)
        spoilt |= norms(after) < 0.2 * norms(before)
        if held[mesh.triangles[spoilt]].all():
            return replace(working, points=points, near=near)
        held[mesh.triangles[spoilt]] = True


def inflated(working: WorkingMesh, target: TargetSurface) -> Mesh:
    """Return the mesh with its nodes offset so that the facets lie on the target on average.

    Facets whose nodes are on a curved surface would otherwise cut its corners.
    """
    edges = working.edges
    gaps = target.middles(working, np.ones(len(edges.ends), bool))[0]
    gaps -= working.points[edges.ends].mean(axis=1)
    lifts = working.mesh.lifts(gaps[edges.sides].mean(axis=1))
    for axis in target.mirrors:
        lifts[working.points[:, axis] == 0, axis] = 0
    return Mesh(working.points + lifts, working.triangles)
