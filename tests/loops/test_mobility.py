"""A mechanism's mobility agrees with NumPy's algebra."""

import numpy as np
import pytest


@pytest.mark.parametrize("free", [0, 1, 7, 13])
def test_the_reactions_do_no_work_in_the_free_motions(build, free):
    random = np.random.default_rng(free)
    mass, (loads, imposed) = random.normal(size=(13, 13)), random.normal(size=(2, 13))
    freedom = random.normal(size=(13, free)) * (random.random((13, free)) < 0.7)
    is_regular, accelerations, matrix = build.constrained_mobility(mass, loads, imposed, freedom)
    wanted = freedom @ np.linalg.inv(freedom.T @ mass @ freedom) @ freedom.T
    assert is_regular
    assert matrix == pytest.approx(wanted, abs=1e-9)
    assert accelerations == pytest.approx(imposed + wanted @ (loads - mass @ imposed), abs=1e-9)


def test_a_zero_pivot_is_passed_over_but_a_singular_mass_is_reported(build):
    swap, vectors = np.array([[0.0, 1], [1, 0]]), np.ones((2, 2))
    is_regular, _, matrix = build.constrained_mobility(swap, *vectors, np.eye(2))
    assert is_regular
    assert np.array_equal(matrix, swap)
    assert not build.constrained_mobility(np.ones((2, 2)), *vectors, np.eye(2))[0]


def test_the_hulls_take_their_own_rows(build):
    random, dofs = np.random.default_rng(0), np.r_[0:6, 18, 12:18]
    matrix, unloaded = random.normal(size=(19, 13)), random.normal(size=19)
    (known, further), (axes, added) = random.normal(size=(2, 13)), random.normal(size=(2, 13, 13))
    accelerations = build.accelerations_under(unloaded, matrix, further)
    assert accelerations == pytest.approx(unloaded + matrix @ further)
    turned = build.mobility_on_axes(matrix, dofs, axes, -2)
    assert turned == pytest.approx(-2 * axes.T @ matrix[dofs] @ axes)
    rigid = np.add.outer([0, 7], np.arange(6))
    own, loads = build.accelerated_hulls(accelerations, dofs, rigid, known, further, added)
    assert np.array_equal(own, accelerations[dofs][rigid])
    assert loads == pytest.approx((known + further - added @ accelerations[dofs])[rigid])
