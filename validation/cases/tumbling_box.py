"""A tumbling box keeps its energy and impulse.

A neutrally buoyant box of 2 by 3 by 5 m, 500 m down in deep water, is free in all six degrees of
freedom. It starts with a velocity of (0.5, -0.3, 0.2) m/s and a spin of about 1 rad/s, mostly about
its unstable axis, and runs for 60 s. Kirchhoff's equations keep the kinetic energy of body and
water, their linear impulse, and their angular impulse about a fixed point. The added masses in
these come from six separate forced oscillations. Each figure is the largest change over the
starting size.
"""

import numpy as np
from matplotlib.figure import Figure
from scipy.spatial.transform import Rotation

import weakscat as ws
from validation import drawing
from validation.references import RHO
from validation.runs import finished
from validation.study import Check
from weakscat.case import DOFS

SOURCE = "Kirchhoff's equations"
SIZE = np.array([2.0, 3.0, 5.0])
BOX, WATER = ws.Body("box", ws.Box(tuple(SIZE)), position=(0, 0, -500)), ws.Water(np.inf)
START = {"surge": 0.5, "sway": -0.3, "heave": 0.2, "roll_deg": 10, "pitch_deg": 55, "yaw_deg": 15}


def added_mass(dof: str, **run: object) -> float:
    """The box has three planes of symmetry, so there are only these six."""
    size = "amplitude" if dof in DOFS[:3] else "amplitude_deg"
    body = BOX.replace(prescribed=[ws.Prescribed(dof, omega=0.2, **{size: 0.01})])
    result = finished(ws.Case(WATER, None, [body], ws.Run(periods=2, ramp_periods=0, **run)))
    return result.radiation_coefficients()["added_mass"].sel(dof=dof).item()


def changes(duration: float, **run: object) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """Times, and the relative change of each invariant."""
    own = RHO * SIZE.prod() * np.r_[np.ones(3), (SIZE @ SIZE - SIZE**2) / 12]
    masses = (own + [added_mass(dof, **run) for dof in DOFS]).reshape(2, 3)
    body = BOX.replace(free=DOFS, initial_velocity=START)
    data = finished(ws.Case(WATER, None, [body], ws.Run(duration=duration, **run))).dataset
    place, angles = np.split(data["displacement"].values[:, 0], 2, axis=1)
    velocity, spin = np.split(data["velocity"].values[:, 0], 2, axis=1)
    turn = Rotation.from_euler("xyz", angles)
    linear, angular = (
        turn.apply(mass * turn.inv().apply(rate))
        for mass, rate in zip(masses, (velocity, spin), strict=True)
    )
    invariants = {
        "Energy": np.sum(linear * velocity + angular * spin, axis=1, keepdims=True) / 2,
        "Linear impulse": linear,
        "Angular impulse": angular + np.cross(place, linear),
    }
    return data["time"].values, {
        name: np.linalg.norm(values - values[0], axis=1) / np.linalg.norm(values[0])
        for name, values in invariants.items()
    }


def run(figure: Figure) -> list[Check]:
    time, found = changes(60)
    (axes,) = drawing.panels(figure, ["Change (%)"], "time (s)")
    for name, change in found.items():
        axes.plot(time, 100 * change, label=name)
    drawing.key(axes)
    return [Check(name, change.max(), 0.005) for name, change in found.items()]
