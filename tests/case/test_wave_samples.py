"""Real public wave files, against values that were worked out apart from this package."""

import json
import os
from pathlib import Path

import numpy as np
import pytest

from tests.case.wave_files import NDBC_CENTRES, NDBC_WIDTHS, checked

SAMPLES = Path(os.environ.get("WEAKSCAT_SAMPLES", "samples")).absolute()
NDBC = "waves/ndbc_swden_2018_01.txt"

pytestmark = pytest.mark.skipif(
    not (SAMPLES / "expected.json").is_file(), reason="WEAKSCAT_SAMPLES names no folder of samples"
)


def expected(name):
    files = json.loads((SAMPLES / "expected.json").read_text("utf-8"))["files"]
    return next(entry["expected"] for entry in files if entry["file"] == name)


def moments(power):
    """Each record's moment, with NDBC's own widths. The listed values have those of midpoints."""
    densities = np.loadtxt(SAMPLES / NDBC)[:, 5:] * NDBC_CENTRES**power
    if not power:
        by_midpoints = 4 * np.sqrt(densities @ np.gradient(NDBC_CENTRES))
        assert by_midpoints.mean() == pytest.approx(expected(NDBC)["Hm0_mean"], rel=1e-6)
    return densities @ NDBC_WIDTHS


def test_a_month_of_buoy_spectra(tmp_path, capsys):
    _, wave, _ = checked(tmp_path, capsys, "spectrum", SAMPLES / NDBC, "seed = 1")
    month = expected(NDBC)
    assert wave["records"] == month["records"]
    assert wave["records_missing"] == month["records_with_999"]
    assert wave["records_mean_hs"] == pytest.approx(4 * np.sqrt(moments(0)).mean(), rel=1e-6)
    assert wave["records_max_hs"] == pytest.approx(4 * np.sqrt(moments(0)).max(), rel=1e-6)
    assert wave["hs"] == pytest.approx(wave["file_hs"], rel=0.01)


def test_its_first_record(tmp_path, capsys):
    _, wave, _ = checked(tmp_path, capsys, "spectrum", SAMPLES / NDBC, "time = 2018-01-01T00:40:00")
    first = expected(NDBC)["first_record"]
    found = wave["file_hs"], wave["file_energy_period"], wave["period"]
    hs, te = 4 * np.sqrt(moments(0)[0]), moments(-1)[0] / moments(0)[0]
    assert found == pytest.approx((hs, te, first["Tp"]), rel=1e-6)
    assert wave["hs"] == pytest.approx(hs, rel=0.01)


def test_the_faulty_record_is_refused_with_its_faults(tmp_path, capsys):
    name = "waves/wave_elevation_data.csv"
    status, _, messages = checked(tmp_path, capsys, "record", SAMPLES / name)
    assert status == 2
    marks = expected(name)["minus999_per_probe"][0]
    for reason in ("wave.column", "must rise in even steps", f"missing sample ({marks} in all)"):
        assert reason in messages


@pytest.mark.parametrize("kind", ["spectrum", "record"])
def test_a_scatter_diagram_is_neither_a_spectrum_nor_a_record(tmp_path, capsys, kind):
    status, _, messages = checked(tmp_path, capsys, kind, SAMPLES / "waves/humboldt_scatter.csv")
    assert status == 2
    assert "scatter diagram" in messages
