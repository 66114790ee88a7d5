"""A sphere in large forced heave.

Its radius is 5 m, and its centre heaves 3 m about z = -10 m in deep, calm water. With no wave the
weak-scatterer problem has the exact body condition and a linear free surface, which multipoles
solve to 1e-5. Each harmonic of the vertical force is compared with its own size. Each figure is the
worst of five meshes, as in [`mesh_noise`](#mesh_noise). The picture shows the force less its exact
first harmonic.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.references import G, read_table
from validation.runs import error, on_other_meshes
from validation.study import Check

SOURCE = "Multipoles"
RADIUS = 5.0


def exact_forces(amplitude: float) -> dict[float, np.ndarray]:
    """By frequency, the mean and three harmonics."""
    table = read_table("heaving_sphere")
    forces = np.column_stack([table[f"f{order}"] for order in range(4)])
    chosen = table["amplitude"] == amplitude
    return dict(zip(table["omega"][chosen], forces[chosen], strict=True))


def sphere_case(amplitude: float, omega: float, **run: object) -> ws.Case:
    motion = ws.Prescribed("heave", amplitude, omega=omega)
    sphere = ws.Body("sphere", ws.Sphere(RADIUS), position=(0, 0, -10), prescribed=[motion])
    return ws.Case(ws.Water(np.inf), None, [sphere], ws.Run(**run))


def forces(result: ws.Result) -> np.ndarray:
    return result.harmonics("hydrodynamic_force").values[:, 0, 2]


def run(figure: Figure) -> list[Check]:
    table, checks = exact_forces(3.0), []
    names = [f"ka = {omega**2 / G * RADIUS:.1f}" for omega in table]
    axes = drawing.panels(figure, [f"{name}, higher harmonics (kN)" for name in names], "periods")
    for panel, name, (omega, exact) in zip(axes, names, table.items(), strict=True):
        result, *others = on_other_meshes(sphere_case(3.0, omega), 5)
        errors = np.max([error(forces(each), exact) for each in (result, *others)], axis=0)
        checks += [Check(f"{name}: harmonic {order}", errors[order], 0.02) for order in (1, 2, 3)]

        force = result.dataset["hydrodynamic_force"][:, 0, 2]
        periods = force["time"].values * omega / (2 * np.pi)
        ours = force.values - np.real(exact[1] * np.exp(-2j * np.pi * periods))
        dense = np.linspace(periods[-1] - 1, periods[-1], 200)
        higher = np.exp(-2j * np.pi * np.outer(dense, [0, 2, 3])) @ exact[[0, 2, 3]]
        panel.plot(dense, higher.real / 1e3, linewidth=1, label="multipoles: mean, 2nd and 3rd")
        last = periods >= dense[0]
        panel.plot(periods[last], ours[last] / 1e3, "o", markersize=3.5, label="solver: all")
    drawing.key(axes[0])
    return checks
