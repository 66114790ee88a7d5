"""The surface's moves and its Jacobian agree with NumPy's."""

import numpy as np
import pytest
from scipy.sparse import csr_array


def test_some_nodes_gain_their_shares_of_the_controls_moves(build):
    rng, nodes = np.random.default_rng(0), [7, 2, 3, 0, 9]
    moves, shares, controls = (rng.normal(size=each) for each in [(2, 10), (2, 3, 5), (3, 2)])
    wanted = moves.copy()
    wanted[:, nodes] += np.einsum("ack,ca->ak", shares, controls)
    build.add_control_moves(moves, nodes, shares, controls)
    assert moves == pytest.approx(wanted)


def test_the_jacobian_of_the_moves_is_inverted(build):
    rng = np.random.default_rng(0)
    flat, moves, gradients = (rng.normal(size=each) for each in [(9, 2), (2, 9), (2, 18, 9)])
    largest, points, inverse = build.deformed_surface(flat, moves, *map(csr_array, gradients))
    strain = np.einsum("mdnk,mk->ndm", gradients.reshape(2, 2, 9, 9), moves)
    assert largest == pytest.approx(np.abs(strain).max())
    assert points == pytest.approx(flat + moves.T)
    assert inverse.transpose(2, 0, 1) == pytest.approx(np.linalg.inv(np.eye(2) + strain))
