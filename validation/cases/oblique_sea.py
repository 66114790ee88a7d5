"""A small irregular sea at an oblique heading.

The buoy of `ceto` is free in all but yaw, with its surge and pitch take-offs repeated in sway and
roll, and no drag. A JONSWAP sea of Hs 0.001 m and Tp 10.3 s comes at 35 degrees for 900 s, so the
whole domain is solved. `transfer_function` is compared with linear theory at every frequency that
it gives in the band that holds the central 90 % of the sea's energy. Each figure is the largest
error of the complex response, over its own size at that frequency.

The hardest part is the tail of the spectrum, whose waves are a quarter as long as those for which
the beach is laid out. Surge and sway also nearly vanish there, at 1.1 rad/s.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.buoy import BUOY, CETO, linear_motion
from validation.runs import error, finished
from validation.study import Check
from weakscat.waves import incident_wave

SOURCE = "Linear theory on finite elements"
SEA = ws.SpectrumWave(hs=0.001, tp=10.3, seed=1, heading_deg=35)
DOFS = ("surge", "sway", "heave", "roll", "pitch")


def responses(duration: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The frequencies in the band, then the solver's responses (n, 5) and linear theory's."""
    surge, _, pitch = BUOY.pto
    take_offs = [*BUOY.pto, surge.replace(dof="sway"), pitch.replace(dof="roll")]
    body = BUOY.replace(free=DOFS, pto=take_offs, drag=[])
    result = finished(ws.Case(CETO.water, SEA, [body], ws.Run(duration=duration)))

    omegas, amplitudes = incident_wave(SEA, CETO.water).components
    energy = np.cumsum(np.abs(amplitudes) ** 2)
    band = slice(*np.interp([0.05, 0.95], energy / energy[-1], omegas))
    ours = result.transfer_function("displacement").sel(omega=band)[:, 0, :5]
    cosine, sine = np.cos(np.radians(SEA.heading_deg)), np.sin(np.radians(SEA.heading_deg))
    in_line = linear_motion(BUOY, ours["omega"].values)
    exact = in_line[:, [0, 0, 1, 2, 2]] * [cosine, sine, 1, -sine, cosine]
    return ours["omega"].values, ours.values, exact


def run(figure: Figure) -> list[Check]:
    omegas, ours, exact = responses(900)
    errors = error(ours, exact)
    titles = [f"{dof} ({'m' if index < 3 else 'rad'}/m)" for index, dof in enumerate(DOFS)]
    *axes, last = drawing.panels(figure, [*titles, "largest error (%)"], "ω (rad/s)")
    for dof, panel in enumerate(axes):
        drawing.compare(panel, (omegas, exact[:, dof]), (omegas[::2], ours[::2, dof]))
    drawing.key(axes[0])
    last.plot(omegas, 100 * errors.max(axis=1), ".")
    drawing.limit(last, 3)
    over_largest = np.abs(ours - exact).max(axis=0) / np.abs(exact).max(axis=0)
    return [
        *(Check(dof.capitalize(), errors[:, DOFS.index(dof)].max(), 0.03) for dof in DOFS),
        Check("Any of them, up to 1 rad/s", errors[omegas <= 1].max()),
        Check("Any of them, over its largest in the band", over_largest.max()),
    ]
