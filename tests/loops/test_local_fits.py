"""The local fits agree with NumPy's least squares and SciPy's splines."""

import numpy as np
import pytest
from scipy.interpolate import RBFInterpolator
from scipy.sparse import csr_array


@pytest.mark.parametrize("edges", [0, 1, 4, 99])
def test_nodes_of_a_chain_are_as_many_edges_apart_as_their_numbers(build, edges):
    links = csr_array(np.eye(12, k=1) + np.eye(12, k=-1))
    candidates = np.random.default_rng(0).integers(12, size=(12, 7))
    wanted = np.abs(candidates - np.arange(12)[:, None]) <= edges
    assert np.array_equal(build.within_edges(links, candidates, edges), wanted)


def test_a_fit_is_the_pseudoinverse_unless_its_terms_are_dependent(build):
    rng = np.random.default_rng(0)
    terms, weights = rng.normal(size=(6, 14, 5)), rng.random((6, 14))
    terms[4, :, 0], terms[5, :, 2] = terms[4, :, 1] + 1e-6 * terms[4, :, 0], 0
    fits, is_firm = build.least_squares_fits(terms, weights)
    assert is_firm.tolist() == [True] * 4 + [False] * 2
    wanted = np.linalg.pinv(terms * weights[..., None]) * weights[:, None]
    assert fits[:4] == pytest.approx(wanted[:4])


def test_the_weights_are_those_of_scipys_quintic_spline(build):
    offsets = np.random.default_rng(0).uniform(-4, 4, (3, 20, 2))
    weights = build.quintic_spline_weights(offsets)
    offsets /= np.linalg.norm(offsets, axis=2).max(axis=1)[:, None, None]
    for own, nodes in zip(weights, offsets, strict=True):
        spline = RBFInterpolator(nodes, np.eye(20), kernel="quintic", smoothing=1e-12)
        assert own == pytest.approx(spline([[0, 0]])[0], abs=1e-7)
