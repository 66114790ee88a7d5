"""A resistance is a load that depends on a relative velocity, but not in proportion to it.

Drag and friction are such loads. The frequency domain takes each as the damper that dissipates the
same mean power, so a force element describes its own in this one form.
"""

from collections.abc import Sequence
from math import pi, sqrt
from typing import NamedTuple

import numpy as np

from weakscat.common.arrays import Complexes, Floats, Indices

LORENTZ, GAUSSIAN = 8 * sqrt(2) / (3 * pi), sqrt(8 / pi)
"""These are the mean of |v|^3 over the cube of the rms of v, for a sinusoid and for a sea."""
GAUSSIAN_IN_A_PLANE = 0.75 * sqrt(pi)
"""This is the same for a sea that is alike in all directions. For a circular orbit it is 1."""


class Resistance(NamedTuple):
    """A Resistance acts on k components of velocity, about rest.

    Each is ``transfer @ velocity`` less the water's velocity at its point along its direction.
    """

    transfer: Floats  # (k, 6 B)
    points: Floats  # (k, 3) in the world
    directions: Floats  # (k, 3), or zero where the water's velocity does not count
    partners: Indices  # (k,) the other component of a velocity in a plane, or else its own number
    quadratic: Floats  # (k,) drag over the square of the speed
    inertia: Floats  # (k,) load over the water's acceleration
    friction: Floats  # (k,) a load of constant size
    steepest: Floats  # (k,) friction over the speed below which it falls off

    @classmethod
    def of(cls, transfer: Floats, **given: Floats | Indices) -> Resistance:
        """Return a resistance that has only the ``given`` terms."""
        count = len(transfer)
        vectors, scalars = np.zeros((2, count, 3)), np.zeros((4, count))
        return cls(transfer, *vectors, np.arange(count), *scalars)._replace(**given)  # type: ignore

    @classmethod
    def joined(cls, parts: Sequence[Resistance]) -> Resistance:
        """Return the components of several resistances, one after another."""
        firsts = np.cumsum([0, *(len(part.transfer) for part in parts)])
        moved = [p._replace(partners=p.partners + n) for p, n in zip(parts, firsts, strict=False)]
        return cls._make(np.concatenate(each) for each in zip(*moved, strict=True))

    def damping(self, slopes: Floats) -> Floats:
        """Return the damping (..., 6 B, 6 B), were each component a damper of slope (..., k)."""
        return self.transfer.T @ (slopes[..., None] * self.transfer)

    def equivalent_slopes(self, velocities: Complexes, together: bool) -> Floats:
        """Return the dampers that take the same mean power, for these amplitudes (n, k).

        The n frequencies act ``together``, or else each alone. Between one frequency and many the
        result is interpolated by the kurtosis, and between a line and a circle by the ellipticity.
        """
        others = velocities[:, self.partners] * (self.partners != np.arange(len(self.partners)))
        own, other = np.abs(velocities) ** 2, np.abs(others) ** 2
        mixed, single = (velocities * others.conj()).real, np.ones(())
        if together:
            single = np.sum(((own + other) / (np.sum(own + other, axis=0) + 1e-300)) ** 2, axis=0)
            own, other, mixed = (
                np.sum(each, axis=0, keepdims=True) for each in (own, other, mixed)
            )
        squares = own + other + 1e-300
        straight = ((own - other) / squares) ** 2 + 4 * (mixed / squares) ** 2
        in_a_sea = GAUSSIAN_IN_A_PLANE + straight * (GAUSSIAN - GAUSSIAN_IN_A_PLANE)
        cubes = in_a_sea + single * (1 + straight * (LORENTZ - 1) - in_a_sea)
        means = GAUSSIAN / 2 + single * (2 * sqrt(2) / pi - GAUSSIAN / 2)
        rms = np.sqrt(squares / 2)
        return self.quadratic * cubes * rms + np.minimum(self.friction * means / rms, self.steepest)
