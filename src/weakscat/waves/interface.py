"""All that the models may ask of an incident wave. No ramp is applied here."""

from typing import NamedTuple, Protocol

from weakscat.common.arrays import Complexes, Floats


class Band(NamedTuple):
    """Angular frequencies (rad/s) that the mesh, the beach and the step must serve.

    They are equal for a regular wave. In an irregular sea ``low`` and ``high`` enclose the
    central 90 % of the energy, and ``cutoff`` is the highest free component present.
    """

    low: float
    peak: float
    high: float
    cutoff: float


class Components(NamedTuple):
    """The linear part of a wave: at the origin, eta = Re sum(amplitude exp(-i omega t))."""

    omega: Floats  # (m,) rad/s, increasing
    amplitude: Complexes  # (m,) m


class Surface(NamedTuple):
    """The incident wave on its own surface z = eta, above n horizontal points."""

    elevation: Floats  # (n,) eta
    elevation_rate: Floats  # (n,) d(eta)/dt
    slope: Floats  # (n, 2) horizontal gradient of eta
    velocity: Floats  # (n, 3) grad phi
    velocity_dz: Floats  # (n, 3) d(grad phi)/dz
    potential_dzt: Floats  # (n,) d2(phi)/dz dt


class Flow(NamedTuple):
    """The incident wave at n points in the water.

    Bernoulli's constant is part of the potential, so the pressure is
    ``-density * (potential_rate + |velocity|^2 / 2 + gravity * z)``.
    """

    potential: Floats  # (n,)
    potential_rate: Floats  # (n,)
    velocity: Floats  # (n, 3)


class IncidentWave(Protocol):
    """A long-crested wave field, harmonic up to and a little above its surface."""

    @property
    def heading(self) -> float:
        """Direction of travel in radians from +x."""

    @property
    def band(self) -> Band | None:
        """None in calm water."""

    @property
    def amplitude(self) -> float:
        """Half the height of a regular wave, or half the significant height of a sea (m)."""

    @property
    def energy_flux(self) -> float:
        """Mean power per metre of crest, divided by the density (W/m per kg/m^3)."""

    @property
    def components(self) -> Components:
        """What a linear model should take this wave to be. Empty in calm water."""

    @property
    def warnings(self) -> tuple[str, ...]:
        """Sentences for the user where the field is a doubtful model of what was asked for."""

    def elevation(self, points: Floats, time: float) -> Floats:
        """eta (n,) above horizontal points (n, 2)."""

    def surface(self, points: Floats, time: float) -> Surface:
        """The wave on its surface above horizontal points (n, 2)."""

    def flow(self, points: Floats, time: float) -> Flow:
        """The wave at points (n, 3)."""

    def describe(self) -> dict[str, float | int | str]:
        """Figures for ``check`` and the summary: always ``kind`` and ``hs``."""
