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


def test_a_very_thin_disc_has_lamb_s_added_mass():
    disc = ws.Body("disc", ws.Cylinder(5, 0.002), (0, 0, -80), prescribed=shaken("heave"))
    added = starting_added_mass(disc)[0, 2]
    assert added == pytest.approx(8 / 3 * DENSITY * 5**3, rel=0.01)


def test_a_thin_wall_on_the_seabed_is_warned_of():
    wall = ws.Body("wall", ws.Box((0.02, 4, 2)), (0, 0, -9))
    assert any(
        "wall is much thinner" in sentence
        for sentence in Plan(case_of(wall, depth=10, duration=1)).warnings
    )
