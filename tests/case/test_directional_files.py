"""Directional spectra from NDBC's five files, other formats, and wavespectra's objects."""

import gzip
import pickle

import numpy as np
import pytest
import xarray as xr
from pytest import approx

import weakscat as ws
from validation.directions import cosine_moments, measured
from weakscat.case import fingerprint
from weakscat.case.files import parse_case

HERTZ = np.arange(5, 25) / 100
SWELL = HERTZ < 0.125
DENSITY = np.round(
    3 * np.exp(-(((HERTZ - 0.08) / 0.02) ** 2)) + np.exp(-(((HERTZ - 0.17) / 0.03) ** 2)), 2
)
HS = 4 * np.sqrt(DENSITY.sum() * 0.01)
# A swell from the north-west travels at -45 degrees, and a wind sea from the south at 90.
BEARING, S = np.where(SWELL, 315, 180), np.where(SWELL, 19, 4)
WATER = ws.Water(40)


def ndbc(folder, real_time=False):
    """Three records: the sea; one with no directions; and the sea with four times the energy."""
    r1, r2 = S / (S + 1), cosine_moments(S)[1]
    scale, paths = 1 if real_time else 100, []
    columns = DENSITY, BEARING, BEARING % 180, (scale * r1), (scale * r2).round(2 * real_time)
    names = [f"46042{letter}2018.txt.gz" for letter in "wdijk"]
    if real_time:
        names = [f"46042.{word}" for word in ("data_spec", "swdir", "swdir2", "swr1", "swr2")]
    for name, word, values in zip(
        names, ["spec", "alpha1", "alpha2", "r1", "r2"], columns, strict=True
    ):
        is_density = word == "spec"
        rows = [values, values, 4 * values] if is_density else [values, 999 + 0 * values, values]
        text = "#YY  MM DD hh mm " + " ".join(f"{f:.4f}"[1:] for f in HERTZ) + "\n"
        if real_time:
            text = f"#YY  MM DD hh mm {'Sep_Freq ' * is_density}< {word}_1 (freq_1) ... >\n"
        for hour, row in enumerate(rows):
            row = np.where((DENSITY > 0) | is_density, row, 999)
            cells = (f"{v:g}" + f" ({f:.3f})" * real_time for v, f in zip(row, HERTZ, strict=True))
            text += (
                f"2018 01 31 0{hour} 40 {'0.125 ' * (real_time and is_density)}{' '.join(cells)}\n"
            )
        paths.append(folder / name)
        paths[-1].write_bytes(text.encode() if real_time else gzip.compress(text.encode()))
    return paths


def spectra():
    """The same sea in wavespectra's convention, at two times and two sites."""
    bearings = np.arange(0.0, 360, 10)
    shape = np.cos(np.radians(bearings - BEARING[:, None]) / 2) ** (2 * S[:, None])
    one = DENSITY[:, None] * shape / (10 * shape.sum(axis=1, keepdims=True))
    times = np.array(["2018-01-31T00:40", "2018-01-31T02:40"], "datetime64[ns]")
    efth = (("time", "site", "freq", "dir"), np.array([[9 * one, one], [one, 4 * one]]))
    places = {"lon": ("site", [1.0, 2.0]), "lat": ("site", [3.0, 3.0])}
    return xr.Dataset(
        {"efth": efth} | places, {"time": times, "site": [1, 2], "freq": HERTZ, "dir": bearings}
    )


def assert_is_the_sea(spec, turn=0.0, hs=HS):
    wave = ws.incident_wave(spec, WATER)
    assert wave.describe()["hs"] == approx(hs, rel=0.005)
    omega, amplitude = wave.components
    swell = omega < 2 * np.pi * 0.125
    for band, heading, s in (swell, -45, 19), (~swell, 90, 4):
        first = np.average(np.exp(1j * wave.headings[band]), weights=abs(amplitude[band]) ** 2)
        assert np.angle(first, deg=True) == approx(heading + turn, abs=2)
        assert np.degrees(np.sqrt(2 - 2 * abs(first))) == approx(cosine_moments(s)[0], rel=0.05)


def case_in(wave):
    return ws.Case(WATER, wave, [ws.Body("a", ws.Cylinder(2, 2), free=["heave"])])


@pytest.mark.parametrize("real_time", [False, True])
def test_ndbcs_five_files_in_any_order(tmp_path, real_time):
    paths = ndbc(tmp_path, real_time)[::-1]
    assert_is_the_sea(ws.SpectrumWave(file=paths, time="2018-01-31T00:30"))
    mean = ws.SpectrumWave(file=paths)
    assert_is_the_sea(mean, hs=HS * np.sqrt(2.5))
    assert mean.table.figures["records_missing"] == 1
    alone = ws.incident_wave(ws.SpectrumWave(file=paths[-1]), WATER)
    assert "list all five" in alone.warnings[0]
    assert not alone.headings.any()


def test_a_buoy_in_the_field_finds_the_swell_of_the_file(tmp_path):
    spec = ws.SpectrumWave(file=ndbc(tmp_path), second_order=False, cutoff_omega=0.78)
    found = measured(ws.incident_wave(spec, WATER), (50.0, 80.0))
    assert (found.heading_deg, found.spread_deg) == approx((-45, cosine_moments(19)[0]), abs=1)


def test_a_wrong_set_of_ndbcs_files_is_refused(tmp_path):
    paths = ndbc(tmp_path)
    nameless = [tmp_path / f"{letter}.txt" for letter in "abcde"]
    for path, copy in zip(paths, nameless, strict=True):
        copy.write_bytes(path.read_bytes())
    assert_is_the_sea(ws.SpectrumWave(file=nameless), hs=HS * np.sqrt(2.5))
    other = tmp_path / "46042j2019.txt"
    other.write_bytes(gzip.decompress(paths[3].read_bytes()).replace(b"2018 ", b"2019 "))
    for keys, cause in [
        ({"file": paths[:4]}, "directions take five"),
        ({"file": [*paths[:4], other]}, "two files of r1"),
        ({"file": [*paths[:3], other, paths[4]]}, "46042j2019.txt: has no time in common"),
        ({"file": [nameless[n] for n in (0, 3, 2, 1, 4)]}, "b.txt: is taken for r1, but has 315"),
        ({"file": paths, "time": "2018-01-31T01:40"}, "nearest to wave.time is missing"),
        ({"file": paths, "spreading": 5}, "spreading: is not used"),
        ({"file": paths[0], "x_bearing_deg": 0}, "x_bearing_deg: is not used"),
    ]:
        with pytest.raises(ws.CaseError, match=cause):
            ws.SpectrumWave(**keys)


def test_every_file_and_the_turn_are_in_the_fingerprint(tmp_path):
    paths = ndbc(tmp_path)
    case = case_in(ws.SpectrumWave(file=paths))
    turned = case_in(case.wave.replace(heading_deg=0))
    assert parse_case(ws.dump_case(case)) == case != turned == parse_case(ws.dump_case(turned))
    assert ws.incident_wave(turned.wave, WATER).describe()["mean_heading_deg"] == approx(0, abs=2)
    seen = [fingerprint(case), fingerprint(turned)]
    for path in paths:
        path.write_bytes(gzip.compress(gzip.decompress(path.read_bytes()) + b"\n"))
        assert fingerprint(case) not in seen
        seen.append(fingerprint(case))


def test_an_object_is_copied_into_the_case():
    wave = ws.SpectrumWave(spectra(), site=2, time="2018-01-31T00:40")
    assert_is_the_sea(wave)
    assert_is_the_sea(wave.replace(x_bearing_deg=120), turn=30)
    case = case_in(wave)
    assert parse_case(ws.dump_case(case)) == case == pickle.loads(pickle.dumps(case))
    later = case_in(ws.SpectrumWave(file=spectra()["efth"].isel(site=1, time=1)))
    assert_is_the_sea(later.wave, hs=2 * HS)
    assert fingerprint(later) != fingerprint(case)


def test_bearings_may_repeat_or_cover_a_sector_or_be_left_out():
    one = spectra()["efth"].isel(site=1, time=0)
    closed = xr.concat([one, one.isel(dir=[0]).assign_coords(dir=[360.0])], "dir")
    assert_is_the_sea(ws.SpectrumWave(closed.isel(dir=np.s_[::-1], freq=np.s_[::-1]).T))
    sector = one.isel(dir=np.r_[27:36, 0:3])
    assert ws.SpectrumWave(sector).table.hs == approx(4 * np.sqrt(sector.sum().item() * 0.1))
    summed = ws.SpectrumWave(10 * one.sum("dir"), spreading=3)
    assert (summed.table.hs, summed.table.directions) == (approx(HS), None)


def test_an_object_in_doubt_is_refused():
    one = spectra()["efth"].isel(site=1, time=0)
    for given, cause in [
        (spectra(), "has 2 sites. Set wave.site to one of 1, 2"),
        (spectra().rename(site="lat2"), "several spectra along lat2"),
        (one.rename(freq="omega"), 'coordinates "freq" and "dir"'),
        (one.assign_coords(dir=np.radians(one["dir"])), "is in radians"),
        (one.assign_attrs(units="m2 s rad-1"), "is in radians"),
        (one.where(one["freq"] < 0.2), "records are missing"),
    ]:
        with pytest.raises(ws.CaseError, match=f"spectrum: .*{cause}"):
            ws.SpectrumWave(given)


@pytest.mark.filterwarnings("ignore")
def test_what_wavespectra_writes_and_reads(tmp_path):
    wavespectra = pytest.importorskip("wavespectra")
    for writer in ("swan", "ww3", "netcdf", "json"):
        getattr(spectra().spec, f"to_{writer}")(path := str(tmp_path / writer))
        assert_is_the_sea(ws.SpectrumWave(file=path, site=2, time="2018-01-31T00:40"))
    assert_is_the_sea(
        ws.SpectrumWave(wavespectra.read_ww3(str(tmp_path / "ww3")).isel(site=1, time=0).spec)
    )
    text = (tmp_path / "swan").read_text()
    (tmp_path / "swan").write_text(text + "\n  \n", "utf-8-sig", newline="\r\n")
    assert_is_the_sea(ws.SpectrumWave(file=tmp_path / "swan", site=2, time="2018-01-31T00:40"))
    (tmp_path / "swan").write_text(text[:300])
    with pytest.raises(ws.CaseError, match='cannot be read in the format "swan"'):
        ws.SpectrumWave(file=tmp_path / "swan")

    # Its Fourier series of NDBC's moments goes negative, and it does not rescale historical files.
    good = wavespectra.read_ndbc_ascii([str(path) for path in ndbc(tmp_path, real_time=True)])
    assert_is_the_sea(ws.SpectrumWave(good, time="2018-01-31T00:40"))
    bad = wavespectra.read_ndbc_ascii([str(path) for path in ndbc(tmp_path)])
    with pytest.raises(ws.CaseError, match="in hundredths"):
        ws.SpectrumWave(bad, time="2018-01-31T00:40")


@pytest.mark.parametrize(
    ("heading", "cause"),
    [
        ([0, 90, 3], "heading_deg: is a list of 3"),
        ([0, "west"], r"heading_deg\[1\]: .west. is text"),
    ],
)
def test_a_bad_list_of_headings_is_named_once(heading, cause):
    with pytest.raises(ws.CaseError, match=f"^{cause}[^\n]*$"):
        ws.ComponentsWave([1, 1], [0.5, 0.6], heading_deg=heading)


@pytest.mark.parametrize("stamp", ["2018-01-31 02:40:00", "2018-01-31T08:10:00+05:30"])
def test_json_may_spell_a_time_in_any_iso_form(tmp_path, stamp):
    wavespectra, path = pytest.importorskip("wavespectra"), tmp_path / "sea.json"
    wavespectra.SpecDataset(spectra().isel(site=[1])).to_json(str(path))
    head, found, tail = path.read_text().partition("2018-01-31T02:40:00Z")
    path.write_text(head + stamp + tail)
    assert found
    assert ws.SpectrumWave(file=path, time="2018-01-31T02:40").table.hs == approx(2 * HS)
