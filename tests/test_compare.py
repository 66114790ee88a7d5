"""`weakscat compare`"""

import csv

import pytest

import weakscat as ws
from weakscat.cli import main

CASE = """
[water]
depth = 30.0
[wave]
amplitude = 0.02
omega = 0.9
[run]
resolution = "coarse"
periods = 6
[output]
paraview = false
[[body]]
name = "=buoy"
shape = { kind = "cylinder", radius = 5.0, height = 4.0 }
position = [0.0, 0.0, -7.0]
free = ["heave"]
pto = [{ dof = "heave", stiffness = 5e5, damping = 6e5 }]
"""


def test_three_models_agree_in_a_small_wave(tmp_path, capsys):
    (tmp_path / "case.toml").write_text(CASE)
    command = ["compare", str(tmp_path / "case.toml"), "--out", str(tmp_path / "out")]
    assert main(command) == 0
    assert "=buoy: heave displacement, first harmonic" in capsys.readouterr().out
    with (tmp_path / "out/compare.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert [row["model"] for row in rows[:3]] == ["weak-scatterer", "linear-td", "linear-fd"]
    assert (rows[0]["units"], rows[3]["units"]) == ("W", "m")
    assert rows[3]["quantity"].startswith("'=buoy")
    assert 0 < max(float(row["difference"]) for row in rows[:6]) < 0.03

    runs = [ws.load_result(tmp_path / "out" / row["model"]) for row in rows[:3]]
    assert [run.mean_power for run in runs] == pytest.approx(
        [float(r["magnitude"]) for r in rows[:3]]
    )
    assert set(runs[1].dataset) == set(runs[2].dataset) < set(runs[0].dataset)
    assert (tmp_path / "out/compare.png").stat().st_size > 10_000
    assert main(command) == 2
    assert "--overwrite" in capsys.readouterr().err


def test_the_highest_model_that_finishes_is_the_reference():
    case = ws.load_example("ceto").replace(run=ws.Run(periods=4, resolution="coarse"))
    (buoy,) = case.bodies
    sunk = buoy.replace(initial={"heave": -22})  # in the seabed, which only weak-scatterer refuses
    with pytest.warns(RuntimeWarning, match="weak-scatterer is left out: .*seabed"):
        found = ws.compare(
            case.replace(bodies=[sunk]), models="linear-td,weak-scatterer,froude-krylov"
        )
    assert (
        list(found.results) == ["froude-krylov", "linear-td"] and found.reference == "froude-krylov"
    )
    powers = [result.mean_power for result in found.results.values()]
    difference = found.table["difference"].sel(quantity="mean power").values
    assert difference == pytest.approx([0, abs(powers[1] / powers[0] - 1)])
    assert (found.table["seconds"] > found.table["setup_seconds"]).all()

    stopped = found.results["froude-krylov"].between(0, 5)
    stopped.dataset.attrs |= {"status": "stopped", "stop_cause": "It was asked to."}
    partial = type(found)(found.results | {"froude-krylov": stopped})
    assert partial.reference == "linear-td" and "first harmonic" in str(partial)
    assert partial.table["value"].sel(model="froude-krylov").isnull().all()


@pytest.mark.parametrize(
    ("models", "told"), [("linear-td,exact", "'exact' is not"), (",", "no model")]
)
def test_a_bad_list_of_models_runs_nothing(models, told, tmp_path, capsys):
    (tmp_path / "case.toml").write_text(CASE)
    out = tmp_path / "out"
    assert (
        main(["compare", str(tmp_path / "case.toml"), "--out", str(out), "--models", models]) == 2
    )
    assert told in capsys.readouterr().err and not out.exists()
