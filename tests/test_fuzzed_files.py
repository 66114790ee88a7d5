"""Whatever is done to an input file, it is read or refused by name, within memory and time."""

import gzip

import numpy as np
import pytest

import weakscat as ws
from tests.case import wave_files
from tests.case.test_directional_files import DENSITY, HERTZ, ndbc
from tests.fuzzing import capped, fuzz
from tests.linear.coefficients import made_up
from tests.sweep.cases import SEA
from tests.sweep.test_scatter import SITE
from validation.cases.mooring_lines import moordyn_text
from validation.coefficients import stacked
from weakscat.case import fingerprint
from weakscat.dynamics.moordyn_system import MoorDynSystem
from weakscat.hulls import hulls_of
from weakscat.linear.coefficients import coefficients
from weakscat.sweep.scatter import read_scatter

TRIALS = 30
OMEGAS = [0.6, 1.0, 1.4]
SPECTRUM = "frequency (Hz),density (m2/Hz)\n" + "".join(
    map("{},{}\n".format, HERTZ, DENSITY, strict=True)
)
RECORD = "time (s),elevation (m)\n" + "".join(f"{n / 2},{np.sin(n / 2):.3f}\n" for n in range(40))


def wamit(folder):
    (folder / "a.cfg").write_text("! Settings\nIPERIN=2\nIPEROUT=2\nNEWMDS(1)=0\n")
    return made_up.wamit(folder, dofs=[0, 2], first=made_up.OMEGAS)


def nemoh(folder):
    made_up.nemoh_cal(folder)
    return made_up.nemoh(folder)


def wamit_out(folder):
    return made_up.wamit_out(folder, omegas=OMEGAS)


def aqwa(folder):
    return made_up.aqwa(folder, omegas=OMEGAS)


def read_coefficients(path, hulls=None):
    found = stacked(coefficients(made_up.using(path), OMEGAS, hulls))
    assert np.isfinite(found[:, [0, 3], 2]).all()


def read_sea(file):
    table = ws.SpectrumWave(file=file).table
    assert np.isfinite([table.hs, table.energy_period, *table.edges]).all()


def read_record(path):
    assert np.isfinite(ws.RecordWave(path).record.elevation).all()


def read_case(path):
    fingerprint(ws.load_case(path))


def read_site(path):
    assert read_scatter(path).occurrence.sum() == pytest.approx(1)


@pytest.mark.parametrize(
    ("write", "name"),
    [
        *((wamit, name) for name in ("a.1", "a.3", "a.cfg")),
        *((nemoh, name) for name in ("Rad*.tec", "Exc*.tec", "Nemoh.cal")),
        (made_up.hams, "ControlFile.in"),
        (wamit_out, "a.out"),
        (aqwa, "a.AH1"),
        (made_up.netcdf, "a.nc"),
    ],
)
def test_coefficients(tmp_path, write, name):
    path, hulls = write(tmp_path), hulls_of(made_up.CASE)
    assert fuzz(next(tmp_path.rglob(name)), lambda: read_coefficients(path, hulls), TRIALS)


@pytest.mark.parametrize(
    ("read", "text"),
    [
        (read_case, SEA),
        (read_sea, SPECTRUM),
        (read_sea, wave_files.NDBC),
        (read_sea, wave_files.NDBC_REAL_TIME),
        (read_record, RECORD),
        (read_site, SITE),
    ],
    ids=["case", "spectrum", "NDBC", "real-time NDBC", "record", "scatter"],
)
def test_cases_and_tables(tmp_path, read, text):
    path = wave_files.saved(tmp_path, text)
    assert fuzz(path, lambda: read(path), 3 * TRIALS)


@pytest.mark.parametrize("place", [0, 1, 3])
def test_ndbcs_five_files(tmp_path, place):
    paths = ndbc(tmp_path, real_time=True)
    assert fuzz(paths[place], lambda: read_sea(paths), TRIALS)


def test_moordyn(tmp_path):
    path = wave_files.saved(tmp_path, moordyn_text().replace("260 40", "260 4"))
    assert fuzz(path, lambda: MoorDynSystem(path), TRIALS // 3)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("260 40", "260 1000000000", "over 10,000 segments on line 15"),
        ("0.001 dtM", "1e-300 dtM", "dtM of 1e-300 s"),
        ("0.001 dtM", "1e-12 CFL", "needs steps of"),
        ("0.001 dtM", "0 dtIC", "dtIC of 0 s"),
    ],
)
def test_what_would_keep_moordyn_busy_is_refused(tmp_path, old, new, words):
    with capped(), pytest.raises(ws.CaseError, match=words):
        MoorDynSystem(wave_files.saved(tmp_path, moordyn_text().replace(old, new)))


@pytest.mark.parametrize(
    ("name", "piece", "count", "words"),
    [
        ("a.1", "1\n", 4_000_001, "over 4,000,000 lines"),
        ("a.AH1", "1 ", 20_000_002, "over 20,000,000 values"),
        ("a.tec", "VARIABLES_", 100_000, "no VARIABLES and zones"),
    ],
)
def test_a_dense_file_is_refused_before_it_is_split(tmp_path, name, piece, count, words):
    path = wave_files.saved(tmp_path, 'VARIABLES="' + piece * count, name)
    with capped(), pytest.raises(ws.CaseError, match=words):
        read_coefficients(path)


def test_a_case_that_is_nested_without_end(tmp_path):
    keys = "a." * 900
    with pytest.raises(ws.CaseError, match="nested over 20 deep"):
        read_case(wave_files.saved(tmp_path, f"[water.{keys}b]\n{keys}b = 1"))


def test_a_moordyn_file_needs_no_closing_line(tmp_path):
    texts = moordyn_text(), moordyn_text().removesuffix("\n--- end ---\n")
    systems = [MoorDynSystem(wave_files.saved(tmp_path, text)) for text in texts]
    np.testing.assert_array_equal(*(each.settle(each.carried[0]) for each in systems))


@pytest.mark.parametrize(
    ("read", "name", "megabytes"),
    [
        (read_case, "a.toml", 1),
        (read_site, "a.csv", 1),
        (MoorDynSystem, "a.txt", 1),
        (read_sea, "a.txt", 50),
        (read_record, "a.txt", 50),
        *((read_coefficients, name, 100) for name in ("a.1", "a.out", "a.AH1", "a.tec")),
    ],
)
@pytest.mark.parametrize("is_packed", [False, True])
def test_a_file_over_the_limit_is_refused_unread(tmp_path, read, name, megabytes, is_packed):
    """Ten gigabytes: either a hole in the file, or what a small gzip file expands to."""
    with (tmp_path / name).open("wb") as file:
        if is_packed:
            file.write(gzip.compress(bytes(10**7), 9) * min(20 * megabytes, 1000))
        else:
            file.truncate(10**10)

    with capped(), pytest.raises(ws.CaseError, match=f"over the limit of {megabytes} MB"):
        read(tmp_path / name)
