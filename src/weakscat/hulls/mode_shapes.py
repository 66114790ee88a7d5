"""This module holds the displacement fields of a hull's generalised modes."""

import hashlib
from functools import cached_property

import numpy as np

from weakscat.common.arrays import Floats, Indices
from weakscat.hulls.mesh import norms
from weakscat.hulls.skin import Skin

MOST_REMEMBERED = 8
NEGLIGIBLE = 2e-3
"""A mode is symmetric, or rigid, if it departs from that by less than this share of its size."""


class ModeShapes:
    """ModeShapes interpolates M fields, given as ``values`` (n, M, 3) at the nodes of a ``skin``.

    Points and displacements are on body axes, and the points are those of the undeformed hull.
    """

    def __init__(self, skin: Skin, values: Floats) -> None:
        self.skin, self._values, self.count = skin, values, values.shape[1]
        self.sizes = norms(values).max(axis=0)
        """These (M,) are the largest displacements of the modes, for a unit of each coordinate."""
        self._remembered: dict[bytes, Floats] = {}

    def at(self, points: Floats, near: Indices | None = None) -> Floats:
        """Return the displacements (n, M, 3) at points (n, 3) on the hull or close to it.

        ``near`` (n,) are triangles of the skin from which to search, if those are known.
        """
        nodes, shares = self.skin.shares(points, near)
        return np.einsum("nk,nkmi->nmi", shares, self._values[nodes])

    def at_fixed(self, points: Floats) -> Floats:
        """Return the same for points that are asked for again and again."""
        found = self._remembered.pop(key := points.tobytes(), None)
        self._remembered[key] = found = self.at(points) if found is None else found
        if len(self._remembered) > MOST_REMEMBERED:
            del self._remembered[next(iter(self._remembered))]
        return found

    @cached_property
    def normal_parts(self) -> Floats:
        """These (m, 3, M) are the displacements at each triangle's corners, along its normal."""
        mesh = self.skin.mesh
        return np.einsum("tkmi,ti->tkm", self._values[mesh.triangles], mesh.normals)

    @cached_property
    def wavenumbers(self) -> Floats:
        """These (M,) are the rms slopes of the modes' normal parts, over their rms sizes."""
        mesh, parts = self.skin.mesh, self.normal_parts
        corners = mesh.points[mesh.triangles]
        opposite = np.roll(corners, 1, axis=1) - np.roll(corners, -1, axis=1)
        slopes = norms(np.einsum("tkm,tki->tmi", parts, opposite)) / (2 * mesh.areas[:, None])
        squares = mesh.areas @ np.mean(parts**2, axis=1) + 1e-12 * mesh.areas.sum() * self.sizes**2
        return np.sqrt(mesh.areas @ slopes**2 / squares)

    @cached_property
    def deform(self) -> bool:
        """This is True unless every mode is a rigid motion."""
        points = self.skin.mesh.points
        turns = np.cross(np.eye(3), points[:, None])
        rigid = np.hstack([np.broadcast_to(np.eye(3), turns.shape), turns])
        rigid, fields = (each.mT.reshape(points.size, -1) for each in (rigid, self._values))
        misses = fields - rigid @ np.linalg.lstsq(rigid, fields)[0]
        return bool(np.any(np.abs(misses) > NEGLIGIBLE * self.sizes))

    @cached_property
    def digest(self) -> str:
        """This text differs between any two sets of modes."""
        return hashlib.sha256(self._values.tobytes()).hexdigest()

    @cached_property
    def is_symmetric(self) -> bool:
        """This is True if every mode is its own mirror image in y = 0, given that the hull is."""
        mirror = np.array([1, -1, 1])
        misses = norms(self.at(self.skin.mesh.points * mirror) * mirror - self._values)
        return bool(np.all(np.sqrt(np.mean(misses**2, axis=0)) <= NEGLIGIBLE * self.sizes))
