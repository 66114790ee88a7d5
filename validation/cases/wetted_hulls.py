"""`froude-krylov` in steep waves and in small ones.

The steep waves are those of [`steep_sphere`](#steep_sphere), whose reference is codes of this very
kind. The figure is the first harmonic of heave in the last four of ten periods, and has no phase.

In a wave of 1 mm the model must give `linear-td`. Each device runs for 8 periods at `coarse`, on
the same coefficients in both models. Its figure is the largest error in the complex first harmonics
of its motions, hydrodynamic loads, joints, chambers and modes. Each error is over the harmonic's
own size, or a tenth of the largest of its variable if that is more. The two models share their
coefficients and their force elements, so this checks neither of those. The ring has no mooring,
and its figure is its drift in surge, which is of second order.
"""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.cases import control, mooring_lines, ring_on_spar
from validation.cases.steep_sphere import WAVES, in_wave
from validation.runs import error, finished, harmonic
from validation.study import Check

SOURCE = "Wendt et al. (2019), and `linear-td`"
MODEL, SMALL = "froude-krylov", 1e-3
COMPARED = (
    "displacement",
    "hydrodynamic_force",
    "joint_force",
    "chamber_pressure",
    "chamber_elevation",
    "mode_displacement",
)


def devices(folder: Path) -> Iterator[tuple[str, ws.Case]]:
    floating = ws.load_example("floating-cylinder")
    (buoy,) = floating.bodies
    yield "Submerged, on tethers", ws.load_example("ceto-tethered")
    yield "Floating", floating
    pin = ws.Joint("pin", "hinge", ["buoy"], (-12, 0, 3), (0, 1, 0), damping=3e7)
    yield "On a hinge", floating.replace(bodies=[buoy.replace(free="all", pto=[])], joints=[pin])
    yield "A ring that slides on a spar", ring_on_spar.device()
    yield "Catenaries and a member", ws.load_example("moored-platform")
    (path := folder / "lines.txt").write_text(mooring_lines.moordyn_text(), "utf-8")
    held_back = buoy.replace(free=["surge"], pto=[ws.PTO("surge", 2e4, 5e4, "equilibrium")])
    yield "MoorDyn", ws.Case(ws.Water(60), floating.wave, [held_back], moordyn=ws.MoorDyn(path))
    yield "A floating chamber", ws.load_example("spar-owc")
    yield "A mode", ws.load_example("membrane")
    yield "Control", control.CASE.replace(control=ws.Control(max_displacement=3 * SMALL))


def from_linear_theory(case: ws.Case) -> float:
    wave = ws.StreamWave(amplitude=SMALL, period=case.period)
    case = case.replace(wave=wave, run=ws.Run(periods=8, resolution="coarse"))
    results, errors = [finished(case, model) for model in (MODEL, "linear-td")], []
    for name in (name for name in COMPARED if name in results[1].dataset):
        ours, linear = (harmonic(result, name) for result in results)
        if largest := np.abs(linear).max():
            errors.append(np.max(np.abs(ours - linear) / np.maximum(np.abs(linear), largest / 10)))
    return max(errors)


def run(figure: Figure) -> list[Check]:
    titles, checks = [f"Period {period} s (m)" for period in WAVES], []
    for axes, period in zip(drawing.panels(figure, titles, "time (s)"), WAVES, strict=True):
        (amplitude, _, theirs), case = WAVES[period], in_wave(period, ws.Run(periods=10))
        for model in ("linear-td", MODEL):
            result = finished(case, model).between(6 * period)
            data = result.dataset.sel(time=slice(8 * period, None))
            axes.plot(data["time"], data["displacement"][:, 0, 2], label=model)
        axes.plot(data["time"], data["incident_elevation"], linewidth=1, label="wave")
        ours = abs(harmonic(result, "displacement")[0, 2]) / amplitude
        checks += [
            Check(f"Steep sphere, period {period} s: error", error(ours, theirs), 0.05),
            Check(f"Its response at {period} s", ours, unit="", held=False),
        ]
    drawing.key(axes)
    with TemporaryDirectory() as folder:
        for name, case in devices(Path(folder)):
            checks.append(Check(f"Small wave. {name}", from_linear_theory(case), 0.01))
    return checks
