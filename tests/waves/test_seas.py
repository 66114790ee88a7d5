"""From components, a spectrum or a record to the sea."""

import math

import numpy as np
import pytest
from scipy.integrate import quad

from weakscat.case import ComponentsWave, RecordWave, SpectrumWave, Water
from weakscat.errors import CaseError
from weakscat.waves import incident_wave

ORIGIN = np.zeros((1, 2))


def history(wave, times):
    return np.array([wave.elevation(ORIGIN, time)[0] for time in times])


def jonswap(omega, peak, gamma):
    width = np.where(omega < peak, 0.07, 0.09) * peak
    enhancement = gamma ** np.exp(-((omega - peak) ** 2) / (2 * width**2))
    return omega**-5 * np.exp(-1.25 * (peak / omega) ** 4) * enhancement


@pytest.mark.parametrize(
    ("keys", "gamma"), [({}, 3.3), ({"gamma": 7}, 7), ({"spectrum": "pierson-moskowitz"}, 1)]
)
def test_components_draw_the_spectrum(keys, gamma):
    wave = incident_wave(SpectrumWave(hs=2, tp=10, **keys), Water(math.inf))
    (omega, amplitude), peak, figures = wave.components, 2 * math.pi / 10, wave.describe()

    def energy(high, power=0):
        return quad(lambda w: w**power * jonswap(w, peak, gamma), 0.1, high, points=[peak])[0]

    density = jonswap(omega, peak, gamma) * (2 / 4) ** 2 / energy(200)
    drawn = np.abs(amplitude) ** 2 / 2 / (omega[1] - omega[0])
    np.testing.assert_allclose(drawn, density, rtol=0, atol=1e-3 * density.max())
    kept = energy(figures["cutoff_omega"]) / energy(200)
    assert figures["energy_cut_off"] == pytest.approx(1 - kept, abs=1e-4)
    assert figures["hs"] == pytest.approx(2 * math.sqrt(kept), rel=1e-4)
    assert figures["hs"] > 1.98 and figures["repeat_period"] > 1800 and not wave.warnings
    central = (energy(wave.band.high) - energy(wave.band.low)) / energy(wave.band.cutoff)
    assert central == pytest.approx(0.9, abs=0.005)
    flux = 9.81**2 / 2 * (2 / 4) ** 2 * energy(wave.band.cutoff, -1) / energy(200)
    assert wave.energy_flux == pytest.approx(flux, rel=1e-3)


def test_linear_sea_is_the_sum_of_its_components_and_repeats():
    spec = SpectrumWave(hs=2, tp=10, repeat_period=200, second_order=False)
    wave, times = incident_wave(spec, Water(30)), np.arange(0, 200, 0.5)
    omega, amplitude = wave.components
    eta = history(wave, times)
    np.testing.assert_allclose(
        eta, (np.exp(-1j * np.outer(times, omega)) @ amplitude).real, 0, 1e-6
    )
    np.testing.assert_allclose(history(wave, times + 200), eta, 0, 1e-6)
    assert 4 * eta.std() == pytest.approx(wave.describe()["hs"], rel=1e-6)


def test_seed_alone_sets_the_phases():
    def phases(**keys):
        wave = incident_wave(SpectrumWave(**({"hs": 2, "tp": 10} | keys)), Water(30))
        return np.angle(wave.components.amplitude[:200])

    np.testing.assert_allclose(phases(seed=4), phases(seed=4, hs=1, cutoff_omega=1.2))
    assert abs(np.mean(np.exp(1j * (phases(seed=4) - phases(seed=5))))) < 0.2


def test_steep_sea_is_cut_off_by_its_crests():
    wave = incident_wave(SpectrumWave(hs=9, tp=8), Water(math.inf))
    assert wave.band.cutoff == pytest.approx(math.sqrt(2 * 9.81 / 9), rel=0.005)
    assert any("would break" in sentence for sentence in wave.warnings)


def test_short_component_on_a_high_crest_is_left_out_and_reported():
    spec = ComponentsWave([2.0, 0.02], [0.5, 6.0])
    wave = incident_wave(spec, Water(50))
    assert list(wave.components.omega) == [0.5] and "left out" in wave.warnings[0]
    assert wave.describe()["energy_cut_off"] == pytest.approx(1e-4, rel=1e-3)
    insisted = incident_wave(spec.replace(cutoff_omega=7), Water(50))
    assert len(insisted.components.omega) == 2 and "grow" in insisted.warnings[0]


def test_components_of_one_frequency_add_up():
    wave = incident_wave(ComponentsWave([0.3, 0.1, 0.4], [0.9, 0.5, 0.9], [0, 0, 90]), Water(20))
    assert list(wave.components.omega) == [0.5, 0.9]
    assert wave.components.amplitude == pytest.approx([0.1, 0.3 + 0.4j])


def test_shallow_water_is_warned_about():
    assert "too shallow" in incident_wave(SpectrumWave(hs=2, tp=14), Water(8)).warnings[0]


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        (SpectrumWave(hs=30, tp=8), r"wave\.hs.*past breaking"),
        (SpectrumWave(hs=2, tp=8, repeat_period=1e12), r"wave\.repeat_period.*limit"),
        (SpectrumWave(hs=2, tp=8, cutoff_omega=0.3), r"wave\.cutoff_omega.*peak"),
        (ComponentsWave([1, 1], [0.6, 0.6], [0, 180]), r"wave\.phase_deg.*cancel"),
        (ComponentsWave([1e-3] * 500, np.geomspace(0.4, 2, 500).tolist()), r"wave\.omega.*uneven"),
    ],
)
def test_impossible_seas_are_refused_by_name(spec, message):
    with pytest.raises(CaseError, match=message):
        incident_wave(spec, Water(30))


def record_of(tmp_path, times, eta, **keys):
    np.savetxt(tmp_path / "probe.csv", np.column_stack([times, eta]), delimiter=",")
    return RecordWave(tmp_path / "probe.csv", **keys)


def test_record_gives_back_the_free_waves_that_made_it(tmp_path):
    water, times = Water(25), np.arange(0, 300, 0.4)
    sea = incident_wave(SpectrumWave(hs=3, tp=9, repeat_period=300), water)
    eta = history(sea, times)
    wave = incident_wave(record_of(tmp_path, times + 50, eta + 1.5, cutoff_omega=2.1), water)
    assert np.abs(history(wave, times) - eta).max() < 1e-3
    # Away from the probe this holds only if free and bound waves were told apart.
    far = np.array([[200.0, 0.0], [-120.0, 0.0]])
    np.testing.assert_allclose(wave.elevation(far, 80.0), sea.elevation(far, 80.0), atol=1e-3)
    figures = wave.describe()
    assert figures["mean_level_removed"] == pytest.approx(1.5)
    assert figures["repeat_period"] == pytest.approx(300)
    assert figures["period"] == pytest.approx(9, rel=0.03)


@pytest.mark.parametrize("second_order", [True, False])
def test_record_error_is_what_the_wave_misses(tmp_path, second_order):
    times = np.arange(0, 207, 0.25)
    noise = 0.02 * np.random.default_rng(0).standard_normal(len(times))
    eta = 0.8 * np.cos(0.62 * times - 1) + 0.3 * np.sin(0.97 * times) + noise
    wave = incident_wave(record_of(tmp_path, times, eta, second_order=second_order), Water(30))
    missed = np.std(history(wave, times) - eta) / eta.std()
    assert wave.describe()["record_error"] == pytest.approx(missed, rel=0.01)
    assert missed < 1.2 * noise.std() / eta.std()


@pytest.mark.parametrize("step", [0.01, 0.5])
def test_record_whose_ends_do_not_meet_is_followed_to_its_ends(tmp_path, step):
    times = np.arange(0, 207, step)
    eta = 0.08 * np.cos(0.62 * times - 1) + 0.03 * np.sin(0.97 * times)
    wave = incident_wave(record_of(tmp_path, times, eta), Water(30))
    some = slice(None, None, round(0.5 / step))
    realised = history(wave, times[some]) + wave.describe()["mean_level_removed"]
    assert np.abs(realised - eta[some]).max() < 0.01 * 0.11
    assert wave.describe()["hs"] == pytest.approx(4 * eta.std(), rel=1e-3)


def test_record_in_millimetres_without_a_unit_is_refused(tmp_path):
    times = np.arange(0, 60, 0.05)
    with pytest.raises(CaseError, match=r"wave\.file.*in metres"):
        incident_wave(record_of(tmp_path, times, 40 * np.cos(4 * times)), Water(2))
