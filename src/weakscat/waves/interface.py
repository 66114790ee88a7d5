"""This module defines all that the models may ask of an incident wave, which is not ramped."""

from typing import NamedTuple, Protocol

from weakscat.common.arrays import Complexes, Floats


class Band(NamedTuple):
    """A Band holds the frequencies (rad/s) that the mesh, the beach and the step must serve.

    They are equal for a regular wave. In an irregular sea ``low`` and ``high`` enclose the
    central 90 % of the energy, and ``cutoff`` is the highest free component present.
    """

    low: float
    peak: float
    high: float
    cutoff: float


class Components(NamedTuple):
    """Components holds the linear waves of which an incident wave is made.

    At the origin, eta = Re sum(amplitude exp(-i omega t)).
    """

    omega: Floats  # (m,) rad/s, in order; waves that cross may share one
    amplitude: Complexes  # (m,) m


class Surface(NamedTuple):
    """A Surface holds the incident wave on its own surface z = eta, above n horizontal points."""

    elevation: Floats  # (n,) eta
    elevation_rate: Floats  # (n,) d(eta)/dt
    slope: Floats  # (n, 2) horizontal gradient of eta
    velocity: Floats  # (n, 3) grad phi
    velocity_dz: Floats  # (n, 3) d(grad phi)/dz
    potential_dzt: Floats  # (n,) d2(phi)/dz dt


class Flow(NamedTuple):
    """A Flow holds the incident wave's potential and velocity at n points in the water.

    Bernoulli's constant is part of the potential, so the pressure is
    ``-density * (potential_rate + |velocity|^2 / 2 + gravity * z)``.
    """

    potential: Floats  # (n,) phi, m^2/s
    potential_rate: Floats  # (n,) d(phi)/dt at a fixed point, m^2/s^2
    velocity: Floats  # (n, 3) grad phi, m/s


class IncidentWave(Protocol):
    """An IncidentWave is a wave field that is harmonic to a little above its surface."""

    @property
    def heading(self) -> float:
        """Return the main direction of travel, in radians from +x towards +y."""

    @property
    def headings(self) -> Floats:
        """Return the direction of travel (m,) of each of the `components`, in radians."""

    @property
    def band(self) -> Band | None:
        """Return the frequencies that a run must resolve, or None in calm water."""

    @property
    def amplitude(self) -> float:
        """Return half the height (m) of a regular wave, or half a sea's significant height."""

    @property
    def energy_flux(self) -> float:
        """Return the mean power per metre of crest, over the density (W/m per kg/m^3).

        In a short-crested sea it is the sum over all directions: the power that enters a circle,
        per metre of its diameter.
        """

    @property
    def components(self) -> Components:
        """Return the linear waves that stand for this wave in a linear model; none if calm."""

    @property
    def warnings(self) -> tuple[str, ...]:
        """Return the user's warnings on where the field is a poor model of the wave asked for."""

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

    def describe(self) -> dict[str, float | int | str]:
        """Return the figures that describe the wave in ``check`` and in a run's summary.

        Returns
        -------
        dict
            The figures by name. They always include ``kind`` and ``hs``, which is four standard
            deviations of the elevation (m).
        """
