"""This module interpolates scattered values with cubic polyharmonic splines."""

import numpy as np
from scipy.spatial import KDTree

from weakscat.common.arrays import Floats, Indices
from weakscat.hulls.mesh import norms

MOST_CENTRES = 500
NEIGHBOURS = 24
_PENALTIES = np.r_[0.0, np.full(3, 1e-12), np.full(6, 1e-7)]
_PENALTIES_OF_FEW = np.r_[0.0, np.full(3, 1e-6), np.full(6, 1.0)]
"""Points on a plane or in two rows leave some polynomials undetermined. These small penalties on
the constant, linear and quadratic terms then choose the lowest degree. A dozen points or fewer
hardly determine a quadratic at all."""


def interpolate(points: Floats, values: Floats, targets: Floats) -> Floats:
    """Return at the targets (t, 3) a smooth field that has the values (n, 3) at distinct points.

    One spline passes through well-spread points, and so bridges any wide spaces. What it misses at
    the others is added by a small spline round each target.
    """
    spread = _well_spread(points)
    both = np.vstack([targets, points if len(spread) < len(points) else points[:0]])
    broad = _splines(points[None, spread], values[None, spread], both[None])[0]
    if len(spread) == len(points):
        return broad
    near = KDTree(points).query(targets, NEIGHBOURS)[1]
    missed = (values - broad[len(targets) :])[near]
    detail = _splines(points[near], missed, targets[:, None])[:, 0]
    most = 1.5 * np.abs(missed).max(axis=1)  # far from its points, a small spline runs wild
    return broad[: len(targets)] + np.clip(detail, -most, most)


def evening_map(points: Floats, targets: Floats) -> Floats:
    """Return a linear map (3, 3) after which points on a face are about evenly spaced.

    A mesh has long cells along the direction in which its field changes little. A spline that did
    not know this would sag between their ends. The ``targets`` must fill the face evenly.
    """
    offsets = targets - points[KDTree(points).query(targets)[1]]
    (_, across, along), axes = np.linalg.eigh(offsets.T @ offsets)
    if along <= 3 * across or along < 1e-12 * len(targets) * np.ptp(targets, axis=0).max() ** 2:
        return np.eye(3)
    return axes * [1, 1, max(np.sqrt(max(across, 0) / along), 0.03)]


def _well_spread(points: Floats) -> Indices:
    """Return up to MOST_CENTRES of the points, each the farthest from those before it."""
    if len(points) <= MOST_CENTRES:
        return np.arange(len(points))
    chosen, distances = [0], np.full(len(points), np.inf)
    while len(chosen) < MOST_CENTRES:
        distances = np.minimum(distances, norms(points - points[chosen[-1]]))
        chosen.append(int(distances.argmax()))
    return np.array(chosen)


def _splines(centres: Floats, values: Floats, targets: Floats) -> Floats:
    """Return (b, t, 3) the values at their targets of b splines, each with centres (k, 3)."""
    middle = centres.mean(axis=1, keepdims=True)
    size = norms(centres - middle).max(axis=1)[:, None, None]
    size = np.where(size > 0, size, 1.0)
    centres, targets, count = (centres - middle) / size, (targets - middle) / size, centres.shape[1]
    system = np.zeros((len(centres), count + 10, count + 10))
    system[:, :count] = _basis(centres, centres)
    system[:, count:, :count] = system[:, :count, count:].transpose(0, 2, 1)
    penalties = _PENALTIES if count > 12 else _PENALTIES_OF_FEW
    system += np.diag(np.r_[np.full(count, 1e-12), -penalties])
    weights = np.linalg.solve(system, np.pad(values, ((0, 0), (0, 10), (0, 0))))
    batches = np.array_split(targets, 1 + targets.shape[1] // 500, axis=1)
    return np.concatenate([_basis(batch, centres) @ weights for batch in batches], axis=1)


def _basis(at: Floats, centres: Floats) -> Floats:
    """Return the cubed distances to the centres, and then the ten monomials up to degree two."""
    squares = (at**2).sum(-1)[:, :, None] + (centres**2).sum(-1)[:, None]
    squares = np.maximum(squares - 2 * at @ centres.transpose(0, 2, 1), 0)
    products = np.sqrt(2) * at * np.roll(at, 1, axis=-1)
    return np.concatenate(
        [squares * np.sqrt(squares), np.ones_like(at[..., :1]), at, at**2, products], axis=-1
    )
