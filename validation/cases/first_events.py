"""Power does not jump when a deck first goes under, or a top first emerges.

A floating cylinder of radius 5 m, draft 4 m and freeboard 1.5 m heaves on a stiff damper at
0.9 rad/s. The buoy of `ceto` is in its own wave of 0.6 rad/s. Each is run at five amplitudes, 15 %
apart, from before the reference surface first moves to after the true one has passed the deck or
the top. The figure is the largest second difference of mean power over amplitude squared, over that
ratio. A run lasts five periods after a ramp of one, and the last two are averaged.

The deck misses its limit, but not by a jump. Once the deck is under, buoyancy stops growing, and
that bends the curve sharply. A model that has only that effect bends it nearly as much: linear
pressure on the wet ends of the cylinder, with a disc's added mass and no radiation or diffraction.
The top misses narrowly, two amplitudes before it emerges. Its ratio falls by 12 to 15 % at every
step, which alone gives about 2.3 %. Breaking takes from a third as much as the take-offs to more
than they do over the first four amplitudes, and its growth halves at the step in which the cover
thins to nothing and the surface's conditions are switched off. That is the likely bend. The power
of single periods also still differs by 3 % there, which is enough to make up the rest.

Each is then run well past that amplitude: at `coarse`, and with half of the least cover or
freeboard. These compare the solver with itself. They show that the answer does not hang on the
approximation's own settings, and not that it is right.
"""

from unittest.mock import patch

import numpy as np
from matplotlib.figure import Figure
from scipy.integrate import solve_ivp

import weakscat as ws
from validation import drawing
from validation.buoy import CETO
from validation.references import RHO, G
from validation.runs import error, finished
from validation.study import Check
from weakscat.solver.regimes import choice

SOURCE = "This solver: smoothness and convergence"
FLOAT = ws.Body(
    "float",
    ws.Cylinder(5, 5.5),
    (0, 0, -1.25),
    free=["heave"],
    pto=[ws.PTO("heave", damping=1.2e6)],
)
CASES = {
    "Deck": (ws.Case(ws.Water(50), ws.StreamWave(amplitude=1.0, omega=0.9), [FLOAT]), 1.2, 3.0),
    "Top": (CETO, 1.9, 3.8),
}
"""Each is a case, the least of its five amplitudes, and the one that is well past them."""


def solved(case: ws.Case, amplitude: float, resolution: str = "default") -> ws.Result:
    run = ws.Run(periods=6, ramp_periods=1, resolution=resolution)
    result = finished(case.replace(wave=case.wave.replace(amplitude=amplitude), run=run))
    return result.between(4 * case.period)


def buoyancy_alone(amplitude: float) -> float:
    """The float's mean power over amplitude squared, in the model with no radiation."""
    omega, damping, area = 0.9, FLOAT.pto[0].damping, np.pi * 5**2
    k, mass = omega**2 / G, RHO * (4 * area + 2 * 5**3)

    def rates(time: float, state: np.ndarray) -> list[float]:
        elevation = amplitude * np.cos(omega * time)
        depths = np.maximum(elevation - state[0] + np.array([4, -1.5]), 0)  # of the keel and deck
        heads = depths + elevation * (np.exp(-k * depths) - 1)
        force = RHO * G * area * (heads[0] - heads[1] - 4) - damping * state[1]
        return [state[1], force / mass]

    times = np.linspace(4, 6, 200, endpoint=False) * 2 * np.pi / omega
    speeds = solve_ivp(rates, (0, times[-1]), [0, 0], t_eval=times, rtol=1e-7).y[1]
    return damping * np.mean(speeds**2) / amplitude**2


def second_difference(values: np.ndarray) -> float:
    return float(np.max(np.abs(np.diff(values, 2)) / values[1:-1]))


def passes_the_hull(result: ws.Result) -> bool:
    """Whether the true surface has been above the deck or below the top."""
    data = result.window.cut(result.dataset)
    if data["surface_clearance"].values.any():
        return bool(data["surface_clearance"].min() < 0)
    return bool(data["surface_offset"].max() > 5.5 / 20)  # the float's margin is no more than this


def run(figure: Figure) -> list[Check]:
    titles, checks = [f"{name}: power / amplitude² (kW/m²)" for name in CASES], []
    for axes, name in zip(drawing.panels(figure, titles, "amplitude (m)"), CASES, strict=True):
        case, least, large = CASES[name]
        amplitudes = least * 1.15 ** np.arange(5)
        results = [solved(case, amplitude) for amplitude in amplitudes]
        ratios = np.array([result.mean_power for result in results]) / amplitudes**2
        passed = np.array([passes_the_hull(result) for result in results])
        axes.plot(amplitudes, ratios / 1e3, "o-", markerfacecolor="white", label="clear")
        axes.plot(amplitudes[passed], ratios[passed] / 1e3, "ko", label="the surface passes it")
        power, coarse = (solved(case, large, each).mean_power for each in ("default", "coarse"))
        halves = {key: getattr(choice, key) / 2 for key in ("LEAST_COVER", "LEAST_FREEBOARD")}
        with patch.multiple(choice, **halves):
            halved = solved(case, large).mean_power
        checks += [
            Check(
                f"{name}: amplitudes at which the surface passes it",
                int(passed.sum()),
                4,
                1,
                unit="",
                held=False,
            ),
            Check(
                f"{name}: second difference",
                second_difference(ratios),
                0.05,
            ),
            Check(f"{name}: `coarse` at {large:g} m", error(coarse, power), 0.05),
            Check(f"{name}: half the margin at {large:g} m", error(halved, power), 0.05),
        ]
    alone = [buoyancy_alone(amplitude) for amplitude in CASES["Deck"][1] * 1.15 ** np.arange(5)]
    checks.insert(
        2, Check("The same with buoyancy alone", second_difference(np.array(alone)), held=False)
    )
    drawing.key(axes)
    return checks
