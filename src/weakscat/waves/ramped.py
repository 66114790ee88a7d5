"""This module gives floating hulls an incident surface that rises from still water."""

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
