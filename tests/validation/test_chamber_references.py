"""The references for chambers and modes obey laws that their tables were not made to obey."""

import numpy as np
import pytest

from validation.references import read_table
from validation.references.capytaine_barge import barge_response
from validation.references.chambers_and_modes import SLENDER_TUBE, TUBE, best_turbine, tube_response


@pytest.mark.parametrize("tube", [TUBE, SLENDER_TUBE])
def test_a_tube_absorbs_the_power_of_one_over_k_and_is_reciprocal(tube):
    best, table = best_turbine(tube, 300), read_table(tube.table)
    power = tube_response(tube, best["complex"], 300)["power"]
    assert power == pytest.approx(best["limit"], rel=1e-3)
    flow = 1j * table["omega"] * table["force_by_pressure"]
    assert table["flow_by_heave"] == pytest.approx(flow, rel=1e-4)


def test_the_barge_nearly_follows_the_longest_wave():
    found, k = barge_response([0.0], [0.0]), 0.6**2 / 9.81
    assert found["heave"][0] == pytest.approx(np.sinc(20 * k / np.pi), rel=0.03)
    assert found["pitch"][0] == pytest.approx(-1j * k, rel=0.03)
