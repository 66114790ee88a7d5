"""The exact free surface over a heaving sphere.

The sphere of [`heaving_sphere`](#heaving_sphere) heaves 1 m, in `fully-nonlinear`. Multipoles give
its force under a linear free surface. To second order in the stroke, the exact surface adds only
the force of the potential that its quadratic terms drive, which Green's theorem gives. The
weak-scatterer model has no such terms, and the last figures say what that costs it.

With no wave, the work that a hull does must be what the beach and any breaking absorb. That is
checked for those runs, for a stroke of 3 m, and for a floating sphere of the same size that heaves
1 m and surges 1 m.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.cases import heaving_sphere
from validation.references import G, read_table
from validation.runs import error, finished, work_imbalance
from validation.study import Check

SOURCE = "Second-order theory, and conservation of energy"
MODEL, RADIUS, STROKE = "fully-nonlinear", 5.0, 1.0


def exact_forces() -> dict[float, tuple[np.ndarray, np.ndarray]]:
    """By frequency, the mean and three harmonics under the exact surface and a linear one."""
    forces, table = {}, read_table("sphere_second_order")
    for omega, linear in heaving_sphere.exact_forces(STROKE).items():
        added = STROKE**2 * table["f2"][table["omega"] == omega]
        forces[omega] = linear + added * (np.arange(4) == 2), linear
    return forces


def sphere_case(omega: float, **run: object) -> ws.Case:
    return heaving_sphere.sphere_case(STROKE, omega, **run)


def floating_case(omega: float) -> ws.Case:
    motions = [ws.Prescribed(dof, 1.0, omega=omega) for dof in ("surge", "heave")]
    sphere = ws.Body("sphere", ws.Sphere(RADIUS), prescribed=motions)
    return ws.Case(ws.Water(np.inf), None, [sphere], ws.Run(periods=12))


def run(figure: Figure) -> list[Check]:
    table, checks, without = exact_forces(), [], []
    names = [f"ka = {omega**2 / G * RADIUS:.1f}" for omega in table]
    axes = drawing.panels(figure, [f"{name}, second harmonic (kN)" for name in names], "periods")
    for panel, name, (omega, (exact, linear)) in zip(axes, names, table.items(), strict=True):
        result = finished(sphere_case(omega), MODEL)
        ours = heaving_sphere.forces(result)
        checks.append(Check(f"{name}: second harmonic", error(ours[2], exact[2]), 0.03))
        checks.append(Check(f"{name}: absorbed against work done", work_imbalance(result), 0.01))
        without.append(Check(f"{name}: error of a linear surface", error(linear[2], exact[2])))
        periods = np.linspace(0, 0.5, 25)
        curves = {"second-order theory": exact, "linear surface": linear, MODEL: ours}
        for (label, forces), style in zip(curves.items(), ("-", ":", "o"), strict=True):
            force = np.real(forces[2] * np.exp(-4j * np.pi * periods))
            panel.plot(periods, force / 1e3, style, markersize=3.5, label=label)
    drawing.key(axes[0])
    omega = min(table)
    larger = {
        "Stroke of 3 m": heaving_sphere.sphere_case(3.0, omega),
        "Floating": floating_case(omega),
    }
    for name, case in larger.items():
        imbalance = work_imbalance(finished(case, MODEL))
        checks.append(Check(f"{name}: absorbed against work done", imbalance, 0.01))
    return checks + without
