"""This module divides a hull into smooth faces, and finds the points of a file that lie on each.

A field is interpolated on each face by itself. It may then have a kink at a sharp edge, and differ
between the two sides of a thin hull.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from weakscat.common.arrays import Floats, Indices, Mask
from weakscat.hulls.edges import classify_edges
from weakscat.hulls.mesh import Mesh, groups_of, norms
from weakscat.hulls.skin import Skin

ON_HULL = 0.01
"""A point is on the hull within this share of the root of its area, which allows for facets."""
MID_SURFACE = 0.1
"""A point midway between two opposite faces stands for both, as in a model of shells, if it is
within this share of the root of the area from them."""


class Face(NamedTuple):
    """A Face is a smooth part of a hull that looks one way, with the file's points on it."""

    nodes: Indices  # the hull's nodes that take their values from this face
    sources: Indices  # (k,) the file's points
    feet: Floats  # (k, 3) the nearest places on the face to those points
    corners: Indices  # (k, 3) the hull's nodes round each foot


class _Feet(NamedTuple):
    sources: Indices
    places: Floats
    triangles: Indices
    distances: Floats


def scale_of(surface: Mesh) -> float:
    """Return the root of a hull's area (m), against which distances from it are judged."""
    return float(np.sqrt(surface.areas.sum()))


def cell_of(surface: Mesh) -> float:
    """Return the usual distance (m) between the nodes of a mesh."""
    return float(np.sqrt(2.3 * surface.areas.mean()))


def faces_of(surface: Mesh, points: Floats) -> list[Face]:
    """Return the faces of a closed surface, each with those of the ``points`` that belong to it."""
    scale, cell, normals = scale_of(surface), cell_of(surface), surface.normals
    parts = list(_smooth_parts(surface))
    found = [_feet(surface, around, points, MID_SURFACE * scale) for _, around in parts]
    least, facing = np.full(len(points), np.inf), np.zeros_like(points)
    for sources, _, triangles, distances in found:
        nearer = distances < least[sources]
        least[sources[nearer]] = distances[nearer]
        facing[sources[nearer]] = normals[triangles[nearer]]
    on_hull = least < ON_HULL * scale
    # A point on an edge belongs to both faces, as nearly as the file and the hull agree.
    misfit = np.quantile(least[on_hull], 0.9) if on_hull.any() else 0.0
    slack = min(1e-4 * scale + 5 * misfit, 0.25 * cell)

    faces = []
    for (own, _), feet, midway in zip(parts, found, _midway(found, points, normals), strict=True):
        is_opposite = np.sum(normals[feet.triangles] * facing[feet.sources], axis=1) < -0.5
        allowed = 1.2 * least[feet.sources] + np.where(is_opposite, 1e-7 * scale, slack)
        kept = np.flatnonzero(midway | on_hull[feet.sources] & (feet.distances <= allowed))
        kept = kept[_outermost(feet.places[kept], feet.distances[kept], 0.02 * cell)]
        corners = surface.triangles[feet.triangles[kept]]
        nodes = np.unique(surface.triangles[own])
        faces.append(Face(nodes, feet.sources[kept], feet.places[kept], corners))
    return faces


def _midway(found: list[_Feet], points: Floats, normals: Floats) -> list[Mask]:
    """Return, for each face, which of its points lie midway between it and an opposite face.

    None counts unless most of the file's points do. They are otherwise the inside of a solid.
    """
    sources, places, triangles, distances = map(np.concatenate, zip(*found, strict=True))
    offsets = places - points[sources]
    midway = np.sum(offsets * normals[triangles], axis=1) > 0.8 * distances
    if midway.any():
        tags = 4 * distances.max() * sources[midway, None]  # these keep different points apart
        misses = KDTree(np.hstack([tags, offsets[midway]])).query(
            np.hstack([tags, -offsets[midway]])
        )[0]
        midway[midway.copy()] = misses < 0.5 * distances[midway]
    midway &= len(np.unique(sources[midway])) > 0.7 * len(points)
    return np.split(midway, np.cumsum([len(feet.sources) for feet in found])[:-1])


def _smooth_parts(surface: Mesh) -> Iterator[tuple[Indices, Indices]]:
    """Yield the triangles of each face, and those over which it gathers points.

    Sharp edges divide the faces. One that curves right round is divided again by the way it looks,
    and each part gathers from all of it but the far side.
    """
    edges, normals = classify_edges(surface), surface.normals
    groups = groups_of(edges.uses[~edges.sharp] // 3, len(normals))
    for group in range(groups.max() + 1):
        triangles = np.flatnonzero(groups == group)
        own = normals[triangles]
        if (own @ own.mean(axis=0)).min() > 0.1:
            yield triangles, triangles
            continue
        axes = np.linalg.eigh(own.T @ own)[1]
        looks = own @ np.hstack([axes, -axes])
        ways = looks.argmax(axis=1)
        for way in np.unique(ways):
            yield triangles[ways == way], triangles[looks[:, way] > -0.6]


def _feet(surface: Mesh, triangles: Indices, points: Floats, reach: float) -> _Feet:
    """Return the nearest places on some triangles, for the points within ``reach`` (m)."""
    triangles = np.resize(triangles, max(len(triangles), 4))  # a Skin starts from four
    part = surface.part(triangles)
    low, high = part.points.min(axis=0), part.points.max(axis=0)
    sources = np.flatnonzero(norms(points - np.clip(points, low, high)) < reach)
    distances = KDTree(part.points).query(points[sources], eps=0.1, distance_upper_bound=reach)[0]
    sources = sources[distances < reach]
    skin = Skin(part)
    near = skin.locate(points[sources])
    places = skin.nearest(points[sources], near)
    return _Feet(sources, places, triangles[near], norms(places - points[sources]))


def _outermost(feet: Floats, depths: Floats, apart: float) -> Indices:
    """Return the points that no other hides from the face, with feet at least ``apart`` (m).

    This leaves out the inner nodes of a solid mesh.
    """
    if len(feet) < 2:
        return np.arange(len(feet))
    gaps, others = KDTree(feet).query(feet, min(len(feet), 12))
    # Ties are shuffled, or in a dense row each point would be hidden by the one before it.
    ranks = np.argsort(np.lexsort([np.random.default_rng(0).random(len(depths)), depths]))
    hidden = (ranks[others] < ranks[:, None]) & (
        gaps < apart + 4 * (depths[:, None] - depths[others])
    )
    return np.flatnonzero(~hidden.any(axis=1))
