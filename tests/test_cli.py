"""The commands, as a user types them."""

import io
import json
import os
import signal
import subprocess
import sys

import numpy as np
import pytest
import pyvista

import weakscat as ws
from weakscat.cli import main
from weakscat.common.machine import processors

CASE = """
[water]
depth = inf
[run]
resolution = "coarse"
periods = {periods}
ramp_periods = 1
[[body]]
name = "[/ball]"
shape = {{ kind = "sphere", radius = 3.0 }}
position = [0.0, 0.0, -7.0]
"""
HEAVING = 'prescribed = [{ dof = "heave", amplitude = 0.2, omega = 1.0 }]'
SINKING = 'mass = 3e5\nfree = ["heave"]\n[wave]\namplitude = 0.1\nomega = 1.0'


def case_file(folder, rest=HEAVING, periods=1, depth="inf"):
    path = folder / "case.toml"
    path.write_text(CASE.format(periods=periods).replace("= inf", f"= {depth}") + rest)
    return str(path)


def test_a_name_that_the_terminal_cannot_show_is_escaped(tmp_path, monkeypatch):
    case = CASE.format(periods=1).replace("[/ball]", "bøye") + HEAVING
    (tmp_path / "case.toml").write_text(case, "utf-8")
    with io.TextIOWrapper(io.BytesIO(), "ascii") as terminal:
        monkeypatch.setattr(sys, "stdout", terminal)
        assert main(["check", str(tmp_path / "case.toml")]) == 0
        terminal.seek(0)
        assert r"b\xf8ye" in terminal.read()


def test_an_example_can_be_printed_and_checked(tmp_path, capsys):
    assert main(["example"]) == 0
    names = [line.split()[0] for line in capsys.readouterr().out.splitlines()]
    assert {"ceto", "ceto-tethered", "ceto-irregular", "two-buoys"} <= set(names)
    assert main(["example", "ceto"]) == 0
    (tmp_path / "ceto.toml").write_text(capsys.readouterr().out)

    assert main(["check", str(tmp_path / "ceto.toml"), "--json"]) == 0
    figures = json.loads(capsys.readouterr().out)
    (body,) = figures["bodies"]
    assert body["displaced_volume"] == pytest.approx(np.pi * 12.5**2 * 5, rel=1e-4)
    found = (body["draft"], body["freeboard"], body["waterplane_area"])
    assert found == pytest.approx((9, -4, 0), abs=0.01)
    assert figures["wave"]["hs"] == pytest.approx(0.5 * np.sqrt(8), rel=0.01)
    assert min(figures[key] for key in ("nodes", "time_step", "memory_bytes")) > 0


def test_check_shows_names_as_they_are(tmp_path, capsys):
    assert main(["check", case_file(tmp_path)]) == 0
    assert "Body [/ball]\n" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["example", "cetto"], "Choose from ceto"),
        (["check", "absent.toml"], "absent.toml"),
        (["run", "case.toml", "--out", "out"], "colour"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(arguments, words, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    case_file(tmp_path, 'colour = "red"')
    assert main(arguments) == 2
    printed = capsys.readouterr()
    assert words in printed.err
    assert not printed.out
    assert [path.name for path in tmp_path.iterdir()] == ["case.toml"]


def test_a_run_is_replaced_only_when_asked_and_by_a_good_case(tmp_path, capsys):
    def run(*options, **keys):
        return main(["run", case_file(tmp_path, **keys), "--out", str(tmp_path), *options])

    assert run("--threads", "1") == 0
    assert "left" in capsys.readouterr().err
    first = (tmp_path / "results.nc").read_bytes()
    assert run() == 2
    assert "--overwrite" in capsys.readouterr().err
    assert run("--overwrite", periods=-1) == 2
    assert (tmp_path / "results.nc").read_bytes() == first

    assert run("--overwrite", "--quiet", "--threads", "1", periods=0.3) == 0
    assert "left" not in capsys.readouterr().err
    times = pyvista.PVDReader(tmp_path / "paraview" / "run.pvd").time_values
    assert times[-1] == pytest.approx(ws.load_result(tmp_path).dataset["time"][-1])
    assert len(list(tmp_path.glob("paraview/*.vtu"))) == 2 * len(times)
    assert (tmp_path / "case.toml").exists()


def test_a_body_that_reaches_the_seabed_exits_3_with_its_results(tmp_path, capsys):
    case = case_file(tmp_path, SINKING, periods=3, depth=14.0)
    assert main(["run", case, "--out", str(tmp_path), "--threads", "1"]) == 3
    assert "reaches the seabed" in capsys.readouterr().err
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert summary["status"] == "stopped"
    assert ws.load_result(tmp_path).dataset["displacement"].min() < -2
    assert pyvista.PVDReader(tmp_path / "paraview" / "run.pvd").number_time_points > 1


def test_ctrl_c_exits_130_with_the_results_so_far(tmp_path):
    case = case_file(tmp_path, periods=30)
    command = [sys.executable, "-m", "weakscat", "run", case, "--out", tmp_path, "--threads", "1"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as child:
        next(line for line in child.stderr if "left" in line)
        child.send_signal(signal.SIGINT)
        last_words = child.stderr.read()
    assert child.returncode == 130
    assert "Interrupted at" in last_words
    assert "Traceback" not in last_words
    assert ws.load_result(tmp_path).status == "interrupted"


@pytest.mark.parametrize("threads", [1, 2])
def test_a_run_needs_no_home_and_loads_only_what_it_uses(tmp_path, threads):
    script = (
        "import json, sys; from weakscat.cli import main; status = main();"
        "from threadpoolctl import threadpool_info;"
        "print(json.dumps([status, list(sys.modules), threadpool_info()]))"
    )
    arguments = ["run", case_file(tmp_path, periods=0.3), "--out", "out", f"--threads={threads}"]
    homes = ("HOME", "MPLCONFIGDIR", "XDG_CACHE_HOME", "XDG_CONFIG_HOME")
    done = subprocess.run(
        [sys.executable, "-c", script, *arguments, "--quiet"],
        cwd=tmp_path,
        env=os.environ | dict.fromkeys(homes, str(tmp_path / "absent")),
        capture_output=True,
        text=True,
    )
    status, modules, pools = json.loads(done.stdout)
    assert status == 0
    assert done.stderr.splitlines() == [
        f"warning: {sentence}" for sentence in ws.load_result(tmp_path / "out").warnings
    ]
    assert {path.name for path in tmp_path.iterdir()} == {"case.toml", "out"}
    assert not {"matplotlib", "dask", "rich", "meshio", "scipy.optimize"} & {*modules}
    assert "xarray" in modules or not {"scipy.special", "scipy.constants"} & {*modules}
    assert ("xarray" in modules) == (min(threads, processors()) == 1)
    assert max(pool["num_threads"] for pool in pools) <= threads


def test_convergence_reports_the_error_of_the_load(tmp_path, capsys):
    case = case_file(tmp_path, periods=3)
    assert main(["check", case, "--convergence", "--model-error", "--json", "--threads", "1"]) == 0
    figures = json.loads(capsys.readouterr().out)
    study, exact = figures["convergence"], figures["model_error"]
    # The ball makes waves under a centimetre high, for which the two models are one.
    assert max(row["error"] for row in exact["estimates"]) < 2e-3
    assert exact["window"] == pytest.approx([4 * np.pi, 6 * np.pi])
    assert (exact["breaking_energy"], exact["stop_cause"]) == (0, None)
    assert study["resolutions"] == ["coarse", "default"]
    errors = {row["quantity"]: row["error"] for row in study["estimates"]}
    assert errors.pop("[/ball]: heave displacement, first harmonic") < 1e-9
    assert 1e-6 < errors.pop("[/ball]: heave hydrodynamic force, first harmonic") < 0.1
    assert not errors
