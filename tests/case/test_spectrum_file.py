import math

import numpy as np
import pytest

import weakscat as ws
from tests.case.wave_files import DENSITY, HERTZ, M0, checked, saved
from weakscat.case.sea_files.spectrum_file import read_spectrum
from weakscat.waves import incident_wave


def table(head, row="{f},{s}", order=1):
    rows = [
        row.format(f=f, s=s, w=2 * math.pi * f, sw=s / (2 * math.pi), t=1 / f, cm=1e4 * s)
        for f, s in zip(HERTZ, DENSITY, strict=True)
    ]
    return "\n".join([head, *rows[::order], ""])


FORMS = {
    "hertz": table("frequency (Hz),density (m2/Hz)"),
    "radians": table("omega (rad/s),S (m^2 s/rad)", "{w},{sw}"),
    "omega alone": table("ω,S(ω)", "{w},{sw}"),
    "units in names": table("freq_rad_s,S_m2s", "{w},{sw}"),
    "unit on the density": table("f,S(f) [m²/Hz]"),
    "mixed units": table("omega [rad/s],density [m2/Hz]", "{w},{s}"),
    "omega in hertz": table("omega (Hz),S"),
    "periods": table("Period (s),Energy density (m2/Hz)", "{t},{s}"),
    "periods as well": table("T (s),f (Hz),S (m2/Hz),dir (deg)", "{t},{f},{s},270"),
    "falling": table("f_hz,psd", order=-1),
    "swapped": table("density,frequency (Hz)", "{s},{f}"),
    "centimetres": table("f (Hz),S (cm2/Hz)", "{f},{cm}"),
    "line of units": table("Basin 2\n\nFREQUENCY,DENSITY\nHZ,M2/HZ"),
    "savetxt": table("# f (Hz) S (m2/Hz)", "{f:.6e} {s:.6e}"),
    "european": table("Frequenz [Hz];Dichte", "{f};{s}").replace(".", ",").encode("utf-8-sig"),
    "unicode text": table("f (Hz)\tS", "{f}\t{s}").replace("\n", "\r\n").encode("utf-16"),
}


@pytest.mark.parametrize("form", FORMS)
def test_reads_the_forms_people_save(tmp_path, form):
    spectrum = read_spectrum(saved(tmp_path, FORMS[form]))
    assert spectrum.hs == pytest.approx(4 * math.sqrt(M0))
    assert spectrum.peak_omega == pytest.approx(2 * math.pi / 10)


def test_the_case_gives_a_unit_that_the_file_does_not(tmp_path):
    path = saved(tmp_path, table("frequency,density"))
    with pytest.raises(ws.CaseError, match=r"Hz or rad/s\. Set wave\.frequency_unit"):
        ws.SpectrumWave(file=path)
    for unit, peak in ("hz", 2 * math.pi / 10), ("rad/s", 0.1):
        wave = ws.SpectrumWave(file=path, frequency_unit=unit)
        assert (wave.peak_omega, wave.table.hs) == pytest.approx((peak, 4 * math.sqrt(M0)))
    with pytest.raises(ws.CaseError, match=r'says Hz, but wave\.frequency_unit is "rad/s"'):
        ws.SpectrumWave(file=saved(tmp_path, FORMS["hertz"]), frequency_unit="rad/s")


def test_stated_bandwidths_are_used(tmp_path):
    path = saved(tmp_path, table("freq (Hz),band width (Hz),density", "{f},0.01,{s}"))
    assert read_spectrum(path).hs == pytest.approx(4 * math.sqrt(0.01 * sum(DENSITY)))


HEAD = "f (Hz),S"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (table(""), "Hz or rad/s"),
        (table("period,density", "{t},{s}"), "per Hz or per rad/s"),
        (table("f (kHz),S"), "kHz.* is not known"),
        (table("f (Hz),S (dB)"), "dB.* is not known"),
        (table("f (Hz),amplitude"), "amplitudes, not densities"),
        (table("f (Hz),a (m)"), "unit of an amplitude"),
        (table("# heights in cm\n" + HEAD), 'mentions "cm"'),
        (table("time (s),eta (m)"), 'kind = "record"'),
        (table("f (Hz),S1,S2", "{f},{s},{s}"), "3 columns"),
        (table(HEAD, "{f},0"), "no energy"),
        (table(HEAD).replace("4.0", "-4.0"), "line 3 .* cannot be negative"),
        (table(HEAD).replace("4.0", "999"), "line 3 .* missing value"),
        (table(HEAD).replace("4.0", "NaN"), "line 3 "),
        (table(HEAD).replace("0.12", "0.1"), "line 4 they go from 0.1 to 0.1"),
        (
            "Site,Nowhere,,\nHs/Te,5.5,6.5,7.5\n0.25,1,2,0\n0.75,3,9,1\n1.25,0,4,2",
            "scatter diagram",
        ),
    ],
)
def test_refuses_what_it_cannot_be_sure_of(tmp_path, content, message):
    with pytest.raises(ws.CaseError, match=message):
        read_spectrum(saved(tmp_path, content))


def test_a_table_of_pierson_moskowitz_gives_the_built_in_sea(tmp_path):
    f = np.geomspace(0.04, 1.5, 600)
    density = 5 / 16 * 2**2 * 0.1**4 / f**5 * np.exp(-1.25 * (0.1 / f) ** 4)
    np.savetxt(tmp_path / "sea.csv", np.c_[f, density], delimiter=",", header=HEAD)
    keys = {"seed": 3, "second_order": False, "repeat_period": 300}
    read, built_in = (
        incident_wave(ws.SpectrumWave(**source, **keys), ws.Water(40))
        for source in (
            {"file": tmp_path / "sea.csv", "cutoff_omega": 2},
            {"spectrum": "pierson-moskowitz", "hs": 2, "tp": 10, "cutoff_omega": 2},
        )
    )
    omega, amplitude = built_in.components
    assert read.components.omega[-len(omega) :] == pytest.approx(omega)
    assert read.components.amplitude[-len(omega) :] == pytest.approx(amplitude, abs=2e-4)


def test_a_spectrum_past_breaking_is_refused(tmp_path, capsys):
    path = saved(tmp_path, table(HEAD, "{f},{cm}"))
    status, _, messages = checked(tmp_path, capsys, "spectrum", path)
    assert status == 2
    assert "wave.file" in messages
    assert "past breaking" in messages
