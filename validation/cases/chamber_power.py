"""The power of a water column: its theoretical limit, and the balance of energy in a steep wave.

With the optimal complex load, an axisymmetric chamber absorbs the wave power on 1/k of crest (Evans
1982). The stout tube of [`water_columns`](#water_columns) is held, and that load is made of a
linear turbine and the air's own spring, as the finite elements give them. Air can be such a spring
on only one side of the resonance, so the first two frequencies on that side are run, in 1 mm waves.
Only radiation and its match damp the column, so each run needs 64 periods.

The same tube then has an orifice, in a stream-function wave of 0.95 rad/s that is 3.5 m high, which
is 5.1 % of its length. The mean flux of energy up through its mouth, 3.8 m down, is found from the
potential there by Green's identity. It is set against the turbine's power, over the last three of
10 periods. At 1.05 rad/s there would be no steady state, since the second harmonic is then in
resonance with the first sloshing mode, which grows until it breaks.

The same balance is also drawn up for a cylinder of radius 8 m about the tube, from the seabed to
the surface. That takes in the open sea. It closes in `fully-nonlinear`. **In
`weak-scatterer` it does not close**, and cannot: those conditions leave out the square of the
scattered wave, and so do not conserve energy at fourth order in the wave's height.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.columns import TINY, in_water, tube
from validation.control_surface import Cylinder, Section
from validation.devices import MODELS
from validation.references.chambers_and_modes import AIR_MODULUS, TUBE, best_turbine
from validation.runs import finished
from validation.study import LINEAR_LIMIT, Check

SOURCE = "Exact laws"
PERIODS, AVERAGED = 10, 3


def shares_of_the_limit(model: str) -> dict[float, float]:
    best, shares = best_turbine(TUBE), {}
    loads = 1 / best["complex"]  # the admittance of the turbine and the air together
    for row in np.flatnonzero(loads.imag < 0)[:2]:
        omega = best["omega"][row]
        chamber = ws.Chamber((0, 0), -loads[row].imag * AIR_MODULUS / omega, 1 / loads[row].real)
        case = in_water(tube(TUBE, chamber), TUBE.depth, run=ws.Run(periods=64))
        power = finished(case.replace(wave=case.wave.replace(omega=omega)), model).mean_power
        shares[omega] = power / TINY**2 / best["limit"][row]
    return shares


def balance(height: float, model: str) -> tuple[list[np.ndarray], ws.Result]:
    """The fluxes up the tube and into the cylinder, at each of the last steps."""
    chamber = ws.Chamber((0, 0), 5 * TUBE.area, quadratic=0.9)
    case = in_water(tube(TUBE, chamber), TUBE.depth, run=ws.Run(periods=PERIODS))
    simulation = ws.Simulation(case.replace(wave=ws.StreamWave(height=height, omega=0.95)), model)
    surfaces = Section(simulation, TUBE.inner, -3.8), Cylinder(simulation, 8.0)
    first = simulation.plan.steps // PERIODS * (PERIODS - AVERAGED)
    result = simulation.run(
        lambda run: [each.record() for each in surfaces if run.steps_done > first]
    )
    return [each.inward_flux() for each in surfaces], result


def run(figure: Figure) -> list[Check]:
    checks = [
        Check(f"{model}: departure from the limit at {omega:g} rad/s", abs(share - 1), LINEAR_LIMIT)
        for model in MODELS
        for omega, share in shares_of_the_limit(model).items()
    ]
    models = ("weak-scatterer", "fully-nonlinear")
    panels = drawing.panels(figure, [f"{model}: power (kW)" for model in models], "t (s)")
    for model, panel in zip(models, panels, strict=True):
        (up, inwards), result = balance(3.5, model)
        last = result.dataset.isel(time=slice(-len(up), None), chamber=0)
        turbine, breaking = (float(last[f"{key}_power"].mean()) for key in ("chamber", "breaking"))
        curves = {"up the tube": up, "into the cylinder": inwards, "turbine": last["chamber_power"]}
        for label, curve in curves.items():
            panel.plot(last["time"], curve / 1e3, lw=1, label=label)
        of_all = abs(inwards.mean() / (turbine + breaking) - 1)
        checks += [
            Check(f"{model}: imbalance of the column", abs(up.mean() / turbine - 1), 0.03),
            Check(f"{model}: imbalance of the cylinder", of_all, 0.03),
            Check(f"{model}: mean power in the steep wave", turbine / 1e3, unit="kW", held=False),
        ]
    drawing.key(panels[0])
    return checks
