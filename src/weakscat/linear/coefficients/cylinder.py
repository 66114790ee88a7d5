"""One upright cylinder, submerged or floating, by matched eigenfunction expansions.

The water is cut at r = a into the outside, the layer below the cylinder and any layer above it.
In angular order m, the potential outside is

    sum over n of Z_n(z) [incoming_n I_m(kappa_n r) K_m(kappa_n a)
                          + outgoing_n K_m(kappa_n r) / K_m(kappa_n a)] exp(i m theta).

The unknown is the potential on r = a. Each region's expansion turns it into a radial velocity,
and the velocities are matched by Galerkin's method.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from scipy.special import ive, kve

from weakscat.arrays import Complexes, Floats
from weakscat.case import Water
from weakscat.linear.coefficients.vertical import Column, Modes
from weakscat.waves import wavenumber

AT_EDGE = 0.03
"""The elements at an edge, as a share of the least length that meets there."""


class Upright(NamedTuple):
    """A cylinder's wetted part. It floats if ``top`` is 0."""

    radius: float
    top: float
    bottom: float


class Sea:
    """The water around some cylinders at one frequency, and its modes."""

    def __init__(self, cylinders: Iterable[Upright], water: Water, omega: float) -> None:
        cylinders = set(cylinders)
        self.nu = omega**2 / water.gravity
        radius = min(each.radius for each in cylinders)
        reach = max(each.radius - each.bottom for each in cylinders)
        # Neither the wave nor the near field feels a seabed that is deeper than this.
        depth = min(water.depth, float(np.clip(10 / self.nu, 50 * reach, 1e5 * reach)))
        self.k = wavenumber(omega, depth, water.gravity)
        levels = [(0.0, min(radius / 4, 1 / self.k))]
        for a, top, bottom in cylinders:
            levels.append((bottom, AT_EDGE * min(a, top - bottom, depth + bottom)))
            levels += [(top, AT_EDGE * min(a, top - bottom, -top))] if top else []
        self.column = Column(levels, depth)
        self.seabed = len(self.column.z) - 1
        self.modes = self.column.modes(0, self.seabed, self.nu, reach)
        self.modes.kappa[0] = -1j * self.k


class Scatterer:
    """What a cylinder does by itself, moving about the point of its axis at z = 0.

    ``impedance`` (6, 6) is the integral over the hull of each motion's potential times each normal.
    For orders m from -1 to 1, ``radiated[m]`` (modes, 6) are the outgoing waves of unit velocities.
    """

    def __init__(self, cylinder: Upright, sea: Sea) -> None:
        self._a, self._sea, column = cylinder.radius, sea, sea.column
        top, bottom = column.node(cylinder.top), column.node(cylinder.bottom)
        self._layers = [(column.modes(bottom, sea.seabed, 0.0, self._a), bottom, 1)]
        if top:
            self._layers.append((column.modes(0, top, sea.nu, self._a), top, -1))
        wall = column.mass(top, bottom) @ np.column_stack([np.ones_like(column.z), column.z])

        self.impedance = np.zeros((6, 6), complex)
        self.radiated: dict[int, Complexes] = {}
        for m, (on_wall, on_faces) in enumerate(_velocities()):
            flux, own = self._faces(m)
            shapes = np.column_stack([wall, flux])
            potentials = -np.linalg.solve(self._matching(m), shapes)
            among = self._a * shapes.T @ potentials + np.diag([0, 0, own])
            parts = np.vstack([on_wall, on_faces])
            for order, weights in {m: parts, -m: parts.conj()}.items():
                self.radiated[order] = sea.modes.moments.T @ potentials @ weights
                self.impedance += 2 * np.pi * weights.conj().T @ among @ weights

    def transfer(self, m: int, count: int) -> Complexes:
        """(count, count) from incoming to outgoing waves in the first modes, when it is held."""
        modes = self._sea.modes
        moments, x = modes.moments[:, :count], modes.kappa[:count] * self._a
        total = moments.T @ np.linalg.solve(self._matching(m), moments) / self._a
        return total - np.diag(ive(m, x) * kve(m, x) * np.exp(-1j * x.imag))

    def _matching(self, m: int) -> Complexes:
        """From the potential on r = a to the radial velocity inside, less that outside."""
        outside, a = self._sea.modes, self._a
        x = outside.kappa * a
        slopes = (m + x * kve(m - 1, x) / kve(m, x)) / a
        matrix = outside.moments * slopes.real @ outside.moments.T + 0j
        matrix += 1j * slopes[0].imag * np.outer(outside.moments[:, 0], outside.moments[:, 0])
        for layer, _, _ in self._layers:
            slopes = m / a + (layer.kappa**2).real * _ratio(m, layer, a)
            matrix += layer.moments * slopes @ layer.moments.T
        return matrix

    def _faces(self, m: int) -> tuple[Floats, float]:
        """When the flat faces rise at r^m, with no potential on r = a: the radial velocity there,
        and the integral over the faces of the potential times the normal velocity.
        """
        a, flux, own = self._a, np.zeros(len(self._sea.column.z)), 0.0
        for layer, face, side in self._layers:
            at_face, ratio = layer.values[face], _ratio(m, layer, a)
            flux -= side * a**m * layer.moments @ (at_face * ratio)
            own -= a ** (2 * m + 2) / (2 * m + 2) * at_face**2 @ (ratio * _ratio(m + 1, layer, a))
        return flux, own


def _ratio(m: int, layer: Modes, a: float) -> Floats:
    """I_(m+1)(kappa a) / (kappa I_m(kappa a)), which is a / (2 m + 2) for small kappa."""
    x = layer.kappa * a
    small = np.abs(x) < 1e-4
    x = np.where(small, 1, x)
    return a * np.where(small, 1 / (2 * m + 2), (ive(m + 1, x) / ive(m, x) / x).real)


def _velocities() -> Iterator[tuple[Complexes, Complexes]]:
    """For m = 0 and 1, the part in exp(i m theta) of each dof's velocity: radially on the wall as
    multiples (2, 6) of 1 and z, and upwards on the faces as multiples (6,) of r^m.
    """
    surge, sway, heave, roll, pitch, _ = np.eye(6, dtype=complex)
    yield np.zeros((2, 6), complex), heave
    cos, sin = 0.5, -0.5j
    tilt = cos * pitch - sin * roll
    yield np.array([cos * surge + sin * sway, tilt]), -tilt
