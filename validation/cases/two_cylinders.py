"""Two cylinders in one fluid.

The tabulated cylinder has a neighbour of radius 8 m and height 4 m centred at (30, 0, -7) m, which
leaves a gap of 9.5 m. At 0.6 and 0.9 rad/s the large one is forced in surge, heave and pitch, the
small one in heave, and both are held in a wave at 30 degrees, for 10 periods. Capytaine 3 (direct
method) solves the same on three meshes graded to the edges, of up to 5,120 panels, and is
extrapolated in the square of the panel size.

Cross-radiation is A + iB/ω on one body from the motion of the other. Every load that symmetry
allows is compared as a complex number, over its own size. Neither body is forced in sway or roll.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.references import read_table
from validation.references.shapes import PAIR, PAIR_DEPTH, PAIR_HEADING_DEG, PAIR_OMEGAS
from validation.runs import error, finished, harmonic
from validation.study import LINEAR_LIMIT, Check
from weakscat.case import DOFS

SOURCE = "Capytaine, extrapolated"
WAVE, SMALL = -1, 1e-3
MOTIONS = (WAVE, 0, 2, 4, 8)
"""Six to a body, as in the table."""


def loads(omega: float, motion: int, **run: object) -> np.ndarray:
    """(12,) excitation, or A + iB/omega."""
    bodies = [
        ws.Body(name, ws.Cylinder(radius, height), position=centre)
        for name, (radius, height, centre) in zip(("large", "small"), PAIR, strict=True)
    ]
    wave = ws.StreamWave(amplitude=SMALL, omega=omega, heading_deg=PAIR_HEADING_DEG)
    if motion != WAVE:
        index, dof = divmod(motion, 6)
        size = {"amplitude": SMALL} if dof < 3 else {"amplitude_deg": np.degrees(SMALL)}
        prescribed = [ws.Prescribed(DOFS[dof], omega=omega, **size)]
        wave, bodies[index] = None, bodies[index].replace(prescribed=prescribed)
    result = finished(ws.Case(ws.Water(PAIR_DEPTH), wave, bodies, ws.Run(**run)))
    return harmonic(result).ravel() / SMALL / (1 if wave else omega**2)


def errors(omega: float, motion: int, **run: object) -> dict[str, np.ndarray]:
    table = read_table("two_cylinders")
    rows = (table["omega"] == omega) & (table["motion"] == motion)
    body, dof = np.divmod(np.arange(12), 6)
    allowed = (dof < 5) & ((motion == WAVE) | (dof % 2 == motion % 2))
    groups = {"Excitation": allowed}
    if motion != WAVE:
        groups = {
            "Cross-radiation": allowed & (body != motion // 6),
            "A + iB/ω of the moving body": np.arange(12) == motion,
        }
    ours, exact = loads(omega, motion, **run), table["value"][rows]
    found = {name: error(ours[group], exact[group]) for name, group in groups.items()}
    compared = np.any([*groups.values()], axis=0)
    coarser = error(table["coarser"][rows][compared], exact[compared])
    return found | {"The reference's change without its finest mesh": coarser}


def run(figure: Figure) -> list[Check]:
    found: dict[str, list[float]] = {}
    for omega in PAIR_OMEGAS:
        for motion in MOTIONS:
            for name, values in errors(omega, motion, periods=10).items():
                found.setdefault(name, []).extend(values)
    (axes,) = drawing.panels(figure, ["Error of each load (%)"], "share of the loads")
    for name, values in found.items():
        axes.plot(np.linspace(0, 1, len(values)), 100 * np.sort(values), ".", label=name)
    drawing.limit(axes, 100 * LINEAR_LIMIT)
    drawing.key(axes)
    return [
        Check(name, np.max(values), None if "reference" in name else LINEAR_LIMIT)
        for name, values in found.items()
    ]
