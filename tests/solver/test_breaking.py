"""The damping of waves that would break."""

import numpy as np
import pytest

from tests.remeshing.layouts import mesh_of, ripple
from weakscat.solver.breaking import BREAKING_SLOPE, Breaking

MESH = mesh_of(symmetric=True)
BREAKING = Breaking(MESH, 9.81, peak_omega=1.0)
ELEVATION, GRADIENT = ripple(MESH.flat.points)
SLOPES, NO_LIMIT = np.hypot(*GRADIENT), np.full(MESH.count, np.inf)


def breakers(height, limits=NO_LIMIT):
    return BREAKING.breakers(height * np.array([ELEVATION, ELEVATION]), height * SLOPES, limits)


def test_nothing_is_taken_from_a_wave_within_its_limits():
    assert breakers(0.999 * BREAKING_SLOPE / SLOPES.max()) is None
    assert breakers(1.0, np.ones(MESH.count)) is None


def test_damping_starts_from_nothing_and_only_takes_energy():
    onset = BREAKING_SLOPE / SLOPES.max()
    taken = [MESH.areas @ (ELEVATION * breakers(k * onset).damping[0]) for k in (1.001, 1.1, 2)]
    assert 0 < taken[0] < 1e-2 * taken[1] < 1e-2 * taken[2]


def test_it_is_local_and_its_viscosity_moves_no_potential_away():
    limits = np.where(np.abs(MESH.flat.points[:, 0] - 8) < 4, 0.2, np.inf)
    damping = breakers(1.0, limits).damping
    assert not damping[:, np.abs(MESH.flat.points[:, 0] - 8) > 20].any()
    assert MESH.areas @ damping[1] == pytest.approx(0, abs=1e-9 * np.abs(damping[1]).max())


def test_the_viscosity_keeps_pace_with_nodes_that_outrun_the_waves():
    fields, wave_speeds = 10 * np.array([ELEVATION, ELEVATION]), np.sqrt(9.81 * MESH.cell)
    still, slow, fast = (
        BREAKING.breakers(fields, 10 * SLOPES, NO_LIMIT, k * wave_speeds) for k in (0, 0.9, 5)
    )
    assert np.array_equal(slow.damping, still.damping)
    assert fast.damping[1] == pytest.approx(5 * still.damping[1], rel=1e-2, abs=1e-9)
    assert fast.rates.max() > 3 * still.rates.max()
