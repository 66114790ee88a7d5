"""This module gives floating hulls an incident surface that rises from still water."""

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.waves.interface import IncidentWave, Surface
from weakscat.waves.ramp import Ramp


class RampedSurface:
    """A RampedSurface is the surface of ``wave``, and the flow on it, times ``ramp``."""

    def __init__(self, wave: IncidentWave, ramp: Ramp) -> None:
        self._wave, self._ramp = wave, ramp

    def elevation(self, points: Floats, time: float) -> Floats:
        """Return the ramped elevation (n,) in m above horizontal points (n, 2)."""
        return self._ramp(time)[0] * self._wave.elevation(points, time)

    def surface(self, points: Floats, time: float) -> Surface:
        """Return the wave's surface fields above horizontal points (n, 2), times the ramp.

        The rate of the elevation includes the ramp's own rate.
        """
        full, (share, rate, _) = self._wave.surface(points, time), self._ramp(time)
        if share == 1:
            return full
        ramped = Surface(*(share * field for field in full))
        return ramped._replace(elevation_rate=ramped.elevation_rate + rate * full.elevation)

    def change_over(
        self, points: Floats, elevation: Floats, height: Floats, time: float
    ) -> tuple[Floats, Floats]:
        """Return how the ramped phi_t (n,) and velocity (n, 3) change from an elevation upwards.

        The ``points`` (n, 2) are horizontal, and the ``elevation`` and the ``height`` are (n,).
        """
        places = np.column_stack(
            [np.vstack([points, points]), np.r_[elevation, elevation + height]]
        )
        flow, share, count = self._wave.flow(places, time), self._ramp(time)[0], len(points)
        return (
            share * (flow.potential_rate[count:] - flow.potential_rate[:count]),
            share * (flow.velocity[count:] - flow.velocity[:count]),
        )
