"""Spectra and transfer functions, against an oscillator solved exactly."""

import numpy as np
import pytest

import weakscat as ws
from tests.results.synthetic import OMEGA, by_dof, result_of, wave


def oscillator(omega):
    """A tenth of critical damping, with time factor exp(-i omega t)."""
    return 1 / (0.65**2 - omega**2 - 2j * 0.1 * 0.65 * omega)


def response_to(omegas, amplitudes, **keys):
    def series(weights):
        return lambda t: (weights * amplitudes * np.exp(-1j * omegas * t)).sum().real

    heave = series(oscillator(omegas))
    return result_of({"incident_elevation": series(1), "displacement": by_dof(heave=heave)}, **keys)


@pytest.fixture(scope="module")
def in_a_sea():
    """Forty periods of a sea that repeats only after two hundred."""
    omegas = np.arange(0.3, 1.6, 0.003)
    density = omegas**-5 * np.exp(-1.25 * (OMEGA / omegas) ** 4)
    phases = np.random.default_rng(1).uniform(0, 2 * np.pi, len(omegas))
    sea = ws.SpectrumWave(hs=1, tp=2 * np.pi / OMEGA)
    amplitudes = np.sqrt(0.006 * density) * np.exp(1j * phases)
    return response_to(omegas, amplitudes, sea=sea, run=ws.Run(periods=40))


def test_transfer_function_from_a_short_stretch_of_sea(in_a_sea):
    found = in_a_sea.transfer_function("displacement").sel(body="buoy", dof="heave")
    assert found["omega"].min() < 0.5 and found["omega"].max() > 1.1
    np.testing.assert_allclose(found, oscillator(found["omega"]), rtol=0.005)


def test_crowded_components_are_treated_as_a_sea():
    omegas = np.arange(0.4, 1.0, 0.005)
    sea = ws.ComponentsWave([0.01] * len(omegas), list(omegas))
    phases = np.random.default_rng(2).uniform(0, 2 * np.pi, len(omegas))
    result = response_to(omegas, np.exp(1j * phases), sea=sea)
    found = result.transfer_function("displacement").sel(body="buoy", dof="heave")
    assert len(found) > 10
    np.testing.assert_allclose(found, oscillator(found["omega"]), rtol=0.005)


def test_a_sea_raises_no_alarm_and_has_no_harmonics(in_a_sea):
    assert in_a_sea.warnings == []
    assert in_a_sea.settled is None
    with pytest.raises(ValueError, match="transfer_function"):
        in_a_sea.harmonics("displacement")


def test_transfer_function_at_a_few_components():
    omegas = np.array([0.5, 0.6, 0.5 * np.sqrt(3)])
    sea = ws.ComponentsWave([0.1, 0.3, 0.2], list(omegas))
    result = response_to(omegas, np.array([0.1j, 0.3, -0.2]), sea=sea)
    found = result.transfer_function("displacement").sel(body="buoy", dof="heave")
    np.testing.assert_allclose(found, oscillator(omegas))
    assert result.warnings == []


@pytest.mark.parametrize("segments", [1, 3])
def test_a_spectrum_peaks_at_the_signal_and_integrates_to_its_variance(segments):
    result = result_of({"incident_elevation": lambda t: 7 + wave(2, phase=1)(t)})
    density = result.spectrum("incident_elevation", segments)
    assert density.integrate("omega") == pytest.approx(2)
    assert density.idxmax() == pytest.approx(OMEGA)


def test_refusals():
    with pytest.raises(ValueError, match="calm water"):
        result_of({}, sea=None, run=ws.Run(duration=50)).transfer_function("power")
    with pytest.raises(ValueError, match="Run for longer"):
        result_of({}, run=ws.Run(periods=3)).spectrum("power")
    with pytest.raises(ValueError, match="segments must be"):
        result_of({}).spectrum("power", segments=0)
