"""A flap that is hinged on its base.

The example `oswec` is run for 10 periods of a wave of 0.02 m. The reference is Capytaine on panels
of its own, extrapolated from 2,500 and 5,500, in an equation of motion that is written out here.
The flap then runs its own wave of 2.5 m, with the best damper by linear theory. The linear
figures were recorded on slightly larger panels than the flap has now.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.devices import MODELS, powers, stroke_errors
from validation.references import G, read_table
from validation.references.capytaine_flap import DENSITY, HALF_WIDTH, HINGE, RADIUS
from validation.runs import finished
from validation.study import LINEAR_LIMIT, Check

SOURCE = "Capytaine"
MASS, HEIGHT, INERTIA = 127_000, 5.0, 1.85e6


def exact(damping: float) -> tuple[np.ndarray, np.ndarray]:
    """The frequencies, and the pitch per metre of amplitude."""
    table = read_table("flap")
    # The moment of the section's area about the hinge, and its waterplane's second moment.
    section = RADIUS * HINGE**2 - 2 * RADIUS**3 / 3 + (2 * RADIUS) ** 3 / 12
    stiffness = G * (DENSITY * 2 * HALF_WIDTH * section - MASS * HEIGHT)
    omega, mass = table["omega"], INERTIA + MASS * HEIGHT**2 + table["mass"]
    return omega, table["excitation"] / (stiffness - omega**2 * mass - 1j * omega * damping)


def run(figure: Figure) -> list[Check]:
    case = ws.load_example("oswec")
    omegas, true = exact(case.joints[0].damping)
    *small, own = drawing.panels(
        figure, [*(f"{m}: pitch (rad/m)" for m in MODELS), "Pitch (°)"], "ω (rad/s)"
    )
    errors = stroke_errors(case, omegas, true, small)
    checks = [Check(f"{model}: pitch", each, LINEAR_LIMIT) for model, each in errors.items()]
    data = (result := finished(case)).dataset
    own.plot(data["time"], np.degrees(data["joint_displacement"]), linewidth=1)
    own.set_xlabel("time (s), in its own wave", fontsize=9)
    moved = float((data["surface_offset"].sel(body="flap") > 0).mean())
    return [
        *checks,
        *powers(case, result),
        Check("Time with its top near the surface", moved, held=False),
    ]
