"""The result variables that all models share, with their names and units."""

from weakscat.common.arrays import Floats
from weakscat.common.records import Channel
from weakscat.dynamics.laws import Actions

_BY_DOF, _LOAD = ("body", "dof"), "N, N m"
_FORCES = {
    "pto_force": "take-off load, with preload and end stops",
    "tether_force": "load of all tethers",
    "drag_force": "quadratic drag",
    "user_force": "load from the user's functions",
    "control_force": "load from the controller",
}
_LINES = {
    "tether_length": ("m", "distance from attachment to anchor"),
    "tether_tension": ("N", "tension"),
    "tether_power": ("W", "power absorbed by the winch"),
    "tether_slack": ("1", "1 while the line is slack, else 0"),
}


def body_channels(motion: Floats, actions: Actions) -> dict[str, Channel]:
    """``motion`` (3, B, 6) is the displacement, the velocity and the acceleration."""
    external = actions.loads.sum(axis=0)
    channels = {
        "displacement": Channel(_BY_DOF, motion[0], "m, rad", "displacement from rest"),
        "velocity": Channel(_BY_DOF, motion[1], "m/s, rad/s", "velocity on world axes"),
        "acceleration": Channel(_BY_DOF, motion[2], "m/s^2, rad/s^2", "acceleration on world axes"),
        "external_force": Channel(_BY_DOF, external, _LOAD, "all loads but weight and pressure"),
        "power": Channel(("body",), actions.power, "W", "absorbed power"),
        "pto_power": Channel(_BY_DOF, actions.pto_power, "W", "power absorbed by take-offs"),
    }
    for index, (name, meaning) in enumerate(_FORCES.items()):
        channels[name] = Channel(_BY_DOF, actions.loads[index], _LOAD, meaning)
    for index, (name, (units, meaning)) in enumerate(_LINES.items() if actions.lines.size else ()):
        channels[name] = Channel(("tether",), actions.lines[index], units, meaning)
    return channels


def water_channels(
    hydrostatic: Floats, hydrodynamic: Floats, elevation: float
) -> dict[str, Channel]:
    return {
        "hydrostatic_force": Channel(_BY_DOF, hydrostatic, _LOAD, "hydrostatic load"),
        "hydrodynamic_force": Channel(_BY_DOF, hydrodynamic, _LOAD, "hydrodynamic load"),
        "incident_elevation": Channel((), elevation, "m", "incident elevation at the origin"),
    }
