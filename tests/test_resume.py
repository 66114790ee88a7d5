"""A run that is broken off and resumed is the run that was not."""

import random
import resource
import subprocess
import sys
import time
from xml.etree import ElementTree

import numpy as np
import pytest
import xarray as xr

import weakscat as ws
from tests.solver.rig import DISPLACED, ball, case_of, mismatch
from weakscat.cli import main
from weakscat.solver import numerics

WAVE = ws.StreamWave(amplitude=0.4, omega=1.2)
PLANAR = ["surge", "heave", "pitch"]
FLOAT = ws.Body("float", ws.Sphere(4), (0, 0, 0), center_of_mass=(0, 0, -1), free=PLANAR)
COASTING = ball(-4, mass=100 * DISPLACED, free=["surge"], initial_velocity={"surge": 4})
DROPPED = FLOAT.replace(free=["heave"], initial={"heave": 4})
TUBE = ws.Revolved([[2, -3], [4, -3], [4, 3], [2, 3], [2, -3]])
COLUMN = ws.Body("tube", TUBE, free=["heave"], chamber=[ws.Chamber((0, 0), 5, quadratic=50)])
BREATHING = FLOAT.replace(mode=[ws.Mode("swell", function=lambda x: x / 4, stiffness=2e6)])
CASES = {
    "air and a mode": case_of(
        COLUMN, BREATHING.replace(position=(14, 0, 0)), wave=WAVE, periods=0.3, hull_cell=1.5
    ),
    "drifting": case_of(COASTING, wave=WAVE, periods=1),
    "sea": case_of(
        ball(-5, free=["heave"]), wave=ws.SpectrumWave(hs=1, tp=6, seed=3), periods=0.5, depth=20
    ),
    "dropped": case_of(DROPPED, duration=1.2),
    "from the air": case_of(
        FLOAT.replace(free=["heave"], mass=2e5, initial={"heave": 7}), duration=3
    ),
    "uncovered": case_of(
        ball(-2.6), wave=ws.StreamWave(1.2, 1.2, phase_deg=-90), periods=0.5, ramp_periods=0
    ),
    "both, locked by steps": case_of(
        FLOAT, ball(-9, free=["heave"]), wave=WAVE, periods=0.7, geometry_lock="step"
    ),
}
TOML = """
[water]
depth = 30.0
[wave]
amplitude = 0.6
omega = 1.2
[run]
resolution = "coarse"
periods = 2
ramp_periods = 1
[[body]]
name = "float"
shape = { kind = "sphere", radius = 4.0 }
position = [0.0, 0.0, 0.0]
free = ["surge", "heave"]
"""


def identical(first, second):
    xr.testing.assert_equal(first, second)
    assert first.attrs["status"] == second.attrs["status"] == "finished"


def broken_off(case, out, steps):
    simulation = ws.Simulation(case, out=out, threads=1, resume=True)
    while simulation.steps_done < steps:
        simulation.step()
    simulation.finish()


@pytest.fixture(autouse=True)
def no_reports(monkeypatch):
    monkeypatch.setattr("weakscat.results.report.write", lambda _, path: path.touch())


@pytest.mark.parametrize("name", CASES)
def test_a_resumed_run_is_the_same_bit_for_bit(name, tmp_path):
    case = CASES[name]
    whole = ws.simulate(case, threads=1).dataset
    assert whole["remeshes"][-2] > 0 or name not in ("drifting", "dropped")
    assert whole["surface_offset"].max() > 0 or name not in ("from the air", "uncovered")
    steps = whole.sizes["time"] - 1
    for stop in (1, 2 * steps // 3):
        broken_off(case, tmp_path, stop)
    identical(ws.simulate(case, out=tmp_path, threads=1, resume=True).dataset, whole)


@pytest.fixture(scope="module")
def uninterrupted(tmp_path_factory):
    folder = tmp_path_factory.mktemp("whole")
    (folder / "case.toml").write_text(TOML)
    assert main(command(folder)) == 0
    return folder / "out"


def command(folder, *more):
    return ["run", str(folder / "case.toml"), "--out", str(folder / "out"), "--threads=1", *more]


def in_a_process(folder, *more, **keys):
    """With a checkpoint after every step, so that a kill is likely to fall in the middle of one."""
    script = (
        "import sys; from weakscat.cli import main; from weakscat.results import journal;"
        "journal.CHECKPOINT_SECONDS, journal.MOST_SHARE = 0, 1e9; sys.exit(main(sys.argv[1:]))"
    )
    arguments = [sys.executable, "-c", script, *command(folder, *more)]
    return subprocess.Popen(arguments, stderr=subprocess.PIPE, text=True, **keys)


def assert_resumes_to(folder, uninterrupted):
    assert main(command(folder, "--resume")) == 0
    out = folder / "out"
    identical(ws.load_result(out).dataset, ws.load_result(uninterrupted).dataset)
    for entry in ElementTree.parse(uninterrupted / "paraview/run.pvd").iter("DataSet"):
        file = f"paraview/{entry.get('file')}"
        assert (out / file).read_bytes() == (uninterrupted / file).read_bytes()
    index = "paraview/run.pvd"
    assert (out / index).read_text() == (uninterrupted / index).read_text()
    assert not list(out.rglob(".weakscat-*"))


def test_a_killed_run_resumes(uninterrupted, tmp_path, capsys):
    (tmp_path / "case.toml").write_text(TOML)
    with in_a_process(tmp_path) as process:
        next(line for line in process.stderr if "%" in line)
        time.sleep(random.Random(1).uniform(0, 0.2))
        process.kill()
    assert_resumes_to(tmp_path, uninterrupted)
    assert "Resuming at t = " in capsys.readouterr().err


def test_a_run_that_filled_the_disk_resumes(uninterrupted, tmp_path):
    """No file may grow past the size that the checkpoint has some way into the run."""
    (tmp_path / "case.toml").write_text(TOML)
    most = (uninterrupted / "checkpoint.npz").stat().st_size - 10_000

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (most, most))

    with in_a_process(tmp_path, preexec_fn=limit) as process:
        message = process.stderr.read()
    assert process.returncode == 3
    assert "no room" in message and "--resume" in message and "Traceback" not in message
    assert_resumes_to(tmp_path, uninterrupted)


def test_a_finished_run_can_be_extended(uninterrupted, tmp_path):
    (tmp_path / "case.toml").write_text(TOML.replace("periods = 2", "duration = 7.0"))
    assert main(command(tmp_path)) == 0
    (tmp_path / "case.toml").write_text("# A comment changes nothing.\n" + TOML)
    assert_resumes_to(tmp_path, uninterrupted)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("amplitude = 0.6", "amplitude = 0.7", "wave.amplitude: was 0.6, and is now 0.7"),
        ("free = [", "mass = 1e5\nfree = [", "body[0].mass: was left out"),
        ('resolution = "coarse"', "", "run.resolution"),
        ("periods = 2", "periods = 1", "keep its length or raise it"),
    ],
)
def test_a_changed_case_is_refused(old, new, words, uninterrupted, tmp_path, capsys):
    (tmp_path / "case.toml").write_text(TOML.replace(old, new))
    before = {path: path.stat().st_mtime_ns for path in uninterrupted.rglob("*")}
    assert main(["run", str(tmp_path / "case.toml"), "--out", str(uninterrupted), "--resume"]) == 2
    assert words in capsys.readouterr().err
    assert before == {path: path.stat().st_mtime_ns for path in uninterrupted.rglob("*")}


def test_a_file_of_the_case_may_move_but_not_change(tmp_path):
    def case(name, amplitude):
        time = np.arange(0, 120, 0.25)
        np.savetxt(tmp_path / name, np.c_[time, amplitude * np.sin(time)], delimiter=",")
        return case_of(ball(-5), wave=ws.RecordWave(file=tmp_path / name), periods=0.2)

    broken_off(case("a.csv", 0.1), tmp_path / "out", 1)
    assert ws.Simulation(case("b.csv", 0.1), out=tmp_path / "out", resume=True).steps_done == 1
    with pytest.raises(ws.CaseError, match=r"wave\.file"):
        ws.Simulation(case("a.csv", 0.2), out=tmp_path / "out", resume=True)


@pytest.mark.parametrize("damage", ["cut", "flipped", "pickled", "newer", "incomplete", "missing"])
def test_a_damaged_checkpoint_is_refused(damage, uninterrupted, tmp_path, capsys):
    (tmp_path / "case.toml").write_text(TOML)
    (tmp_path / "out").mkdir()
    (tmp_path / "out/results.nc").touch()
    good, path = uninterrupted / "checkpoint.npz", tmp_path / "out/checkpoint.npz"
    data = bytearray(good.read_bytes())
    data[len(data) // 2] ^= 1
    if damage in ("cut", "flipped"):
        path.write_bytes(data[: len(data) // 3] if damage == "cut" else data)
    elif damage != "missing":
        entries = dict(np.load(good))
        if damage == "incomplete":
            del entries["solver/flow/origin/time"]
        extra = {"newer": {"format_version": 99}, "pickled": {"model": np.array([{}])}}
        np.savez(path, **entries | extra.get(damage, {}))
    assert main(command(tmp_path, "--resume")) == 2
    words = {"newer": "format_version 99", "missing": "no checkpoint"}.get(damage, "damaged")
    assert words in capsys.readouterr().err


def test_a_checkpoint_outlives_a_change_in_the_meshing(tmp_path, monkeypatch):
    case = case_of(FLOAT, wave=WAVE, periods=1)
    whole = ws.simulate(case, threads=1).dataset
    broken_off(case, tmp_path, 12)
    monkeypatch.setattr(numerics, "WETTED_CELLS", 450)
    resumed = ws.simulate(case, out=tmp_path, threads=1, resume=True).dataset
    assert resumed["remeshes"][-1] == whole["remeshes"][-1] + 1
    assert mismatch(resumed["displacement"].values, whole["displacement"].values) < 0.01
