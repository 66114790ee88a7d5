"""What is particular to the files of WAMIT, HAMS, AQWA and Nemoh."""

import numpy as np
import pytest

from tests.linear.coefficients.made_up import (
    CASE,
    FLOAT,
    OMEGAS,
    aqwa,
    assert_same,
    hams,
    nemoh,
    nemoh_cal,
    truth,
    using,
    wamit,
    wamit_out,
    warnings_of,
)
from validation.coefficients import wave
from validation.references import G
from weakscat.errors import CaseError
from weakscat.linear.coefficients import coefficients
from weakscat.waves import wavenumber

K = wavenumber(OMEGAS, 12, G)
COLUMNS = {
    "period": 2 * np.pi / OMEGAS,
    "frequency": OMEGAS,
    "deep-water-wavenumber": OMEGAS**2 / G,
    "wavenumber": K,
    "wavelength": 2 * np.pi / K,
}
PAIR = CASE.replace(bodies=[FLOAT, FLOAT.replace(name="other", position=(20, 5, 0))])


def assert_same_with_limits(found):
    assert_same(found, truth())
    limits = [found[f"{name}_frequency_added_mass"].values for name in ("zero", "infinite")]
    assert limits == pytest.approx(truth()["added_mass"].values[[0, -1]], rel=1e-5)
    assert warnings_of(found) == ""


@pytest.mark.parametrize(("iperout", "column"), list(enumerate(COLUMNS, 1))[:4])
def test_wamits_first_column(tmp_path, iperout, column):
    path = wamit(tmp_path, 2.5, first=COLUMNS[column] * (2.5 if "number" in column else 1))
    (tmp_path / "A.CFG").write_text(f"! IPEROUT=1\n iperin=2\n IPEROUT = {iperout} (output)\n")
    assert_same_with_limits(coefficients(using(path, length_scale=2.5)))
    (tmp_path / "A.CFG").write_text(f"IPEROUT={iperout % 4 + 1}\n")
    assert_same_with_limits(coefficients(using(path, length_scale=2.5, first_column=column)))


@pytest.mark.parametrize(
    "files",
    [
        {"outputFiles/a.cfg": "IPERIO=2"},
        {"outputFiles/config.wam": "IPEROUT=2", "outputFiles/a.cfg": "IPERIN=3"},
        {"outputFiles/config.wam": "IPEROUT=3", "outputFiles/a.cfg": "IPEROUT=2"},
        {"outputFiles/fnames.wam": "b.cfg\nb.pot\na.frc", "outputFiles/b.cfg": "IPEROUT=2"},
        {"inputFiles/a.cfg": "IPEROUT=2"},
    ],
)
def test_where_wamits_settings_are(tmp_path, files):
    for name in "inputFiles", "outputFiles":
        (tmp_path / name).mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    assert_same(coefficients(using(wamit(tmp_path / "outputFiles", first=OMEGAS))), truth())


@pytest.mark.parametrize("column", ["frequency", "deep-water-wavenumber", "wavenumber"])
def test_a_column_that_is_not_the_period_is_not_taken_for_it(tmp_path, column):
    path = wamit(tmp_path, first=COLUMNS[column])
    with pytest.raises(CaseError, match=r"not a period\. Set linear\.first_column"):
        coefficients(using(path))
    assert "suit a frequency" in warnings_of(coefficients(using(path, first_column="period")))
    (tmp_path / "a.cfg").write_text("IPEROUT=7")
    with pytest.raises(CaseError, match=r"IPEROUT is .7., and not a whole number from 1 to 4"):
        coefficients(using(path))


@pytest.mark.parametrize(("kind", "column"), list(zip([4, 3, 1, 2, 5], COLUMNS, strict=True)))
def test_hams(tmp_path, kind, column):
    path = hams(tmp_path, kind, COLUMNS[column])
    assert_same_with_limits(coefficients(using(path)))
    hinged = CASE.replace(bodies=[FLOAT.replace(center_of_rotation=(0, 0, 1))])
    assert_same(coefficients(using(path.with_name("ExcForce.3"), hinged)), truth(hinged))


@pytest.mark.parametrize(
    ("write", "keys", "warning"),
    [
        (wamit_out, {"length": 2.5, "forces": "HASKIND"}, ""),
        (wamit_out, {"length": 2.5, "unit": 0.3048}, "in feet"),
        (aqwa, {"kilograms": 1000, "is_old": True}, "centre of gravity"),
        (aqwa, {"unit": 0.3048, "kilograms": 14.594}, "in feet"),
    ],
)
@pytest.mark.parametrize("case", [CASE, PAIR], ids=["one body", "two bodies"])
def test_files_that_state_their_units_and_bodies(tmp_path, case, write, keys, warning):
    omegas = [0.6, 1.0]
    path = write(tmp_path, case, omegas, **keys).rename(tmp_path / "results.txt")
    found, exact = (coefficients(each, omegas) for each in (using(path, case), case))
    assert_same(found, exact)
    limit = found["infinite_frequency_added_mass"].values
    assert limit == pytest.approx(exact["added_mass"].values[-1], rel=1e-5, abs=1e-3)
    assert warning in warnings_of(found) and "depth" not in warnings_of(found)


@pytest.mark.parametrize("write", [wamit_out, aqwa])
def test_they_are_refused_for_other_bodies(tmp_path, write):
    with pytest.raises(CaseError, match="is for 2 bodies, and the case has 1"):
        coefficients(using(write(tmp_path, PAIR, [1.0])), [1.0])
    with pytest.raises(CaseError, match="lacks heave of other"):
        coefficients(using(write(tmp_path, CASE, [1.0]), PAIR), [1.0])


def test_an_aqwa_file_that_is_cut_short(tmp_path):
    path = aqwa(tmp_path)
    path.write_text(path.read_text()[:-300])
    with pytest.raises(CaseError, match="30 numbered records of 12 values under FORCERAO"):
        coefficients(using(path))


def test_nemohs_starred_headings(tmp_path):
    path, forces = nemoh(tmp_path), tmp_path / "ExcitationForce.tec"
    head, mark, zone = forces.read_text().partition("Zone")
    case = using(path, CASE.replace(wave=wave(-150)))

    def with_zones(*headings):
        forces.write_text(head + "".join(mark + zone.replace(" 30.000", h) for h in headings))

    with_zones("*******", "*******")
    with pytest.raises(CaseError, match=r"stars for a heading.*Nemoh\.cal"):
        coefficients(case)
    nemoh_cal(tmp_path, "2 -180. -150.")
    assert_same(coefficients(case), truth())
    with_zones("*******", "-90.000")
    with pytest.raises(CaseError, match="lists the same headings"):
        coefficients(case)
    nemoh_cal(tmp_path).unlink()
    with_zones("*******", "-90.000", "-30.000")
    assert_same(coefficients(case), truth())
