"""GMRES and its warm start, on small dense systems."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from weakscat.bem import gmres as native
from weakscat.bem.gmres import NoConvergence
from weakscat.bem.operators import Kernel, Operator, Term, in_a_row
from weakscat.bem.warm_start import REMEMBERED, WarmStart

SIZE = 80
RANDOM = np.random.default_rng(0)
MATRIX = np.eye(SIZE) + 0.5 * RANDOM.normal(size=(SIZE, SIZE)) / np.sqrt(SIZE)
FORCING, *SHAPES = RANDOM.normal(size=(5, SIZE))
IDENTITY = np.eye(SIZE)


def gmres(matrix, preconditioner, right_side, goal):
    argument, result = in_a_row([SIZE, SIZE])
    operators = [
        Operator(argument, result, [[Term(np.array(each, order="C"), argument, result)]], Kernel())
        for each in (matrix, preconditioner)
    ]
    solution = np.zeros(SIZE)
    return solution, *native.gmres(*operators, right_side, solution, goal)


def test_it_solves_and_tells_the_true_residual():
    solution, residual, _ = gmres(MATRIX, IDENTITY, FORCING, 1e-10)
    assert_allclose(solution, np.linalg.solve(MATRIX, FORCING), atol=1e-9)
    assert_allclose(residual, FORCING - MATRIX @ solution, atol=1e-13)


def test_the_residual_is_the_least_in_the_krylov_space():
    _, residual, iterations = gmres(MATRIX, IDENTITY, FORCING, 0.2)
    powers = [np.linalg.matrix_power(MATRIX, k + 1) @ FORCING for k in range(iterations)]
    least = np.linalg.lstsq(np.transpose(powers), FORCING)[1].item()
    assert iterations > 3
    assert residual @ residual == pytest.approx(least)


def test_a_preconditioner_wrong_in_rank_two_takes_three_iterations():
    inverse = np.linalg.inv(MATRIX + np.transpose(SHAPES[:2]) @ SHAPES[2:] / SIZE)
    assert gmres(MATRIX, inverse, FORCING, 1e-10)[2] == 3


def test_nothing_to_solve_takes_no_iteration():
    solution, _, iterations = gmres(MATRIX, IDENTITY, np.zeros(SIZE), 0.0)
    assert (iterations, solution.any()) == (0, False)


@pytest.mark.parametrize(
    ("matrix", "forcing"),
    [(0 * MATRIX, FORCING), (MATRIX, np.nan * FORCING), (MATRIX - np.eye(SIZE), FORCING)],
    ids=["singular", "not finite", "too slow"],
)
def test_failure_is_raised(matrix, forcing):
    with pytest.raises(NoConvergence):
        gmres(matrix, IDENTITY, forcing, 1e-10)


@pytest.mark.parametrize("size", [1e-12, 1.0, 1e12])
def test_a_warm_start_foresees_a_sum_of_harmonics(size):
    def forcing(time):
        return size * np.cos([time, time - 1, 2 * time, 2 * time - 1]) @ SHAPES

    start = WarmStart(SIZE)
    start.remember(np.zeros(SIZE), np.zeros(SIZE))
    assert not start.guess(FORCING).any()
    for step in range(2 * REMEMBERED + 3):
        exact = np.linalg.solve(MATRIX, forcing(0.3 * step))
        if step >= 6:
            assert_allclose(start.guess(forcing(0.3 * step)), exact, atol=1e-6 * size)
        start.remember(exact, forcing(0.3 * step))
