"""This module lays elements on one sector of a lone, upright hull of revolution."""

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np
from scipy.spatial.transform import Rotation

from weakscat.case import Body, Cylinder, Revolved, Sphere
from weakscat.common.arrays import Complexes, Floats
from weakscat.hulls import Hull, Mesh
from weakscat.hulls.edges import SHARP_ANGLE
from weakscat.hulls.hull import solid_of
from weakscat.hulls.revolved import SolidOfRevolution
from weakscat.linear.coefficients.elements.share import Share

ALONG, ROUND = 28, 28
"""The coarser mesh has so many cells along the wetted profile before grading, and round it."""
GRADED_CELLS = 3.0
"""Within so many cells of a sharp edge, the size falls as the distance to the power 2 / 3.

The error of the singular flow there then falls as the square of the cell, like all the rest.
"""
TO_RADIUS, GROWTH = 0.25, 0.25
"""At the surface a cell is at most this share of the waterline's radius. It grows with depth."""


def suit(bodies: Sequence[Body], hulls: Sequence[Hull]) -> bool:
    """Return whether there is one hull, which is upright and has a profile."""
    is_round = len(bodies) == 1 and isinstance(bodies[0].shape, Cylinder | Revolved | Sphere)
    return is_round and bool(np.hypot(*hulls[0].orientation[:2, 2]) < 1e-9)


def sectors(body: Body, hull: Hull, depth: float, scale: float) -> tuple[Share, Share]:
    """Return a sector with cells of ``scale`` times the usual size, and one with half those."""
    assert isinstance(body.shape, Cylinder | Revolved | Sphere)
    solid, upward = solid_of(body.shape), round(hull.orientation[2, 2])
    assert isinstance(solid, SolidOfRevolution)
    profile = solid.profile[::upward] @ [1, 1j * upward] + 1j * body.position[2]
    floor = max(-depth, profile.imag.min()) if hull.stands else -np.inf
    arcs = _wetted_arcs(profile, floor)
    if hull.stands:  # its base may be a hair above the seabed
        arcs = [np.where(arc.imag == floor, arc.real - 1j * depth, arc) for arc in arcs]
    ends = np.array([arc[end] for arc in arcs for end in (0, -1)])
    radii = np.sort(ends.real[ends.imag == 0])
    edges = np.array([a[-1] for a, b in pairwise(arcs + arcs[:1]) if _is_edge(a, b)])
    cell = scale * sum(np.abs(np.diff(arc)).sum() for arc in arcs) / ALONG
    top = min(cell, scale * TO_RADIUS * (radii.min() if len(radii) else profile.real.max()))

    def size(points: Complexes) -> Floats:
        to_edge = np.abs(points[:, None] - edges).min(axis=1, initial=np.inf)
        graded = cell * np.minimum(to_edge / (GRADED_CELLS * cell), 1) ** (2 / 3)
        return np.minimum(graded, top - scale * GROWTH * points.imag)

    middle, count = np.array([*body.position[:2], 0.0]), 4 * int(np.ceil(ROUND / scale / 4))
    stops = np.append([0.0] * (len(radii) % 2 == 0), radii)  # water and waterplanes take turns
    pools = [
        (inner, outer, number)
        for inner, outer in pairwise(stops)
        for number, water in enumerate(hull.enclosures)
        if water.contains(middle[None, :2] + [(inner + outer) / 2, 0]).item()
    ]
    decks = np.append([0.0] * (len(radii) % 2), radii).reshape(-1, 2)
    inside = (decks[np.diff(decks)[:, 0] > top] @ [[0.75, 0.4], [0.25, 0.6]]).ravel()
    coarse, fine = (
        _sector(
            [_stations(arc, size, n) for arc in arcs], pools, inside, middle, n * count, top / n
        )
        for n in (1, 2)
    )
    return coarse, fine


def _wetted_arcs(profile: Complexes, floor: float) -> list[Complexes]:
    """Return the smooth stretches, as r + i z, of a profile between the floor and the surface."""
    near, arcs = 1e-6 * np.ptp(profile.imag), list[list[complex]]()
    profile = np.where(np.abs(profile.imag) < near, profile.real, profile)
    for start, stop in pairwise(profile):
        heights = np.clip([start.imag, stop.imag], floor, 0)
        if heights[0] == heights[1] and heights[0] in (floor, 0):
            continue
        a, b = (
            end
            if end.imag == z
            else complex(
                start.real + (z - start.imag) * (stop - start).real / (stop - start).imag, z
            )
            for end, z in zip((start, stop), heights, strict=True)
        )
        if (
            arcs
            and arcs[-1][-1] == a
            and abs(np.angle((b - a) / (a - arcs[-1][-2]))) < SHARP_ANGLE / 4
        ):
            arcs[-1].append(b)
        else:
            arcs.append([a, b])
    return [np.array(arc) for arc in arcs]


def _is_edge(before: Complexes, after: Complexes) -> bool:
    turn = np.angle((after[1] - after[0]) / (before[-1] - before[-2]))
    return bool(before[-1] == after[0] and turn > SHARP_ANGLE)


def _stations(arc: Complexes, size: Callable[[Complexes], Floats], parts: int) -> Complexes:
    """Return points on an arc, ``parts`` to each cell of the given size."""
    lengths, even = np.append(0, np.cumsum(np.abs(np.diff(arc)))), np.linspace(0, 1, 2001)
    along = lengths[-1] * even**3 / (even**3 + (1 - even) ** 3)
    sizes = size(np.interp((along[1:] + along[:-1]) / 2, lengths, arc))
    directions = np.unwrap(np.angle(np.diff(arc)))
    turns = np.abs(np.diff(np.interp(along, (lengths[1:] + lengths[:-1]) / 2, directions)))
    cells = np.append(0, np.cumsum(np.maximum(np.diff(along) / sizes, turns * ROUND / (2 * np.pi))))
    wanted = np.linspace(0, cells[-1], parts * int(np.ceil(cells[-1] - 1e-6)) + 1)
    stations = np.interp(np.interp(wanted, cells, along), lengths, arc)
    stations[[0, -1]] = arc[[0, -1]]
    return stations


def _sector(
    arcs: Sequence[Complexes],
    pools: Sequence[tuple[float, float, int]],
    inside: Floats,
    middle: Floats,
    count: int,
    cell: float,
) -> Share:
    """Return one of ``count`` sides of a polygonal hull whose sections have the true areas."""
    angle = 2 * np.pi / count

    def place(line: Complexes | Floats, turn: float) -> Floats:
        plan = np.sqrt(angle / np.sin(angle)) * line.real * np.exp(1j * turn)
        return middle + np.column_stack([plan.real, plan.imag, line.imag])

    def strips(starts: Complexes | Floats, stops: Complexes | Floats) -> Floats:
        rim = (starts, 0), (starts, angle), (stops, angle), (stops, 0)
        return np.stack([place(*each) for each in rim], axis=1)

    quads = np.vstack([strips(arc[:-1], arc[1:]) for arc in arcs])
    # Each is divided both ways, or the hull would have a twist.
    corners = quads[:, [[0, 1, 2], [0, 2, 3], [0, 1, 3], [1, 2, 3]]].reshape(-1, 3)
    points, numbers = np.unique(corners + 0.0, axis=0, return_inverse=True)
    triangles = numbers.reshape(-1, 3)
    kept = np.all(triangles != np.roll(triangles, 1, axis=1), axis=1)
    water, chambers = np.zeros((0, 4, 3)), list[int]()
    for inner, outer, number in pools:
        rings = np.linspace(inner, outer, int(np.ceil((outer - inner) / cell)) + 1)
        water = np.vstack([water, strips(rings[:-1], rings[1:])])
        chambers += [number] * (len(rings) - 1)
    steps = np.arange(count)
    return Share(
        Mesh(points, triangles[kept]),
        np.full(kept.sum(), 0.5),
        np.flatnonzero(kept) // 4,
        np.zeros((count, kept.sum()), int),
        middle,
        Rotation.from_rotvec(np.outer(angle * steps, [0, 0, 1])).as_matrix(),
        np.exp(1j * angle * np.outer(steps, steps)),
        water,
        np.tile(np.array(chambers, int), (count, 1)),
        place(inside, angle / 2),
        cell,
    )
