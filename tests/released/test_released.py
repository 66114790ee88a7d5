"""What was written against a release still works, and what was stored with it still opens."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

import weakscat as ws
from tests.released.keep import interface
from tests.solver.rig import mismatch
from weakscat.cli import main

FORMATS = sorted(Path(__file__).parent.glob("format-*"))
RUNS = [kept.parent for folder in FORMATS for kept in sorted(folder.glob("*/results.nc"))]
each_format = pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)
each_run = pytest.mark.parametrize("run", RUNS, ids=lambda run: f"{run.parent.name}-{run.name}")


def breaks(before, now):
    """The parameters by which an earlier call would fail, or mean something else."""
    then, present = ({each.strip("*?"): each for each in side} for side in (before, now))
    places = [[each.strip("?") for each in side if each[0] != "*"] for side in (before, now)]
    moved = [name for at, name in enumerate(places[0]) if places[1][at : at + 1] != [name]]
    needed = [name for name, each in present.items() if each[-1] != "?"]
    newly_needed = [name for name in needed if then.get(name, "?")[-1] == "?"]
    return {*moved, *newly_needed, *(then.keys() - present.keys())}


@pytest.mark.parametrize(
    ("now", "broken"),
    [
        (["a", "b?", "d?", "*c?"], set()),
        (["a", "d?", "b?", "*c?"], {"b"}),
        (["a", "b", "*d"], {"b", "c", "d"}),
    ],
)
def test_a_break_would_be_seen(now, broken):
    assert breaks(["a", "b?", "*c?"], now) == broken


def test_format_1_is_kept():
    assert {"submerged", "floating"} <= {r.name for r in RUNS if r.parent.name == "format-1"}


@each_format
def test_the_interface_still_stands(folder):
    before, now = json.loads((folder / "interface.json").read_text()), interface()
    assert before.keys() <= now.keys()
    assert [name for name in before if breaks(before[name], now[name])] == []


@each_run
def test_results_open_whole(run, tmp_path):
    result, stored = ws.load_result(run), xr.load_dataset(run / "results.nc")
    xr.testing.assert_equal(result.dataset[list(stored)], stored)
    summary = json.loads((run / "summary.json").read_text())
    assert result.summary().keys() >= summary.keys()
    assert result.mean_power == pytest.approx(summary["mean_power"])
    (tmp_path / "case.toml").write_text(result.dataset.attrs["case"])
    assert ws.load_case(tmp_path / "case.toml") == ws.load_case(run / "case.toml")


@each_run
def test_a_checkpoint_resumes(run, tmp_path):
    """It keeps what was stored, and goes on as an unbroken run would, within the mesh's error."""
    out, stored = shutil.copytree(run, tmp_path / "run"), xr.load_dataset(run / "results.nc")
    model, case = stored.attrs["model"], out / "case.toml"
    assert main(["run", str(case), "--out", str(out), "--model", model, "--resume"]) == 0
    resumed, steps = ws.load_result(out).dataset, stored.sizes["time"]
    assert resumed.attrs["status"] == "finished"
    assert resumed.sizes["time"] > steps + 5
    unbroken = ws.simulate(ws.load_case(case), model).dataset.interp(time=resumed["time"][:-1])
    for name in ("displacement", "hydrodynamic_force", "power"):
        np.testing.assert_array_equal(resumed[name][:steps], stored[name])
        assert mismatch(resumed[name].values[:-1], unbroken[name].values) < 0.02


@each_format
def test_a_sweep_resumes(folder, tmp_path):
    out = shutil.copytree(folder / "sweep", tmp_path / "sweep")
    stored, case = xr.load_dataset(out / "sweep.nc"), ws.load_case(folder / "floating/case.toml")
    swept = ws.sweep(case, {"wave.omega": [1.0, 1.2, 1.4]}, "linear-fd", out=out, resume=True)
    # wall_seconds is among these, so neither point was run again.
    xr.testing.assert_equal(swept[list(stored)].isel({"wave.omega": [0, 1]}), stored)
    assert swept["mean_power"][2] > 0
