"""`linear-fd` and `LinearModel`, against the finite elements' tables and exact limits."""

import numpy as np
import pytest
from scipy.optimize import brentq

import weakscat as ws
from validation import linear
from validation.buoy import BUOY, CETO, TABLE, linear_motion
from validation.references import RHO, G
from validation.runs import error, harmonic
from weakscat.waves import wavenumber

OMEGAS = np.array([0.4, 0.6, 0.8, 1.0])
FLOAT = linear.body_of("floating_cylinder", free=["heave"])
DEEP, MASS, WATERPLANE = ws.Water(100), RHO * np.pi * 25 * 8, RHO * G * np.pi * 25


def model(*bodies, water=CETO.water):
    return ws.LinearModel(ws.Case(water, CETO.wave, bodies))


def test_the_coupled_response():
    found = model(BUOY.replace(drag=None)).response(OMEGAS)["displacement"].values[:, 0, ::2]
    assert error(found / 0.5, linear_motion(BUOY, OMEGAS)).max() < 0.015


def test_a_run_is_the_steady_state_and_balances_its_loads():
    case = ws.load_example("ceto-tethered")
    result, response = ws.simulate(case, "linear-fd"), ws.LinearModel(case).response(0.6)
    assert result.mean_power == pytest.approx(response["mean_power"].item(), rel=1e-9)
    assert harmonic(result, "displacement") == pytest.approx(response["displacement"].values[0])
    data, mass = result.dataset.isel(body=0, dof=[0, 2]), case.bodies[0].mass
    loads = data["hydrostatic_force"] + data["hydrodynamic_force"] + data["external_force"]
    assert loads.values == pytest.approx(
        mass * (data["acceleration"].values + np.array([0, G])), abs=1
    )


def test_linearised_drag_takes_the_power_of_the_quadratic():
    data = ws.simulate(CETO.replace(run=ws.Run(periods=1, time_step=0.02)), "linear-fd").dataset
    rate, drag = (data[name].values[:-1, 0, 4] for name in ("velocity", "drag_force"))
    assert np.mean(drag * rate) == pytest.approx(-1e9 * np.mean(np.abs(rate) ** 3), rel=2e-3)


def test_an_unbalanced_body_rests_on_its_spring():
    body = FLOAT.replace(mass=MASS + 1e4, pto=[ws.PTO("heave", stiffness=1e5, damping=1e5)])
    mean = harmonic(ws.simulate(ws.Case(DEEP, CETO.wave, [body]), "linear-fd"), "displacement", 0)
    assert mean[0, 2].real == pytest.approx(-1e4 * G / (WATERPLANE + 1e5), rel=1e-3)


def test_forced_motion_gives_the_coefficients():
    body = BUOY.replace(free=None, pto=None, drag=None, prescribed=[ws.Prescribed("heave", 1, 0.7)])
    found = harmonic(ws.simulate(ws.Case(CETO.water, None, [body]), "linear-fd"))[0, 2]
    assert error(found / 0.7**2, linear.tabulated(TABLE, [0.7]).mass[0, 1, 1]) < 0.01


@pytest.mark.parametrize(
    ("free", "widths"),
    [
        (["heave"], 1),
        (["surge"], 2),
        (["surge", "pitch"], 2),
        (["surge", "heave", "pitch"], 3),
        (["surge", "sway", "heave", "roll", "pitch", "yaw"], 3),
    ],
)
def test_the_limits_of_a_point_absorber(free, widths):
    best = model(BUOY.replace(free=free, pto=None, drag=None)).optimum(OMEGAS)
    assert best["capture_width"].values * wavenumber(OMEGAS, 30, G) == pytest.approx(widths, 0.01)


def heave_impedance(omega):
    exact = linear.tabulated("floating_cylinder", [omega])
    return exact.excitation[0, 1], 1j * WATERPLANE / omega - 1j * omega * (
        MASS + exact.mass[0, 1, 1]
    )


def test_the_best_damper_matches_the_impedance():
    force, impedance = heave_impedance(0.7)
    best = model(FLOAT, water=DEEP).optimum(0.7, "damping", amplitude=1)
    assert best["damping"].values[0, 0, 2] == pytest.approx(abs(impedance), rel=0.01)
    power = abs(force) ** 2 / 4 / (impedance.real + abs(impedance))
    assert best["mean_power"].item() == pytest.approx(power, rel=0.015)


def test_a_limited_stroke():
    force, impedance = heave_impedance(0.7)
    best = model(FLOAT, water=DEEP).optimum(0.7, max_amplitude={"heave": 5}, amplitude=1)
    assert abs(best["displacement"].values[0, 0, 2]) == pytest.approx(5, rel=1e-4)
    power = abs(force) * 3.5 / 2 - impedance.real * 3.5**2 / 2
    assert best["mean_power"].item() == pytest.approx(power, rel=0.01)
    damped = model(FLOAT, water=DEEP).optimum(0.9, "damping", {"heave": 1}, amplitude=1)
    assert abs(damped["displacement"].values[0, 0, 2]) == pytest.approx(1, rel=1e-3)


def test_no_spring_and_damper_beats_the_optimum_with_drag():
    def power(stiffness, damping):
        tuned = body.replace(pto=[ws.PTO("heave", stiffness, damping, "equilibrium")])
        return model(tuned).response(0.6)["mean_power"].item()

    body = BUOY.replace(free=["heave"], pto=None, drag=[BUOY.drag[1]])
    tried = max(power(k, c) for k in (5.2e6, 5.5e6, 5.8e6) for c in (1.9e6, 2.2e6, 2.5e6))
    assert tried < model(body).optimum(0.6)["mean_power"].item() < 1.01 * tried


def test_the_natural_mode_and_the_bandwidth_of_a_float():
    natural = brentq(lambda omega: heave_impedance(omega)[1].imag, 0.6, 1.2)
    damper = ws.PTO("heave", damping=heave_impedance(natural)[1].real)
    floating = model(FLOAT.replace(pto=[damper]), water=DEEP)
    modes = floating.natural_modes()
    assert modes["omega"].values == pytest.approx([natural], rel=2e-3)
    low, high = floating.bandwidth(np.linspace(0.8, 1.1, 61))
    assert (high - low) / natural == pytest.approx(2 * modes["damping_ratio"].item(), rel=0.05)


def test_the_spectral_response_is_the_mean_over_a_repeat_period():
    sea = ws.ComponentsWave(amplitude=[0.3, 0.2, 0.1], omega=[0.5, 0.6, 0.8], phase_deg=[0, 50, 9])
    case = CETO.replace(wave=sea, run=ws.Run(duration=300))
    exact = ws.LinearModel(case).spectral_response()["mean_power"].item()
    assert ws.simulate(case, "linear-fd").mean_power == pytest.approx(exact, rel=1e-3)


def test_what_cannot_be_linearised_is_named():
    pushed = BUOY.replace(force=[ws.UserForce(lambda t, state: np.zeros(6))])
    with pytest.raises(ws.CaseError, match=r"force.*linear-td"):
        ws.simulate(CETO.replace(bodies=[pushed]), "linear-fd")
    limited = BUOY.replace(pto=[BUOY.pto[1].replace(max_force=1e3)])
    assert "force limit" in ws.simulate(CETO.replace(bodies=[limited]), "linear-fd").warnings[-1]
    with pytest.raises(ws.CaseError, match="pitch_deg"):
        model(BUOY).optimum(0.6, max_amplitude={"pitch": 0.1})
