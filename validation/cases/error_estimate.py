"""Whether `weakscat check --convergence` tells the truth.

The command is run on cases whose answers are known: `ceto` with no drag in a wave of 0.01 m, at
three frequencies, and the heaving sphere. The true error of each quantity that it lists is set
against its estimate. An estimate from two runs is no bound, and errors of opposite sign may cancel
in one quantity. So it is held to this: in each case the largest true error is within a factor of 3
of the largest estimate.

Where that is missed, it is on the safe side. The estimate takes errors to fall as the square of the
cell, and from `coarse` to `default` they fall faster. Read it as an upper figure.

The ideal ratio is 1. The allowance for noise is 0.05, which is a tenth of the largest ratio.
"""

import json
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.buoy import BUOY, CETO, linear_motion, mass_matrix, take_off_matrices
from validation.cases.heaving_sphere import exact_forces, sphere_case
from validation.linear import PLANAR
from validation.runs import error
from validation.study import Check
from weakscat.case import dump_case

SOURCE = "Finite elements and multipoles"
AMPLITUDE = 0.01
Known = tuple[ws.Case, dict[str, complex]]


def known_buoy(omega: float) -> Known:
    (stiffness, damping), motion = take_off_matrices(BUOY), linear_motion(BUOY, [omega])[0]
    motion *= AMPLITUDE
    load = (stiffness - 1j * omega * damping - omega**2 * mass_matrix(BUOY)) @ motion
    truth = {"mean power": omega**2 / 2 * np.real(motion.conj() @ damping @ motion)}
    for name, values in {"displacement": motion, "hydrodynamic force": load}.items():
        labels = [f"buoy: {dof} {name}, first harmonic" for dof in PLANAR]
        truth |= dict(zip(labels, values, strict=True))
    wave = ws.StreamWave(amplitude=AMPLITUDE, omega=omega)
    return CETO.replace(wave=wave, bodies=[BUOY.replace(drag=[])]), truth


def known_sphere() -> Known:
    omega, forces = max(exact_forces(3.0).items())
    return sphere_case(3.0, omega), {"sphere: heave hydrodynamic force, first harmonic": forces[1]}


def true_and_estimated(case: ws.Case, truth: dict[str, complex]) -> np.ndarray:
    """Relative errors (2, quantities)."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "case.toml")
        path.write_text(dump_case(case), "utf-8")
        command = [sys.executable, "-m", "weakscat", "check", path, "--convergence", "--json"]
        printed = subprocess.run(command, capture_output=True, check=True).stdout
    rows = [r for r in json.loads(printed)["convergence"]["estimates"] if r["quantity"] in truth]
    values = np.array([row["magnitudes"][0] * np.exp(1j * row["phases"][0]) for row in rows])
    exact = np.array([truth[row["quantity"]] for row in rows])
    return np.array([error(values, exact), [row["error"] for row in rows]])


def run(figure: Figure) -> list[Check]:
    known = {f"`ceto` at {omega} rad/s": known_buoy(omega) for omega in (0.5, 0.7, 0.9)}
    (axes,), checks = drawing.panels(figure, ["True error (%)"], "estimated error (%)"), []
    for name, (case, truth) in (known | {"Sphere": known_sphere()}).items():
        true, estimated = true_and_estimated(case, truth)
        ratio = true.max() / estimated.max()
        quantity = f"{name}: true over estimated"
        checks.append(Check(quantity, ratio, 3, 1 / 3, unit="", ideal=1, noise=0.05))
        axes.plot(100 * estimated, 100 * true, "o", label=name.replace("`", ""))
    axes.axline((0, 0), slope=1, color="grey", linewidth=1)
    drawing.key(axes)
    return checks
