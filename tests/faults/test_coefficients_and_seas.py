"""Ordinary files of coefficients and of seas, which are easy to misread.

The powers were worked out from the files' own numbers, apart from this package.
"""

from pathlib import Path

import pytest

import weakscat as ws


def case_in(folder):
    return ws.load_case(Path(__file__).parent / folder / "case.toml")


@pytest.mark.parametrize(
    ("folder", "power"),
    [
        ("turned-body", 3480.27),
        ("wamit-frequency", 81.7144),
        ("hams-frequency", 3689.57),
        ("nemoh-stars", 4652.38),
    ],
)
def test_the_power(folder, power):
    assert ws.simulate(case_in(folder), "linear-fd").mean_power == pytest.approx(power, rel=1e-4)


def test_a_turned_body_needs_the_turned_heading():
    with pytest.raises(ws.CaseError, match=r"no heading of 270 degrees.*orientation_deg"):
        ws.simulate(case_in("turned-body-no-heading"), "linear-fd")


def test_ndbcs_bands():
    assert case_in("ndbc-bands").wave.table.hs == pytest.approx(1.7127, rel=1e-4)
