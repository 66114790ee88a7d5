"""The comparison with the release, on made-up results and made-up copies of the package."""

from math import inf
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

from validation.benchmarks import release
from validation.benchmarks.release_series import LIMIT, differences
from validation.study import Unavailable

SERIES = ("time", "body", "dof")


def results():
    """The surge force has a range of 2 N, the heave force is constant, and the rest is zero."""
    force = np.zeros((3, 1, 3))
    force[:, 0, 0], force[:, 0, 1] = [-1, 0, 1], 100
    variables = {
        "force": (SERIES, force, {"units": "N, N m"}),
        "unused": (SERIES, 0 * force, {"units": "N, N m"}),
        "gauge": ("time", [0, np.nan, 1]),
        "clearance": ("time", [inf] * 3),
        "body_radius": ("body", [10.0]),
    }
    labels = {"time": [0.0, 1, 2], "body": ["buoy"], "dof": ["surge", "heave", "pitch"]}
    return xr.Dataset(variables, labels)


def worst(ours):
    return max(differences(ours, results()).values())


def changed(name, index, by):
    ours = results()
    ours[name].values[index] += by
    return worst(ours)


def test_equal_results_do_not_differ_and_may_gain_variables():
    assert worst(results().assign(new=1.0)) == 0


def test_a_series_is_measured_against_its_own_range():
    assert changed("force", (1, 0, 0), 0.002) == pytest.approx(1e-3)


@pytest.mark.parametrize(("dof", "rounding"), [(1, 1.19e-5), (2, 1.19e-4)])
def test_a_constant_series_may_change_by_round_off_alone(dof, rounding):
    assert changed("force", (1, 0, dof), 0.9 * rounding) < LIMIT
    assert changed("force", (1, 0, dof), 1.1 * rounding) > LIMIT


def test_what_cannot_be_compared_is_a_miss():
    assert changed("unused", (1, 0, 0), 1e-9) == inf
    assert changed("force", (1, 0, 0), np.nan) == inf
    assert worst(results().fillna(0)) == inf
    assert worst(results().drop_vars("unused")) == inf
    assert worst(results().isel(time=[0, 1])) == inf
    assert worst(results().assign_coords(body=["other"])) == inf


def test_other_times_are_a_miss():
    assert worst(results().assign_coords(time=[0, 1.1, 2.2])) == pytest.approx(0.1)


def test_each_side_runs_its_own_code_or_fails(tmp_path):
    package = tmp_path / "weakscat"
    package.mkdir()
    (package / "__init__.py").touch()
    (package / "__main__.py").write_text("import sys; open(sys.argv[4], 'w').close()")
    release.Code(package).run(Path("case.toml"), tmp_path / "ran")
    assert (tmp_path / "ran").exists()
    with pytest.raises(RuntimeError, match="was imported from"):
        release.Code(tmp_path / "other").run(Path("case.toml"), tmp_path / "ran")


@pytest.mark.parametrize("absent", ["git", "commit"])
def test_the_release_is_unavailable_without_git_or_its_commit(absent, monkeypatch, tmp_path):
    if absent == "git":
        monkeypatch.setenv("PATH", str(tmp_path))
    else:
        monkeypatch.setattr(release, "COMMIT", "1" * 40)
    with pytest.raises(Unavailable):
        release.released.__wrapped__()
