"""Farms with a compressed far field against the dense solution.

The farms of the [benchmark](performance.md#farms) run with `far_field = "compressed"` and with
`"dense"`, on the same meshes. Nine submerged bodies and four floating ones run for six periods. The
25 submerged ones run for only two, with a ramp of one, since their dense matrices are so slow. A
figure is the largest difference of any body in any dof at any time, over the largest value in that
dof. Only surge, heave and pitch are compared. The dense 25 need 6 GB.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation.farm import square_farm
from validation.linear import PLANAR
from validation.study import Check

SOURCE = "This solver, with dense matrices"
FARMS = {
    "9 submerged": ("ceto", 3, {"periods": 6}),
    "4 floating": ("floating-cylinder", 2, {"periods": 6}),
    "25 submerged": ("ceto", 5, {"periods": 2, "ramp_periods": 1}),
}


def run(figure: Figure) -> list[Check]:
    checks = []
    for label, (example, side, keys) in FARMS.items():
        dense, compressed = (
            ws.simulate(square_farm(example, side, far_field=kind, **keys)).dataset.sel(
                dof=list(PLANAR)
            )
            for kind in ("dense", "compressed")
        )
        for name in ("displacement", "hydrodynamic_force", "power"):
            over = "time", "body"
            errors = abs(compressed[name] - dense[name]).max(over) / abs(dense[name]).max(over)
            checks.append(Check(f"{label}: `{name}`", float(np.max(errors)), 0.005))
    return checks
