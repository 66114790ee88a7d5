"""Linear coefficients of floating hulls.

A hemisphere of radius 5 m in 50 m of water, at 0.6 to 2.0 rad/s in steps of 0.2, and a cylinder of
radius 5 m and draft 8 m in 100 m, at 0.5 to 1.4 rad/s in steps of 0.3. The method and the measures
are those of the submerged cylinder. Shorter waves are left
out, though the tables go on to 2.4 rad/s for the hemisphere and 2.0 rad/s for the cylinder.
"""

from matplotlib.figure import Figure

from validation import drawing, linear
from validation.study import LINEAR_LIMIT, Check

SOURCE = "Finite elements"
OMEGAS = {
    "hemisphere": (0.6, 0.8, 1.0, 1.2, 1.4, 1.6, 1.8, 2.0),
    "cylinder": (0.5, 0.8, 1.1, 1.4),
}


def run(figure: Figure) -> list[Check]:
    titles = [f"{name}: {dof}" for name in OMEGAS for dof in linear.PLANAR]
    axes, checks = iter(drawing.panels(figure, titles, "ω (rad/s)")), []
    for name, omegas in OMEGAS.items():
        ours = linear.simulated(f"floating_{name}", omegas, periods=8)
        exact = linear.tabulated(f"floating_{name}", omegas)
        checks += linear.checks(name.capitalize(), ours, exact, LINEAR_LIMIT)
        errors = linear.errors(ours, exact)
        for dof, each in zip(range(3), axes, strict=False):
            for quantity in ("excitation", "A + iB/ω"):
                each.plot(omegas, 100 * errors[quantity][:, dof], "o-", label=quantity)
            each.set_ylabel("error (%)", fontsize=9)
            drawing.limit(each, 100 * LINEAR_LIMIT)
    drawing.key(figure.axes[0])
    return checks
