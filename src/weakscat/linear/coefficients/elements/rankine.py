"""This module integrates the singular parts of the Green function over linear triangles.

They are the source, its images in the surface and the seabed, and the line of images above the
surface with which the wave term begins. With nu = omega^2 / g,

    G = 1 / r + 1 / r' + 1 / r'' + 2 nu Int (1 + nu s) ds / r'(s) + a smooth rest

The two faces of a thin wall cancel to a small part of either, so the integrals are taken in double
precision, which the C kernel does not have. The layers are those of -G / (4 pi), as in Capytaine.
"""

from math import sqrt
from typing import NamedTuple

import numba
import numpy as np

from weakscat.common.arrays import Floats
from weakscat.hulls import Mesh

LINE_POINTS, LINE_START, LINE_END = 8, 0.1, 2.0
"""The line of images has so many points, which spread out between these numbers of cells."""
FAR = 4.0
"""Beyond this many of its longest sides, a triangle is integrated by a rule of three points."""


class Images(NamedTuple):
    """Images puts each of k images of a point at the height ``flips * z + shifts``."""

    flips: Floats
    shifts: Floats
    strengths: Floats  # (k, 3) the coefficients of 1, nu and nu^2

    @classmethod
    def of(cls, depth: float, cell: float) -> Images:
        """Return the point itself, its images in any seabed and in the surface, and the line."""
        nodes, weights = np.polynomial.legendre.leggauss(LINE_POINTS)
        half, start = np.arcsinh(LINE_END / LINE_START) / 2, LINE_START * cell
        heights = start * np.sinh(half * (nodes + 1))
        lengths = half * weights * np.hypot(heights, start)
        rows = [[1, 0, 1, 0, 0], *[[-1, -2 * depth, 1, 0, 0]] * (depth < np.inf), [-1, 0, 1, 0, 0]]
        rows += [[-1, s, 0, 2 * ds, 2 * s * ds] for s, ds in zip(heights, lengths, strict=True)]
        table = np.array(rows, float)
        return cls(table[:, 0].copy(), table[:, 1].copy(), table[:, 2:].copy())


def layers(targets: Floats, mesh: Mesh, images: Images) -> Floats:
    """Return the single and double layers (2, 3, targets, 3 t) of each corner's hat function.

    The second axis is the power of nu. In a triangle's own plane its double layer is zero.
    """
    corners, normals, areas = mesh.points[mesh.triangles], mesh.normals, mesh.areas
    sides = np.roll(corners, -1, axis=1) - corners
    lengths, outward = np.linalg.norm(sides, axis=2), np.cross(sides, normals[:, None])
    slopes = -np.roll(outward, -1, axis=1) / (2 * areas[:, None, None])
    found = np.zeros((2, 3, len(targets), mesh.triangles.size))
    shapes = corners, normals, areas, lengths, outward / lengths[..., None], slopes
    strengths = images.strengths / (-4 * np.pi)
    _add(found, np.ascontiguousarray(targets), images.flips, images.shifts, strengths, *shapes)
    return found


@numba.njit(cache=True, error_model="numpy", fastmath=True)
def _add(
    found: Floats,
    targets: Floats,
    flips: Floats,
    shifts: Floats,
    strengths: Floats,
    corners: Floats,
    normals: Floats,
    areas: Floats,
    lengths: Floats,
    outward: Floats,
    slopes: Floats,
) -> None:
    """Add the integrals of 1 / r and of its normal derivative."""
    arms, work, own = np.empty((3, 3)), np.empty((3, 3)), np.empty((2, len(flips), 3))
    for row in range(len(targets)):
        x, y, z = targets[row, 0], targets[row, 1], targets[row, 2]
        for t in range(len(corners)):
            far = (FAR * max(lengths[t, 0], lengths[t, 1], lengths[t, 2])) ** 2
            a, b, c = (
                _node(corners, t, 0, x, y),
                _node(corners, t, 1, x, y),
                _node(corners, t, 2, x, y),
            )
            across = (x - corners[t, 0, 0]) * normals[t, 0] + (y - corners[t, 0, 1]) * normals[t, 1]
            for image in range(len(flips)):
                level = flips[image] * z + shifts[image]
                height = across + (level - corners[t, 0, 2]) * normals[t, 2]
                squares = (
                    a[0] + (a[1] - level) ** 2,
                    b[0] + (b[1] - level) ** 2,
                    c[0] + (c[1] - level) ** 2,
                )
                if squares[0] > far:
                    p, q, r = 1 / sqrt(squares[0]), 1 / sqrt(squares[1]), 1 / sqrt(squares[2])
                    for layer in range(2):
                        own[layer, image, 0] = areas[t] / 18 * (4 * p + q + r)
                        own[layer, image, 1] = areas[t] / 18 * (p + 4 * q + r)
                        own[layer, image, 2] = areas[t] / 18 * (p + q + 4 * r)
                        p, q, r = height * p * p * p, height * q * q * q, height * r * r * r
                    continue
                for k in range(3):
                    arms[k, 0], arms[k, 1] = corners[t, k, 0] - x, corners[t, k, 1] - y
                    arms[k, 2] = corners[t, k, 2] - level
                _exact(own, image, arms, height, t, areas, lengths, outward, slopes, work)
            for layer in range(2):
                for k in range(3):
                    first = second = third = 0.0
                    for image in range(len(flips)):
                        first += strengths[image, 0] * own[layer, image, k]
                        second += strengths[image, 1] * own[layer, image, k]
                        third += strengths[image, 2] * own[layer, image, k]
                    found[layer, 0, row, 3 * t + k] = first
                    found[layer, 1, row, 3 * t + k] = second
                    found[layer, 2, row, 3 * t + k] = third


@numba.njit(cache=True, inline="always")
def _node(corners: Floats, t: int, k: int, x: float, y: float) -> tuple[float, float]:
    """Return the square of the distance in plan to a point of the far rule, and its height."""
    dx = (corners[t, 0, 0] + corners[t, 1, 0] + corners[t, 2, 0]) / 6 + corners[t, k, 0] / 2 - x
    dy = (corners[t, 0, 1] + corners[t, 1, 1] + corners[t, 2, 1]) / 6 + corners[t, k, 1] / 2 - y
    z = (corners[t, 0, 2] + corners[t, 1, 2] + corners[t, 2, 2]) / 6 + corners[t, k, 2] / 2
    return dx * dx + dy * dy, z


@numba.njit(cache=True, inline="always")
def _exact(
    own: Floats,
    image: int,
    arms: Floats,
    height: float,
    t: int,
    areas: Floats,
    lengths: Floats,
    outward: Floats,
    slopes: Floats,
    work: Floats,
) -> None:
    """Fill in the layers of triangle t by the formulas of Graglia (1993).

    The ``arms`` lead to its corners from a point at this ``height`` over its plane.
    """
    reach, logs, lines = 0, 1, 2  # the rows of the work space
    for k in range(3):
        work[reach, k] = np.sqrt(_product(arms, k, k))
    run, source = work[reach, 0] * work[reach, 1] * work[reach, 2], 0.0
    for k in range(3):
        after, side, across = (k + 1) % 3, lengths[t, k], 0.0
        product, here, there = _product(arms, k, after), work[reach, k], work[reach, after]
        for axis in range(3):
            across += arms[k, axis] * outward[t, k, axis]
        start = (product - here**2) / side
        work[logs, k] = np.log((here + there + side) / max(here + there - side, 1e-14 * side))
        ends = (start + side) * there - start * here
        work[lines, k] = ((across**2 + height**2) * work[logs, k] + ends) / 2
        run += product * work[reach, (k + 2) % 3]
        source += across * work[logs, k]
    angle = 2 * np.arctan2(2 * areas[t] * height, run) * (abs(height) > 1e-9 * lengths[t, 0])
    for k in range(3):
        hat, single, double = 1.0, 0.0, 0.0
        for axis in range(3):
            hat -= slopes[t, k, axis] * arms[k, axis]
            for edge in range(3):
                rise = slopes[t, k, axis] * outward[t, edge, axis]
                single += rise * work[lines, edge]
                double -= rise * height * work[logs, edge]
        own[0, image, k] = single + hat * (source - height * angle)
        own[1, image, k] = double + hat * angle


@numba.njit(cache=True, inline="always")
def _product(vectors: Floats, i: int, j: int) -> float:
    x, y = vectors[i, 0] * vectors[j, 0], vectors[i, 1] * vectors[j, 1]
    return x + y + vectors[i, 2] * vectors[j, 2]
