"""The same numbers here, in local processes and on a cluster, whatever is killed."""

import os
import signal
import socket
import subprocess
import sys
import threading
from contextlib import ExitStack

import psutil
import pytest
import xarray as xr

import weakscat as ws
from tests.sweep.cases import (
    BUOY,
    assert_same_numbers,
    case_file,
    is_over,
    kill_once,
    wait_until,
    with_force,
)
from weakscat.case import parse_case
from weakscat.cli import main
from weakscat.sweep import places

CASE = parse_case(BUOY.replace("periods = 3", "periods = 2"))
VARY = {"wave.omega": [1.0, 1.2]}


@pytest.fixture(scope="module")
def serial():
    swept = ws.sweep(CASE, VARY, processes=1)
    assert (swept["mean_power"] > 0).all()
    return swept


@pytest.fixture
def cluster(tmp_path):
    """The address of a scheduler on loopback with two workers, which are not restarted."""
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp"}
    with ExitStack() as stack:
        local = distributed.LocalCluster(
            n_workers=0, scheduler_kwargs={"dashboard": False}, **options
        )
        address = stack.enter_context(local).scheduler_address
        command = [sys.executable, "-m", "distributed.cli.dask_worker", address, "--nthreads=1"]
        command += ["--no-nanny", "--no-dashboard", "--host=127.0.0.1"]
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
        for _ in range(2):
            worker = stack.enter_context(subprocess.Popen(command, cwd=tmp_path, env=environment))
            stack.callback(worker.kill)
        local.wait_for_workers(2, timeout=180)
        yield address


def test_local_processes_of_which_one_is_killed(serial, tmp_path):
    before = psutil.Process().children()
    measure = kill_once(tmp_path / "killed", os.getpid)
    assert_same_numbers(ws.sweep(CASE, VARY, processes=2, measure=measure), serial)
    assert (tmp_path / "killed").exists()
    assert psutil.Process().children() == before


def test_a_cluster_of_which_one_worker_is_killed(serial, cluster, tmp_path):
    measure = kill_once(tmp_path / "killed", os.getppid)
    ws.sweep(CASE, VARY, scheduler=cluster, measure=measure, out=tmp_path / "out")
    assert_same_numbers(xr.load_dataset(tmp_path / "out" / "sweep.nc"), serial)
    workers = [each for each in psutil.Process().children() if not is_over(each)]
    (survivor,) = (each for each in workers if cluster in each.cmdline())
    assert survivor.children() == []


def test_a_point_that_always_crashes_loses_no_other(serial):
    def design(omega):
        case = CASE.replace(wave=CASE.wave.replace(omega=omega))
        return with_force(case, lambda t, state: os._exit(7)) if omega > 1 else case

    with pytest.warns(RuntimeWarning, match="1 crashed"):
        swept = ws.sweep(design, {"omega": [1.2, 1.0]}, processes=2)
    assert "exit status 7" in swept["warnings"].values[0]
    assert swept["mean_power"].values[1] == serial["mean_power"].values[0]


SCRIPT = """
import pathlib, time
import weakscat as ws

def measure(result):
    print("from a worker", flush=True)
    pathlib.Path("measuring").touch()
    time.sleep(600)

print("from the script", flush=True)
ws.sweep(ws.load_case("case.toml"), {"wave.omega": [1]}, "linear-fd", processes=2, measure=measure)
"""


def test_a_script_needs_no_main_guard_and_its_workers_end_with_it(tmp_path):
    case_file(tmp_path)
    (tmp_path / "script.py").write_text(SCRIPT)
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "script.py"], cwd=tmp_path, **pipes) as script:
        try:
            wait_until(lambda: (tmp_path / "measuring").exists() or script.poll() is not None)
            (worker,) = psutil.Process(script.pid).children()
        finally:
            script.kill()
        wait_until(lambda: is_over(worker))
        assert script.communicate() == ("from the script\n", "from a worker\n")


def test_the_command_is_terminated_and_resumed(serial, tmp_path):
    arguments = ["sweep", case_file(tmp_path, BUOY.replace("periods = 3", "periods = 2"))]
    arguments += ["--vary", "wave.omega=1.0,1.2", "--out", str(tmp_path), "--processes", "1"]
    command = [sys.executable, "-m", "weakscat", *arguments]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as first:
        next(line for line in first.stderr if line.startswith("1/2"))
        first.send_signal(signal.SIGTERM)
        assert "--resume" in first.stderr.read()
    assert first.returncode == 130
    assert main([*arguments, "--resume"]) == 0
    assert_same_numbers(xr.load_dataset(tmp_path / "sweep.nc"), serial)


@pytest.mark.parametrize(("worth", "sent"), [(1e9, 0), (0, 1)])
def test_linear_points_get_processes_only_if_they_are_slow(worth, sent, monkeypatch):
    def here(points, count):
        assert len(points) == sent
        yield from places.Place(1).run(points)

    monkeypatch.setattr(places, "WORTH_PROCESSES_SECONDS", worth)
    monkeypatch.setattr(places, "_in_processes", here)
    assert (ws.sweep(CASE, {"wave.omega": [1, 2, 3]}, "linear-fd")["status"] == "finished").all()


def test_a_function_that_cannot_be_sent_is_refused():
    lock = threading.Lock()
    with pytest.raises(ws.CaseError, match="processes=1"):
        ws.sweep(with_force(CASE, lambda t, state: [lock.locked()] * 6), VARY)


def test_a_scheduler_that_does_not_answer_is_bad_input(tmp_path, capsys):
    dask = pytest.importorskip("dask")
    with socket.socket() as deaf, dask.config.set({"distributed.comm.timeouts.connect": "0.3s"}):
        deaf.bind(("127.0.0.1", 0))
        options = ["--scheduler", f"127.0.0.1:{deaf.getsockname()[1]}", "--out", str(tmp_path)]
        assert main(["sweep", case_file(tmp_path), "--vary", "wave.omega=1", *options]) == 2
    assert "scheduler: cannot connect" in capsys.readouterr().err
