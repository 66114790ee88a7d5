"""Crossing and spread seas in the linear models, against finite elements and regular waves."""

import numpy as np
import pytest
from pytest import approx

import weakscat as ws
from tests.linear.coefficients.made_up import netcdf, using
from validation.crossing import buoy_in, buoy_motion
from weakscat.solver import Plan

CROSSING = ws.ComponentsWave([0.02, 0.01, 0.015], [0.5, 0.8, 0.8], [0, 40, 100], [20, 110, -65])
SPREAD = ws.SpectrumWave(
    hs=1, tp=10, spreading=4, heading_deg=35, repeat_period=300, cutoff_omega=1
)


def exact_motions(case):
    wave = ws.incident_wave(case.wave, case.water)
    omega, amplitude = wave.components
    return omega, amplitude[:, None] * buoy_motion(omega, wave.headings)


def assert_close(ours, exact, share):
    assert np.all(np.abs(ours - exact).max(axis=0) < share * np.abs(exact).max(axis=0))


@pytest.mark.parametrize("model", ["linear-fd", "linear-td", "froude-krylov"])
def test_crossing_waves_give_the_sum_of_their_responses(model):
    case = buoy_in(CROSSING, periods=14)
    late = ws.simulate(case, model).dataset["displacement"][-60:, 0, :5]
    omega, motions = exact_motions(case)
    assert_close(late.values, (np.exp(-1j * np.outer(late["time"], omega)) @ motions).real, 0.01)


def test_a_spread_sea_moves_the_buoy_wave_by_wave():
    case = buoy_in(SPREAD.replace(second_order=False))
    found, (omega, motions) = ws.LinearModel(case).spectral_response(), exact_motions(case)
    tabulated = omega >= 0.4
    assert_close(found["displacement"].values[tabulated, 0, :5], motions[tabulated], 0.005)


def test_two_waves_of_one_frequency_share_their_drag():
    """Two that differ by a trifle in heading must act as one of twice the height."""
    case = ws.load_example("ceto")
    one = ws.AiryWave(1.0, 0.6)
    two = ws.ComponentsWave([0.5, 0.5], [0.6, 0.6], heading_deg=[-0.01, 0.01])
    whole, parts = (ws.LinearModel(case.replace(wave=w)).spectral_response() for w in (one, two))
    assert parts["displacement"].values == approx(whole["displacement"].values, abs=1e-6)
    assert parts["mean_power"].item() == approx(whole["mean_power"].item(), rel=1e-6)


def test_an_array_scatters_a_spread_sea_as_it_does_each_wave_alone():
    floats = [
        ws.Body(n, ws.Cylinder(3, 4), (x, x / 2, 0), free=["heave"])
        for n, x in [("a", 0), ("b", 25)]
    ]
    case = ws.Case(ws.Water(15), SPREAD.replace(repeat_period=200, cutoff_omega=1.3), floats)
    found, wave = ws.LinearModel(case).spectral_response(), ws.incident_wave(case.wave, case.water)
    for row in 8, -1:
        omega, heading = wave.components.omega[row], np.degrees(wave.headings[row])
        alone = ws.LinearModel(case.replace(wave=ws.AiryWave(1, omega, heading))).response([omega])
        ours = found["displacement"][row] / found["elevation"][row]
        assert ours.values == approx(alone["displacement"].values[0], abs=1e-5)


@pytest.fixture(scope="module")
def all_round():
    """The buoy's coefficients at every 15 degrees."""
    degrees = np.arange(0, 360, 15)
    case = buoy_in(ws.ComponentsWave([0.01] * 24, [1.9] * 24, heading_deg=degrees))
    return ws.LinearModel(case).coefficients(np.arange(0.3, 1.11, 0.025))


@pytest.mark.parametrize(
    ("wave", "kept"),
    [(SPREAD, np.s_[::3]), (CROSSING, np.r_[0:10, 18:24]), (ws.AiryWave(1, 0.7, 52), np.s_[:7])],
    ids=["all round", "an arc", "a regular wave"],
)
def test_a_file_is_interpolated_between_its_headings(tmp_path, all_round, wave, kept):
    case = buoy_in(wave)
    from_file = ws.LinearModel(using(netcdf(tmp_path, all_round.isel(wave_direction=kept)), case))
    ours, exact = (m.spectral_response()["displacement"] for m in (from_file, ws.LinearModel(case)))
    assert_close(ours.values[:, 0, :5], exact.values[:, 0, :5], 0.003)
    assert "headings" not in " ".join(from_file.warnings)


def test_a_file_with_too_few_headings_is_refused_or_doubted(tmp_path, all_round):
    def warnings(dataset, wave):
        model = ws.LinearModel(using(netcdf(tmp_path, dataset), buoy_in(wave)))
        model.spectral_response()
        return " ".join(model.warnings)

    half = all_round.isel(wave_direction=np.s_[:13])
    with pytest.raises(ws.CaseError, match="no heading of -65 degrees; the nearest are 0"):
        warnings(half, CROSSING)
    with pytest.raises(ws.CaseError, match=r"\d+% of the sea's energy travels where it has none"):
        warnings(half, SPREAD)
    assert "beyond the headings" in warnings(
        half, SPREAD.replace(heading_deg=90, spreading=6.5, repeat_period=2000)
    )
    ragged = all_round.copy(deep=True)
    ragged["excitation_force"][:, ::2] *= 1.3
    assert "interpolated between the file's headings" in warnings(ragged, SPREAD)


def test_only_what_is_alike_from_every_side_has_a_transfer_function():
    case = buoy_in(SPREAD, duration=340)
    case = case.replace(bodies=[case.bodies[0].replace(position=(0, 0, -6.5))])
    found = (
        ws.simulate(case, "linear-fd").transfer_function("displacement").sel(omega=np.s_[0.5:0.85])
    )
    exact = ws.LinearModel(case).response(found["omega"].values, 1)["displacement"]
    assert found.values[:, 0, 2] == approx(exact.values[:, 0, 2], rel=0.01)
    assert np.isnan(found.values[:, 0, :2]).all()


def test_a_spread_sea_takes_the_whole_domain():
    case = ws.load_example("ceto-irregular")
    plans = [Plan(case.replace(wave=case.wave.replace(spreading=s))) for s in (None, 50)]
    assert [plan.environment.symmetric for plan in plans] == [True, False]
