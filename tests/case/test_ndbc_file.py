import gzip
import math

import pytest

import weakscat as ws
from tests.case.wave_files import M0, NDBC, NDBC_OLD, NDBC_REAL_TIME, checked, saved
from weakscat.case import dump_case, parse_case
from weakscat.case.sea_files.spectrum_file import read_spectrum

FORMS = {
    "with minutes": NDBC,
    "two-digit years": NDBC_OLD,
    "four-digit years": NDBC_OLD.replace("YY", "YYYY").replace("96 ", "2000 "),
    "real time": NDBC_REAL_TIME,
    "gzip": gzip.compress(NDBC.encode()),
    "line of units": NDBC.replace("2000\n", "2000\n#yr  mo dy hr mn\n"),
    "from a web page": NDBC.replace(" ", "\N{NO-BREAK SPACE}"),
    "in one column": "".join(f'"{line}",\n' for line in NDBC.splitlines()),
    "remark after the heading": NDBC.replace(".2000\n", ".2000  station 46042\n"),
    "dead sensor": NDBC.replace("999.00", "0.00"),
    "joined": NDBC.replace("2019 03", NDBC.partition("\n")[0] + "\n2019 03"),
    "spreadsheet": "\r\n".join(";".join(line.split()) for line in NDBC.split("\n"))
    .replace(".", ",")
    .encode("utf-16"),
}


@pytest.mark.parametrize("form", FORMS)
def test_the_mean_is_of_the_valid_records(tmp_path, form):
    spectrum = read_spectrum(saved(tmp_path, FORMS[form]))
    assert spectrum.hs == pytest.approx(4 * math.sqrt(M0))
    assert spectrum.peak_omega == pytest.approx(2 * math.pi / 10)
    assert (spectrum.figures["records"], spectrum.figures["records_missing"]) == (3, 1)


@pytest.mark.parametrize(
    ("content", "time", "found"),
    [
        (NDBC, "2019-03-01 00:40", "2019-03-01T00:40:00"),
        (NDBC, "2019-03-01T02:30+02:00", "2019-03-01T00:40:00"),
        (NDBC_OLD, "1996-02-29T00:00:00Z", "1996-02-29T00:00:00"),
    ],
)
def test_a_time_picks_a_record(tmp_path, content, time, found):
    wave = ws.SpectrumWave(file=saved(tmp_path, content), time=time)
    assert wave.table.hs == pytest.approx(4 * math.sqrt(0.03 + 0.18 + 0.15 + 0.02))
    assert wave.table.figures["time"] == found
    case = ws.Case(ws.Water(30), wave, [ws.Body("ball", ws.Sphere(1))])
    assert parse_case(dump_case(case)) == case


@pytest.mark.parametrize(
    ("content", "keys", "message"),
    [
        (NDBC, {"time": "2019-02-28 23:45"}, "is missing. The nearest valid one is at 2019-03-01"),
        (NDBC, {"time": "2018-02-28 23:45"}, "runs from 2019-02-28T22:40:00 to 2019-03-01"),
        (NDBC, {"frequency_unit": "rad/s"}, "is in Hz"),
        (NDBC.replace("0.25", "999"), {}, "all 3 of its records are missing"),
        (NDBC.replace("03 01", "02 30"), {}, "line 4 .* not a date"),
        (NDBC.replace("\n", ",checked\n"), {}, "no column of remarks"),
        (NDBC[:-12], {}, "line 4, .* does not have 9 values"),
        (NDBC.replace("  .2000", ""), {}, "lists 3 frequencies, but line 2 has 4"),
        (NDBC + NDBC.replace(".2000", ".2100"), {}, "different headings"),
        (NDBC.replace(".2000", ".4850").replace("0.25", "270"), {}, "files of directions"),
        ("#YY  MM DD hh mm WDIR WSPD\n2019 02 28 22 40 270 5.1", {}, "no frequencies"),
        (NDBC_REAL_TIME.replace("MM (0.060)", "MM (0.070)"), {}, "line 3 does not pair"),
        (gzip.compress(NDBC.encode())[:-20], {}, "incomplete gzip"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_refuses_with_the_reason(tmp_path, content, keys, message):
    with pytest.raises(ws.CaseError, match=f"^file: .*{message}"):
        ws.SpectrumWave(file=saved(tmp_path, content), **keys)


def test_check_reports_the_sea_and_what_was_dropped(tmp_path, capsys):
    status, wave, messages = checked(tmp_path, capsys, "spectrum", saved(tmp_path, NDBC))
    assert status == 0
    assert (wave["hs"], wave["period"]) == pytest.approx((4 * math.sqrt(M0), 10), rel=1e-6)
    assert "1 of the 3 records in wave.file are missing" in messages
