"""Mean and reactive power of springs and dampers in harmonic motion."""

import numpy as np
import pytest

import weakscat as ws
from tests.results.synthetic import OMEGA, buoy, by_dof, result_of, wave

STIFFNESS, DAMPING = 7.0, 3.0


def motion(amplitude, phase):
    return wave(amplitude, phase=phase), wave(amplitude * OMEGA, phase=phase - np.pi / 2)


def test_a_take_off_between_bodies_counts_its_relative_stroke():
    (x, u), (y, v) = motion(1.0, 0.0), motion(0.6, 1.1)

    def loads(t):
        between = 100 - STIFFNESS * (x(t) - y(t)) - DAMPING * (u(t) - v(t))
        return np.outer([between, -between - 5 * y(t)], np.eye(6)[2])

    signals = {
        "pto_force": loads,
        "velocity": lambda t: [by_dof(heave=u)(t), by_dof(heave=v)(t)],
        "pto_power": lambda t: np.outer([DAMPING * (u(t) - v(t)) ** 2, 0], np.eye(6)[2]),
    }
    bodies = [
        buoy("float", free=["heave"], pto=[ws.PTO("heave", STIFFNESS, DAMPING, to="spar")]),
        buoy("spar", free=["heave"], pto=[ws.PTO("heave", 5.0)]),
    ]
    power = result_of(signals, bodies).power().sel(dof="heave")
    stroke = abs(1 - 0.6 * np.exp(1.1j))
    np.testing.assert_allclose(power["pto_power"], [DAMPING * (OMEGA * stroke) ** 2 / 2, 0])
    np.testing.assert_allclose(
        power["pto_reactive_power"], [STIFFNESS * OMEGA * stroke**2 / 2, 5 * OMEGA * 0.6**2 / 2]
    )


def test_take_offs_of_one_dof_to_two_ends_have_no_one_reactive_power():
    both = [ws.PTO("heave", 1, to="spar"), ws.PTO("heave", 1)]
    power = result_of({}, [buoy(free=["heave"], pto=both), buoy("spar")]).power()
    assert np.isnan(power["pto_reactive_power"].sel(body="buoy", dof="heave"))
    assert power["pto_reactive_power"].sel(body="buoy", dof="surge") == 0


def test_power_by_tether():
    stretch, rate = motion(0.5, 0.4)
    sizes = np.array([1.0, 2.0])
    signals = {
        "tether_length": lambda t: 20 + sizes * stretch(t),
        "tether_tension": lambda t: 50 + sizes * (STIFFNESS * stretch(t) + DAMPING * rate(t)),
        "tether_power": lambda t: DAMPING * (sizes * rate(t)) ** 2,
    }
    power = result_of(signals).power()
    np.testing.assert_allclose(power["tether_power"], DAMPING * (0.5 * OMEGA * sizes) ** 2 / 2)
    expected = STIFFNESS * OMEGA * (0.5 * sizes) ** 2 / 2
    np.testing.assert_allclose(power["tether_reactive_power"], expected, rtol=5e-4)


def test_capture_width_in_deep_water():
    flux = 1025 * 9.81**2 * 0.5**2 / (4 * OMEGA)
    assert result_of({"power": lambda t: 3 * flux}).capture_width == pytest.approx(3)
    assert np.isnan(result_of({}, sea=None, run=ws.Run(duration=9)).capture_width)
