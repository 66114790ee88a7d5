"""Hollow, re-entrant and thin hulls: right, or else warned of."""

import numpy as np
import pytest

import weakscat as ws
from tests.solver.rig import DENSITY, case_of, loads, mismatch, run, shaken, starting_added_mass
from weakscat.hulls import Hull
from weakscat.solver import Plan

TUBE = [(2, -6), (2.3, -6), (2.3, 6), (2, 6), (2, -6)]
SPOOL = [(7, -8), (7, -7.5), (1, -7.5), (1, 7.5), (7, 7.5), (7, 8)]


@pytest.mark.parametrize("profile", [TUBE, SPOOL], ids=["tube", "spool"])
def test_a_small_hull_held_in_a_wave_feels_the_water_s_acceleration(profile):
    """Taylor's force: the displaced and the added mass, times du/dt."""
    body = ws.Body("hull", ws.Revolved((np.array(profile) / 10).tolist()), (0, 0, -12))
    omega, amplitude, k = 0.5, 0.01, 0.5**2 / 9.81
    result = run(body, wave=ws.AiryWave(amplitude, omega), periods=0.3, ramp_periods=0)
    phase = omega * result.dataset["time"].values
    acceleration = -amplitude * omega**2 * np.exp(-12 * k) * np.sin(phase)
    added = starting_added_mass(body.replace(prescribed=shaken("surge")))[0, 0]
    mass = added + DENSITY * Hull(body).volume
    assert mismatch(loads(result)[:, 0, 0, 0], mass * acceleration) < 5e-3


@pytest.mark.parametrize(("height", "is_thin"), [(0.02, True), (0.1, False)])
def test_a_disc_has_lamb_s_added_mass_unless_it_is_too_thin(height, is_thin):
    disc = ws.Body("disc", ws.Cylinder(5, height), (0, 0, -80), prescribed=shaken("heave"))
    warnings = Plan(case_of(disc, resolution="default")).warnings
    assert any("disc is only" in sentence for sentence in warnings) == is_thin
    if not is_thin:
        added = starting_added_mass(disc, resolution="default")[0, 2]
        assert added == pytest.approx(8 / 3 * DENSITY * 5**3, rel=0.03)
