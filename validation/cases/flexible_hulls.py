"""A membrane on a submerged disc, and a barge that bends.

The disc has a radius of 5 m, and is held from 3 to 5 m down in 20 m of water. Its top bulges as
1 - r²/a², against a spring and a damper. The reference is the finite elements'.

The barge is 40 by 10 m, with a draft of 2.5 m in deep water. It is free in heave and pitch, and in
two modes of bending. The reference is Capytaine's own solver, extrapolated from three meshes.

Each is run at four frequencies, for 12 periods of a wave of 0.02 m. The barge's heave all but
vanishes at 1.2 rad/s, and its pitch at 1.5 rad/s, so their errors there are shares of very little.

The miss is at 0.6 rad/s. The force on the mode with three nodes is there a small difference of
large parts, and the reference itself was extrapolated by 3.4 % from its finest mesh.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.columns import in_water
from validation.devices import MODELS, in_small_wave, per_metre
from validation.references import capytaine_barge as barge
from validation.references import chambers_and_modes as disc
from validation.runs import error
from validation.study import LINEAR_LIMIT, Check

SOURCE = "Finite elements; Capytaine"
LID = {"mass": 5e4, "stiffness": 8e5, "damping": 1.5e5}
SPRINGS, DAMPERS = (4e5, 3e6), (2e5, 2e5)


def membrane_case() -> ws.Case:
    shape, mode = (
        ws.Cylinder(disc.DISC_RADIUS, disc.DISC_HEIGHT),
        ws.Mode("lid", function=disc.membrane, **LID),
    )
    return in_water(ws.Body("disc", shape, (0, 0, disc.DISC_CENTRE), mode=[mode]), disc.DISC_DEPTH)


def barge_case() -> ws.Case:
    each = zip((barge.hog, barge.snake), barge.MASSES[2:], SPRINGS, DAMPERS, strict=True)
    modes = [ws.Mode(f.__name__, function=f, mass=m, stiffness=k, damping=c) for f, m, k, c in each]
    return in_water(
        ws.Body("barge", ws.Box(barge.SIZE), free=["heave", "pitch"], mode=modes), np.inf
    )


def run(figure: Figure) -> list[Check]:
    panels = drawing.panels(figure, ["Membrane", "Barge: hog", "Barge: snake"], "ω (rad/s)")
    exact = {"membrane": disc.membrane_response(**LID)["displacement"]}
    exact |= barge.barge_response(SPRINGS, DAMPERS)
    omegas, checks = np.array(barge.OMEGAS), []
    for model in MODELS:
        runs = [in_small_wave(membrane_case(), omega, model, 12) for omega in disc.MEMBRANE_OMEGAS]
        lid = np.array([per_metre(result, "mode_displacement") for result in runs])
        runs = [in_small_wave(barge_case(), omega, model, 12) for omega in omegas]
        rigid, bent = (
            np.array([per_metre(result, name) for result in runs])
            for name in ("displacement", "mode_displacement")
        )
        ours = {"membrane": lid[:, 0], "hog": bent[:, 0], "snake": bent[:, 1]}
        for panel, name in zip(panels, ours, strict=True) if model == MODELS[0] else ():
            drawing.compare(panel, (omegas, exact[name]), (omegas, ours[name]))
        ours |= {"heave": rigid[:, 0, 2], "pitch": rigid[:, 0, 4]}
        checks += [
            Check(f"{model}: {name}", error(ours[name], exact[name]).max(), LINEAR_LIMIT)
            for name in ours
        ]
    drawing.key(panels[0])
    return checks
