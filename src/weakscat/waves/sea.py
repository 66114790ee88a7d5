"""This module evaluates the field of an irregular sea, to first or second order."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.waves.directions import FEW_MODES
from weakscat.waves.interface import Components, Flow, Surface
from weakscat.waves.lattice import LatticeSums
from weakscat.waves.modes import Modes, bernoulli_constant, bound_modes, free_modes
from weakscat.waves.patch import LongCrestedSums
from weakscat.waves.sums import CrossingSums, Sums


class SeaField:
    """A SeaField evaluates free waves and, with ``second_order``, their bound waves.

    ``headings`` (m,) are in radians, and ``crest`` (m) is the highest to expect.
    """

    def __init__(
        self,
        components: Components,
        headings: Floats,
        crest: float,
        second_order: bool,
        depth: float,
        gravity: float,
    ) -> None:
        self.components, self.headings, self.second_order = components, headings, second_order
        self.depth, self.gravity, self._crest = depth, gravity, crest
        self._crosses = bool(np.ptp(headings))
        self._free = free_modes(components, depth, gravity, headings if self._crosses else None)
        self.bernoulli = bernoulli_constant(self._free, gravity) if second_order else 0.0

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
        return self._sums.elevation(points, time)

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
        return self._sums.surface(points, time)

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
        potential, rate, velocity = self._sums.flow(points, time)
        return Flow(potential - self.bernoulli * time, rate - self.bernoulli, velocity)

    @cached_property
    def _sums(self) -> Sums:
        order = 2 if self.second_order else 1
        if not self._crosses:
            return LongCrestedSums(self.modes, self._free, order, self.headings[0], self.depth)
        if len(self.headings) ** order > FEW_MODES:
            return LatticeSums(self.modes(), self._crest, self.depth)
        every = Modes._make(map(np.concatenate, zip(*self.modes(), strict=True)))
        return CrossingSums(every, self.depth)
