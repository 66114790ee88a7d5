"""Predictive control, against the bounds of linear theory."""

import numpy as np
import pytest
import xarray as xr

import weakscat as ws
from validation import linear
from validation.cases import control_in_steep_waves
from validation.cases.control import CASE, CYLINDER, largest
from weakscat.control.plant import FirstOrderHold
from weakscat.studies import climate

OMEGA = 2 * np.pi / 9
_TABLE = linear.tabulated("floating_cylinder", [OMEGA])
FORCE, DAMPING = abs(_TABLE.excitation[0, 1]), OMEGA * _TABLE.mass[0, 1, 1].imag
BEST_DAMPER = 88e3  # |F|^2 / (4 (B + |Z|)) on that table


def controlled(case=CASE, periods=14, **keys):
    case = case.replace(control=ws.Control(**keys), run=ws.Run(periods=periods))
    return ws.simulate(case, "linear-td")


def test_an_evenly_changing_force_is_integrated_exactly():
    held = FirstOrderHold.of(np.array([[0.0, 1], [0, 0]]), np.array([[0.0], [1]]), 3.0)
    assert held(np.array([1.0, 2]), [4.0], [10.0]) == pytest.approx([1 + 6 + 18 + 9, 2 + 21])


def test_within_its_stroke_it_beats_the_best_sinusoid_but_not_the_bound():
    result, speed = controlled(max_displacement=5, max_force=2.1e6), 5 * OMEGA
    assert (FORCE - DAMPING * speed) * speed / 2 < result.mean_power < FORCE**2 / 8 / DAMPING
    assert largest(result, "displacement") < 5.01
    assert largest(result, "control_force") <= 2.1e6
    data = result.dataset
    assert data["external_force"].values == pytest.approx(data["control_force"].values)


@pytest.mark.parametrize("keys", [{"max_displacement": 1.5}, {"max_damping": 5e5}])
def test_a_damper_returns_no_power_and_beats_a_constant_one(keys):
    result = controlled(reactive_power=False, **keys)
    force, rate = (result.dataset[name].values[:, 0, 2] for name in ("control_force", "velocity"))
    assert np.all(force * rate <= 0)
    assert np.all(np.abs(force) <= keys.get("max_damping", 1e30) * np.abs(rate) * (1 + 1e-12))
    assert largest(result, "displacement") < 1.02 * keys.get("max_displacement", 5)
    assert result.mean_power > 1.2 * BEST_DAMPER


def test_a_controller_that_knows_its_losses_sends_more_to_the_grid():
    aware, ideal = (controlled(max_displacement=5, efficiency=each) for each in (0.7, 1))
    power = ideal.dataset["power"]
    unaware = ideal.window.mean(xr.where(power > 0, 0.7 * power, power / 0.7)).item()
    assert max(unaware, BEST_DAMPER) < aware.summary()["control"]["mean_grid_power"]
    assert aware.summary()["control"]["mean_grid_power"] < 0.7 * aware.mean_power


def test_limits_that_cannot_be_kept_are_softened_and_counted():
    result = controlled(periods=4, max_displacement=0.3, max_force=1e5)
    assert result.status == "finished"
    assert largest(result, "control_force") == pytest.approx(1e5)
    count = result.summary()["control"]["softened_steps"]
    assert count > 0
    assert any(f"In {count} of its steps" in sentence for sentence in result.warnings)


def test_it_drives_the_weak_scatterer_model_alike():
    full, cummins = control_in_steep_waves.both(0.05, periods=4, resolution="coarse")
    assert full.mean_power == pytest.approx(cummins.mean_power, rel=0.05)


def test_a_controlled_run_resumes_bit_for_bit(tmp_path):
    case = CASE.replace(control=ws.Control(2, reactive_power=False), run=ws.Run(periods=4))
    ws.simulate(case.replace(run=ws.Run(periods=2.5)), "linear-td", out=tmp_path)
    resumed = ws.simulate(case, "linear-td", out=tmp_path, resume=True)
    xr.testing.assert_equal(resumed.dataset, ws.simulate(case, "linear-td").dataset)


@pytest.mark.parametrize(
    ("change", "words"),
    [({"wave": None}, "no wave"), ({"bodies": [CYLINDER.replace(free=["surge"])]}, "heave")],
)
def test_a_control_with_nothing_to_do_is_refused(change, words):
    with pytest.raises(ws.CaseError, match=f"control.*{words}"):
        CASE.replace(control=ws.Control(), run=ws.Run(duration=9), **change)


def test_the_climate_weights_give_the_sites_own_wave_power():
    """Zhong's two tables are consistent: an absorber one metre wide has that capture width."""
    fluxes = [1025 * 9.81**2 * hs**2 * 0.857 * tp / (64 * np.pi) for tp, hs, _ in climate.SEAS]
    for flux, weights in climate.SITES.values():
        assert np.dot(weights, fluxes) / (1e3 * flux) == pytest.approx(1, abs=0.15)


def test_the_climate_capture_width_weighs_the_six_seas():
    body = CYLINDER.replace(pto=[ws.PTO("heave", damping=4e5)])
    case = CASE.replace(bodies=[body], run=ws.Run(periods=120))
    found = ws.climate_capture_width(case, "linear-fd")
    sea = ws.SpectrumWave(spectrum="pierson-moskowitz", hs=2.64, tp=9.86, seed=0)
    spectral = ws.LinearModel(case.replace(wave=sea)).spectral_response()["mean_power"].item()
    assert found["mean_power"].sel(sea=2) == pytest.approx(spectral, rel=0.15)
    hawaii = found["mean_power"].values @ [0.328, 0.245, 0.001, 0.133, 0, 0.013] / 16.8e3
    assert found["capture_width"].sel(site="Hawaii") == pytest.approx(hawaii)
