"""A run that cannot go on exits 3, says when and why, and keeps what it has."""

import json
import re

import numpy as np
import pytest

import weakscat as ws
from tests.solver.rig import DISPLACED, GRAVITY, WAVE, ball, case_of, run
from weakscat.case import dump_case
from weakscat.cli import main


def slab(name, size, position, **keys):
    return ws.Body(name, ws.Box(size), position, **keys)


def moved(dof, amplitude):
    return [ws.Prescribed(dof, amplitude=amplitude, omega=1.0)]


SHOVE = {"free": ["surge"], "pto": [ws.PTO("surge", preload=2e4)]}
STOPS = {
    "sinking fast": (
        case_of(ball(-6, mass=5e4, free=["heave"]), depth=12, duration=20),
        "ball reaches the seabed",
    ),
    "sinking flat": (
        case_of(
            slab("slab", (6, 6, 2), (0, 0, -6), mass=8e4, free=["heave"]), depth=12, duration=20
        ),
        "slab reaches the seabed",
    ),
    "driven down": (
        case_of(ball(-17, prescribed=moved("heave", 1.5)), depth=20, hull_cell=1.0),
        "ball reaches the seabed",
    ),
    "driven together": (
        case_of(ball(-8, prescribed=moved("surge", 2)), ball(-8, 5, "other"), hull_cell=1.0),
        "hulls of ball and other meet",
    ),
    "closing flat": (
        case_of(
            slab("a", (2, 6, 6), (-3, 0, -8), **SHOVE),
            slab("b", (2, 6, 6), (3, 0, -8)),
            duration=20,
        ),
        "a reaches another hull",
    ),
    "too long a step": (
        case_of(ball(-5), wave=WAVE, periods=40, time_step=2.0),
        "diverges. Shorten run.time_step",
    ),
}


@pytest.mark.parametrize(("case", "cause"), STOPS.values(), ids=STOPS)
def test_an_early_stop(case, cause, tmp_path, capsys):
    (tmp_path / "case.toml").write_text(dump_case(case))
    assert main(["run", str(tmp_path / "case.toml"), "--out", str(tmp_path), "--threads", "1"]) == 3
    time, told = re.search(
        r"stopped early, at t = (\S+) s\. (.*)", capsys.readouterr().err
    ).groups()
    assert cause in told

    dataset = ws.load_result(tmp_path).dataset
    assert 0 < dataset["time"][-1] == pytest.approx(float(time), rel=1e-3)
    assert np.isfinite(dataset["hydrodynamic_force"]).all()
    assert json.loads((tmp_path / "summary.json").read_text())["status"] == "stopped"
    assert (tmp_path / "report.png").exists()


@pytest.mark.filterwarnings("ignore:overflow encountered")
def test_a_harmless_overflow_in_a_user_s_function_is_no_divergence():
    def switch(t):
        return 0.1 / (1 + np.exp(1000 * t + 600))

    body = ball(
        -6,
        free=["heave"],
        force=[lambda t, _: [0, 0, switch(t), 0, 0, 0]],
        prescribed=[ws.Prescribed("surge", function=switch)],
    )
    assert run(body, wave=WAVE, periods=0.2).status == "finished"


@pytest.mark.parametrize("lock", ["half-step", "step"])
def test_a_falling_sphere_stops_when_it_should_land(lock):
    body = ball(-20, mass=2 * DISPLACED, free=["heave"])
    result = run(body, depth=52, duration=10, time_step=0.1, geometry_lock=lock)
    assert "reaches the seabed" in result.warnings[0]
    landing = np.sqrt(2 * 30 / (GRAVITY / 2.5))
    assert landing - 0.15 < result.dataset["time"][-1] < landing
