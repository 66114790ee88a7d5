"""A joint's twist is the rate of its offsets, and its bias is the rate of the twist."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

RANDOM = np.random.default_rng(0)
ARMS, VELOCITIES = RANDOM.normal(size=(2, 3)), RANDOM.normal(size=(2, 6))
AXES, TURN = Rotation.random(rng=1).as_matrix(), Rotation.random(rng=2)
TURNS = TURN * Rotation.from_rotvec([0.7 * AXES[0], np.zeros(3)])  # a hinge at 0.7 rad
POSITIONS = RANDOM.normal(size=(2, 3))


def poses(time):
    """Return both bodies' positions and rotations, as they move on at their velocities."""
    rotations = (Rotation.from_rotvec(time * VELOCITIES[:, 3:]) * TURNS).as_matrix()
    positions = POSITIONS + time * VELOCITIES[:, :3]
    return positions[0], rotations[0], positions[1], rotations[1]


def rate_of(function):
    return (function(1e-6) - function(-1e-6)) / 2e-6


def test_the_offsets_are_on_the_second_bodys_axes(build):
    first, second = POSITIONS + TURNS.apply(ARMS)
    wanted = np.r_[TURN.apply(AXES) @ (first - second), 0.7, 0, 0]
    assert build.joint_offsets(ARMS, AXES, *poses(0)) == pytest.approx(wanted)


def test_the_twist_and_its_rate_follow_from_them(build):
    def twist(time):
        matrix = build.joint_twist_matrix(2, [0, 1], ARMS, AXES, *poses(time))
        return matrix @ VELOCITIES.ravel()

    offsets = rate_of(lambda time: build.joint_offsets(ARMS, AXES, *poses(time)))
    assert twist(0) == pytest.approx(offsets, abs=1e-7)
    rate = build.joint_twist_rate(ARMS, AXES, *poses(0), *VELOCITIES)
    assert rate == pytest.approx(rate_of(twist), abs=1e-7)


def test_the_ground_has_no_columns(build):
    between = build.joint_twist_matrix(2, [1, 0], ARMS, AXES, *poses(0))
    grounded = build.joint_twist_matrix(2, [1, 2], ARMS, AXES, *poses(0))
    assert np.array_equal(grounded, between * np.repeat([0, 1], 6))
