"""The built-in coefficients of one cylinder.

Added mass, damping and complex excitation in surge, heave and pitch, at every tabulated frequency
of every tabulated cylinder. Each error is measured against that quantity's largest modulus in its
table. The Haskind and Kramers-Kronig relations are checked on the grids that `linear-td` uses.
"""

import numpy as np
from matplotlib.figure import Figure

from validation import drawing
from validation.coefficients import CYLINDERS, case_of, table_errors
from validation.references import read_table
from validation.study import Check
from weakscat.linear.coefficients import coefficients, haskind_error, kramers_kronig_error

SOURCE = "Finite elements"
MESHED = False


def run(figure: Figure) -> list[Check]:
    checks, haskind, causality = [], [], []
    for name in CYLINDERS:
        case = case_of(name)
        errors = table_errors(name, coefficients(case, read_table(name)["omega"]))
        checks.append(Check(name.replace("_", " "), np.max([*errors.values()]), 0.005))
        haskind.append(haskind_error(coefficients(case), case).max())
        causality.append(kramers_kronig_error(coefficients(case)).max())

    exact, ours = read_table("submerged_cylinder"), coefficients(case_of("submerged_cylinder"))
    ours = ours.sel(omega=slice(0.2, 2), wave_direction=0)
    titles = ["Buoy's excitation in surge (MN/m)", "Heave (MN/m)", "Pitch (MN)"]
    for axes, dof in zip(drawing.panels(figure, titles, "ω (rad/s)"), (1, 3, 5), strict=True):
        force = ours["excitation_force"].values[:, dof - 1] / 1e6
        drawing.compare(axes, (exact["omega"], exact[f"F{dof}"] / 1e6), (ours["omega"], force))
    drawing.key(axes)
    return [
        *checks,
        Check("Haskind relation", float(np.max(haskind)), 0.005),
        Check("Kramers-Kronig relation", float(np.max(causality)), 0.005),
    ]
