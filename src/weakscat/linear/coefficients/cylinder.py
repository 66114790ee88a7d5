"""This module solves for one upright cylinder by matched eigenfunction expansions.

The cylinder may be submerged or floating. The water is cut at r = a into the outside, the layer
below the cylinder and any layer above it. In angular order m, the potential outside is

    sum over n of Z_n(z) [incoming_n I_m(kappa_n r) K_m(kappa_n a)
                          + outgoing_n K_m(kappa_n r) / K_m(kappa_n a)] exp(i m theta).

The unknown is the potential on r = a. Each region's expansion turns it into a radial velocity,
and the velocities are matched by Galerkin's method.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from weakscat.case import Water
from weakscat.common.arrays import Complexes, Floats
from weakscat.linear.coefficients.bessel import outgoing_ratios, regular_ratios
from weakscat.linear.coefficients.vertical import Column
from weakscat.waves import wavenumber

AT_EDGE = 0.03
"""The elements at an edge are this share of the least length that meets there."""


class WettedCylinder(NamedTuple):
    """A WettedCylinder is the wetted part of an upright cylinder. It floats if ``top`` is 0."""

    radius: float
    top: float
    bottom: float


class OuterRegion:
    """An OuterRegion is the water around the cylinders, with its modes at one frequency."""

    def __init__(self, cylinders: Iterable[WettedCylinder], water: Water, omega: float) -> None:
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
    """A Scatterer holds the radiation and diffraction properties of one cylinder by itself.

    The cylinder moves about the point of its axis at z = 0. ``impedance`` (6, 6) is the integral
    over the hull of each motion's potential times each normal. For orders m from -1 to 1,
    ``radiated[m]`` (modes, 6) are the outgoing waves of unit velocities.
    """

    def __init__(self, cylinder: WettedCylinder, region: OuterRegion, highest: int) -> None:
        self._a, self._region, column = cylinder.radius, region, region.column
        top, bottom = column.node(cylinder.top), column.node(cylinder.bottom)
        layers = [(column.modes(bottom, region.seabed, 0.0, self._a), bottom, 1)]
        layers += [(column.modes(0, top, region.nu, self._a), top, -1)] if top else []
        self._layers = [
            (modes, face, side, self._a * regular_ratios(modes.kappa * self._a, highest + 1))
            for modes, face, side in layers
        ]
        self._outgoing = outgoing_ratios(region.modes.kappa * self._a, highest)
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
                self.radiated[order] = region.modes.moments.T @ potentials @ weights
                self.impedance += 2 * np.pi * weights.conj().T @ among @ weights

    def transfers(self, count: int) -> Complexes:
        """Return the diffraction transfer matrices of the held cylinder.

        They have shape (orders from 0, count, count), and take incoming waves to outgoing ones in
        the first ``count`` vertical modes.
        """
        modes, orders = self._region.modes, range(len(self._outgoing))
        moments, x = modes.moments[:, :count], modes.kappa[:count] * self._a
        total = moments.T @ np.array([np.linalg.solve(self._matching(m), moments) for m in orders])
        # Less the incoming wave itself: I_m K_m, by their Wronskian.
        own = 1 / (self._outgoing[:, :count] + x**2 * regular_ratios(x, orders[-1]))
        return total / self._a - own[..., None] * np.eye(count)

    def _matching(self, m: int) -> Complexes:
        """Return the matrix that matches the regions at r = a, in angular order m.

        It takes the potential there to the radial velocity inside, less that outside.
        """
        outside, slopes = self._region.modes.moments, (self._outgoing[m] - m) / self._a
        matrix = outside * slopes.real @ outside.T
        for (kappa, _, moments), _, _, ratios in self._layers:
            matrix += moments * (m / self._a + (kappa**2).real * ratios[m]) @ moments.T
        return matrix + np.outer(1j * slopes[0].imag * outside[:, 0], outside[:, 0])

    def _faces(self, m: int) -> tuple[Floats, float]:
        """Return the flow that the flat faces make by rising at r^m, with no potential on r = a.

        The two parts are the radial velocity on r = a, and the integral over the faces of the
        potential times the normal velocity.
        """
        a, flux, own = self._a, np.zeros(len(self._region.column.z)), 0.0
        for (_, values, moments), face, side, ratios in self._layers:
            flux -= side * a**m * moments @ (values[face] * ratios[m])
            own -= a ** (2 * m + 2) / (2 * m + 2) * values[face] ** 2 @ (ratios[m] * ratios[m + 1])
        return flux, own


def _velocities() -> Iterator[tuple[Complexes, Complexes]]:
    """Yield the part in exp(i m theta) of each dof's velocity, for m = 0 and then 1.

    It is given radially on the wall, as multiples (2, 6) of 1 and z, and upwards on the faces, as
    multiples (6,) of r^m.
    """
    surge, sway, heave, roll, pitch, _ = np.eye(6, dtype=complex)
    yield np.zeros((2, 6), complex), heave
    cos, sin = 0.5, -0.5j
    tilt = cos * pitch - sin * roll
    yield np.array([cos * surge + sin * sway, tilt]), -tilt
