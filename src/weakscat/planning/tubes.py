"""This module draws lines and members as tubes, so that any viewer of surfaces shows them."""

from collections.abc import Iterable

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.common.records import Sheet

SIDES = 8


def tubes(lines: Iterable[tuple[Floats, float]]) -> Sheet | None:
    """Return one surface around all the lines, each given by its points (n, 3) and its diameter."""
    points, triangles = [], []
    numbers: list[int] = []
    around = np.exp(2j * np.pi * np.arange(SIDES) / SIDES)[:, None]
    for number, (line, diameter) in enumerate(lines):
        along = _unit(np.gradient(line, axis=0))
        # A line hangs in a plane, and one direction out of that serves all along it.
        across = np.linalg.svd(along)[2][-1]
        first = _unit(np.cross(along, across))[:, None]
        rings = around.real * first + around.imag * np.cross(along[:, None], first)
        nodes = len(numbers) + np.arange(len(line) * SIDES).reshape(-1, SIDES)
        a, b, c, d = (
            each.ravel()
            for row in (nodes[:-1], nodes[1:])
            for each in (row, np.roll(row, -1, axis=1))
        )
        points.append((line[:, None] + diameter / 2 * rings).reshape(-1, 3))
        triangles.append(np.hstack([[a, b, d], [a, d, c]]).T)
        numbers += [number] * nodes.size
    if not points:
        return None
    return Sheet(np.vstack(points), np.vstack(triangles), {"line": np.array(numbers, dtype=float)})


def _unit(vectors: Floats) -> Floats:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-300)
