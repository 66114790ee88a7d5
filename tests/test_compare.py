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
