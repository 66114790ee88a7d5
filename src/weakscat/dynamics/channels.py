"""The result variables of a mechanism, with their names and units."""

from collections.abc import Mapping, Sequence

import numpy as np

from weakscat.arrays import Floats
from weakscat.dynamics.force import Action
from weakscat.dynamics.state import BodyState
from weakscat.dynamics.tethers import Pull
from weakscat.records import Channel

_BY_DOF = ("body", "dof")
_LOAD = "N, N m"

# For each key of a body, the variable that holds its loads.
_FORCES = {
    "pto": ("pto_force", "take-off load, with preload and end stops"),
    "tether": ("tether_force", "load of all tethers"),
    "drag": ("drag_force", "quadratic drag"),
    "force": ("user_force", "load from the user's functions"),
}


def body_channels(
    states: Sequence[BodyState],
    accelerations: Floats,
    actions: Mapping[str, Action],
    pto_power: Floats,
) -> dict[str, Channel]:
    """``actions`` holds those of the kinds of force that the case has; the others are zero."""
    absent = Action.none(len(states))
    every = [actions.get(key, absent) for key in _FORCES]
    displacement = np.array([state.displacement for state in states])
    velocity = np.array([state.velocity for state in states])
    external = np.sum([action.loads for action in every], axis=0)
    power = np.sum([action.power for action in every], axis=0)
    return {
        "displacement": Channel(_BY_DOF, displacement, "m, rad", "displacement from rest"),
        "velocity": Channel(_BY_DOF, velocity, "m/s, rad/s", "velocity on world axes"),
        "acceleration": Channel(
            _BY_DOF, np.array(accelerations), "m/s^2, rad/s^2", "acceleration on world axes"
        ),
        "external_force": Channel(_BY_DOF, external, _LOAD, "all loads but weight and pressure"),
        **{
            name: Channel(_BY_DOF, action.loads, _LOAD, meaning)
            for (name, meaning), action in zip(_FORCES.values(), every, strict=True)
        },
        "power": Channel(("body",), power, "W", "absorbed power"),
        "pto_power": Channel(_BY_DOF, pto_power, "W", "power absorbed by take-offs"),
    }


def tether_channels(pulls: Sequence[Pull]) -> dict[str, Channel]:
    if not pulls:
        return {}
    length, tension, power, slack = np.array(
        [(pull.length, pull.tension, pull.power, pull.slack) for pull in pulls]
    ).T
    return {
        "tether_tension": Channel(("tether",), tension, "N", "tension"),
        "tether_length": Channel(("tether",), length, "m", "distance from attachment to anchor"),
        "tether_power": Channel(("tether",), power, "W", "power absorbed by the winch"),
        "tether_slack": Channel(("tether",), slack, "1", "1 while the line is slack, else 0"),
    }
