"""This module solves for steady waves by the collocation of Rienecker and Fenton (1981).

The water has no mean Eulerian current, so the potential is periodic in the fixed frame. The
equations are solved in units in which gravity and the linear wavenumber are 1.
"""

import math
from typing import NamedTuple

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.errors import CaseError
from weakscat.waves.breaking import breaking_height
from weakscat.waves.dispersion import wavenumber
from weakscat.waves.steady import SteadySeries

ORDERS = (3, 4, 6, 8, 10, 12, 16, 20, 24, 28, 32, 40, 48, 64, 80, 96, 128)
# The error is the pressure head left on the surface between collocation points, over the wave
# height. The lowest order that meets WANTED_ERROR is used. Near breaking, rounding prevents that,
# and ACCEPTED_ERROR will do.
WANTED_ERROR = 1e-9
ACCEPTED_ERROR = 1e-3


class _TrialWave(NamedTuple):
    """A _TrialWave is an iterate, with ``eta`` at order + 1 even phases from crest to trough."""

    k: float
    streamline: float  # value of the stream function on the surface
    bernoulli: float
    potential: Floats
    eta: Floats


def stream_series(height: float, omega: float, depth: float, gravity: float) -> SteadySeries:
    """Return the exact wave of this crest-to-trough height (m), at the order that it needs."""
    k = wavenumber(omega, depth, gravity)
    speed = math.sqrt(gravity / k)
    problem = _Collocation(omega / (k * speed), k * depth)
    wave, reached = problem.solve_by_continuation(k * height)
    if reached < k * height:
        _refuse(height, reached / k, 2 * math.pi / (wave.k * k), omega, depth)
    return SteadySeries(
        omega,
        wave.k * k,
        depth,
        problem.elevation_series(wave) / k,
        wave.potential * speed / k,
        wave.bernoulli * speed**2,
    )


def _refuse(height: float, reached: float, wavelength: float, omega: float, depth: float) -> None:
    limit = breaking_height(wavelength, depth)
    cause = "is past breaking" if height > limit else "is too near breaking to be computed"
    raise CaseError(
        f"wave.amplitude (or height): a wave {height:.4g} m high with a period of "
        f"{2 * math.pi / omega:.4g} s in {depth:g} m of water {cause}; the highest possible is "
        f"about {limit:.3g} m. Keep the height below {0.99 * reached:.3g} m "
        f"(amplitude {0.495 * reached:.3g} m)."
    )


class _Collocation(NamedTuple):
    """A _Collocation is the steady-wave problem at one dimensionless frequency and depth."""

    omega: float
    depth: float

    def solve_by_continuation(self, height: float) -> tuple[_TrialWave, float]:
        """Return the wave and the height reached, which falls short of ``height`` near breaking.

        The height is raised in steps, so as to stay on the main branch of solutions.
        """
        order = ORDERS[0]
        wave = _TrialWave(1.0, 0.0, 0.0, np.zeros(order), np.zeros(order + 1))
        limit = breaking_height(2 * math.pi, self.depth)
        # Long waves in shallow water are far from sinusoidal once the Ursell number is large.
        reached, step = 0.0, min(0.2 * limit, 0.25 * self.depth**3)
        while reached < height and step > 0.005 * reached:
            target = min(reached + step, height)
            guess = self._scaled(wave, target / reached) if reached else self._linear(target)
            found, error = self._refine(guess, target, WANTED_ERROR if target == height else 1e-5)
            if error < ACCEPTED_ERROR:
                wave, reached, step = found, target, min(1.5 * step, 0.2 * limit)
            else:
                step = (target - reached) / 3
                if not reached:
                    raise CaseError(
                        "wave.omega (or period): the wave is too long for a stream function in "
                        'this depth. Use kind = "airy".'
                    )
        return wave, reached

    def elevation_series(self, wave: _TrialWave) -> Floats:
        """Return the cosine coefficients of the surface, which needs more of them than phi."""
        intervals = 8 * len(wave.potential)
        coefficients = _cosine_series(self._streamline(wave, intervals))[1:]
        large = np.abs(coefficients) > 1e-12 * abs(coefficients[0])
        return coefficients[: np.flatnonzero(large)[-1] + 1]

    def _linear(self, height: float) -> _TrialWave:
        potential = np.zeros(ORDERS[0])
        potential[0] = height / 2 / self.omega / (1 + math.exp(-2 * self.depth))
        return _TrialWave(1.0, 0.0, 0.0, potential, height / 2 * np.cos(_phases(ORDERS[0])))

    @staticmethod
    def _scaled(wave: _TrialWave, factor: float) -> _TrialWave:
        return wave._replace(potential=factor * wave.potential, eta=factor * wave.eta)

    def _refine(self, guess: _TrialWave, height: float, wanted: float) -> tuple[_TrialWave, float]:
        """Return the best solution at the order of ``guess`` or above, and its error."""
        best, least = guess, math.inf
        for order in ORDERS[ORDERS.index(len(guess.potential)) :]:
            with np.errstate(all="ignore"):  # a failed trial shows in its error
                wave = self._newton(_at_order(best, order), height)
                error = self._error(wave) / height
            if not error < least:
                break
            best, least = wave, error
            if least < wanted:
                break
        return best, least

    def _field(self, wave: _TrialWave, eta: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """Return cosh cos, sinh sin, sinh cos and cosh sin by harmonic, (points, order) each."""
        j = np.arange(1, len(wave.potential) + 1)
        angle = np.outer(_phases(len(eta) - 1), j)
        direct = np.exp(np.outer(eta, j * wave.k))
        image = np.exp(-np.outer(eta + 2 * self.depth, j * wave.k))
        cosh, sinh, cos, sin = direct + image, direct - image, np.cos(angle), np.sin(angle)
        return cosh * cos, sinh * sin, sinh * cos, cosh * sin

    def _conditions(self, wave: _TrialWave, eta: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """Return the kinematic and dynamic residuals on ``eta``, and u, w in the wave's frame."""
        cosh_cos, sinh_sin, sinh_cos, _ = self._field(wave, eta)
        weights = wave.k * np.arange(1, len(wave.potential) + 1) * wave.potential
        u, w, celerity = cosh_cos @ weights, sinh_sin @ weights, self.omega / wave.k
        kinematic = sinh_cos @ wave.potential - celerity * eta - wave.streamline
        dynamic = (u**2 + w**2) / 2 - celerity * u + eta - wave.bernoulli
        return kinematic, dynamic, u - celerity, w

    def _newton(self, wave: _TrialWave, height: float) -> _TrialWave:
        order = len(wave.potential)
        j, ones = np.arange(1, order + 1), np.ones((order + 1, 1))
        shape = np.zeros((2, 2 * order + 4))  # rows for zero mean level and for the height
        shape[0, -order - 1 :] = np.r_[0.5, np.ones(order - 1), 0.5]
        shape[1, [-order - 1, -1]] = 1, -1
        for _ in range(12):
            kinematic, dynamic, u, w = self._conditions(wave, wave.eta)
            cosh_cos, sinh_sin, sinh_cos, cosh_sin = self._field(wave, wave.eta)
            jk = j * wave.k
            u_z, w_z = sinh_cos @ (jk**2 * wave.potential), cosh_sin @ (jk**2 * wave.potential)
            shifted = self._conditions(wave._replace(k=wave.k + 1e-7), wave.eta)
            by_k = (np.array(shifted[:2]) - [kinematic, dynamic])[..., None] / 1e-7
            by_potential = jk * (u[:, None] * cosh_cos + w[:, None] * sinh_sin)
            jacobian = np.block(
                [
                    [by_k[0], -ones, 0 * ones, sinh_cos, np.diag(u)],
                    [by_k[1], 0 * ones, -ones, by_potential, np.diag(u * u_z + w * w_z + 1)],
                    [shape],
                ]
            )
            unknowns = np.r_[wave.k, wave.streamline, wave.bernoulli, wave.potential, wave.eta]
            residual = np.r_[kinematic, dynamic, shape @ unknowns - [0, height]]
            if not np.abs(residual).max() > 1e-13 * height:
                break
            try:
                unknowns -= np.linalg.solve(jacobian, residual)
            except np.linalg.LinAlgError:
                break
            k, streamline, bernoulli = unknowns[:3].tolist()
            wave = _TrialWave(
                k, streamline, bernoulli, unknowns[3 : order + 3], unknowns[order + 3 :]
            )
        return wave

    def _streamline(self, wave: _TrialWave, intervals: int) -> Floats:
        """Return the elevation of the surface streamline at intervals + 1 even phases."""
        eta = _resampled(wave.eta, intervals)
        for _ in range(4):
            kinematic, _, u, _ = self._conditions(wave, eta)
            eta = eta - kinematic / u
        return eta

    def _error(self, wave: _TrialWave) -> float:
        """Return the largest residual on the surface, or any larger rise from crest to trough."""
        eta = self._streamline(wave, 4 * len(wave.potential))
        kinematic, dynamic, _, _ = self._conditions(wave, eta)
        second_crest = eta - np.minimum.accumulate(eta)
        return float(np.abs([kinematic, dynamic, second_crest]).max())


def _phases(intervals: int) -> Floats:
    return np.linspace(0, math.pi, intervals + 1)


def _cosine_series(values: Floats) -> Floats:
    coefficients = np.fft.rfft(np.r_[values, values[-2:0:-1]]).real / (len(values) - 1)
    coefficients[[0, -1]] /= 2
    return coefficients


def _resampled(eta: Floats, intervals: int) -> Floats:
    return np.cos(np.outer(_phases(intervals), np.arange(len(eta)))) @ _cosine_series(eta)


def _at_order(wave: _TrialWave, order: int) -> _TrialWave:
    potential = np.pad(wave.potential, (0, order - len(wave.potential)))
    return wave._replace(potential=potential, eta=_resampled(wave.eta, order))
