"""Hulls read from files.

The submerged cylinder is read from STEP, and from STL files whose ends are fans of slivers. Its
measures are those of the built-in shape, at 0.4, 0.7 and 1.0 rad/s. A file's polygon is kept as it
is, so its reference is the circle of the same area, whose second moment is the polygon's to 1 part
in 100,000. The last figure of each is how far that lies from the circle through the corners.

The hemisphere is a quarter of a wetted surface, in 100 panels. It is compared with WAMIT's results
for the same file, as complex numbers, in surge and heave at 1, 2 and 3 rad/s.

The RM3 float is a display STL of 516 triangles. It is free in heave on a damper, in a wave 1.2 m
high of 8 s. Its motion is compared with that of the recipe `rm3_float`, a slightly different hull.

The last two files are not kept in the project. `WEAKSCAT_SAMPLES` names a folder that holds
`hulls/sphere.GDF`, `hulls/rm3_float.stl`, `coefficients/sphere.1` and `coefficients/sphere.3`.
"""

import os
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import cad, drawing, linear
from validation.buoy import BUOY, TABLE
from validation.references.shapes import POLYGONS
from validation.runs import error, finished, harmonic
from validation.study import LINEAR_LIMIT, Check, Unavailable

SOURCE = "Finite elements; WAMIT, from the WEC-Sim applications (Apache 2.0)"
BUOY_OMEGAS, SPHERE_OMEGAS = (0.4, 0.7, 1.0), (1.0, 2.0, 3.0)
WATER = ws.Water(np.inf, density=1000, gravity=9.80665)
SURGE_AND_HEAVE = [0, 2]


def sample(name: str) -> Path:
    path = Path(os.environ.get("WEAKSCAT_SAMPLES", "samples"), name)
    if not path.exists():
        raise Unavailable(f"Set WEAKSCAT_SAMPLES to a folder that holds {name}.")
    return path


def wamit(omega: float) -> np.ndarray:
    """(2, 2): excitation and A + iB/ω, in surge and heave. WAMIT's time factor is exp(+iωt)."""

    def parts(suffix: str, second: list[int], columns: slice) -> np.ndarray:
        lines = sample(f"coefficients/sphere.{suffix}").read_text().splitlines()[1:]
        rows = np.array([line.split() for line in lines if float(line.split()[0]) > 0], float)
        rows = rows[np.isclose(rows[:, 0], 2 * np.pi / omega, rtol=1e-5)]
        keys = zip(second, (1, 3), strict=True)
        return np.vstack([rows[np.all(rows[:, 1:3] == key, axis=1), columns] for key in keys])

    excitation = WATER.gravity * parts("3", [0, 0], slice(5, 7)) @ [1, -1j]
    return WATER.density * np.array([excitation, parts("1", [1, 3], slice(3, 5)) @ [1, 1j]])


def hemisphere(omega: float) -> np.ndarray:
    """The same, by the solver."""
    body, small = ws.Body("hemisphere", ws.HullFile(sample("hulls/sphere.GDF"))), linear.SMALL
    motions = [ws.Prescribed(dof, small, omega=omega) for dof in ("surge", "heave")]
    held, forced = (
        harmonic(finished(ws.Case(WATER, wave, [each], ws.Run(periods=8))))[0, SURGE_AND_HEAVE]
        for wave, each in (
            (ws.StreamWave(amplitude=small, omega=omega), body),
            (None, body.replace(prescribed=motions)),
        )
    )
    return np.array([held, forced / omega**2]) / small


def float_heaves() -> list[complex]:
    """From the STL, whose origin is 0.72 m under water, and from the recipe."""
    case, shape = ws.load_example("rm3-float"), ws.HullFile(sample("hulls/rm3_float.stl"))
    recipe = ws.HullFile("recipe:rm3_float", parameters={"freeboard": 2.5})
    case = case.replace(
        wave=case.wave.replace(height=1.2), bodies=[case.bodies[0].replace(shape=recipe)]
    )
    body = case.bodies[0].replace(shape=shape, position=(0, 0, -0.72), center_of_mass=None)
    cases = case.replace(bodies=[body]), case
    return [harmonic(finished(each), "displacement")[0, 2] for each in cases]


def buoys() -> dict[str, linear.Coefficients]:
    size = BUOY.shape.radius, BUOY.shape.height
    with TemporaryDirectory() as folder:
        shapes = {
            f"STL of {n} sides": ws.HullFile(
                cad.write_stl(Path(folder, f"{n}.stl"), *size, n), 1e-3
            )
            for n in POLYGONS
        }
        shapes["STEP"] = ws.HullFile(cad.write_step(Path(folder, "buoy.step"), *size))
        return {k: linear.simulated(TABLE, BUOY_OMEGAS, shape=v) for k, v in shapes.items()}


def run(figure: Figure) -> list[Check]:
    theirs = np.array([wamit(omega) for omega in SPHERE_OMEGAS])
    found = buoys()
    axes = drawing.panels(figure, [*found, "Hemisphere"], "ω (rad/s)")
    circle, checks, quantities = (
        linear.tabulated(TABLE, BUOY_OMEGAS),
        [],
        ("excitation", "A + iB/ω"),
    )
    references = [*(linear.tabulated(f"polygon_{n}", BUOY_OMEGAS) for n in POLYGONS), circle]
    for each, (name, ours), exact in zip(axes, found.items(), references, strict=False):
        checks += linear.checks(f"Cylinder from {name}", ours, exact, LINEAR_LIMIT)
        if exact is not circle:
            own = max(linear.errors(exact, circle)[quantity].max() for quantity in quantities)
            checks.append(Check(f"The {name}: its own difference from the circle", own))
        for quantity in quantities:
            largest = linear.errors(ours, exact)[quantity].max(axis=1)
            each.plot(BUOY_OMEGAS, 100 * largest, "o-", label=quantity)
        drawing.limit(each, 100 * LINEAR_LIMIT)

    errors = error(np.array([hemisphere(omega) for omega in SPHERE_OMEGAS]), theirs).max(axis=2)
    for quantity, largest in zip(quantities, errors.T, strict=True):
        checks.append(Check(f"Hemisphere from GDF: {quantity}", largest.max(), LINEAR_LIMIT))
        axes[len(found)].plot(SPHERE_OMEGAS, 100 * largest, "o-")
    drawing.limit(axes[len(found)], 100 * LINEAR_LIMIT)
    axes[0].set_ylabel("largest error (%)", fontsize=9)
    drawing.key(axes[0])
    return [
        *checks,
        Check("RM3 float from STL: heave", float(error(*float_heaves())), LINEAR_LIMIT),
    ]
