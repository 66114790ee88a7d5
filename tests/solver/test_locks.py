"""The two geometry locks tend to one answer, each at its own order."""

import numpy as np
import pytest

import weakscat as ws
from tests.solver.rig import DISPLACED, ball, loads, mismatch, run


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


def test_a_fifth_stage_keeps_the_phase_of_a_body_that_rings_at_the_second_harmonic():
    """Far under a slight wave, the ball swings freely on its spring, as cos(2 t)."""
    spring = ws.PTO("surge", stiffness=4 * 1.5 * DISPLACED)
    body = ball(-60, free=["surge"], pto=[spring], initial={"surge": 0.1})
    data = run(body, wave=ws.AiryWave(amplitude=1e-9, omega=1.0), periods=3).dataset
    surge, step = data["displacement"].values[:, 0, 0], float(data["time"][1])
    # The added mass is the solver's own, so that all the error left is that of the step.
    omega = np.sqrt(-data["acceleration"].values[0, 0, 0] / 0.1)
    assert omega == pytest.approx(2, rel=0.01)
    classical = np.polyval(1 / np.array([24, 6, 2, 1, 1]), 1j * omega * step) ** np.arange(
        len(surge)
    )
    exact = 0.1 * np.cos(omega * data["time"].values)
    assert mismatch(surge, exact) < mismatch(0.1 * classical.real, exact) / 5
