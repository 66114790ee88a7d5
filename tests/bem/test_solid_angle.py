"""The solid angle under a fan of triangles, where it is known exactly."""

import numpy as np
import pytest

from weakscat.bem.solid_angle import fan_angles


def angle_under(rim, closed=True):
    """At the origin, for neighbours given anticlockwise from above."""
    count = len(rim)
    triangles = [(0, 1 + k, 1 + (k + 1) % count) for k in range(count - (not closed))]
    return fan_angles(np.vstack([np.zeros(3), rim]), np.array(triangles, dtype=np.int32))[0]


def ring(count):
    around = 2 * np.pi * np.arange(count) / count
    return np.cos(around), np.sin(around)


def test_a_sloping_plane_holds_half_of_space():
    x, y = ring(7) * np.random.default_rng(0).uniform(0.5, 2, 7)
    assert angle_under(np.column_stack([x, y, 0.4 * x - 0.7 * y])) == pytest.approx(2 * np.pi)


@pytest.mark.parametrize("slope", [-0.5, 0.5])
def test_a_crease_holds_twice_its_dihedral_angle(slope):
    x, y = ring(8)
    exact = 2 * (np.pi + 2 * np.arctan(slope))
    assert angle_under(np.column_stack([x, y, slope * np.abs(x)])) == pytest.approx(exact)


@pytest.mark.parametrize(("height", "octants"), [(-1, 1), (1, 7)])
def test_the_corner_of_a_cube(height, octants):
    rim = np.column_stack([*ring(3), np.full(3, height / np.sqrt(2))])
    assert angle_under(rim) == pytest.approx(octants * np.pi / 2)


def test_an_open_fan_holds_its_own_sector():
    rim = np.column_stack([*ring(8), np.zeros(8)])[:4]
    assert angle_under(rim, closed=False) == pytest.approx(3 * np.pi / 4)
