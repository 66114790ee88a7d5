"""The three models in small waves.

The submerged buoy of `ceto` and the floating one of `floating-cylinder`, each free in surge, heave
and pitch on its take-offs, with a regular wave of 0.01 m and with a JONSWAP sea of Hs 0.004 m at
the same peak period. Runs last 20 periods. In the regular wave the error of a motion is that of its
complex first harmonic. In the sea it is the RMS difference over the last 10 periods, over the RMS.
Each figure is the larger for the two linear models. The sea is so small because its slow drift,
which is of second order, rings the soft mooring. The buoys are upright cylinders, so the
linear models do not use Capytaine here.
"""

import numpy as np
from matplotlib.figure import Figure
from scipy.interpolate import CubicSpline

import weakscat as ws
from validation import drawing
from validation.linear import IN_PLANE, PLANAR
from validation.runs import error, harmonic
from validation.study import LINEAR_LIMIT, Check

SOURCE = "The weak-scatterer model against the two linear ones"
BODIES = {"Submerged": "ceto", "Floating": "floating-cylinder"}
PERIODS = 20


def motions(result: ws.Result, times: np.ndarray) -> np.ndarray:
    return CubicSpline(result.dataset["time"], result.dataset["displacement"][:, 0, IN_PLANE])(
        times
    )


def run(figure: Figure) -> list[Check]:
    titles = [f"{body}, {wave}: heave (mm)" for body in BODIES for wave in ("regular", "sea")]
    panels, checks = iter(drawing.panels(figure, titles, "time (s)")), []
    for body, name in BODIES.items():
        case = ws.load_example(name).replace(run=ws.Run(periods=PERIODS))
        sea = ws.SpectrumWave(hs=0.004, tp=case.period, seed=1)
        for kind, wave in {"regular": case.wave.replace(amplitude=0.01), "sea": sea}.items():
            results = ws.compare(case.replace(wave=wave)).results
            times = np.linspace(case.duration / 2, case.duration, 600)
            series = np.array([motions(result, times) for result in results.values()])
            if kind == "regular":
                first = np.array(
                    [harmonic(r, "displacement")[0, IN_PLANE] for r in results.values()]
                )
                errors = error(first[1:], first[0])
            else:
                errors = np.linalg.norm(series[1:] - series[0], axis=1) / np.linalg.norm(
                    series[0], axis=0
                )
            powers = np.array([result.between(times[0]).mean_power for result in results.values()])
            by_dof = zip(PLANAR, errors.max(axis=0), strict=True)
            checks += [
                Check(f"{body}, {kind}: {dof}", value, LINEAR_LIMIT) for dof, value in by_dof
            ]
            checks.append(
                Check(f"{body}, {kind}: power", error(powers[1:], powers[0]).max(), LINEAR_LIMIT)
            )
            axes = next(panels)
            for model, heave, style in zip(results, series[..., 1], (".", "-", "--"), strict=True):
                axes.plot(times[-200:], 1e3 * heave[-200:], style, linewidth=1, label=model)
    drawing.key(axes)
    return checks
