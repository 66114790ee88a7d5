"""results.nc, summary.json and the pictures, and the care taken of their folder."""

import json

import numpy as np
import pytest
import xarray as xr
from matplotlib import pyplot

import weakscat as ws
from tests.results.synthetic import buoy, by_dof, result_of, wave
from weakscat.case import parse_case
from weakscat.results.directory import RunDirectory

AWKWARD = '_a$\\x$ <&"[/b] 浮'


@pytest.fixture(scope="module")
def result():
    signals = {
        "displacement": by_dof(surge=wave(2), heave=wave(0.5, phase=np.pi / 2)),
        "power": lambda t: 4e3 * wave(1)(t) ** 2,
        "incident_elevation": wave(0.5),
        "gauge_elevation": wave(0.6),
    }
    return result_of(signals, [buoy(AWKWARD), buoy("b")], gauges=[(30, 5)])


@pytest.fixture(scope="module")
def saved(result, tmp_path_factory):
    folder = tmp_path_factory.mktemp("run")
    result.save(folder)
    return folder


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    pyplot.close("all")


def strict(path):
    return json.loads(path.read_text(), parse_constant=lambda word: pytest.fail(word))


def test_the_dataset_opens_with_plain_xarray(saved):
    with xr.open_dataset(saved / "results.nc") as dataset:
        assert all(dataset[name].attrs["units"] for name in dataset.variables)
        assert dataset["displacement"].dims == ("time", "body", "dof")
        assert dataset["time"].dtype == float
        surge = dataset["displacement"].sel(body=AWKWARD, dof="surge")
        np.testing.assert_allclose(surge, wave(2)(dataset["time"]))
        assert (dataset["gauge_x"].item(), dataset["gauge_y"].item()) == (30, 5)
        assert dataset.attrs["format_version"] == 1
        assert parse_case(dataset.attrs["case"]).bodies[0] == buoy(AWKWARD)


def test_the_summary(saved):
    summary = strict(saved / "summary.json")
    assert summary["mean_power"] == pytest.approx(4e3)
    assert summary["warnings"] == []
    heave = summary["bodies"][AWKWARD]["dofs"]["heave"]
    assert (heave["amplitude"], heave["phase"]) == pytest.approx((0.5, np.pi / 2))
    assert summary["settings"]["far_cell"] is None


def test_a_loaded_result_is_the_same(result, saved):
    for path in (saved, saved / "results.nc"):
        loaded = ws.load_result(path)
        xr.testing.assert_equal(loaded.dataset, result.dataset)
        assert loaded.summary() == result.summary()


@pytest.mark.parametrize("until", [0, 0.5, 3])
def test_a_run_that_stops_at_once_is_still_written(until, tmp_path):
    result_of({}, step=0.5, until=until, status="stopped", stop_cause="No.").save(tmp_path)
    assert strict(tmp_path / "summary.json")["end_time"] == until
    assert {path.name for path in tmp_path.iterdir()} == {
        "report.png",
        "results.nc",
        "summary.json",
    }


def test_what_is_not_a_result_is_refused_by_name(result, saved, tmp_path):
    whole = (saved / "results.nc").read_bytes()
    (tmp_path / "cut.nc").write_bytes(whole[: len(whole) // 2])
    xr.Dataset({"a": 1}).to_netcdf(tmp_path / "other.nc")
    result.dataset.assign_attrs(format_version=2).to_netcdf(tmp_path / "later.nc")
    reasons = {"cut": "not a whole", "other": "not written by", "later": "format_version 2"}
    for name, reason in reasons.items():
        with pytest.raises(ValueError, match=f"{name}.nc.*{reason}"):
            ws.load_result(tmp_path / f"{name}.nc")
    with pytest.raises(FileNotFoundError, match="There is no"):
        ws.load_result(tmp_path)


def test_nothing_is_overwritten_unasked(result, tmp_path):
    (tmp_path / "summary.json").write_text("mine")
    with pytest.raises(ws.CaseError, match="--overwrite"):
        result.save(tmp_path)
    with pytest.raises(ws.CaseError, match="is a file"):
        result.save(tmp_path / "summary.json", overwrite=True)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_only_a_runs_own_files_are_cleared(tmp_path):
    own = ["results.nc", "paraview/run.pvd", "paraview/hull12_000003.vtu"]
    others = ["case.toml", "paraview/hull_1.vtu", "paraview/view.pvsm"]
    (tmp_path / "paraview").mkdir()
    for name in own + others:
        (tmp_path / name).touch()
    RunDirectory(tmp_path).clear()
    assert set(tmp_path.rglob("*.*")) == {tmp_path / name for name in others}


def test_the_report_draws_what_moves_in_its_units(result):
    panels = {axes.get_title("left"): axes for axes in result.plot().axes}
    assert [line.get_label() for line in panels["b: motion (m)"].lines] == ["surge", "heave"]
    assert panels["Absorbed power (kW)"].lines[0].get_ydata().max() == pytest.approx(8)
    assert "Perturbed slope" in panels
    assert "Seabed clearance (m)" not in panels  # the water is deep


def test_orbit_and_spectrum_plots(result):
    surge, heave = result.plot_orbits().axes[1].lines[1].get_data()
    np.testing.assert_allclose(np.hypot(surge / 2, heave / 0.5), 1)
    curves = result.plot_spectrum().axes[0].lines
    assert len(curves) == 4
    assert curves[0].get_ydata().max() / curves[1].get_ydata().max() == pytest.approx(16)
