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
    scheduler_on_loopback,
    wait_until,
    with_force,
)
from weakscat.case import parse_case
from weakscat.cli import main
from weakscat.sweep import places
from weakscat.sweep.point import Point

CASE = parse_case(BUOY.replace("periods = 3", "periods = 1"))
VARY = {"wave.omega": [1.0, 1.2]}


@pytest.fixture(scope="module")
def serial():
    swept = ws.sweep(CASE, VARY, processes=1)
    assert (swept["mean_power"] > 0).all()
    return swept


@pytest.fixture
def cluster(tmp_path):
    """The address of a scheduler on loopback with two workers, which are not restarted."""
    with ExitStack() as stack:
        local = stack.enter_context(scheduler_on_loopback())
        address = local.scheduler_address
        command = [sys.executable, "-m", "distributed.cli.dask_worker", address, "--nthreads=1"]
        command += ["--no-nanny", "--no-dashboard", "--host=127.0.0.1"]
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
        for _ in range(2):
            worker = stack.enter_context(subprocess.Popen(command, cwd=tmp_path, env=environment))
            stack.callback(worker.kill)
        local.wait_for_workers(2, timeout=180)
        yield address


class Fatal:
    """A force that ends each process that it is sent to."""

    def __call__(self, t, state):
        return [0] * 6

    def __reduce__(self):
        return os._exit, (7,)


def test_local_processes_of_which_one_is_killed_and_one_always_crashes(serial, tmp_path):
    def design(omega):
        case = CASE.replace(wave=CASE.wave.replace(omega=omega))
        return with_force(case, Fatal()) if omega < 1 else case

    before = psutil.Process().children()
    measure = kill_once(tmp_path / "killed", os.getpid)
    with pytest.warns(RuntimeWarning, match=r"1 of 3 points did not finish \(1 crashed"):
        swept = ws.sweep(design, {"omega": [0.8, 1.0, 1.2]}, processes=2, measure=measure)
    assert "exit status 7" in swept["warnings"].values[0]
    assert_same_numbers(swept.drop_sel(omega=0.8).rename(omega="wave.omega"), serial)
    assert (tmp_path / "killed").exists()
    assert psutil.Process().children() == before


def test_a_cluster_of_which_one_worker_is_killed(serial, cluster, tmp_path):
    measure = kill_once(tmp_path / "killed", os.getppid)
    ws.sweep(CASE, VARY, scheduler=cluster, measure=measure, out=tmp_path / "out")
    assert_same_numbers(xr.load_dataset(tmp_path / "out" / "sweep.nc"), serial)
    workers = [each for each in psutil.Process().children() if not is_over(each)]
    (survivor,) = (each for each in workers if cluster in each.cmdline())
    assert survivor.children() == []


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


def test_the_command_is_terminated_and_resumed(tmp_path, monkeypatch, capsys):
    def run(point, whole=Point.run):
        names.append(point.name)
        if len(names) == 2:
            signal.raise_signal(signal.SIGTERM)
        return whole(point)

    names = []
    monkeypatch.setattr(Point, "run", run)
    arguments = ["sweep", case_file(tmp_path), "--vary", "wave.omega=1,2", "--model", "linear-fd"]
    assert main([*arguments, "--out", str(tmp_path)]) == 130
    assert "--resume" in capsys.readouterr().err
    assert main([*arguments, "--out", str(tmp_path), "--resume"]) == 0
    assert names == ["wave.omega=1", "wave.omega=2", "wave.omega=2"]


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
