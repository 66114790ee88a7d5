"""Scatter diagrams, power matrices and the mean annual power."""

import math
import os
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

import weakscat as ws
from tests.sweep.cases import BUOY, SEA, case_file
from weakscat.case import parse_case
from weakscat.cli import main
from weakscat.sweep.grid import Grid
from weakscat.sweep.scatter import read_scatter
from weakscat.waves import incident_wave
from weakscat.waves.spectra import energy_period_ratio

SITE = (
    "Name,Flux (kW/m),,\nMade-up Bay,12.5,,\nHs/Te,6.5,8.5,10.5\n0.5,49.95,0,0\n1.5,0,29.97,19.98\n"
)
SHARES = [[0.5, 0, 0], [0, 0.3, 0.2]]


def written(folder, text, encoding="utf-8"):
    (folder / "site.csv").write_text(text, encoding)
    return folder / "site.csv"


def test_the_sample_of_humboldt_bay():
    path = Path(os.environ.get("WEAKSCAT_SAMPLES", "missing"), "waves", "humboldt_scatter.csv")
    if not path.is_file():
        pytest.skip("WEAKSCAT_SAMPLES does not name the samples")
    site = read_scatter(path)
    shares, heights, periods = site.occurrence, site.heights, site.periods
    assert (site.period, shares.shape, np.count_nonzero(shares)) == ("te", (20, 21), 107)
    assert heights @ shares.sum(axis=1) == pytest.approx(2.199225, rel=1e-6)
    flux = 1025 * 9.81**2 / (64 * np.pi) * heights**2 @ shares @ periods
    assert flux == pytest.approx(28734.08, rel=1e-6)


@pytest.mark.parametrize(
    "text",
    [
        SITE,
        SITE.replace(",", ";").replace(".", ","),
        SITE.replace(",", "\t"),
        SITE.replace(",", "  "),
        'Hs/Te diagram\n"Hm0 [m] \\ Te [s]","6.5",8.5,10.5\n\n0.5,50%,,\n1.5,-,30%,20%\nNotes\n',
        ",Hs/Te,6.5,8.5,10.5,Total\n,0.5,5,0,0,5\n,1.5,0,3,2,5\n,Total,5,3,2,10\n",
        "Te/Hs,0.5,1.5\n6.5,4380,0\n8.5,0,2628\n10.5,0,1752\n",
    ],
)
def test_the_forms_of_a_diagram(text, tmp_path):
    site = read_scatter(written(tmp_path, text, "utf-16"))
    assert {key: list(values) for key, values in site.values_by_key.items()} == {
        "wave.hs": [0.5, 1.5],
        "wave.te": [6.5, 8.5, 10.5],
    }
    np.testing.assert_allclose(site.occurrence, SHARES)


def test_a_separator_at_the_end_of_each_line_is_passed_over(tmp_path):
    site = read_scatter(written(tmp_path, SITE.replace("\n", ",\n"), "utf-8"))
    np.testing.assert_allclose(site.occurrence, SHARES)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SITE.replace("Hs/Te", "Hs/T"), "neither is assumed"),
        (SITE.replace("Hs/Te", "Hs/Tz"), "neither is assumed"),
        (SITE.replace("Hs/Te", "Hs (ft)/Te"), "in metres"),
        (SITE + SITE, "has 2 rows"),
        (SITE.replace("Hs/Te", "Te/Hs"), "too steep"),
        (SITE.replace("49.95", "-999"), "line 4 has -999"),
        (SITE.replace("49.95", "n/a"), 'line 4 has "n/a"'),
        (SITE.replace("6.5", "NaN"), 'line 3 has "NaN"'),
        (SITE.replace("1.5,0,", "1.5,"), "line 5"),
        (SITE.replace("1.5,", "0.5,"), "same height twice"),
        (SITE.replace("0.5,49", "0,49"), "centre"),
        ("Hs/Te,6.5\n0.5,0\n", "no sea state"),
    ],
)
def test_doubtful_diagrams_are_refused(text, message, tmp_path):
    with pytest.raises(ws.CaseError, match=f"scatter: .*{message}"):
        read_scatter(written(tmp_path, text))


def test_the_energy_period_of_pierson_and_moskowitz():
    assert energy_period_ratio(1.0) == pytest.approx(math.gamma(1.25) / 1.25**0.25, rel=1e-6)


@pytest.mark.parametrize("gamma", [1.0, 3.3, 7.0])
def test_the_sea_that_is_run_has_the_energy_period_asked_for(gamma):
    vary = {"wave.te": [9.0], "wave.gamma": [gamma], "wave.cutoff_omega": [5.0]}
    vary |= {"wave.repeat_period": [600.0], "wave.second_order": [False]}
    (point,) = Grid(parse_case(SEA), vary, "linear-fd").points.values()
    omega, amplitude = incident_wave(point.case.wave, point.case.water).components
    assert np.average(2 * np.pi / omega, weights=abs(amplitude) ** 2) == pytest.approx(9, rel=1e-3)


def test_a_diagram_in_peak_periods_is_taken_as_it_is(tmp_path):
    grid = Grid(parse_case(SEA), {}, "linear-fd", written(tmp_path, SITE.replace("Te", "Tp")))
    assert [point.case.wave.tp for point in grid.points.values()] == [6.5, 8.5, 10.5]


def test_the_annual_power_weighs_the_power_matrix(tmp_path, capsys):
    options = ["--scatter", str(written(tmp_path, SITE)), "--out", str(tmp_path)]
    options += ["--model", "linear-fd", "--vary", "body.pto.damping=2e4"]
    assert main(["sweep", case_file(tmp_path, SEA), *options]) == 0
    assert "Mean annual power" in capsys.readouterr().err
    swept = xr.load_dataset(tmp_path / "sweep.nc")
    assert swept["mean_annual_power"].dims == ("body.pto.damping",)
    assert ((swept["status"][0] == "skipped") == (np.array(SHARES) == 0)).all()

    case, expected = parse_case(SEA), 0
    for share, hs, te in ((0.5, 0.5, 6.5), (0.3, 1.5, 8.5), (0.2, 1.5, 10.5)):
        sea = case.wave.replace(hs=hs, tp=te / energy_period_ratio(3.3))
        expected += share * ws.simulate(case.replace(wave=sea), "linear-fd").mean_power
    assert swept["mean_annual_power"].item() == pytest.approx(expected, rel=1e-9)


def test_a_sea_state_that_cannot_be_run_counts_as_nothing(tmp_path):
    site = written(tmp_path, "Hs/Tp,8\n1,3\n30,1\n")
    with pytest.warns(RuntimeWarning, match="counts them as 0"):
        swept = ws.sweep(parse_case(SEA), model="linear-fd", scatter=site)
    assert swept["coverage"] == 0.75
    assert swept["mean_annual_power"] == 0.75 * swept["mean_power"].values[0, 0]


def test_a_diagram_needs_a_spectrum_and_sets_its_period(tmp_path):
    with pytest.raises(ws.CaseError, match='must be "spectrum"'):
        ws.sweep(parse_case(BUOY), scatter=written(tmp_path, SITE))
    with pytest.raises(ws.CaseError, match=r"sets the same as wave\.tp"):
        ws.sweep(parse_case(SEA), {"wave.tp": [8]}, scatter=written(tmp_path, SITE))
