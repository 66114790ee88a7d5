"""`linear-td`, against the frequency domain and the laws of the mechanism."""

import numpy as np
import pytest
import xarray as xr

import weakscat as ws
from validation import linear
from validation.buoy import BUOY, CETO, TABLE, forced, linear_motion
from validation.references import RHO, G
from validation.runs import error, harmonic

WAYS = ["convolution", "state-space"]


def run(case, way, **keys):
    return ws.simulate(case.replace(linear=ws.Linear(radiation=way)), "linear-td", **keys)


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("omega", [0.4, 0.6, 0.9])
def test_the_response_of_the_buoy(way, omega):
    wave = ws.AiryWave(amplitude=0.01, omega=omega)
    result = run(ws.Case(CETO.water, wave, [BUOY.replace(drag=None)], ws.Run(periods=60)), way)
    found = harmonic(result, "displacement")[0, ::2] / 0.01
    assert error(found, linear_motion(BUOY, [omega])[0]).max() < 0.025


def test_the_loads_of_a_prescribed_motion():
    exact = 0.36 * linear.tabulated(TABLE, [0.6]).mass[0] @ [2, 1j, np.radians(3)]
    result = ws.simulate(forced(None, 2, 1, 3).replace(run=ws.Run(periods=30)), "linear-td")
    assert error(harmonic(result)[0, ::2], exact).max() < 0.01


@pytest.mark.parametrize("way", WAYS)
def test_free_prescribed_and_held_dofs_together(way):
    body = BUOY.replace(free=["heave"], pto=BUOY.pto[1:2], drag=None)
    body = body.replace(prescribed=[ws.Prescribed("surge", 1)])
    case = CETO.replace(bodies=[body], run=ws.Run(periods=30))
    steady = harmonic(ws.simulate(case, "linear-fd"))[0, ::2]
    assert error(harmonic(run(case, way))[0, ::2], steady).max() < 0.02


@pytest.mark.parametrize("way", WAYS)
def test_a_free_decay_is_the_transform_of_the_frequency_response(way):
    """Released from 1, x(t) = 1 - (2 / pi) Int Im(C / Z) (1 - cos(omega t)) / omega."""
    body = linear.body_of("floating_cylinder", free=["heave"], initial={"heave": 1.0})
    data = run(ws.Case(ws.Water(100), None, [body], ws.Run(duration=40)), way).dataset
    omega = np.linspace(0.3, 2, 3000)
    mass = RHO * np.pi * 200 + linear.tabulated("floating_cylinder", omega).mass[:, 1, 1]
    spring = RHO * G * np.pi * 25
    density = 2 / np.pi * (spring / (spring - omega**2 * mass)).imag / omega
    exact = np.trapezoid(density * np.cos(np.outer(data["time"], omega)), omega)
    assert np.abs(data["displacement"].values[:, 0, 2] - exact).max() < 0.015


def test_tethers_and_drag_are_linear_in_a_small_wave():
    case = ws.load_example("ceto-tethered")
    case = case.replace(wave=case.wave.replace(amplitude=0.01), run=ws.Run(periods=60))
    steady, transient = (ws.simulate(case, model) for model in ("linear-fd", "linear-td"))
    assert transient.mean_power == pytest.approx(steady.mean_power, rel=0.02)


def test_a_users_force_acts_as_the_damper_that_it_describes():
    def damper(time, state):
        return -2e6 * state.velocity * [0, 0, 1, 0, 0, 0]

    spring = ws.PTO("heave", 5e6, preload="equilibrium")
    body = BUOY.replace(free=["heave"], pto=[spring.replace(damping=2e6)], drag=None)
    by_hand = body.replace(pto=[spring], force=[ws.UserForce(damper, take_off=True)])
    first, second = (run(CETO.replace(bodies=[b]), "convolution") for b in (body, by_hand))
    assert second.mean_power == pytest.approx(first.mean_power, rel=1e-9)


@pytest.mark.parametrize("way", WAYS)
def test_it_resumes_bit_for_bit(way, tmp_path):
    run(CETO.replace(run=ws.Run(periods=3)), way, out=tmp_path)
    resumed = run(CETO, way, out=tmp_path, resume=True)
    xr.testing.assert_equal(resumed.dataset, run(CETO, way).dataset)


def test_an_unstable_body_stops_the_run():
    body = BUOY.replace(free=["heave"], pto=[ws.PTO("heave", stiffness=-1e9)], drag=None)
    with pytest.warns(RuntimeWarning, match="diverges"):
        run(CETO.replace(bodies=[body]), "convolution")


def test_a_checkpoint_keeps_its_fit_of_the_radiation(tmp_path, monkeypatch):
    whole = run(CETO, "state-space").dataset
    run(CETO.replace(run=ws.Run(periods=3)), "state-space", out=tmp_path)
    monkeypatch.setattr("weakscat.linear.state_space.growth.TOLERANCE", 0.02)
    assert run(CETO, "state-space").dataset.attrs["settings"] != whole.attrs["settings"]
    xr.testing.assert_equal(run(CETO, "state-space", out=tmp_path, resume=True).dataset, whole)
