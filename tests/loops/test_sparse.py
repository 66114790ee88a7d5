"""Products with a sparse matrix are those with the dense one."""

import numpy as np
import pytest
from scipy.sparse import csr_array


@pytest.mark.parametrize("shape", [(0, 3), (3, 0), (1, 1), (40, 17)])
def test_the_product_is_that_of_the_dense_matrix(build, shape):
    rng = np.random.default_rng(0)
    dense, vector = rng.normal(size=shape) * (rng.random(shape) < 0.2), rng.normal(size=shape[1])
    assert build.sparse_product(csr_array(dense), vector) == pytest.approx(dense @ vector)


def test_a_matrix_that_does_not_fit_is_refused(build):
    matrix = csr_array(np.eye(3))
    with pytest.raises(ValueError, match="wrong extent"):
        build.sparse_product(matrix, np.ones(4))
    with pytest.raises(TypeError, match="stored by rows"):
        build.sparse_product(matrix.tocsc(), np.ones(3))
    matrix.indices[1] = 3
    with pytest.raises(ValueError, match="damaged"):
        build.sparse_product(matrix, np.ones(3))


def test_points_are_multiplied_on_each_axis(build):
    rng = np.random.default_rng(0)
    dense, points = rng.normal(size=(9, 7)) * (rng.random((9, 7)) < 0.3), rng.normal(size=(7, 3))
    assert build.sparse_product_of_points(csr_array(dense), points) == pytest.approx(dense @ points)
