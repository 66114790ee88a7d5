"""Whole runs from Python, on a small coarse case."""

import numpy as np
import pytest
import xarray as xr

import weakscat as ws

STIFFNESS, DAMPING, OMEGA = 2e5, 1e5, 1.0
BALL = ws.Body(
    "ball", ws.Sphere(3), (0, 0, -7), free=["heave"], pto=[ws.PTO("heave", STIFFNESS, DAMPING)]
)
CASE = ws.Case(
    ws.Water(np.inf),
    ws.AiryWave(0.1, OMEGA),
    [BALL],
    ws.Run(periods=6, resolution="coarse", ramp_periods=1),
    ws.Output(paraview=False, gauges=[(-15, 0)]),
)


@pytest.fixture(scope="module")
def result():
    return ws.simulate(CASE, threads=1)


def test_power_is_that_of_the_damper_and_the_spring(result):
    place = {"body": "ball", "dof": "heave"}
    stroke = abs(result.harmonics("displacement").sel(harmonic=1, **place).item())
    assert stroke > 0.01
    assert result.mean_power == pytest.approx(DAMPING * (OMEGA * stroke) ** 2 / 2, rel=0.01)
    reactive = result.power()["pto_reactive_power"].sel(place)
    assert reactive == pytest.approx(STIFFNESS * OMEGA * stroke**2 / 2, rel=0.01)
    assert (result.status, result.warnings) == ("finished", [])


def test_a_gauge_upstream_leads_the_origin(result):
    incident = result.transfer_function("gauge_elevation").item()
    incident -= result.transfer_function("gauge_perturbed_elevation").item()
    assert incident == pytest.approx(np.exp(-15j * OMEGA**2 / 9.81), abs=1e-3)


def test_stepping_by_hand_gives_the_same_run(result):
    simulation = ws.Simulation(CASE, threads=1)
    for _ in range(5):
        sample = simulation.step()
    assert sample.time == pytest.approx(5 * simulation.plan.time_step)
    so_far = simulation.result()
    assert so_far.status == "unfinished"
    xr.testing.assert_allclose(so_far.dataset, result.dataset.isel(time=slice(6)))


@pytest.mark.parametrize(
    ("error", "status"),
    [
        (ws.StoppedEarly(0, "Enough."), "stopped"),
        (KeyboardInterrupt(), "interrupted"),
        (ZeroDivisionError(), "stopped"),
    ],
)
def test_however_a_callback_ends_the_run_its_results_are_kept(error, status, tmp_path):
    def callback(simulation):
        if simulation.steps_done == 3:
            raise error

    told = isinstance(error, ws.StoppedEarly)
    with pytest.warns(RuntimeWarning, match="Enough") if told else pytest.raises(type(error)):
        ws.simulate(CASE, out=tmp_path, threads=1, callback=callback)
    kept = ws.load_result(tmp_path)
    assert (kept.status, kept.dataset.sizes["time"]) == (status, 4)


@pytest.mark.parametrize("keys", [{"case": "a.toml"}, {"model": "cfd"}, {"threads": 0}])
def test_bad_arguments_are_named(keys):
    with pytest.raises(ws.CaseError, match=f"^{next(iter(keys))}:"):
        ws.simulate(**{"case": CASE} | keys)
