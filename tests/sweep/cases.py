"""Cheap cases to sweep, and ways to watch and to kill the processes that run them."""

import os
import signal
import time

import psutil
import pytest
import xarray as xr

import weakscat as ws

BUOY = """
[water]
depth = 20.0
[wave]
amplitude = 0.3
omega = 1.0
[run]
resolution = "coarse"
periods = 3
ramp_periods = 1
[[body]]
name = "buoy"
shape = { kind = "cylinder", radius = 2.0, height = 2.0 }
position = [0.0, 0.0, -5.0]
free = ["heave"]
pto = [{ dof = "heave", stiffness = 4e4, damping = 2e4 }]
"""
SEA = BUOY.replace(
    "amplitude = 0.3\nomega = 1.0", 'kind = "spectrum"\nhs = 1.0\ntp = 8.0\nrepeat_period = 120.0'
)


def case_file(folder, text=BUOY):
    path = folder / "case.toml"
    path.write_text(text)
    return str(path)


def with_force(case, force):
    return case.replace(
        bodies=[case.bodies[0].replace(force=[ws.UserForce(force, symmetric=True)])]
    )


def assert_same_numbers(first, second):
    xr.testing.assert_equal(first.drop_vars("wall_seconds"), second.drop_vars("wall_seconds"))


def kill_once(marker, victim):
    """A measure that, the first time only, kills the process whose id ``victim()`` gives."""

    def measure(result):
        try:
            marker.touch(exist_ok=False)
        except FileExistsError:
            return {}
        os.kill(victim(), signal.SIGKILL)
        time.sleep(600)  # in a process that outlives its victim, until it is ended too

    return measure


def scheduler_on_loopback():
    """A cluster that has no workers yet."""
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp"}
    return distributed.LocalCluster(n_workers=0, scheduler_kwargs={"dashboard": False}, **options)


def wait_until(condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def is_over(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
