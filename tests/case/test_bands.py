"""NDBC's unequal bands have NDBC's widths, by whichever reader they come."""

import numpy as np
import pytest
import xarray as xr

import weakscat as ws
from tests.case.wave_files import NDBC_CENTRES, NDBC_WIDTHS, saved

WAVERIDER = (
    np.r_[250:1000:50, 1012.5, 1100:5900:100] / 1e4,
    np.repeat([5, 7.5, 10], [15, 1, 48]) / 1e3,
)
LAYOUTS = {
    "47 bands": (NDBC_CENTRES, NDBC_WIDTHS),
    "46 bands": (NDBC_CENTRES[1:], NDBC_WIDTHS[1:]),
    "cut at 0.4 Hz": (NDBC_CENTRES[:42], NDBC_WIDTHS[:42]),
    "38 bands": (np.arange(3, 41) / 100, np.full(38, 0.01)),
    "a Waverider's 64": WAVERIDER,
}


def historical(folder, centres, values, name="sea.txt"):
    header = "#YY  MM DD hh mm " + " ".join(f"{each:.4f}"[1:] for each in centres)
    return saved(folder, f"{header}\n2021 03 14 00 40 {' '.join(map(str, values))}\n", name)


def real_time(folder, centres, values):
    pairs = " ".join(f"{v} ({f + 1e-9:.3f})" for v, f in zip(values, centres, strict=True))
    header = "#YY  MM DD hh mm Sep_Freq  < spec_1 (freq_1) spec_2 (freq_2) ... >"
    return saved(folder, f"{header}\n2021 03 14 00 40 0.15 {pairs}\n")


def five_files(folder, centres, values):
    others = (np.full(len(centres), each) for each in (270, 270, 80, 50))
    files = zip("wdijk", [values, *others], strict=True)
    return [historical(folder, centres, each, f"46042{letter}2021.txt") for letter, each in files]


def table(folder, centres, values):
    rows = "".join(f"{f},{v}\n" for f, v in zip(centres, values, strict=True))
    return saved(folder, f"frequency (Hz),density (m2/Hz)\n{rows}")


def netcdf(folder, centres, values):
    xr.Dataset({"efth": ("freq", values)}, {"freq": np.float32(centres)}).to_netcdf(folder / "a.nc")
    return folder / "a.nc"


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("write", [historical, real_time, five_files, table, netcdf])
def test_each_band_has_its_own_width(tmp_path, write, layout):
    centres, widths = LAYOUTS[layout]
    density = 1 + 3 * np.exp(-(((centres - 0.09) / 0.02) ** 2))
    found = ws.SpectrumWave(file=write(tmp_path, centres, density)).table
    assert found.energy == pytest.approx(density * widths, rel=1e-5)
    assert np.diff(found.edges) == pytest.approx(2 * np.pi * widths, rel=1e-5)
