import math

import pytest

from weakscat.case import AiryWave, ComponentsWave, SpectrumWave, StreamWave, load_case
from weakscat.errors import CaseError


def test_height_and_period_stand_for_amplitude_and_omega():
    wave = StreamWave(height=3, period=8)
    assert (wave.half_height, wave.peak_omega) == (1.5, 2 * math.pi / 8)
    assert (AiryWave(0.5, 0.6).half_height, AiryWave(0.5, 0.6).peak_omega) == (0.5, 0.6)


def test_peak_of_components_is_the_largest():
    assert ComponentsWave([0.1, 0.5, 0.5], [0.4, 0.9, 0.7]).peak_omega == 0.7


@pytest.mark.parametrize(
    ("kind", "keys", "message"),
    [
        (StreamWave, {"omega": 1}, "amplitude: is missing"),
        (StreamWave, {"amplitude": 1, "height": 2, "omega": 1}, "height: says the same"),
        (AiryWave, {"amplitude": 1, "omega": 1, "period": 6}, "period: says the same"),
        (AiryWave, {"amplitude": -1, "omega": 1}, "amplitude: must be greater"),
        (ComponentsWave, {"amplitude": [1, 1], "omega": [1]}, "omega: is a list of 1"),
        (ComponentsWave, {"amplitude": [0], "omega": [1]}, "amplitude: is zero"),
        (SpectrumWave, {"file": "buoy.csv"}, "file: .*buoy.csv does not exist"),
        (SpectrumWave, {"file": "buoy.csv", "hs": 2}, "hs: is not used, since file"),
        (SpectrumWave, {"file": "buoy.csv", "time": 2018}, "time: must be a date and time"),
        (SpectrumWave, {"hs": 2}, "tp: is missing"),
        (SpectrumWave, {"hs": 2, "tp": 9, "frequency_unit": "Hz"}, "frequency_unit: is not used"),
        (SpectrumWave, {"hs": 2, "tp": 9, "spectrum": "pierson-moskowitz", "gamma": 2}, "gamma: "),
        (SpectrumWave, {"hs": 2, "tp": 9, "repeat_period": 30}, "repeat_period: "),
        (SpectrumWave, {"hs": 2, "tp": 9, "seed": -1}, "seed: "),
    ],
)
def test_bad_keys_are_named(kind, keys, message):
    with pytest.raises(CaseError, match=message):
        kind(**keys)


def test_record_is_found_beside_the_case_file(tmp_path):
    (tmp_path / "case.toml").write_text(
        '[water]\ndepth = 30\n[wave]\nkind = "record"\nfile = "probe.csv"\n[[body]]\nname = "a"\n'
        'shape = { kind = "sphere", radius = 1 }\nposition = [0, 0, -5]\n'
    )
    with pytest.raises(CaseError, match=r"wave\.file: .*probe\.csv does not exist"):
        load_case(tmp_path / "case.toml")
    rows = (f"{t},{math.cos(2 * math.pi * t / 8)}" for t in range(64))
    (tmp_path / "probe.csv").write_text("\n".join(rows))
    assert load_case(tmp_path / "case.toml").period == pytest.approx(8)
