"""A ring that slides on a spar, with no gap.

The ring has radii of 2 and 7 m and a draft of 2.5 m. The spar ends 20 m down in a plate of radius
9 m and thickness 0.09 m, in 60 m of water. Both are free in surge, heave and pitch, with a damper
between them. The spar has a damper in pitch too, since its natural swing would otherwise outlast
the run. The reference is the finite elements' coefficients, in equations of motion that are written
out here. Each nonlinear run lasts 12 periods of a wave of 0.02 m.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.devices import MODELS, in_small_wave, per_metre
from validation.references import RHO, G, read_table
from validation.references.devices import RING, RING_CENTRES, RING_DEPTH, RING_OMEGAS, SPAR
from validation.runs import error
from validation.study import LINEAR_LIMIT, Check

SOURCE = "Finite elements"
DAMPING, PITCH_DAMPING, INERTIAS = 4e5, 3e7, (5e6, 1.5e7)


def device() -> ws.Case:
    shapes = {"ring": ws.Revolved([*RING, RING[0]]), "spar": ws.Revolved(SPAR)}
    bodies = [
        ws.Body(
            name,
            shape,
            center_of_mass=(0, 0, z),
            inertia=(i, i, i),
            free=["surge", "heave", "pitch"],
        )
        for (name, shape), z, i in zip(shapes.items(), RING_CENTRES, INERTIAS, strict=True)
    ]
    bodies[1] = bodies[1].replace(pto=[ws.PTO("pitch", damping=PITCH_DAMPING)])
    ram = ws.Joint("ram", "slider", ["ring", "spar"], (0, 0, 0), (0, 0, 1), damping=DAMPING)
    return ws.Case(ws.Water(RING_DEPTH), ws.StreamWave(amplitude=1, omega=1), bodies, joints=[ram])


def exact() -> np.ndarray:
    """The stroke and the pitch (frequencies, 2) per metre of amplitude."""
    table, (ring, spar) = read_table("ring_on_spar"), RING_CENTRES
    planes, plate = np.pi * np.array([7**2 - 2**2, 2**2]), np.pi * (9**2 - 2**2) * 0.09
    volumes = planes * [2.5, 20] + [0, plate]
    moment = -planes @ [2.5**2, 20**2] / 2 - 19.955 * plate  # of the volume, about z = 0
    righting = np.pi * 7**4 / 4 + moment - volumes @ RING_CENTRES
    # From the surge at z = 0, the two heaves and the pitch, to each body's own three motions.
    spread = np.array(
        [[1, 0, 0, ring], [0, 1, 0, 0], [0, 0, 0, 1], [1, 0, 0, spar], [0, 0, 1, 0], [0, 0, 0, 1]]
    )
    mass = np.diag(np.column_stack([RHO * volumes, RHO * volumes, INERTIAS]).ravel())
    stroke, rows = np.array([0, 1, -1, 0]), []
    damping = DAMPING * np.outer(stroke, stroke) + np.diag([0, 0, 0, PITCH_DAMPING])
    for row, omega in enumerate(table["omega"]):
        added = np.array([[table[f"M{i}{j}"][row] for j in range(6)] for i in range(6)])
        matrix = (
            RHO * G * np.diag([0, *planes, righting])
            - omega**2 * spread.T @ (mass + added) @ spread
        )
        force = np.array([table[f"F{i}"][row] for i in range(6)]) @ spread
        motion = np.linalg.solve(matrix - 1j * omega * damping, force)
        rows.append([stroke @ motion, motion[3]])
    return np.array(rows)


def simulated(omega: float, model: str) -> list[complex]:
    result = in_small_wave(device(), omega, model, periods=12)
    return [per_metre(result, "joint_displacement")[0], per_metre(result, "displacement")[0, 4]]


def run(figure: Figure) -> list[Check]:
    true, checks = exact(), []
    titles = ["Stroke: error (%)", "Pitch: error (%)"]
    axes = drawing.panels(figure, titles, "ω (rad/s)")
    for model in MODELS:
        errors = error(np.array([simulated(omega, model) for omega in RING_OMEGAS]), true)
        for panel, name, each in zip(axes, ("stroke", "pitch"), errors.T, strict=True):
            panel.plot(RING_OMEGAS, 100 * each, "o-", label=model)
            checks.append(Check(f"{model}: {name}", each.max(), LINEAR_LIMIT))
    for panel in axes:
        drawing.limit(panel, 100 * LINEAR_LIMIT)
    drawing.key(axes[0])
    return checks
