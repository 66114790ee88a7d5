"""An irregular sea as an incident wave: its field, and what the user should know about it."""

import math
from typing import NamedTuple

import numpy as np

from weakscat.waves.dispersion import group_velocity
from weakscat.waves.interface import Band, Components
from weakscat.waves.sea import SeaField


class Sea(NamedTuple):
    """The free waves that stand for what the case asked for."""

    components: Components
    crest: float  # m, the highest to expect
    energy_cut_off: float  # share of the variance asked for that is left out
    figures: dict[str, float | int | str]  # particular to the kind of sea
    warnings: tuple[str, ...] = ()
    intensity: float = 1.0  # variance within a record, over that of the record and its bridge


def variance(components: Components) -> float:
    """Of the elevation (m^2)."""
    return 0.5 * float(np.sum(np.abs(components.amplitude) ** 2))


def central_band(components: Components) -> tuple[float, float]:
    """The frequencies (rad/s) that enclose the central 90 % of the energy."""
    below = np.cumsum(np.abs(components.amplitude) ** 2)
    low, high = components.omega[np.searchsorted(below, np.array([0.05, 0.95]) * below[-1])]
    return float(low), float(high)


class IrregularWave(SeaField):
    """A sea of any kind, with its peak frequency (rad/s) and its heading (radians)."""

    def __init__(
        self,
        sea: Sea,
        peak: float,
        heading: float,
        second_order: bool,
        depth: float,
        gravity: float,
    ) -> None:
        super().__init__(sea.components, heading, second_order, depth, gravity)
        self._sea, self.warnings = sea, sea.warnings
        omega, amplitude = sea.components
        low, high = central_band(sea.components)
        self.band = Band(min(low, peak), peak, max(high, peak), max(float(omega[-1]), peak))
        self.amplitude = 2 * math.sqrt(sea.intensity * variance(sea.components))
        speed = group_velocity(omega, depth, gravity)
        self.energy_flux = 0.5 * gravity * sea.intensity * float(np.abs(amplitude) ** 2 @ speed)

    def describe(self) -> dict[str, float | int | str]:
        return self._sea.figures | {
            "hs": 2 * self.amplitude,
            "period": 2 * math.pi / self.band.peak,
            "heading_deg": math.degrees(self.heading),
            "components": len(self.components.omega),
            "order": 2 if self.second_order else 1,
            "cutoff_omega": self.band.cutoff,
            "energy_cut_off": self._sea.energy_cut_off,
        }
