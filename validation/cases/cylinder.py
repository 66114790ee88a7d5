"""Linear coefficients of a submerged cylinder.

The radius is 12.5 m, from z = -9 to -4 m, in 30 m of water. It is held in a wave, and forced in
surge, heave and pitch, at 0.4 to 1.0 rad/s in steps of 0.1. Amplitudes are a thousandth of the
radius. Each figure is the largest error over the frequencies and the three degrees of freedom.

The error of the damping B is taken over no less than 4 % of |ωA + iB|, so its limit is 5 % of B or
0.2 % of that modulus, whichever is larger. The coupling of surge and pitch can pass through zero,
so its error is taken over the geometric mean of the two diagonal terms. The picture shows
`default`. Higher frequencies are left to [`short_waves`](#short_waves).
"""

from matplotlib.figure import Figure

from validation import drawing, linear
from validation.buoy import OMEGAS, TABLE
from validation.study import Check

SOURCE = "Finite elements"


def run(figure: Figure) -> list[Check]:
    exact, checks, found = linear.tabulated(TABLE, OMEGAS), [], {}
    for resolution, tolerance in linear.TOLERANCES.items():
        found[resolution] = linear.simulated(TABLE, OMEGAS, resolution=resolution)
        checks += linear.checks(f"`{resolution}`", found[resolution], exact, tolerance)
    _draw(figure, found["default"])
    return checks


def _draw(figure: Figure, ours: linear.Coefficients) -> None:
    titles = [f"{dof} {what} / 10⁶" for what in ("excitation", "A + iB/ω") for dof in linear.PLANAR]
    axes = drawing.panels(figure, titles, "ω (rad/s)")
    both = linear.tabulated(TABLE, [omega / 100 for omega in range(35, 106)]), ours
    for dof in range(3):
        drawing.compare(axes[dof], *((c.omega, c.excitation[:, dof] / 1e6) for c in both))
        drawing.compare(axes[3 + dof], *((c.omega, c.mass[:, dof, dof] / 1e6) for c in both))
    drawing.key(axes[0])
