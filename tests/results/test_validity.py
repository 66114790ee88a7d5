"""Each warning is given when it should be, and only then."""

import numpy as np
import pytest

import weakscat as ws
from tests.results.synthetic import OMEGA, PERIOD, by_dof, result_of, wave


def moving(step=PERIOD / 24, **signals):
    return result_of({"displacement": by_dof(**signals)}, step=step)


def only_warning(result):
    (sentence,) = result.warnings
    return sentence


def plus(extra):
    return lambda t: wave(1)(t) + extra(t)


@pytest.mark.parametrize("step", [PERIOD / 20, 0.437])
def test_a_periodic_response_raises_no_alarm(step):
    noise = np.random.default_rng(0).normal
    result = moving(
        step,
        surge=plus(lambda t: 5 + wave(0.4, 2 * OMEGA)(t) + wave(0.1, 5 * OMEGA)(t)),
        heave=plus(lambda t: np.exp(-t / PERIOD / 2) * wave(1, 0.3)(t)),
        sway=lambda t: noise(scale=1e-4),
    )
    assert result.warnings == []
    assert result.settled is True


@pytest.mark.parametrize("omega", [0.55, 0.3, 1.3])
def test_a_lingering_transient_is_unsettled_even_at_half_the_frequency(omega):
    result = moving(heave=plus(lambda t: np.exp(-t / PERIOD / 10) * wave(1, omega)(t)))
    assert "heave motion of buoy has not settled: it still differs" in only_warning(result)
    assert result.settled is False


@pytest.mark.parametrize(("order", "growth"), [(2, 0), (3, 0), (2, 0.1)])
def test_subharmonics(order, growth):
    def roll(t):
        return np.exp(growth * (t / PERIOD - 20)) * wave(0.05, OMEGA / order, 1)(t)

    sentence = only_warning(moving(heave=wave(1), roll=roll))
    assert f"roll motion of buoy is subharmonic: it repeats every {order} periods" in sentence


def test_drift():
    assert "still drifting" in only_warning(moving(surge=plus(lambda t: 0.01 * t)))


def test_faint_ringing_in_a_load_that_should_be_nil_raises_no_alarm():
    loads = by_dof(surge=wave(1), heave=wave(0.004, 0.83))
    assert result_of({"hydrodynamic_force": loads}).warnings == []


def test_the_loads_on_a_held_body_are_judged():
    result = result_of({"hydrodynamic_force": by_dof(surge=lambda t: t * wave(1)(t))})
    assert "surge load of buoy has not settled" in only_warning(result)


@pytest.mark.parametrize(
    ("name", "usual", "extreme", "words"),
    [
        ("perturbed_slope", 0.29, 0.4, "slope of 0.40"),
        ("cover_ratio", 0.49, 0.6, "over buoy reach 60%"),
        ("cover_ratio", 0.49, 1.2, "may be uncovered"),
        ("run_up_ratio", 0.9, 1.5, "1.5 times its freeboard"),
        ("cell_ratio", 2.9, 3.5, "3.5 times its clearance"),
        ("gap_ratio", 0.9, 2.0, "only 50% of the narrowest"),
        ("surface_clearance", 4.0, 0.5, "within 0.5 m of the surface"),
        ("seabed_clearance", 4.0, 0.5, "within 0.5 m of the seabed"),
    ],
)
def test_validity_measures(name, usual, extreme, words):
    assert result_of({name: lambda t: usual}, step=0.5).warnings == []
    result = result_of({name: lambda t: extreme if t == 50 else usual}, step=0.5)
    assert words in only_warning(result)
    assert "t = 50 s" in only_warning(result)


def test_slack_tethers_say_when():
    result = result_of({"tether_slack": lambda t: [0, 30 <= t <= 32 or t >= 200]}, step=0.5)
    assert "b goes slack 2 times, first at t = 30 s and last at 200 s" in only_warning(result)
    np.testing.assert_array_equal(result.slack_intervals()["b"], [[30, 32], [200, 209.5]])
    assert len(result.slack_intervals()["a"]) == 0


def test_an_early_stop_comes_first_and_a_short_run_is_told():
    stopped = result_of({}, step=0.5, until=7, status="stopped", stop_cause="It broke.")
    assert stopped.warnings[0] == "The run stopped early, at t = 7 s. It broke."
    assert "no whole period after the ramp" in stopped.warnings[1]
    assert "too few to tell" in only_warning(result_of({}, run=ws.Run(periods=3)))


def test_in_a_sea_only_a_measure_that_is_often_large_is_warned_of():
    def warnings(steep_until):
        result = result_of({"perturbed_slope": lambda t: 1.2 if t < steep_until else 0.1}, step=0.5)
        dataset = result.dataset.assign_attrs(wave_kind="spectrum")
        return [each for each in ws.Result(dataset).warnings if "slope" in each]

    assert warnings(2) == []
    assert "1.20 or more for 10% of the run" in warnings(40)[0]
