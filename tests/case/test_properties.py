"""Whatever a file holds, the outcome is a valid result or a CaseError. The examples are seeded."""

import gzip
import math
import os
import re
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.case.wave_files import NDBC, NDBC_OLD, NDBC_REAL_TIME, saved
from weakscat.case import RecordWave, SpectrumWave, Water, dump_case, load_case, parse_case
from weakscat.errors import CaseError
from weakscat.examples import example_path
from weakscat.waves import incident_wave

# A warning from NumPy is an overflow or a NaN that was let through.
pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
EXAMPLES = int(os.environ.get("WEAKSCAT_EXAMPLES", 120))
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=EXAMPLES)

SPECTRUM = "f (Hz),S (m2/Hz)\n0.05,0.1\n0.1,3.5\n0.15,1.2\n0.2,0.3\n0.3,0.01\n"
PERIODS = "T (s);S (m2 s/rad)\n4;0,02\n8;0,5\n12;0,1\n"
RECORD = "time (s),eta (m)\n" + "".join(f"{n / 2},{math.sin(n / 2):.3f}\n" for n in range(40))
CASES = [
    re.sub("#.*", "", example_path(name).read_text("utf-8"))
    for name in ("ceto-tethered", "ceto-irregular", "two-buoys", "sphere-decay")
]
NUMBERS = "0 -1 7 1e-320 1e-12 1e12 1e29 1e308 1e999 999.00 nan inf -inf".split()  # noqa: SIM905
SCRAPS = [*"\n\t\0 ,;#\"'()[]{}=.\\é²\ufeff\u2028", "", "MM", "Hz", "rad/s", "time", "9" * 5000]
SCRAPS += ["true", "[]", "{}", "[[1]]", '"~x"', '"heave"', "2020-01-01", "2020-01-01T00:00:00Z"]


@st.composite
def damaged(draw, texts):
    """One of the texts after a few slips, in some encoding, perhaps gzipped or cut short."""
    text, random = draw(st.sampled_from(texts)), draw(st.randoms(use_true_random=True))
    for _ in range(random.choice([1, 1, 2, 4])):
        pattern, choices = random.choice(
            [(r"-?[\d.]+(e\d+)?", NUMBERS)] * 3
            + [(r"\w+|\W", SCRAPS), (r"(?<== ).*", SCRAPS), (r".*\n", ["", r"\g<0>\g<0>"])]
        )
        if places := list(re.finditer(pattern, text)):
            place, new = random.choice(places), random.choice(choices)
            new = new.replace(r"\g<0>", place[0])
            text = text[: place.start()] + new + text[place.end() :]
    data = text.encode(random.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]), "replace")
    data = gzip.compress(data, mtime=0) if random.random() < 0.1 else data
    return data[: random.randrange(len(data) + 1)] if random.random() < 0.1 else data


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("files")


@seeded
@given(damaged(CASES))
def test_a_case_that_loads_survives_a_dump(folder, data):
    try:
        case = load_case(saved(folder, data))
    except CaseError as error:
        assert re.match(r"\S.*[.?]$", str(error), re.DOTALL)
    else:
        assert parse_case(dump_case(case)) == case
        assert case.duration > 0


@pytest.mark.parametrize(
    ("kind", "texts", "keys"),
    [
        (SpectrumWave, [SPECTRUM, PERIODS], {"repeat_period": 200}),
        (SpectrumWave, [NDBC, NDBC_OLD, NDBC_REAL_TIME], {"repeat_period": 200}),
        (SpectrumWave, [NDBC], {"repeat_period": 200, "time": "2019-03-01 00:40"}),
        (RecordWave, [RECORD], {}),
    ],
    ids=["spectrum", "ndbc", "ndbc at a time", "record"],
)
@seeded
@given(data=st.data())
def test_a_wave_file_that_is_read_gives_a_finite_sea(folder, kind, texts, keys, data):
    path = saved(folder, data.draw(damaged(texts)))
    with suppress(CaseError):
        wave = incident_wave(kind(file=path, second_order=False, **keys), Water(50))
        assert np.isfinite(wave.components.amplitude).all()
        assert 0 < wave.describe()["hs"] < 50


@pytest.mark.parametrize("read", [load_case, RecordWave, lambda path: SpectrumWave(file=path)])
@settings(seeded, max_examples=EXAMPLES // 4)
@given(data=st.binary(max_size=60), start=st.sampled_from([b"", b"\x1f\x8b", b"\xff\xfe"]))
def test_noise_is_refused(folder, read, data, start):
    with pytest.raises(CaseError):
        read(saved(folder, start + data))


@settings(seeded, max_examples=EXAMPLES // 2)
@given(
    values=st.lists(st.integers(1, 9000), min_size=16, max_size=24, unique=True),
    marks=st.sampled_from([",.", ";.", ";,", "\t.", "\t,", " .", " ,", "|."]),
    title=st.sampled_from(["", "Tank test 7\n", "# run 3, 2021\n\n"]),
    letters=st.sampled_from([str.lower, str.upper, str.title]),
    newline=st.sampled_from(["\n", "\r\n", "\r"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
)
def test_any_way_of_saving_a_table_gives_its_numbers(
    folder, values, marks, title, letters, newline, encoding
):
    def file(*headings):
        rows = [headings, *((f"{n / 8}", f"{v / 1000}") for n, v in enumerate(values, 1))]
        text = "\n".join(marks[0].join(row).replace(".", marks[1]) for row in rows)
        return saved(folder, letters(title + text).replace("\n", newline).encode(encoding))

    record = RecordWave(file("time (s)", "eta (m)")).record
    assert (record.time_step, *record.elevation * 1000) == pytest.approx((1 / 8, *values))
    table = SpectrumWave(file=file("f (Hz)", "S (m2/Hz)")).table
    assert table.energy * 8000 == pytest.approx(values)
