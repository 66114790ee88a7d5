"""The error estimate, on results whose error is known."""

import pytest

from tests.results.synthetic import by_dof, result_of, wave
from weakscat.studies.convergence import estimate


def with_cells_of(size):
    """Power is out by 1 % and the heave's phase by 0.02 rad at size 1, to second order."""
    motion = by_dof(heave=wave(1, phase=0.02 * size**2), surge=wave(1e-6 * size))
    return result_of({"power": lambda t: 100 + size**2, "displacement": motion})


@pytest.mark.parametrize("ratio", [1.4, 1 / 1.4])
def test_a_second_order_error_is_recovered(ratio):
    power, heave = estimate(with_cells_of(1), with_cells_of(ratio), ratio)
    assert (power.quantity, power.error) == ("mean power", pytest.approx(1 / 101))
    assert "heave" in heave.quantity
    assert heave.error == pytest.approx(0.02, rel=1e-3)
