"""This module gives the ramped prescribed motions, with their velocity and acceleration."""

from collections.abc import Callable
from math import cos, pi, radians, sin
from typing import Any

import numpy as np

from weakscat.case import DOFS, Case, Prescribed
from weakscat.case.base import refuse
from weakscat.case.problems import KeyPath
from weakscat.common.arrays import Floats
from weakscat.dynamics.user_functions import called, numbers_from
from weakscat.errors import CaseError, StoppedEarly
from weakscat.waves import Ramp

# Fourth-order central differences: the value, then its first and second derivatives.
_OFFSETS = np.arange(-2, 3)
_STENCILS = np.array([[0, 0, 12, 0, 0], [1, -8, 0, 8, -1], [-1, 16, -30, 16, -1]]) / 12
_SPACING = 5e-3  # rad of phase; truncation and rounding are both near 1e-10 here
_SAMPLES_PER_PERIOD = 32
_MOST_SAMPLES = 20_000


class Harmonic:
    """A Harmonic is the prescribed motion ``amplitude * cos(omega t - phase)`` in one dof."""

    def __init__(self, motion: Prescribed, omega: float) -> None:
        self.amplitude = motion.stroke
        self.omega = omega
        self._phase = radians(motion.phase_deg)

    def __call__(self, time: float) -> tuple[float, float, float]:
        angle = self.omega * time - self._phase
        value = self.amplitude * cos(angle)
        return value, -self.amplitude * self.omega * sin(angle), -(self.omega**2) * value


class UserMotion:
    """A UserMotion is a motion in one dof that a user's function of time prescribes.

    It is differentiated here, unless the function gives its own derivatives.
    """

    def __init__(
        self, function: Callable[[float], Any], omega: float, duration: float, key: KeyPath
    ) -> None:
        self.omega = omega
        self._function, self._key = function, key
        self._spacing = _SPACING / omega
        count = min(int(duration * omega / (2 * pi) * _SAMPLES_PER_PERIOD) + 2, _MOST_SAMPLES)
        try:
            self.amplitude = max(abs(self._given(t)[0]) for t in np.linspace(0, duration, count))
            self._check_derivatives(np.linspace(0, duration, 43)[1:-1])
        except StoppedEarly as stop:
            raise CaseError(f"{stop.cause} Correct it near t = {stop.time:.4g} s.") from None

    def __call__(self, time: float) -> tuple[float, float, float]:
        given = self._given(time)
        value, rate, second = given if len(given) == 3 else self._differenced(time)
        return value, rate, second

    def _given(self, time: float) -> Floats:
        wanted = "the displacement, or the displacement, velocity and acceleration"
        return numbers_from(called(self._function, time), (1, 3), self._key, time, wanted)

    def _differenced(self, time: float) -> Floats:
        values = [self._given(time + offset * self._spacing)[0] for offset in _OFFSETS]
        return _STENCILS @ values / self._spacing ** np.arange(3)

    def _check_derivatives(self, times: Floats) -> None:
        """Raise CaseError if the function's derivatives do not follow from its displacement.

        A hull whose velocity is not the rate of its position would give wrong loads quietly.
        """
        differenced = np.array([self._differenced(t) for t in times])
        error = np.abs([self(t) for t in times] - differenced)
        scale = np.abs(differenced).max(axis=0) + 1e-3 * self.amplitude * self.omega ** np.arange(3)
        # A few misses are allowed, for the kinks of a motion made of pieces.
        for name, misses in zip(
            ("velocity", "acceleration"), (error > 0.02 * scale).T[1:], strict=True
        ):
            if misses.mean() > 0.1:
                refuse(
                    self._key,
                    f"returns a wrong {name}: it does not follow from the displacement. "
                    "Correct it, or return the displacement alone.",
                )


class ImposedMotion:
    """An ImposedMotion sums all the prescribed motions of one body, and ramps them."""

    def __init__(self, case: Case, index: int) -> None:
        self._ramp = Ramp(case.ramp_time)
        self._parts: list[tuple[int, Harmonic | UserMotion]] = []
        self.amplitude = np.zeros(6)
        for place, motion in enumerate(case.bodies[index].prescribed):
            omega = case.omega_of(motion)
            key = ("body", index, "prescribed", place, "function")
            part = (
                Harmonic(motion, omega)
                if motion.function is None
                else UserMotion(motion.function, omega, case.duration, key)
            )
            self._parts.append((DOFS.index(motion.dof), part))
            self.amplitude[DOFS.index(motion.dof)] += part.amplitude
        self.omegas = tuple(sorted({part.omega for _, part in self._parts}))

    def __call__(self, time: float) -> Floats:
        """Return the displacement and its first two time derivatives, with shape (3, 6).

        They are zero in the dofs that are not prescribed.
        """
        motion = np.zeros((3, 6))
        for dof, part in self._parts:
            (r, dr, ddr), (x, dx, ddx) = self._ramp(time), part(time)
            motion[:, dof] += r * x, r * dx + dr * x, r * ddx + 2 * dr * dx + ddr * x
        return motion
