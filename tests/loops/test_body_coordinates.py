"""A body's state follows from its coordinates as SciPy's rotations, and differences, say."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

PIVOT = np.array([1.0, -2.0, 3.0])
MOTION = np.random.default_rng(0).normal(size=(3, 6))  # a displacement and its two rates
STEP = 1e-4


def rotation_at(time):
    return Rotation.from_euler("xyz", ([1, time, time**2 / 2] @ MOTION)[3:])


def spin_at(time):
    return (rotation_at(time + STEP) * rotation_at(time - STEP).inv()).as_rotvec() / (2 * STEP)


def test_angles_are_roll_then_pitch_then_yaw(build):
    assert build.rotation_of_angles(MOTION[0, 3:]) == pytest.approx(rotation_at(0).as_matrix())


@pytest.mark.parametrize("dofs", [[], [0, 2, 4], [1, 3, 5], [3, 4]])
def test_euler_angles_give_the_motion_and_take_its_acceleration_back(build, dofs):
    dofs, imposed = np.array(dofs, int), MOTION.copy()
    imposed[:, dofs] = 0
    coordinates = MOTION[:2, dofs].ravel()
    position, rotation, displacement, velocity, freedom, held = build.euler_state(
        dofs, coordinates, PIVOT, imposed
    )
    acceleration = np.r_[MOTION[2, :3], (spin_at(STEP) - spin_at(-STEP)) / (2 * STEP)]
    assert position == pytest.approx(PIVOT + MOTION[0, :3])
    assert rotation == pytest.approx(rotation_at(0).as_matrix())
    assert np.array_equal(displacement, MOTION[0])
    assert velocity == pytest.approx(np.r_[MOTION[1, :3], spin_at(0)], abs=1e-6)
    assert held + freedom @ MOTION[2, dofs] == pytest.approx(acceleration, abs=1e-6)
    rates = build.euler_rates(freedom, coordinates, held, acceleration)
    assert rates == pytest.approx(MOTION[1:, dofs].ravel(), abs=1e-6)


@pytest.mark.parametrize("angles", [(0.3, -0.4, 0.5), (7.0, 2.0, -9.0), (0.3, np.pi / 2, 0.1)])
def test_a_quaternion_of_any_length_gives_the_nearest_angles(build, angles):
    turn, near = Rotation.from_euler("xyz", angles), np.add(angles, [0.1, -0.1, 0])
    quaternion, sliding = turn.as_quat(scalar_first=True), np.array([2])
    coordinates = np.r_[1.1 * quaternion, MOTION[1, 3:], near, 5, 6]
    position, rotation, displacement, velocity = build.quaternion_state(
        sliding, coordinates, PIVOT, MOTION
    )
    assert rotation == pytest.approx(turn.as_matrix())
    assert displacement == pytest.approx(np.r_[MOTION[0, :2], 5, angles])
    assert position == pytest.approx(PIVOT + displacement[:3])
    assert np.array_equal(velocity, np.r_[MOTION[1, :2], 6, MOTION[1, 3:]])
    normalised = build.quaternion_normalised(coordinates[:10], coordinates[10:])
    assert normalised == pytest.approx(np.r_[quaternion, MOTION[1, 3:], angles, 5, 6])


def test_a_quaternion_turns_at_the_angular_velocity(build):
    before, now, after = (rotation_at(t).as_quat(scalar_first=True) for t in (-STEP, 0, STEP))
    velocity = np.r_[MOTION[1, :3], spin_at(0)]
    rates = build.quaternion_rates(np.array([1]), np.r_[now, np.ones(8)], velocity, MOTION[2])
    wanted = np.r_[(after - before) / (2 * STEP), MOTION[2, 3:], 0, 0, 0, MOTION[1:, 1]]
    assert rates == pytest.approx(wanted, abs=1e-6)
