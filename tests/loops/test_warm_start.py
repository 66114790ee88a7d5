import numpy as np
import pytest


@pytest.mark.parametrize("size", [7, 50])
def test_a_guess_blends_the_solutions_by_least_squares(build, size):
    rng = np.random.default_rng(0)
    solutions, right_sides = rng.normal(size=(2, 4, size))
    kept, wanted = (*np.zeros((2, 6, size)), 1e-12 * np.eye(6)), rng.normal(size=size)
    for slot in range(4):
        build.keep_solution(solutions[slot], right_sides[slot], slot, 1e-12, *kept)
    for slot, right_side in ((6, wanted), (-1, wanted), (0, 0 * wanted)):  # none of these is kept
        build.keep_solution(wanted, right_side, slot, 1e-12, *kept)
    weights = np.linalg.lstsq(right_sides.T, wanted)[0]
    assert build.blend_solutions(*kept, wanted) == pytest.approx(weights @ solutions, abs=1e-9)
