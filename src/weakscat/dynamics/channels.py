"""This module names the result variables that all models share, and gives their units."""

from collections.abc import Mapping
from typing import NamedTuple

from weakscat.common.arrays import Floats
from weakscat.common.records import Channel

LOAD_UNITS = "N, N m"
_BY_DOF = ("body", "dof")


class Report(NamedTuple):
    """A Report is what the chambers, or the modes, add to the results of one instant."""

    load: Floats  # (B, 6) which counts as external
    power: Floats  # (B,) absorbed
    channels: Mapping[str, Channel]


def body_channels(kinematics: Floats, external: Floats, power: Floats) -> dict[str, Channel]:
    """Return the bodies' variables. ``kinematics`` (3, B, 6) is displacement and its two rates."""
    displacement, velocity, acceleration = kinematics
    return {
        "displacement": Channel(_BY_DOF, displacement, "m, rad", "displacement from rest"),
        "velocity": Channel(_BY_DOF, velocity, "m/s, rad/s", "velocity on world axes"),
        "acceleration": Channel(
            _BY_DOF, acceleration, "m/s^2, rad/s^2", "acceleration on world axes"
        ),
        "external_force": Channel(
            _BY_DOF, external, LOAD_UNITS, "all loads but weight and pressure"
        ),
        "power": Channel(("body",), power, "W", "absorbed power"),
    }


def water_channels(
    hydrostatic: Floats, hydrodynamic: Floats, elevation: float
) -> dict[str, Channel]:
    """Return the water's loads (B, 6) and the incident elevation at the origin as variables."""
    return {
        "hydrostatic_force": Channel(_BY_DOF, hydrostatic, LOAD_UNITS, "hydrostatic load"),
        "hydrodynamic_force": Channel(_BY_DOF, hydrodynamic, LOAD_UNITS, "hydrodynamic load"),
        "incident_elevation": Channel((), elevation, "m", "incident elevation at the origin"),
    }


def immersion_channels(fractions: Floats, seabeds: Floats) -> dict[str, Channel]:
    """Return the hulls' immersed fractions (B,) and their heights over the seabed as variables."""
    return {
        "seabed_clearance": Channel(("body",), seabeds, "m", "clearance to the seabed"),
        "immersed_fraction": Channel(
            ("body",), fractions, "1", "share of the volume under the incident surface"
        ),
    }
