"""Several cylinders: their coefficients, and the most power that they can absorb."""

import numpy as np
import pytest
import xarray as xr
from scipy.special import j0

import weakscat as ws
from validation.coefficients import (
    array_case,
    array_errors,
    case_of,
    layout_case,
    stacked,
    stored_array,
    wave,
)
from validation.references import G
from validation.references.capytaine_arrays import LAYOUTS, OMEGAS
from weakscat.errors import CaseError
from weakscat.linear.coefficients import (
    array_optimum,
    coefficients,
    haskind_error,
    interaction,
    kramers_kronig_error,
)
from weakscat.waves import wavenumber

ALL_ROUND = np.arange(0, 360, 5)
UNLIKE = ws.Case(
    ws.Water(25),
    wave(70),
    [
        ws.Body("a", ws.Cylinder(5, 10), position=(0, 0, -1), center_of_mass=(1, 0, -2)),
        ws.Body("b", ws.Cylinder(2, 20), position=(7, 4, -3)),
        ws.Body("c", ws.Cylinder(4, 3), position=(-3, -11, -6)),
    ],
)


@pytest.mark.parametrize("name", LAYOUTS)
def test_against_capytaine(name):
    found = coefficients(layout_case(name), OMEGAS)
    assert "eigenfunction" in found.attrs["source"]
    assert found["radiating_dof"].values[8] == "float 1__Heave"
    assert np.max([*array_errors(stacked(found), stored_array(name)).values()]) < 0.02


def test_unlike_cylinders_close_together_obey_haskind():
    headings = np.arange(0, 360, 30)
    each = [coefficients(UNLIKE.replace(wave=wave(heading)), [0.8]) for heading in headings]
    joined = xr.concat(each, "wave_direction", data_vars="minimal")
    assert haskind_error(joined, UNLIKE).max() < 1e-3
    with pytest.raises(CaseError, match="headings evenly all round"):
        haskind_error(each[0], UNLIKE)


def test_the_series_are_cut_late_enough(monkeypatch):
    usual = stacked(coefficients(UNLIKE, [0.5, 1.5]))
    monkeypatch.setattr(interaction, "MOST_DECAY", 14.0)
    monkeypatch.setattr(interaction, "WEAK_WAVE", 2e-5)
    longer = stacked(coefficients(UNLIKE.replace(run=ws.Run(resolution="fine")), [0.5, 1.5]))
    assert 0 < np.max([*array_errors(usual, longer).values()]) < 1e-3


def test_the_whole_band_of_a_heaving_pair_is_causal():
    band = coefficients(layout_case("array_of_two"))
    assert kramers_kronig_error(band)[2::6].max() < 5e-3


@pytest.mark.parametrize("name", LAYOUTS)
def test_q_averages_to_one(name):
    q = array_optimum(layout_case(name), [0.1, 0.3, 0.7, 1.1, 1.6], ALL_ROUND)["interaction_factor"]
    assert q.mean("heading_deg").values == pytest.approx(1, abs=1e-3)
    assert np.ptp(q.values[-2:], axis=1).min() > 0.1  # to long waves, a triangle looks round


def test_24_cylinders():
    case = array_case(tuple(25 * complex(*at) for at in np.ndindex(6, 4)), 20.0)
    q = array_optimum(case, [1.3], ALL_ROUND)["interaction_factor"]
    assert q.mean() == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize(
    ("free", "widths"), [(["heave"], 1), (["surge", "heave", "pitch", "yaw"], 3)]
)
def test_one_body_has_the_point_absorbers_limits(free, widths):
    found = array_optimum(case_of("floating_cylinder", free=free), [0.7])
    assert found["capture_width"].item() == pytest.approx(
        widths / wavenumber(0.7, 100, G), rel=1e-4
    )
    assert found["interaction_factor"].item() == pytest.approx(1)


def test_small_bodies_far_apart_are_point_absorbers():
    case, kd = array_case((0, 200), 100.0), 200 * wavenumber(0.4, 100, G)
    exact = (1 - j0(kd) * np.cos(kd * np.cos(np.radians(ALL_ROUND)))) / (1 - j0(kd) ** 2)
    for weak, tolerance in (True, 1e-5), (False, 0.01):
        found = array_optimum(case, [0.4], ALL_ROUND, point_absorber=weak)
        assert found["interaction_factor"].values[0] == pytest.approx(exact, abs=tolerance)


def test_the_optimal_motion_absorbs_the_optimal_power():
    case = layout_case("array_of_three")
    best, loads = array_optimum(case, [0.9]), stacked(coefficients(case, [0.9]))[0, :, 2::6]
    motion = best["displacement"].sel(dof="heave").values.ravel()
    force = loads[0] + 0.9**2 * motion @ loads[3::6]
    assert np.vdot(-0.9j * motion, force).real / 2 == pytest.approx(best["mean_power"].item())


def test_refusals():
    with pytest.raises(CaseError, match="free: is empty"):
        array_optimum(UNLIKE, [1.0])
    with pytest.raises(CaseError, match="heave alone"):
        array_optimum(case_of("floating_cylinder", free=["surge"]), [1.0], point_absorber=True)
