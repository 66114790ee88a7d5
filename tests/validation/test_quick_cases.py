"""Short versions of the validation cases: one frequency or a few periods, at the same limits."""

import numpy as np
import pytest

import weakscat as ws
from validation import linear
from validation.buoy import TABLE, linear_motion
from validation.cases import (
    energy_balance,
    free_heave,
    heaving_sphere,
    large_motion,
    mean_drift,
    tethers,
    tumbling_box,
    two_cylinders,
)
from validation.runs import error, finished


def missed(checks):
    return [check for check in checks if check.missed]


@pytest.mark.parametrize(
    ("name", "omega", "scale"), [(TABLE, 0.8, 1 / 50), ("slender_spar", 1.4, 1)]
)
def test_linear_coefficients_match_the_finite_elements(name, omega, scale):
    ours = linear.simulated(name, [omega], scale, periods=8)
    assert not missed(linear.checks(name, ours, linear.tabulated(name, [omega]), 0.02))


def test_a_very_light_body_heaves_as_linear_theory_says():
    ours = free_heave.heave(free_heave.LIGHT, [0.7], periods=8)
    assert error(ours, linear_motion(free_heave.LIGHT, [0.7])[:, 1]) < 0.05


def test_three_harmonics_of_the_heaving_sphere():
    omega, exact = min(heaving_sphere.exact_forces(3.0).items())
    result = finished(heaving_sphere.sphere_case(3.0, omega, periods=8))
    assert error(heaving_sphere.forces(result), exact)[1:].max() < 0.02


def test_mean_drift():
    assert error(*mean_drift.drift(1.0, periods=10)) < 0.05


def test_large_motion_in_a_wave():
    result = finished(large_motion.CASE.replace(run=ws.Run(periods=6)))
    assert not missed(large_motion.checks(result))


def test_the_work_done_is_absorbed():
    result = finished(energy_balance.CASE.replace(run=ws.Run(periods=10)))
    assert energy_balance.imbalance(result) < 0.03


def test_power_on_three_tethers():
    assert error(tethers.power(0.6), tethers.linear_power([0.6])) < 0.03


def test_one_cylinder_radiates_to_another():
    found = two_cylinders.errors(0.9, motion=2, periods=8)
    assert np.max(found["Cross-radiation"]) < 0.03


def test_a_tumbling_box_keeps_its_energy_and_impulse():
    _, changes = tumbling_box.changes(5, resolution="coarse")
    assert max(change.max() for change in changes.values()) < 0.005
