"""The power of a water column: its theoretical limit, and the balance of energy in a steep wave.

With the optimal complex load, an axisymmetric chamber absorbs the wave power on 1/k of crest (Evans
1982). The stout tube of [`water_columns`](#water_columns) is held, and that load is made of a
linear turbine and the air's own spring, as the finite elements give them. Air can be such a spring
on only one side of the resonance, so the first two frequencies on that side are run, in 1 mm waves.

The same tube then has an orifice, in a stream-function wave of 0.95 rad/s that is 3.5 m high, which
is 5.1 % of its length. The mean flux of energy into a cylinder of radius 8 m, from the seabed to
the surface, is found from the potential there by Green's identity. It is set against the power of
the turbine, with the little that is taken from breaking waves. Both are means over the last three
of 14 periods. At 1.05 rad/s there would be no steady state, since the second harmonic is then in
resonance with the first sloshing mode, which grows until it breaks.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.columns import TINY, in_water, tube
from validation.control_surface import ControlSurface
from validation.devices import MODELS
from validation.references.chambers_and_modes import AIR_MODULUS, TUBE, best_turbine
from validation.runs import finished
from validation.study import Check

SOURCE = "Exact laws"
PERIODS, AVERAGED = 14, 3


def shares_of_the_limit(model: str) -> dict[float, float]:
    best, shares = best_turbine(TUBE), {}
    loads = 1 / best["complex"]  # the admittance of the turbine and the air together
    for row in np.flatnonzero(loads.imag < 0)[:2]:
        omega = best["omega"][row]
        chamber = ws.Chamber((0, 0), -loads[row].imag * AIR_MODULUS / omega, 1 / loads[row].real)
        case = in_water(tube(TUBE, chamber), TUBE.depth, run=ws.Run(periods=30))
        power = finished(case.replace(wave=case.wave.replace(omega=omega)), model).mean_power
        shares[omega] = power / TINY**2 / best["limit"][row]
    return shares


def balance(height: float) -> tuple[np.ndarray, np.ndarray, ws.Result]:
    """The flux into the control surface and the power taken, at each of the last steps."""
    chamber = ws.Chamber((0, 0), 5 * TUBE.area, quadratic=0.9)
    case = in_water(tube(TUBE, chamber), TUBE.depth, run=ws.Run(periods=PERIODS))
    simulation = ws.Simulation(case.replace(wave=ws.StreamWave(height=height, omega=0.95)))
    surface, count = (
        ControlSurface(simulation, radius=8.0),
        simulation.plan.steps // PERIODS * AVERAGED,
    )
    result = simulation.run(
        lambda run: run.steps_done > run.plan.steps - count and surface.record()
    )
    taken = result.dataset["chamber_power"][:, 0] + result.dataset["breaking_power"]
    return surface.inward_flux(), taken.values[-count:], result


def run(figure: Figure) -> list[Check]:
    checks = [
        Check(f"{model}: departure from the limit at {omega:g} rad/s", abs(share - 1), 0.03)
        for model in MODELS
        for omega, share in shares_of_the_limit(model).items()
    ]
    flux, taken, result = balance(3.5)
    power, level = drawing.panels(figure, ["Power (kW)", "Level in the chamber (m)"], "t (s)")
    time = result.dataset["time"].values
    power.plot(time[-len(flux) :], flux / 1e3, label="into the cylinder")
    power.plot(time[-len(flux) :], taken / 1e3, label="turbine")
    level.plot(time, result.dataset["chamber_elevation"], lw=1)
    drawing.key(power)
    return [
        *checks,
        Check("Steep wave: imbalance of energy", abs(flux.mean() / taken.mean() - 1), 0.03),
        Check("Its mean power", taken.mean() / 1e3, unit="kW", held=False),
    ]
