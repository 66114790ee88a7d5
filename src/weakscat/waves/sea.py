"""This module evaluates the field of an irregular, long-crested sea, to first or second order."""

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.waves.interface import Components, Flow, Surface
from weakscat.waves.long_crested import distance_along, on_world_axes
from weakscat.waves.modes import Modes, bernoulli_constant, bound_modes, free_modes
from weakscat.waves.patch import Patch


class SeaField:
    """A SeaField evaluates free waves and, with ``second_order``, their bound waves.

    ``heading`` is in radians.
    """

    def __init__(
        self,
        components: Components,
        heading: float,
        second_order: bool,
        depth: float,
        gravity: float,
    ) -> None:
        self.components, self.heading, self.second_order = components, heading, second_order
        self.depth, self.gravity = depth, gravity
        self._free = free_modes(components, depth, gravity)
        self.bernoulli = bernoulli_constant(self._free, gravity) if second_order else 0.0
        self._patch = lru_cache(maxsize=8)(self._new_patch)

    def modes(self) -> Iterator[Modes]:
        """Yield every plane wave of the sea, in batches.

        Yields
        ------
        Modes
            The free waves, and then any bound waves. The potential is their sum less
            ``bernoulli * t``.
        """
        yield self._free
        if self.second_order:
            yield from bound_modes(self._free, self.depth, self.gravity)

    def elevation(self, points: Floats, time: float) -> Floats:
        """Return the elevation of the incident wave above horizontal points.

        Parameters
        ----------
        points : ndarray, shape (n, 2)
            The horizontal positions (x, y), in world coordinates (m).
        time : float
            The time (s).

        Returns
        -------
        ndarray, shape (n,)
            The elevation eta (m) above still water.
        """
        s = distance_along(self.heading, points)
        return self._covering(s, 0.0).elevation(s, time)[0]

    def surface(self, points: Floats, time: float) -> Surface:
        """Return the incident wave's elevation, slope and flow on its own surface z = eta.

        Parameters
        ----------
        points : ndarray, shape (n, 2)
            The horizontal positions (x, y), in world coordinates (m).
        time : float
            The time (s).

        Returns
        -------
        Surface
            The fields ``elevation`` (n,) in m, ``elevation_rate`` (n,) in m/s, ``slope`` (n, 2),
            ``velocity`` (n, 3) in m/s, ``velocity_dz`` (n, 3) in 1/s and ``potential_dzt`` (n,) in
            m/s^2.
        """
        s = distance_along(self.heading, points)
        patch = self._covering(s, 0.0)
        eta, eta_t, eta_s = patch.elevation(s, time)
        velocity, velocity_t, velocity_s = patch.potential(s, eta, time, derivative=True)
        return Surface(
            elevation=eta,
            elevation_rate=eta_t,
            slope=on_world_axes(self.heading, eta_s),
            velocity=on_world_axes(self.heading, velocity.real, velocity.imag),
            velocity_dz=on_world_axes(self.heading, velocity_s.imag, -velocity_s.real),
            potential_dzt=velocity_t.imag,
        )

    def flow(self, points: Floats, time: float) -> Flow:
        """Return the incident wave's potential and velocity at points in the water.

        Parameters
        ----------
        points : ndarray, shape (n, 3)
            The positions, in world coordinates (m).
        time : float
            The time (s).

        Returns
        -------
        Flow
            The fields ``potential`` (n,) in m^2/s, ``potential_rate`` (n,) in m^2/s^2 and
            ``velocity`` (n, 3) in m/s.
        """
        s, z = distance_along(self.heading, points), np.asarray(points, dtype=float)[:, 2]
        patch = self._covering(s, np.abs(z).max(initial=0))
        phi, phi_t, velocity = patch.potential(s, z, time, derivative=False)
        return Flow(
            potential=phi.real - self.bernoulli * time,
            potential_rate=phi_t.real - self.bernoulli,
            velocity=on_world_axes(self.heading, velocity.real, velocity.imag),
        )

    def _covering(self, s: Floats, deepest: float) -> Patch:
        """Return a patch that covers the distances ``s``, down to the depth ``deepest``.

        The points alone choose it, so that no result depends on earlier calls.
        """
        low, high = (s.min(), s.max()) if len(s) else (0.0, 0.0)
        least = 100 / self._free.wavenumber[-1]  # a shorter reach would save little
        centre = least * round((low + high) / (2 * least))
        needed = max(high - centre, centre - low, 4 * deepest, least)
        return self._patch(centre, least * 1.5 ** math.ceil(math.log(needed / least, 1.5)))

    def _new_patch(self, centre: float, reach: float) -> Patch:
        order = 2 if self.second_order else 1
        highest = order * self._free.omega[-1], order * self._free.wavenumber[-1]
        return Patch(self.modes(), highest, self.depth, centre, reach)
