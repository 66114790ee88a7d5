"""Arrays of two and three floating cylinders.

Each has radius 5 m and draft 8 m, and their axes are 5 radii apart: two in 20 m of water, and a
triangle in deep water. The waves have heading 30 degrees and 0.5, 0.9 and 1.3 rad/s. Capytaine's
answers on two graded meshes are extrapolated; its uncertainty is the change from a coarser pair.
Errors cover all dofs but yaw. Each is measured against the term's largest modulus, and a coupling's
against the geometric mean of its two diagonal terms'. In heave, the interaction factor q must
average to 1 over all headings.
"""

import numpy as np
from matplotlib.figure import Figure

from validation import drawing
from validation.coefficients import array_errors, layout_case, stacked, stored_array
from validation.references.capytaine_arrays import LAYOUTS, OMEGAS
from validation.study import LINEAR_LIMIT, Check
from weakscat.linear.coefficients import array_optimum, coefficients

SOURCE = "Capytaine"
MESHED = False
HEADINGS = np.arange(0, 360, 3)


def run(figure: Figure) -> list[Check]:
    checks, labels = [], [name.rpartition("_")[2].capitalize() for name in LAYOUTS]
    titles = [f"{label} cylinders: q at {OMEGAS[1]} rad/s" for label in labels]
    panels = drawing.panels(figure, titles, "heading (degrees)")
    for name, label, axes in zip(LAYOUTS, labels, panels, strict=True):
        case, exact = layout_case(name), stored_array(name)
        errors = array_errors(stacked(coefficients(case, OMEGAS)), exact)
        checks += [
            Check(f"{label}: {key}", each.max(), LINEAR_LIMIT) for key, each in errors.items()
        ]
        doubt = array_errors(stored_array(name, "coarser"), exact)
        checks.append(Check(f"{label}: Capytaine's uncertainty", np.max([*doubt.values()])))

        q = array_optimum(case, np.linspace(0.3, 1.8, 16), HEADINGS)["interaction_factor"]
        mean = q.mean("heading_deg").values
        checks.append(Check(f"{label}: mean of q, from 1", np.abs(mean - 1).max(), 0.01))
        for weak, method in enumerate(["full interaction", "point absorbers"]):
            found = array_optimum(case, OMEGAS[1:2], HEADINGS, point_absorber=bool(weak))
            axes.plot(HEADINGS, found["interaction_factor"][0], label=method)
    drawing.key(axes)
    return checks
