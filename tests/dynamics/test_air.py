"""The air's implicit step, on a column of water that is one mass on a spring."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import weakscat as ws
from tests.solver.rig import mismatch
from weakscat.dynamics.air import Air, AirStep
from weakscat.planning.scenario import Scenario

TUBE = ws.Revolved([[4, -5], [5, -5], [5, 5], [4, 5], [4, -5]])
AREA, LENGTH, STEP, END = 16 * np.pi, 7.0, 2 * np.pi / 24, 8 * np.pi


def chambers_of(**keys):
    body = ws.Body("tube", TUBE, chamber=[ws.Chamber((0, 0), **keys)])
    return Scenario(ws.Case(ws.Water(30), None, [body], ws.Run(duration=1))).mechanism.chambers


def acceleration(time, level, speed, pressure):
    head = 0.5 * np.sin(time) * np.tanh(time / 4) ** 2
    return (9.81 * (head - level) - pressure / 1025) / LENGTH - 0.1 * speed


def marched(chambers):
    """The pressure after each step. The state is the level, its speed and the impulse."""
    y, air, pressures = np.zeros(3), Air(np.zeros(1), np.zeros(1)), []
    yielding = np.array([[AREA / (1025 * LENGTH)]])
    for time in np.arange(0, END - 1e-9, STEP):
        volume = chambers.volumes - AREA * y[0]
        step, rates = AirStep(chambers, time, air, volume, AREA * y[1:2], yielding), []
        now, y[2], start = time, 0, y
        for weights in ([0.5], [0, 0.5], [0, 0, 1], np.array([1, 2, 2, 1]) / 6):
            rates.append([y[1], acceleration(now, *y[:2], air.pressure[0]), air.pressure[0]])
            y, now = start + STEP * np.dot(weights, rates), time + STEP * np.sum(weights)
            air, more = step.settle(now, AREA * y[1:2], y[2:])
            y[1] -= more[0] / (1025 * LENGTH)
        pressures.append(air.pressure[0])
    return np.array(pressures)


def exact(volume, outflow):
    def rates(time, y):
        level, speed, pressure = y
        squeeze = (AREA * speed - outflow(pressure)) / max(volume - AREA * level, volume / 50)
        return speed, acceleration(time, *y), 1.4 * (101_325 + pressure) * squeeze

    times = STEP * np.arange(1, round(END / STEP) + 1)
    return solve_ivp(rates, (0, times[-1]), [0, 0, 0], "Radau", times, rtol=1e-6, atol=1e-6).y[2]


@pytest.mark.parametrize("volume", [1.0, 100.0, 1e4])
@pytest.mark.parametrize("linear", [1.0, 100.0, 1e4, np.inf])
def test_any_volume_and_any_linear_turbine_follow_the_stiff_equations(volume, linear):
    ours = marched(chambers_of(air_volume=volume, linear=linear))
    assert mismatch(ours, exact(volume, lambda p: p / linear)) < 0.01


def test_an_orifice_and_a_check_valve_follow_them_too():
    orifice = marched(chambers_of(air_volume=200, quadratic=5))
    assert mismatch(orifice, exact(200, lambda p: p / np.sqrt(5 * abs(p) + 1e-3))) < 0.01
    valve = marched(chambers_of(air_volume=200, function=lambda t, q: 300 * q if q > 0 else q))
    assert mismatch(valve, exact(200, lambda p: p / 300 if p > 0 else p)) < 0.02


@pytest.mark.parametrize("volume", [2.5, 250, 2500])
def test_a_valve_that_cracks_open_is_followed_across_its_kinks(volume):
    """It opens within a step, where a cubic cannot follow the pressure closely."""

    def relief(t, q):
        return np.clip(1e4 * q, -1500, 1500) + 50 * q

    def outflow(p):
        return np.interp(p, [-1e6, -1507.5, 1507.5, 1e6], [-19970, -0.15, 0.15, 19970])

    assert (
        mismatch(marched(chambers_of(air_volume=volume, function=relief)), exact(volume, outflow))
        < 0.15
    )


def test_a_faulty_turbine_is_refused_or_stops_the_run():
    with pytest.raises(ws.CaseError, match=r"chamber\[0\].function: returned .* one number"):
        chambers_of(air_volume=100, function=lambda t, q: None)
    with pytest.raises(ws.StoppedEarly, match="turbine's pressure rise with its flow"):
        marched(chambers_of(air_volume=100, function=lambda t, q: 500 * np.sign(q)))
