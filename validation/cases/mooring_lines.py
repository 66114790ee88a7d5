"""Catenaries, and MoorDyn's lines.

A chain of 260 m, 900 N/m and EA = 500 MN runs to an anchor 58 m below. Its end is drawn from where
it hangs slack to where it is stretched by 2 %, and its tension is set against MoorPy's.

The same chain is then given to MoorDyn, in 40 segments, and its end is moved by 6 m either way with
a period of 400 s. The tension and the horizontal force are set against those of the catenary. That
is done with a coupled point, and with a point on a coupled body, which also pitches by 10°.
"""

import tempfile
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.references import RHO, G
from validation.runs import finished
from validation.study import Check

SOURCE = "MoorPy"
MESHED = False
CHAIN = ws.Mooring((-4, 0, -2), (-244, 0, -60), length=260, weight=900, axial_stiffness=5e8)


def moordyn_text(on_a_body: bool = False, step: float = 1e-3) -> str:
    """The chain, as an input file."""
    body = """--- BODIES ---
ID Attachment X0 Y0 Z0 r0 p0 y0 Mass CG* I* Volume CdA* Ca
(#) (-) (m) (m) (m) (deg) (deg) (deg) (kg) (m) (kg-m^2) (m^3) (m^2) (-)
1 Coupled 0 0 0 0 0 0 0 0 0 0 0 0
"""
    return f"""--- MoorDyn input file ---
One chain
--- LINE TYPES ---
TypeName Diam Mass/m EA BA/-zeta EI Cd Ca CdAx CaAx
(name) (m) (kg/m) (N) (N-s/-) (N-m^2) (-) (-) (-) (-)
chain 0.13 {900 / G + RHO * np.pi * 0.065**2:.4f} 5.0E8 -0.8 0 1.2 1.0 0.1 0.0
{body * on_a_body}--- POINT PROPERTIES ---
ID Type X Y Z Mass Volume CdA Ca
(#) (-) (m) (m) (m) (kg) (m^3) (m^2) (-)
1 Fixed -244 0 -60 0 0 0 0
2 {"Body1" if on_a_body else "Coupled"} -4 0 -2 0 0 0 0
--- LINES ---
ID LineType AttachA AttachB UnstrLen NumSegs LineOutputs
(#) (name) (#) (#) (m) (-) (-)
1 chain 1 2 260 40 -
--- OPTIONS ---
{step} dtM
{G} g
{RHO} WtrDnsty
60 WtrDpth
--- end ---
"""


def moved(motions: list[ws.Prescribed], run: ws.Run, file: Path | None = None) -> ws.Result:
    """The chain on a dry link, as a catenary or else from a MoorDyn file."""
    body = ws.Body("buoy", mass=1e5, inertia=(1e6, 1e6, 1e6), prescribed=motions)
    if file:
        return finished(ws.Case(ws.Water(60), None, [body], run, moordyn=ws.MoorDyn(file)))
    return finished(ws.Case(ws.Water(60), None, [body.replace(mooring=[CHAIN])], run))


def against_moorpy() -> np.ndarray:
    """The spans, our tensions and MoorPy's."""
    from moorpy.Catenary import catenary

    drawn = ws.Prescribed("surge", omega=1.0, function=lambda time: -50 + 6.9 * time)
    data = moved([drawn], ws.Run(duration=10, ramp_periods=0, time_step=0.1)).dataset
    spans = 240 + data["displacement"].values[:, 0, 0]
    exact = [np.hypot(*catenary(x, 58, 260, 5e8, 900, CB=0, Tol=1e-9)[2:4]) for x in spans]
    return np.array([spans, data["mooring_tension"].values[:, 0], exact])


def against_catenary(on_a_body: bool, period: float = 400) -> tuple[np.ndarray, np.ndarray]:
    """The times, and the tension and the horizontal force (2, 2, times) by MoorDyn and catenary."""
    motions = [ws.Prescribed("surge", 6, period=period, phase_deg=90)]
    motions += [ws.Prescribed("pitch", amplitude_deg=10, period=period, phase_deg=90)] * on_a_body
    run = ws.Run(periods=1, ramp_periods=0.25, time_step=1.0)
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "lines.txt")).write_text(moordyn_text(on_a_body))
        both = [moved(motions, run, each).dataset for each in (file, None)]
    series = [[d["mooring_tension"][:, 0], -d["external_force"][:, 0, 0]] for d in both]
    return both[0]["time"].values, np.array(series)


def run(figure: Figure) -> list[Check]:
    static, *slow = drawing.panels(
        figure, ["Tension (N)", "Coupled point (kN)", "Coupled body (kN)"], "time (s)"
    )
    spans, ours, exact = against_moorpy()
    static.semilogy(spans, exact, linewidth=1)
    static.plot(spans[::4], ours[::4], "o", markersize=3)
    static.set_xlabel("span (m)", fontsize=9)
    checks = [Check("Catenary's tension, slack to taut", np.abs(ours / exact - 1).max(), 2e-3)]
    for on_a_body, (panel, kind) in enumerate(zip(slow, ("point", "body"), strict=True)):
        times, (dynamic, catenary) = against_catenary(bool(on_a_body))
        for number, what in enumerate(("tension", "horizontal force")):
            (line,) = panel.plot(times, catenary[number] / 1e3, linewidth=1, label=what)
            panel.plot(
                times[::12], dynamic[number, ::12] / 1e3, "o", color=line.get_color(), markersize=3
            )
            error = np.abs(dynamic[number] / catenary[number] - 1).max()
            checks.append(Check(f"MoorDyn, coupled {kind}: {what}", error, 0.02))
    drawing.key(slow[0])
    return checks
