"""Chains of products in the C kernel, against NumPy. `make sanitize` runs these too."""

import numpy as np
import pytest
from scipy.sparse import random_array

from weakscat.bem import _kernel
from weakscat.bem.operators import Kernel, Operator, Term, TiledMatrix, as_dense, in_a_row, length


def random_term(rng, kernel, before, after):
    """A matrix of any kind, from a random part of one vector to a random part of the next."""
    source, target = (
        slice(*sorted(rng.choice(np.r_[part, part.stop], 2, replace=False).tolist()))
        for part in (before, after)
    )
    shape, kind, gathered = (length(target), length(source)), rng.integers(4), None
    if kind == 0:
        matrix = rng.normal(size=shape)
    elif kind == 1:
        matrix = random_array(shape, density=0.1, format="csr", rng=rng)
    else:
        if kind == 3:
            gathered = rng.integers(shape[1], size=rng.integers(1, 300))
            shape = shape[0], len(gathered)
        matrix = TiledMatrix.of(rng.normal(size=shape), kernel)
    return Term(matrix, source, target, rng.normal(), gathered)


def by_numpy(stages, argument, result):
    scratch = np.r_[argument, np.zeros(result.stop - len(argument))]
    for matrix, source, target, factor, gathered in (term for stage in stages for term in stage):
        vector = scratch[source] if gathered is None else scratch[source][gathered]
        scratch[target] += factor * (as_dense(matrix) @ vector)
    return scratch[result]


@pytest.mark.parametrize("variant", _kernel.variants())
@pytest.mark.parametrize("seed", range(8))
def test_a_chain_of_products_is_numpys_on_any_number_of_threads(variant, seed):
    rng, kernel = np.random.default_rng(seed), Kernel(1, variant)
    parts = in_a_row(rng.integers(1, 500, size=4))
    stages = [
        [random_term(rng, kernel, parts[rng.integers(k + 1)], parts[k + 1]) for _ in range(6)]
        for k in range(3)
    ]
    operator, argument = (
        Operator(parts[0], parts[-1], stages, kernel),
        rng.normal(size=parts[0].stop),
    )
    alone, expected = operator @ argument, by_numpy(stages, argument, parts[-1])
    assert np.abs(alone - expected).max() < 2e-6 * np.abs(expected).max()
    for kernel.threads in (2, 5):
        assert np.array_equal(operator @ argument, alone)


def test_entries_changed_in_place_count_and_indices_do_not():
    argument, result = in_a_row([3, 3])
    dense, sparse = np.eye(3), random_array((3, 3), density=1, format="csr", rng=0)
    terms = [Term(dense, argument, result), Term(sparse, argument, result)]
    operator = Operator(argument, result, [terms], Kernel())
    dense *= 2
    sparse.data[:], sparse.indices[:] = 1, 10**9
    assert operator @ np.array([1.0, 2, 3]) == pytest.approx([8, 10, 12])
