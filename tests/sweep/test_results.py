"""What a sweep gives, and how it goes on after an end."""

import numpy as np
import pytest
import xarray as xr

import weakscat as ws
from tests.sweep.cases import BUOY, assert_same_numbers, case_file
from weakscat.case import parse_case
from weakscat.cli import main

CASE = parse_case(BUOY)
OMEGAS = {"wave.omega": [0.8, 1.0, 1.2]}


def sweep(vary=OMEGAS, case=CASE, **options):
    return ws.sweep(case, vary, "linear-fd", processes=1, **options)


class Counter:
    """A measure that notes each frequency, and raises ``error`` at 1 rad/s."""

    def __init__(self, error=None):
        self.seen, self.error = [], error

    def __call__(self, result):
        self.seen.append(result.dataset.attrs["wave_omegas"].item())
        if self.error and self.seen[-1] == 1:
            raise self.error
        return {}


def test_the_command_gives_each_points_own_run(tmp_path, capsys):
    vary = ["--vary", "wave.omega=1.2,0.8", "--vary", "body[0].pto[0].damping=1e4,2e4,3e4"]
    out = ["--model", "linear-fd", "--out", str(tmp_path), "--quiet"]
    assert main(["sweep", case_file(tmp_path), *vary, *out]) == 0
    assert capsys.readouterr() == ("", "")
    swept = xr.load_dataset(tmp_path / "sweep.nc")
    assert swept["mean_power"].sizes == {"wave.omega": 2, "body[0].pto[0].damping": 3}
    assert all("units" in each.attrs for each in swept.variables.values())
    assert parse_case(swept.attrs["case"]) == CASE
    assert (swept.attrs["format_version"], swept.attrs["model"]) == (1, "linear-fd")

    point = swept.sel({"wave.omega": 0.8, "body[0].pto[0].damping": 2e4})
    alone = ws.simulate(CASE.replace(wave=CASE.wave.replace(omega=0.8)), "linear-fd", threads=1)
    assert point["mean_power"] == pytest.approx(alone.mean_power, rel=1e-12)
    first = (point["displacement_amplitude"] * np.exp(1j * point["displacement_phase"])).sel(
        harmonic=1
    )
    np.testing.assert_allclose(first, alone.harmonics("displacement").sel(harmonic=1), atol=1e-12)

    assert main(["sweep", case_file(tmp_path), *vary, *out]) == 2
    assert "--resume" in capsys.readouterr().err


def test_words_flags_and_lists_label_their_dimensions(tmp_path):
    vary = {"body.free": [["heave"], ["heave", "surge"]], "run.symmetry": [True]}
    swept = sweep(vary | {"run.resolution": ["coarse"]}, out=tmp_path)
    assert_same_numbers(swept, xr.load_dataset(tmp_path / "sweep.nc"))
    surge = swept["displacement_deviation"].sel(dof="surge").squeeze()
    assert surge.sel({"body.free": "['heave']"}) == 0 < surge[1]


def test_a_function_builds_the_cases_and_another_measures_them():
    def design(name):
        return CASE.replace(bodies=[CASE.bodies[0].replace(name=name)])

    def measure(result):
        return {"peak": result.dataset["power"].max("time", keep_attrs=True), "name": 1}

    swept = sweep({"name": ["a", "b"]}, design, measure=measure)
    assert swept["peak"].attrs["units"] == "W"
    assert swept["measured_name"].values.tolist() == [1, 1]
    twice = 2 * np.where(np.eye(2), swept["mean_power"], np.nan)
    np.testing.assert_allclose(swept["peak"].transpose("name", "body"), twice, rtol=0.03)
    with pytest.raises(ws.CaseError, match="arguments of the function"):
        sweep({"title": ["a"]}, design)


def test_a_motion_at_half_the_frequency_is_the_subharmonic():
    surge = ws.Prescribed("surge", 0.25, omega=0.5)
    case = CASE.replace(bodies=[CASE.bodies[0].replace(prescribed=[surge])])
    half = sweep({"run.periods": [8]}, case)["displacement_subharmonic"].squeeze()
    np.testing.assert_allclose(half, [0.25, 0, 0, 0, 0, 0], atol=1e-6)


def test_a_refused_point_loses_no_other(tmp_path, capsys):
    arguments = ["sweep", case_file(tmp_path), "--model", "linear-fd", "--out", str(tmp_path)]
    assert main([*arguments, "--vary", "body.position.z=-25,-5"]) == 3
    assert "refused: body.position.z=-25: body[0].position" in capsys.readouterr().err
    swept = xr.load_dataset(tmp_path / "sweep.nc")
    assert swept["status"].values.tolist() == ["refused", "finished"]
    assert swept["mean_power"].isnull().values.tolist() == [True, False]

    assert main([*arguments, "--vary", "body.position.z=-25,-26", "--overwrite"]) == 2
    xr.testing.assert_identical(swept, xr.load_dataset(tmp_path / "sweep.nc"))


def test_a_point_that_stops_early_has_no_power():
    def design(rise):
        buoy = CASE.bodies[0].replace(pto=[], initial_velocity={"heave": rise})
        return CASE.replace(bodies=[buoy])

    with pytest.warns(RuntimeWarning, match="1 stopped"):
        swept = ws.sweep(design, {"rise": [-30.0]}, processes=1)
    assert "stopped early" in swept["warnings"].item()
    assert swept["mean_power"].isnull().all()


def test_resuming_runs_only_the_failed_point(tmp_path):
    with pytest.warns(RuntimeWarning, match=r"1 of 3 points did not finish \(1 failed\)"):
        swept = sweep(measure=Counter(KeyError("oops")), out=tmp_path)
    assert swept["warnings"].values.tolist() == ["", "KeyError: 'oops'", ""]
    assert_same_numbers(sweep(measure=(again := Counter()), out=tmp_path, resume=True), sweep())
    assert again.seen == [1.0]


def test_resuming_after_an_interrupt_a_torn_line_and_more_values(tmp_path):
    with pytest.raises(KeyboardInterrupt):
        sweep(measure=Counter(KeyboardInterrupt), out=tmp_path, resume=True)
    status = xr.load_dataset(tmp_path / "sweep.nc")["status"]
    assert status.values.tolist() == ["finished", "pending", "pending"]
    with (tmp_path / "sweep.jsonl").open("a") as file:
        file.write('\n["0123", {"status": "fini')

    more = {"wave.omega": [0.6, 0.8, 1.0]}
    for expected in ([0.6, 1.0], []):
        swept = sweep(more, measure=(again := Counter()), out=tmp_path, resume=True)
        assert again.seen == expected
    assert_same_numbers(swept, sweep(more))


def test_resuming_another_sweep_is_refused(tmp_path):
    one = {"wave.omega": [1.0]}
    sweep(one, out=tmp_path)
    with pytest.raises(ws.CaseError, match=r"water\.depth: was 20\.0, and is now 25\.0"):
        sweep(one, CASE.replace(water=ws.Water(25)), out=tmp_path, resume=True)
    with pytest.raises(ws.CaseError, match="model: was linear-fd"):
        ws.sweep(CASE, one, out=tmp_path, resume=True)
    longer = CASE.replace(run=CASE.run.replace(periods=6))
    sweep(one, longer, measure=(again := Counter()), out=tmp_path, resume=True)
    assert again.seen == [1.0]
    (tmp_path / "sweep.jsonl").unlink()
    with pytest.raises(ws.CaseError, match="missing or damaged"):
        sweep(one, out=tmp_path, resume=True)
