"""A rigid body's terms are those of a cloud of point masses."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

RANDOM = np.random.default_rng(0)
POINTS, MASSES = RANDOM.normal(size=(9, 3)), RANDOM.uniform(1, 2, 9)
ROTATION = Rotation.from_rotvec([0.3, -0.5, 0.8]).as_matrix()
VELOCITY, GRAVITY = RANDOM.normal(size=6), np.array([0, 0, -9.81])


def transfers(arms):
    """Return the matrices (n, 3, 6) that give the points' velocities."""
    return np.array([np.vstack([np.eye(3), np.cross(np.eye(3), arm)]).T for arm in arms])


def mass_of(arms):
    return np.einsum("n,nki,nkj->ij", MASSES, transfers(arms), transfers(arms))


def test_points_and_forces_turn_with_the_body(build):
    arms = POINTS @ ROTATION.T
    assert build.points_at_pose(POINTS, GRAVITY, ROTATION) == pytest.approx(GRAVITY + arms)
    heights = GRAVITY[2] + np.sort(arms[:, 2])
    assert build.heights_at_pose(POINTS, GRAVITY, ROTATION) == pytest.approx(heights[[0, -1]])
    load = build.load_at_point(POINTS[1], POINTS[0], ROTATION)
    assert load == pytest.approx(np.r_[POINTS[1], np.cross(arms[0], POINTS[1])])


def test_the_terms_are_those_of_newtons_law_for_each_point(build):
    arms, spin, dofs = POINTS @ ROTATION.T, VELOCITY[3:], np.arange(6, 12)
    forces = MASSES[:, None] * (GRAVITY - np.cross(spin, np.cross(spin, arms)))
    mass, loads = np.ones((13, 13)), np.ones(13)
    wanted_mass, wanted_loads = mass.copy(), loads.copy()
    wanted_mass[6:12, 6:12] += mass_of(arms)
    wanted_loads[dofs] += np.einsum("nk,nki->i", forces, transfers(arms))

    weight, centre = MASSES.sum() * GRAVITY, np.average(POINTS, 0, MASSES)
    build.add_rigid_terms(dofs, mass_of(POINTS), weight, centre, ROTATION, VELOCITY, mass, loads)
    assert mass == pytest.approx(wanted_mass)
    assert loads == pytest.approx(wanted_loads)
    assert build.mass_at_pose(mass_of(POINTS), ROTATION) == pytest.approx(mass_of(arms))
