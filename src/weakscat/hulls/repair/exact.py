"""This module does geometry in whole numbers, so that no test of it can be wrong.

The point (x, y, z, w) stands at (x, y, z) / w, with w > 0 and no common factor, so equal points are
equal tuples. The plane (a, b, c, d) holds the points for which a x + b y + c z + d w = 0.
"""

from collections.abc import Sequence
from math import gcd

type Vector = tuple[int, ...]
type Point = tuple[int, ...]
type Plane = tuple[int, ...]


def reduced(numbers: Sequence[int]) -> Vector:
    """Return the numbers without their common factor."""
    factor = gcd(*numbers) or 1
    return tuple(number // factor for number in numbers)


def cross(a: Vector, b: Vector) -> Vector:
    """Return the cross product of the first three numbers of each."""
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def direction(start: Point, end: Point) -> Vector:
    """Return the shortest whole vector that points from one point towards another."""
    return reduced([end[k] * start[3] - start[k] * end[3] for k in range(3)])


def plane_through(point: Point, normal: Vector) -> Plane:
    """Return the plane through a point whose positive side the ``normal`` points to."""
    a, b, c = normal
    x, y, z, w = point
    return reduced((a * w, b * w, c * w, -a * x - b * y - c * z))


def side(plane: Plane, point: Point) -> int:
    """Return a number with the sign of the point's height above the plane."""
    return plane[0] * point[0] + plane[1] * point[1] + plane[2] * point[2] + plane[3] * point[3]


def inside(corners: Sequence[Point]) -> Point:
    """Return a point inside a convex polygon: near the mean of its corners."""
    largest = max(corner[3] for corner in corners)
    weighted = [[number * (largest // corner[3]) for number in corner] for corner in corners]
    return reduced([sum(numbers) for numbers in zip(*weighted, strict=True)])


def divided(corners: Sequence[Point], plane: Plane) -> tuple[list[Point], list[Point], list[Point]]:
    """Return the corners of a convex polygon's parts above a plane, below it, and in it.

    A part of fewer than three corners has no area.
    """
    above, below, within = [], [], []
    heights = [side(plane, corner) for corner in corners]
    for k, (corner, height) in enumerate(zip(corners, heights, strict=True)):
        if height * heights[k - 1] < 0:
            ends = zip(corner, corners[k - 1], strict=True)
            crossing = reduced([abs(heights[k - 1]) * p + abs(height) * q for p, q in ends])
            above.append(crossing)
            below.append(crossing)
            within.append(crossing)
        if height >= 0:
            above.append(corner)
        if height <= 0:
            below.append(corner)
        if height == 0:
            within.append(corner)
    return above, below, within


def line_through(start: Point, end: Point) -> Vector:
    """Return a line's direction and moment, which are the same from any two of its points."""
    along = max(direction(start, end), direction(end, start))
    return *along, *reduced((*cross(start, along), start[3]))
