"""This module gives the smooth start of the wave's action and of prescribed motions."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Ramp:
    """A Ramp rises from 0 to 1 in ``duration`` seconds; a duration of 0 means no ramp.

    It is the quintic whose first two derivatives vanish at both ends, so that a ramped motion
    has no jump in acceleration.
    """

    duration: float

    def __call__(self, time: float) -> tuple[float, float, float]:
        """Return the ramp's value and its first (1/s) and second (1/s^2) time derivatives."""
        if self.duration == 0 or time >= self.duration:
            return 1.0, 0.0, 0.0
        s = max(time, 0.0) / self.duration
        return (
            s**3 * (10 - 15 * s + 6 * s**2),
            30 * (s * (1 - s)) ** 2 / self.duration,
            60 * s * (1 - s) * (1 - 2 * s) / self.duration**2,
        )
