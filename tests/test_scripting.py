"""What a script can ask of a case, a linear model and a result."""

import numpy as np
import pytest

import weakscat as ws

FLOAT = ws.Body("float", ws.Cylinder(5, 8), center_of_mass=(0, 0, -2), free=["heave", "pitch"])
FLOAT = FLOAT.replace(pto=[ws.PTO("heave", stiffness=1e5, damping=2e5)])
CASE = ws.Case(ws.Water(40), ws.AiryWave(amplitude=0.5, omega=0.9), [FLOAT])
AREA = np.pi * 5**2


def test_a_key_replaces_the_one_that_says_the_same():
    assert CASE.wave.replace(period=8, height=2) == ws.AiryWave(period=8, height=2)
    assert ws.Run(periods=3).replace(duration=8) == ws.Run(duration=8)
    assert CASE.wave.replace(period=None) == CASE.wave
    with pytest.raises(ws.CaseError, match="says the same"):
        CASE.wave.replace(period=8, omega=1)


def test_the_matrices_and_coefficients_give_the_response():
    model = ws.LinearModel(CASE)
    heave = {"influenced_dof": "Heave", "radiating_dof": "Heave"}
    body, water = model.matrices().sel(heave), model.coefficients([0.9]).sel(heave)
    assert body["mass"] == pytest.approx(ws.check(CASE)["bodies"][0]["mass"])
    assert body["stiffness"] == pytest.approx(1025 * 9.81 * AREA + 1e5, rel=1e-3)
    impedance = body["stiffness"] - 0.9**2 * (body["mass"] + water["added_mass"])
    impedance = impedance - 0.9j * (body["damping"] + water["radiation_damping"])
    motion = model.response([0.9], amplitude=1)["displacement"].sel(dof="heave").item()
    assert (water["excitation_force"] / impedance).item() == pytest.approx(motion)


def test_saved_coefficients_keep_their_centre_of_rotation(tmp_path):
    ws.LinearModel(CASE).coefficients([0.8, 0.9]).to_netcdf(tmp_path / "a.nc", auto_complex=True)
    moved = CASE.replace(bodies=[FLOAT.replace(center_of_rotation=(0, 0, 0))])
    read, solved = (
        ws.LinearModel(case).response([0.9])["displacement"].values
        for case in (moved.replace(linear=ws.Linear(tmp_path / "a.nc")), moved)
    )
    assert read == pytest.approx(solved, rel=1e-3)


def test_a_result_knows_its_case_and_its_window():
    result = ws.simulate(CASE, "linear-fd")
    assert result.case == CASE
    assert "starts within the ramp" in result.between(0, 10).warnings[0]
    assert result.between(CASE.ramp_time).warnings == []


def test_a_whole_repeat_period_gives_the_same_power_for_any_seed():
    powers = []
    for seed in (1, 2):
        sea = ws.SpectrumWave(hs=1, tp=7, seed=seed, repeat_period=200)
        result = ws.simulate(CASE.replace(wave=sea, run=ws.Run(duration=200 + 8 * 7)), "linear-fd")
        assert not any("repeats" in sentence for sentence in result.warnings)
        powers.append(result.mean_power)
    assert powers[0] == pytest.approx(powers[1], rel=1e-3)
    longer = ws.simulate(CASE.replace(wave=sea, run=ws.Run(duration=400)), "linear-fd")
    assert any("repeats" in sentence for sentence in longer.warnings)


def test_a_comparison_says_when_a_run_stopped():
    sinking = ws.Body("can", ws.Cylinder(3, 2), (0, 0, -35), mass=2e5, free=["heave"])
    case = CASE.replace(bodies=[sinking], run=ws.Run(periods=1, resolution="coarse"))
    with pytest.warns(RuntimeWarning, match="weak-scatterer stopped early"):
        assert "cannot be compared" in str(ws.compare(case))
