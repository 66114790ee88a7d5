"""The two geometry locks tend to one answer, each at its own order."""

import numpy as np
import pytest

import weakscat as ws
from tests.solver.rig import ball, loads, mismatch, run


def force(lock, steps):
    """At 12 times in a period of large motion in a steep wave."""
    body = ball(-5, prescribed=[ws.Prescribed("surge", amplitude=1.5)], free=["heave"])
    wave = ws.StreamWave(amplitude=0.8, period=5.0)
    result = run(body, depth=12, wave=wave, geometry_lock=lock, time_step=5 / steps)
    return loads(result)[steps :: steps // 12, 0, 0]


@pytest.fixture(scope="module")
def limit():
    return force("half-step", 96)


def test_the_step_lock_is_of_first_order(limit):
    errors = [mismatch(force("step", steps), limit) for steps in (24, 48, 96)]
    assert -np.polyfit(np.log([24, 48, 96]), np.log(errors), 1)[0] == pytest.approx(1, abs=0.2)


def test_the_half_step_lock_is_far_better(limit):
    error = mismatch(force("half-step", 24), limit)
    assert error < min(1e-3, mismatch(force("step", 24), limit) / 5)
