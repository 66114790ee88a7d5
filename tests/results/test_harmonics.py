"""Means and harmonics of signals whose content is known."""

import numpy as np
import pytest

import weakscat as ws
from tests.results.synthetic import OMEGA, PERIOD, buoy, by_dof, result_of, wave


@pytest.mark.parametrize("step", [PERIOD / 20, 0.437])
def test_harmonics_are_amplitude_times_exp_i_phase(step):
    def force(t):
        return 3 + wave(2, OMEGA, 0.7)(t) + wave(0.5, 2 * OMEGA, -2)(t) + wave(0.1, 3 * OMEGA, 1)(t)

    result = result_of({"hydrodynamic_force": by_dof(heave=force)}, step=step)
    found = result.harmonics("hydrodynamic_force").sel(body="buoy", dof="heave")
    expected = [3, 2 * np.exp(0.7j), 0.5 * np.exp(-2j), 0.1 * np.exp(1j)]
    np.testing.assert_allclose(found.sel(harmonic=[0, 1, 2, 3]), expected, atol=1e-10)
    np.testing.assert_allclose(found["omega"], OMEGA * np.arange(4))


@pytest.mark.parametrize(("step", "periods"), [(PERIOD / 20, 20), (0.437, 20), (PERIOD / 20, 13.3)])
def test_mean_power_leaves_out_the_transient_and_part_periods(step, periods):
    def power(t):
        return np.array([1.0, 2.0]) * (wave(2, phase=1)(t) ** 2 + 9 * np.exp(-2 * t / PERIOD))

    bodies = [buoy("a"), buoy("b")]
    result = result_of({"power": power}, bodies, run=ws.Run(periods=periods), step=step)
    assert result.mean_power == pytest.approx(6, rel=5e-5)


def test_a_motion_at_another_frequency_does_not_leak_into_the_harmonics():
    other = OMEGA * np.sqrt(2)
    body = buoy(prescribed=[ws.Prescribed("heave", 1, other)])
    signal = by_dof(heave=lambda t: wave(1, phase=0.3)(t) + wave(50, other, 2)(t))
    result = result_of({"hydrodynamic_force": signal}, [body])
    for omega, expected in ((None, np.exp(0.3j)), (other, 50 * np.exp(2j))):
        found = result.harmonics("hydrodynamic_force", 1, omega).sel(harmonic=1, dof="heave")
        assert found.item() == pytest.approx(expected, abs=1e-9)


def test_the_window_holds_whole_beats_of_two_components():
    sea = ws.ComponentsWave([0.5, 0.4], [0.6, 0.7])
    signal = {"power": lambda t: (wave(1, 0.6)(t) + wave(1, 0.7, 1)(t)) ** 2}
    assert result_of(signal, sea=sea).mean_power == pytest.approx(1, rel=1e-6)


def test_a_free_decay_is_averaged_over_its_duration_whatever_the_step():
    result = result_of({"power": lambda t: t}, sea=None, run=ws.Run(duration=10), step=0.6)
    assert result.dataset["time"][-1] > 10
    assert result.mean_power == pytest.approx(5)


def test_a_chosen_window():
    result = result_of({"power": lambda t: t})
    assert result.between(10.1, 30.3).mean_power == pytest.approx(20.2)
    with pytest.raises(ValueError, match="from 0 to"):
        result.between(10, 1e4)


def test_harmonics_that_cannot_be_had_are_refused():
    result = result_of({})
    with pytest.raises(ValueError, match="Choose from displacement"):
        result.harmonics("heave")
    with pytest.raises(ValueError, match="fewer harmonics"):
        result.harmonics("power", count=12)
    with pytest.raises(ValueError, match="too short"):
        result.between(0, PERIOD / 4).harmonics("power")
    with pytest.raises(ValueError, match="Give omega"):
        result_of({}, sea=None, run=ws.Run(duration=30)).harmonics("power")


def forced(*dofs, sea=None):
    """Motions that feel (omega^2 A + i omega B) X, written as -A x'' - B x'."""
    added, damping = np.arange(1.0, 7.0), np.arange(6.0, 0.0, -1)
    motion, speed = wave(0.2, phase=0.9), wave(0.2 * OMEGA, phase=0.9 - np.pi / 2)
    signals = {
        "displacement": by_dof(**dict.fromkeys(dofs, motion)),
        "hydrodynamic_force": lambda t: added * OMEGA**2 * motion(t) - damping * speed(t),
    }
    body = buoy(prescribed=[ws.Prescribed(dof, 0.2, OMEGA) for dof in dofs])
    return result_of(signals, [body], sea=sea), added, damping


def test_one_forced_motion_gives_one_column():
    result, added, damping = forced("surge")
    column = result.radiation_coefficients()
    np.testing.assert_allclose(column["added_mass"].sel(body="buoy"), added)
    np.testing.assert_allclose(column["radiation_damping"].sel(body="buoy"), damping)
    assert column["radiating_dof"] == "surge"


def test_coefficients_that_are_not_identifiable_are_refused():
    with pytest.raises(ValueError, match="surge of buoy, heave of buoy"):
        forced("surge", "heave")[0].radiation_coefficients()
    with pytest.raises(ValueError, match="calm water"):
        forced("surge", sea=ws.AiryWave(0.1, 1.0))[0].radiation_coefficients()
    with pytest.raises(ValueError, match="not a steady oscillation"):
        forced("surge")[0].radiation_coefficients(omega=0.9)
