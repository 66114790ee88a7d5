"""This module finds the edges at which a surface is open."""

from collections import defaultdict

import numpy as np

from weakscat.common.arrays import Indices, Mask
from weakscat.hulls.mesh import Mesh, edges_of


def open_sides(mesh: Mesh) -> tuple[Indices, Indices]:
    """Return the sides that no other triangle shares.

    They are given as indices (k,) into ``triangles.ravel()``, and by their end nodes (k, 2).
    """
    ends, sides = edges_of(mesh.triangles)
    places = np.flatnonzero(np.bincount(sides.ravel())[sides.ravel()] == 1)
    return places, ends[sides.ravel()[places]]


def upper_runs(mesh: Mesh, level: float) -> list[tuple[Indices, Mask]]:
    """Return the nodes above ``level`` of each rim that also dips below it, if they are several.

    With them comes whether the rim runs straight from each of them to the next.
    """
    runs = []
    for loop in loops_of(open_sides(mesh)[1]):
        is_above = mesh.points[loop, 2] > level
        if 2 < is_above.sum() < len(loop):
            runs.append((loop[is_above], np.roll(is_above, -1)[is_above]))
    return runs


def loops_of(edges: Indices) -> list[Indices]:
    """Return the nodes of each simple closed path of edges, leaving out dead ends."""
    links = defaultdict(list)
    for a, b in edges.tolist():
        links[a].append(b)
        links[b].append(a)
    loops = []
    for start in sorted(links):
        path = {start: None}  # in order, and quick to search
        while path:
            here = next(reversed(path))
            if not links[here]:
                path.popitem()
                continue
            there = links[here].pop()
            links[there].remove(here)
            if there in path:
                loop = [there]
                while next(reversed(path)) != there:
                    loop.append(path.popitem()[0])
                loops.append(np.array(loop))
            path[there] = None
    return loops
