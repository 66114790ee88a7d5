"""The incident wave is smooth, so it is evaluated at a few probes on a hull, and interpolated.

The hull's fine mesh then costs little more than its geometry, however dear the wave is.
"""

from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.spatial import KDTree

from weakscat.common.arrays import Floats
from weakscat.common.sparse import by_rows

NEIGHBOURS = 16
RIDGE = 1e-6
"""This penalty on the curvature settles a fit whose probes lie on one plane or one quadric."""


class Probes(NamedTuple):
    """Probes are m of the n nodes of a mesh."""

    points: Floats  # (m, 3)
    to_nodes: csr_array  # (n, m) interpolates a smooth field in space


def probes_among(nodes: Floats, count: int) -> Probes:
    """Return so many probes, spread evenly: each is the node that is farthest from those before."""
    chosen, gaps = [], np.sum((nodes - nodes.mean(axis=0)) ** 2, axis=1)
    for _ in range(min(count, len(nodes))):
        chosen.append(int(gaps.argmax()))
        squares = np.sum((nodes - nodes[chosen[-1]]) ** 2, axis=1)
        gaps = np.minimum(gaps, squares) if len(chosen) > 1 else squares
    return Probes(nodes[chosen], _moving_least_squares(nodes[chosen], nodes))


def _moving_least_squares(probes: Floats, nodes: Floats) -> csr_array:
    """Return the weights of a quadratic fit about each node (Lancaster and Salkauskas 1981).

    A probe's weight falls to 0 as it leaves the neighbourhood, so the fit is continuous in space,
    and the two faces of a thin plate share its error.
    """
    distances, nearest = KDTree(probes).query(nodes, min(NEIGHBOURS + 1, len(probes)))
    reach, nearest = distances[:, -1:], nearest[:, :-1]
    weights = (1 - (distances[:, :-1] / reach) ** 2) ** 2 + 1e-9
    offsets = np.moveaxis((probes[nearest] - nodes[:, None]) / reach[..., None], 2, 0)
    products = [a * b for a, b in combinations_with_replacement(offsets, 2)]
    terms = np.stack([np.ones_like(weights), *offsets, *products], axis=1)
    weighted = terms * weights[:, None]
    normal = weighted @ terms.mT + RIDGE * np.diag([0] + [1e-3] * 3 + [1] * 6)
    shares = np.linalg.solve(normal, weighted)[:, 0]
    starts = np.arange(len(nodes) + 1) * nearest.shape[1]
    return by_rows(csr_array((shares.ravel(), nearest.ravel(), starts), (len(nodes), len(probes))))
