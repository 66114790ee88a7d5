"""Coefficients by Capytaine, on the panels that the linear models choose.

As [`cylinder_coefficients`](#cylinder_coefficients), at a few frequencies. The cylinders are given
as revolved profiles, so that they are not solved by the built-in expansions.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation.coefficients import case_of, table_errors
from validation.references.shapes import SHAPES
from validation.study import LINEAR_LIMIT, Check
from weakscat.linear.coefficients import coefficients

SOURCE = "Finite elements"
OMEGAS = {
    "floating_hemisphere": (0.4, 1.0, 1.6, 2.4),
    "submerged_sphere": (0.6, 1.4),
    "floating_cylinder": (0.3, 0.9, 1.8),
    "submerged_cylinder": (0.7, 1.0),
}


def largest_error(name: str) -> float:
    kind, radius, top, bottom, *_ = SHAPES[name]
    profile = ws.Revolved([(radius, (bottom - top) / 2), (radius, (top - bottom) / 2)])
    case = case_of(name, shape=profile) if kind == "cylinder" else case_of(name)
    return np.max([*table_errors(name, coefficients(case, OMEGAS[name])).values()])


def run(figure: Figure) -> list[Check]:
    return [Check(name.replace("_", " "), largest_error(name), LINEAR_LIMIT) for name in OMEGAS]
