"""A plain NumPy version of the kernel, which shares no formula with it.

A triangle is the signed sum of three with their apex at the target's projection. Each is
integrated in polar fashion by Gauss rules on intervals that shrink towards the near-singular
places.
"""

import numpy as np

NODES, WEIGHTS = np.polynomial.legendre.leggauss(12)


def graded_rule(focus):
    """Nodes and weights on [0, 1], crowded about ``focus``."""
    steps = 0.4 ** np.arange(22)
    cuts = np.unique(np.clip(np.concatenate([[0, 1], focus - steps, focus + steps]), 0, 1))
    half = np.diff(cuts)[:, None] / 2
    return (cuts[:-1, None] + half * (NODES + 1)).ravel(), (half * WEIGHTS).ravel()


def triangle_layers(target, corners):
    """The single and double layers (2, 3) of the three hat functions."""
    sides = corners[1:] - corners[0]
    normal = np.cross(*sides) / np.linalg.norm(np.cross(*sides))
    height = (target - corners[0]) @ normal
    if abs(height) < 1e-12 * np.abs(sides).max():
        height = 0.0
    apex = target - height * normal
    to_hats = np.linalg.pinv(sides)
    layers = np.zeros((2, 3))
    u, u_weights = graded_rule(0.0)
    for a, b in zip(corners, np.roll(corners, -1, axis=0), strict=True):
        twice_area = np.cross(a - apex, b - apex) @ normal
        if twice_area == 0:
            continue
        v, v_weights = graded_rule(np.clip((apex - a) @ (b - a) / np.sum((b - a) ** 2), 0, 1))
        offsets = u[:, None, None] * (a - apex + v[:, None] * (b - a))
        weights = twice_area * np.outer(u * u_weights, v_weights) / (4 * np.pi)
        distance = np.sqrt(np.sum(offsets**2, axis=2) + height**2)
        hats = (apex - corners[0] + offsets) @ to_hats
        hats = np.dstack([1 - hats.sum(axis=2), hats])
        layers += np.einsum(
            "kuv,uvh->kh", [weights / distance, weights * height / distance**3], hats
        )
    return layers


def distant_layers(targets, mesh):
    """Both matrices (2, targets, nodes), by one Gauss rule: for targets off the mesh."""
    u, weights = (NODES + 1) / 2, WEIGHTS / 2
    s, t = np.outer(u, u).ravel(), np.outer(u, 1 - u).ravel()
    hats = np.column_stack([1 - s - t, s, t])
    weighted = hats * np.outer(u * weights, weights).reshape(-1, 1) / (2 * np.pi)
    layers = np.zeros((2, len(targets), len(mesh.points)))
    for corners, area_vector in zip(mesh.triangles, mesh.area_vectors, strict=True):
        offsets = targets[:, None] - hats @ mesh.points[corners]
        distance = np.linalg.norm(offsets, axis=2)
        layers[0][:, corners] += np.linalg.norm(area_vector) / distance @ weighted
        layers[1][:, corners] += offsets @ area_vector / distance**3 @ weighted
    return layers
