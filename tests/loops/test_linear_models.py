"""The loops of `linear-td` and `froude-krylov` agree with their formulas in NumPy."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

M = 11
RANDOM = np.random.default_rng(0)
(POINTS, VELOCITY), WAVE = RANDOM.normal(size=(2, M, 3)), RANDOM.normal(size=(2, M))
ROTATION, POSITION = Rotation.from_rotvec([0.3, -0.5, 0.8]).as_matrix(), RANDOM.normal(size=3)
AXES = np.kron(np.eye(2), ROTATION)


def test_the_ramped_wave_forces_cumminss_equation(build):
    random = np.random.default_rng(1)
    incident, by_load = random.normal(size=M + 7), random.normal(size=(5, M))
    memory, static = WAVE
    load, flow, rate = build.cummins_forcing(2, incident, 0.7, memory, static, by_load)
    assert load == pytest.approx(0.7 * incident[:M] - memory)
    assert flow == pytest.approx(0.7 * incident[M:-1].reshape(2, 3))
    assert rate == pytest.approx(by_load @ (load + static))


def test_the_marched_motion_adds_to_the_imposed_and_the_response_is_linear(build):
    places, wanted = np.array([1, M + 1, M + 4]), POINTS.T.copy()
    wanted.flat[places] += POSITION
    assert np.array_equal(build.with_marched_motion(POINTS.T, places, POSITION), wanted)
    response = build.linear_response(POSITION, POINTS.T, WAVE[0], ROTATION, POINTS[0])
    assert response == pytest.approx(POSITION + WAVE[0] @ POINTS + ROTATION @ POINTS[0])


def test_probes_stay_in_the_water_and_feel_bernoullis_head(build):
    (elevations, rate), places = WAVE, POINTS * [1, 1, 3]
    wanted = np.maximum(np.minimum(places[:, 2], 0.7 * elevations + 0.1), -1)
    build.keep_probes_in_water(elevations, 0.7, 0.1, 1, places)
    assert places == pytest.approx(np.column_stack([POINTS[:, :2], wanted]))
    lowest, ramped, heads = build.wave_at_probes(elevations, rate, VELOCITY, 0.7, 9.81)
    assert ramped == pytest.approx(0.7 * elevations)
    assert lowest == pytest.approx(ramped.min() - 0.1 * np.ptp(ramped))
    assert heads == pytest.approx(-(0.7 * rate + np.sum((0.7 * VELOCITY) ** 2, axis=1) / 2) / 9.81)


def test_a_hull_under_water_has_its_buoyancy_too(build):
    by_head, scale = np.hstack([POINTS, VELOCITY]).T, np.arange(6.0)
    load = build.load_under_water(by_head, WAVE[1], 5, POSITION, ROTATION, scale)
    buoyancy = np.r_[0, 0, 5, np.cross(ROTATION @ POSITION, [0, 0, 5])]
    assert load == pytest.approx(scale * (AXES @ by_head @ WAVE[1] + buoyancy))


def test_heads_count_from_the_nodes_heights_and_modes_do_not_turn(build):
    deepest, *fields = build.heads_at_nodes(POINTS, POSITION, ROTATION, WAVE)
    assert np.array(fields) == pytest.approx(WAVE - POSITION[2] - POINTS @ ROTATION[2])
    assert deepest == fields[0].max()
    own, scale = WAVE
    load = build.scaled_world_load(own, ROTATION, scale)
    assert load == pytest.approx(scale * np.r_[AXES @ own[:6], own[6:]])
