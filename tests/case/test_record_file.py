import gzip

import numpy as np
import pytest

from tests.case.wave_files import saved
from weakscat.case.sea_files.record_file import read_record
from weakscat.errors import CaseError

TIMES = 0.5 * np.arange(40)
ETA = np.round(np.sin(0.8 * TIMES + 0.3), 3)


def table(row="{t},{eta}", head="", t_scale=1, eta_scale=1):
    rows = (
        row.format(t=t * t_scale, eta=round(eta * eta_scale, 3), n=n)
        for n, (t, eta) in enumerate(zip(TIMES, ETA, strict=True))
    )
    return head + "\n".join(rows) + "\n"


def read(tmp_path, content):
    return read_record(saved(tmp_path, content))


FORMS = {
    "bare": table(),
    "excel": table(head="time,elevation\n").replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16 tabs": table("{t}\t{eta}", "t\tη\n").encode("utf-16"),
    "code page": table(head="temps (s),élévation (m)\n").encode("cp1252"),
    "decimal commas": table("{t};{eta}", "sep=;\nZeit;Auslenkung\n").replace(".", ","),
    "decimal commas and spaces": table("{t} {eta}").replace(".", ","),
    "quoted decimal commas": table('"{t}","{eta}"').replace(".", ","),
    "title and blanks": table("{t}, {eta},,\n,,,", "Basin run 12, probe 3\n\ntime,eta,,\n"),
    "savetxt": table("  {t:.6e}   {eta:.6e}", "# time (s) eta (mm)\n", eta_scale=1000),
    "units in names": table(head="time_ms,eta_cm\n", t_scale=1000, eta_scale=100),
    "line of units": table(head="time,eta\ns,mm\n", eta_scale=1000),
    "swapped": table("{eta},{t}", "elevation [m],time [s]\n"),
    "pandas": table("{n},{t},{eta}", ",time,eta\n"),
    "more columns": table("{t},7,{eta}", "Time (s),Wind (m/s),Surface elevation (m)\n"),
    "time stamps": table("2024-03-01 10:00:{t:04.1f},{eta}", "timestamp,heave\n"),
    "typeset minus": table().replace("-", "\N{MINUS SIGN}"),
}


@pytest.mark.parametrize("form", FORMS)
def test_reads_the_forms_people_save(tmp_path, form):
    record = read(tmp_path, FORMS[form])
    assert record.time_step == pytest.approx(0.5)
    np.testing.assert_allclose(record.elevation, ETA, atol=1e-12)


def with_line(number, text):
    lines = table().split("\n")
    lines[number - 1] = text
    return "\n".join(lines)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "0 rows"),
        (table("{eta}"), "1 column"),
        (table("{t},{eta},{eta}", "time,probe1,probe2\n"), "3 columns"),
        (table().replace(".", ","), "semicolons"),
        (table("{n},{eta}", "sample,eta\n"), "count samples"),
        (table(head="time (s),eta (V)\n"), r"eta \(V\).*not known"),
        (table(head="# elevations in mm\n"), 'mentions "mm"'),
        (table(head="# elevations in mm\ntime,eta\n"), 'mentions "mm"'),
        (table("{eta},{t}"), "even steps"),
        (table("{t},0.2"), "never changes"),
        (with_line(1, "0.0,NaN"), "line 1 "),
        (with_line(1, "#REF!,0.3"), "above line 2"),
        (with_line(7, "3.0,"), 'line 7 has ""'),
        (with_line(7, "3.0"), "line 7,"),
        (with_line(7, "3.0,-999"), "line 7 .*missing sample"),
        (with_line(7, ""), "line 8 .*2.5 to 3.5"),
        (with_line(7, '3.0,"1,250"'), "line 7 .*decimal mark"),
        (table() + "end of run\n", "line 41,"),
        (b"PK\x03\x04\x00\x00\x00", "not a text file"),
    ],
)
def test_refuses_what_it_cannot_be_sure_of(tmp_path, content, message):
    with pytest.raises(CaseError, match=message):
        read(tmp_path, content)


PROBES = table("{t},{n},{eta}", "Time,probe1 (m),Probe2 (cm)\n", eta_scale=100)


def test_a_column_is_chosen_by_its_heading_whatever_the_others_hold(tmp_path):
    path = saved(tmp_path, PROBES.replace("\n3.0,6,", "\n3.0,,"))
    np.testing.assert_allclose(read_record(path, "probe2").elevation, ETA, atol=1e-12)
    with pytest.raises(CaseError, match=r'no column headed "probe".* one of "probe1 .*Probe2'):
        read_record(path, "probe")


def test_all_the_faults_of_a_record_are_named_at_once(tmp_path):
    with pytest.raises(CaseError) as caught:
        read(tmp_path, PROBES.replace("\n3.0,6,", "\n2.0,-999,"))
    ambiguity, time, mark = str(caught.value).split("\n")
    assert "wave.column" in ambiguity
    assert "at line 8 it goes from 2.5 to 2 s" in time
    assert 'in "probe1 (m)", line 8 has -999' in mark


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (lambda: gzip.compress(bytes(10**7), 1) * 100, "expands to over the limit of 50 MB"),
        (lambda: b"1\n" * 2_000_001, "the limit is 2,000,000"),
        (lambda: b"1," * 10_000, "a line of over 10,000 characters"),
    ],
)
def test_a_file_past_a_limit_is_refused(tmp_path, content, message):
    with pytest.raises(CaseError, match=message):
        read(tmp_path, content())
