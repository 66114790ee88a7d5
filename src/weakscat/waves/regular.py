"""This module evaluates a regular wave, Airy or stream function, at any heading and phase."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.common.loops import steady_elevation, steady_flow, steady_surface
from weakscat.waves.breaking import breaking_height, check_height
from weakscat.waves.dispersion import group_velocity, wavenumber
from weakscat.waves.interface import Band, Components, Flow, Surface
from weakscat.waves.steady import SteadySeries


def airy_series(height: float, omega: float, depth: float, gravity: float) -> SteadySeries:
    """Return the series of a linear wave of this height (m), continued harmonically above z = 0."""
    check_height("amplitude (or height)", height, omega, depth, gravity)
    k, amplitude = wavenumber(omega, depth, gravity), height / 2
    potential = gravity * amplitude / omega / (1 + math.exp(-2 * k * depth))
    return SteadySeries(omega, k, depth, np.array([amplitude]), np.array([potential]), 0.0)


@dataclass(frozen=True, eq=False)
class RegularWave:
    """A RegularWave is the incident wave of an Airy or stream-function series.

    It has the attributes and methods of `IncidentWave`.

    Parameters
    ----------
    kind : {"stream", "airy"}
        The theory that gave the series.
    series : SteadySeries
        The Fourier series of the elevation and the potential.
    amplitude : float
        Half the crest-to-trough height (m).
    heading : float
        The direction of travel, in radians from +x.
    phase : float
        The phase lag (rad).
    gravity : float
        The acceleration of gravity (m/s^2).
    """

    kind: str
    series: SteadySeries
    amplitude: float
    heading: float
    phase: float
    gravity: float

    @property
    def band(self) -> Band:
        """Return the band to resolve, whose four frequencies (rad/s) are all the wave's own."""
        return Band(*[self.series.omega] * 4)

    @property
    def components(self) -> Components:
        """Return the one linear wave that has this wave's height, frequency and phase."""
        amplitude = self.amplitude * np.exp(1j * self.phase)
        return Components(np.array([self.series.omega]), np.array([amplitude]))

    @property
    def headings(self) -> Floats:
        """Return the heading (1,) of the one component, in radians."""
        return np.array([self.heading])

    @property
    def warnings(self) -> tuple[str, ...]:
        """Return a warning if this is an Airy wave of over half the breaking height."""
        limit = breaking_height(2 * math.pi / self.series.wavenumber, self.series.depth)
        if self.kind == "airy" and self.amplitude > limit / 4:
            return (
                f"The Airy wave is {2 * self.amplitude / limit:.0%} of the breaking height, far "
                'from linear. Use kind = "stream".',
            )
        return ()

    @cached_property
    def energy_flux(self) -> float:
        """Return the mean power per metre of crest, over the density (W/m per kg/m^3).

        It is that of linear theory, as capture widths are quoted, so that all models share one
        value.
        """
        speed = group_velocity(self.series.omega, self.series.depth, self.gravity)
        return 0.5 * self.gravity * self.amplitude**2 * speed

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
        _, k, _, elevation, _, _ = self.series
        plan = np.asarray(points)[:, :2]
        return steady_elevation(plan, self._direction, self._phase_at(time), k, elevation)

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
        plan, phase = np.asarray(points)[:, :2], self._phase_at(time)
        return Surface(*steady_surface(plan, self._direction, phase, *self.series[:5]))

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
        omega, k, depth, _, potential, bernoulli = self.series
        wave = self._direction, self._phase_at(time), omega, k, depth, potential, bernoulli
        return Flow(*steady_flow(points, *wave, time))

    def describe(self) -> dict[str, float | int | str]:
        """Return the figures that describe the wave in ``check`` and in a run's summary.

        Returns
        -------
        dict
            The ``kind``, ``hs`` (four standard deviations of the elevation, m), ``height`` (m),
            ``period`` (s), ``wavelength`` (m), ``heading_deg``, ``steepness`` (k times the
            amplitude), ``breaking_fraction`` and the ``order`` of the series.
        """
        omega, k, depth, elevation, potential, _ = self.series
        wavelength = 2 * math.pi / k
        return {
            "kind": self.kind,
            "hs": 4 * math.sqrt(0.5 * float(elevation @ elevation)),
            "height": 2 * self.amplitude,
            "period": 2 * math.pi / omega,
            "wavelength": wavelength,
            "heading_deg": math.degrees(self.heading),
            "steepness": k * self.amplitude,
            "breaking_fraction": 2 * self.amplitude / breaking_height(wavelength, depth),
            "order": len(potential),
        }

    @cached_property
    def _direction(self) -> Floats:
        return np.array([math.cos(self.heading), math.sin(self.heading)])

    def _phase_at(self, time: float) -> float:
        return self.phase - self.series.omega * time
