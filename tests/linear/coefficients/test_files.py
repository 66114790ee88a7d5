"""Files of coefficients, made up to have each quirk and fault."""

import numpy as np
import pytest

import weakscat as ws
from tests.linear.coefficients.made_up import (
    CASE,
    FLOAT,
    OMEGAS,
    aqwa,
    assert_same,
    nemoh,
    netcdf,
    truth,
    using,
    wamit,
    wamit_out,
    warnings_of,
)
from validation.coefficients import stacked, wave
from weakscat.errors import CaseError
from weakscat.linear.coefficients import coefficients
from weakscat.linear.coefficients.files import stored
from weakscat.waves import wavenumber

WRITERS = [wamit, wamit_out, aqwa, nemoh, netcdf]


def with_body(**keys):
    return CASE.replace(bodies=[FLOAT.replace(**keys)])


@pytest.mark.parametrize("write", WRITERS)
def test_each_kind_gives_back_what_was_written(tmp_path, write):
    found = coefficients(using(write(tmp_path)))
    assert_same(found, truth())
    assert warnings_of(found) == "" or (write is aqwa and warnings_of(found).count(".") == 1)
    between = (coefficients(each, [1.3, 0.7]) for each in (using(write(tmp_path)), CASE))
    np.testing.assert_allclose(*map(stacked, between), rtol=2e-3, atol=1)


def test_wamits_length_scale_and_limits(tmp_path):
    path = wamit(tmp_path, length=2.5, header="")
    found = coefficients(using(path.with_suffix(".3"), length_scale=2.5))
    assert_same(found, truth())
    for name, row in ("zero", 0), ("infinite", -1):
        exact = truth()["added_mass"].values[row]
        assert found[f"{name}_frequency_added_mass"].values == pytest.approx(exact, rel=1e-5)
    assert "length_scale" in warnings_of(coefficients(using(path)))


@pytest.mark.parametrize("write", [wamit, wamit_out, aqwa, nemoh])
@pytest.mark.parametrize(
    "resave",
    [
        lambda text: text.replace("\n", "\r\n\r\n").encode("utf-16"),
        lambda text: text.replace("E+", "D+").replace("E-", "d-").encode("utf-8-sig"),
        lambda text: text.replace("E+0", "+00").replace("E-0", "-00").encode(),
    ],
)
def test_other_spellings(tmp_path, write, resave):
    path = write(tmp_path)
    for each in tmp_path.iterdir():
        each.write_bytes(resave(each.read_text()))
    assert_same(coefficients(using(path)), truth())


@pytest.mark.parametrize(
    ("first", "abscissa"), [("f (Hz)", OMEGAS / 2 / np.pi), ("T (s)", 2 * np.pi / OMEGAS)]
)
def test_nemohs_other_abscissae(tmp_path, first, abscissa):
    path = nemoh(tmp_path, first=first, abscissa=abscissa).with_name("ExcitationForce.tec")
    assert_same(coefficients(using(path)), truth())


def test_nemoh_cal_names_the_dofs_and_the_crest(tmp_path):
    (tmp_path / "results").mkdir()
    case = using(nemoh(tmp_path / "results", dofs=[2, 4]))
    with pytest.raises(CaseError, match=r"Nemoh\.cal"):
        coefficients(case)
    dofs = "2 ! dofs\n1 0. 0. 1. 0. 0. 0. ! Heave\n2 0. 1. 0. 0.3 0.2 -0.5 ! Pitch\n"
    head = "--- Environment\n1025. ! RHO\n9.81 ! G\n12. ! DEPTH\n5. 0. ! XEFF YEFF\n--- Bodies\n1\n"
    (tmp_path / "Nemoh.cal").write_text(f"{head}hull.dat\n500 400\n{dofs}{dofs}0\n")
    found, exact = stacked(coefficients(case)), stacked(truth())
    exact[:, 0] *= np.exp(5j * wavenumber(OMEGAS, 12, 9.81) * np.cos(np.pi / 6))[:, None]
    assert found[:, [0, 3, 5], 2::2] == pytest.approx(exact[:, [0, 3, 5], 2::2], rel=1e-5, abs=0.01)
    assert np.isnan(found[..., 0]).all()


def test_capytaines_other_forms(tmp_path):
    exact = truth()
    exact["added_mass"][:, 0, 4] *= 1.01  # which shows if rows and columns are exchanged
    force = exact["excitation_force"]
    other = exact.assign(diffraction_force=force / 4, Froude_Krylov_force=0.75 * force)
    other = other.drop_vars("excitation_force").assign_coords(period=2 * np.pi / exact["omega"])
    other = other.swap_dims(omega="period").sortby(["period", "radiating_dof"]).expand_dims("rho")
    assert_same(coefficients(using(netcdf(tmp_path, other, "NETCDF4"))), exact)


def test_capytaines_bodies_are_matched_by_name(tmp_path):
    pair = CASE.replace(bodies=[FLOAT, FLOAT.replace(name="other", position=(20, 5, 0))])
    turned = pair.replace(bodies=pair.bodies[::-1])
    path = netcdf(tmp_path, coefficients(pair, [1.0]))
    assert_same(coefficients(using(path, turned), [1.0]), coefficients(turned, [1.0]))
    with pytest.raises(CaseError, match="is for 2 bodies"):
        coefficients(using(path), [1.0])


def test_a_missing_dof_is_nan_unless_it_moves(tmp_path):
    path = wamit(tmp_path, dofs=[0, 2])
    mass = coefficients(using(path), [1.0])["added_mass"].values[0]
    assert np.flatnonzero(np.isfinite(mass)).tolist() == [0, 2, 12, 14]
    with pytest.raises(CaseError, match=r"linear\.coefficients: a\.1 lacks pitch"):
        coefficients(using(path, with_body(free=["heave", "pitch"])))


def test_another_centre_of_rotation(tmp_path):
    hinged, centre = with_body(center_of_rotation=(0, 0, 1), free=["pitch"]), [0.3, 0.2, -0.5]
    path = netcdf(tmp_path, truth().assign_coords(rotation_center=("space_coordinate", centre)))
    found = coefficients(using(path, hinged))
    assert_same(found, truth(hinged))
    assert "were carried" in warnings_of(found)
    with pytest.raises(CaseError, match="far from its center_of_rotation"):
        coefficients(using(path, with_body(position=(50, 0, 0))))
    assert "moments_about" in warnings_of(coefficients(using(nemoh(tmp_path), hinged)))
    assert_same(coefficients(using(nemoh(tmp_path), hinged, moments_about=[centre])), truth(hinged))


def test_other_water(tmp_path):
    fresh = CASE.replace(water=ws.Water(12, 1000))
    found = coefficients(using(netcdf(tmp_path), fresh))
    assert_same(found, truth(fresh))
    assert "density of 1025" in warnings_of(found)
    deep = CASE.replace(water=ws.Water(np.inf))
    assert "depth of 12 m" in warnings_of(coefficients(using(netcdf(tmp_path), deep)))


@pytest.mark.parametrize("write", WRITERS)
def test_headings(tmp_path, write):
    assert_same(coefficients(using(write(tmp_path), CASE.replace(wave=wave(-330)))), truth())
    with pytest.raises(CaseError, match="no heading of 45 degrees; the nearest are 30"):
        coefficients(using(write(tmp_path), CASE.replace(wave=wave(45))))


def test_only_calm_water_needs_no_excitation(tmp_path):
    case = using(wamit(tmp_path))
    (tmp_path / "a.3").unlink()
    found = coefficients(case.replace(wave=None, run=ws.Run(duration=9)))
    assert_same(found, truth().assign(excitation_force=lambda d: 0 * d["excitation_force"]))
    with pytest.raises(CaseError, match="has no excitation"):
        coefficients(case)


@pytest.mark.parametrize(
    ("row", "factor", "report"),
    [
        (1, np.nan, "NaN or a missing value at 0.4 rad/s"),
        (15, -1, "negative damping in heave at 3.2 rad/s"),
        (7, 1.5, "heave has a spike at 1.6 rad/s"),
    ],
)
def test_faults_are_reported(tmp_path, row, factor, report):
    faulty = truth()
    faulty["radiation_damping"][row, 2, 2] *= factor
    found = coefficients(using(netcdf(tmp_path, faulty)))
    assert report in warnings_of(found)
    assert np.isfinite(stacked(found)).all()


def test_a_short_band(tmp_path):
    case = using(netcdf(tmp_path, truth().sel(omega=slice(0, 2.7))))
    assert "has not decayed" in warnings_of(coefficients(case))
    with pytest.raises(CaseError, match=r"covers 0\.2 to 2\.6 rad/s, but 3\.5"):
        coefficients(case, [1.0, 3.5])

    def in_a_sea(period):
        sea = ws.SpectrumWave(spectrum="jonswap", hs=0.1, tp=period, seed=1, heading_deg=30)
        return ws.LinearModel(case.replace(wave=sea))

    model = in_a_sea(6.5)
    model.spectral_response()
    assert any("faint tails" in sentence for sentence in model.warnings)
    with pytest.raises(CaseError, match="is needed"):
        in_a_sea(2.5).spectral_response()


def test_files_that_cannot_be_used(tmp_path, monkeypatch):
    (tmp_path / "a.txt").write_text("1 2 3")
    for name, cause in ("a.txt", "is not Capytaine's"), ("b.1", "is not a file"):
        with pytest.raises(CaseError, match=cause):
            coefficients(using(tmp_path / name))
    monkeypatch.setattr(stored, "MOST_VALUES", 500)
    for write in WRITERS:
        with pytest.raises(CaseError, match="over 500 values"):
            coefficients(using(write(tmp_path)))


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("Analysis.LIS", r"AQWA's listing.*\.AH1"),
        ("Analysis.dat", r"AQWA deck.*\.AH1"),
        ("Analysis.HYD", r"AQWA's.*\.AH1"),
        ("a.4", r"WAMIT's.*\.out"),
        ("a.hst", r"WAMIT's hydrostatics.*\.out"),
        ("OAMASS3.txt", "HAMS's.*Wamit_format"),
        ("CA.dat", "Nemoh's.*RadiationCoefficients"),
        ("a.owr", r"OrcaWave.*\.1 and \.3"),
        ("AddedMass_33.rao", r"HydroStar.*\.1 and \.3"),
        ("G1.SIF", r"Wadam.*\.1 and \.3"),
        ("rm3.h5", r"BEMIO.*\.out"),
        ("lines.out", "no ADDED-MASS section.*WAMIT"),
    ],
)
def test_a_format_that_is_not_read_is_named(tmp_path, name, words):
    (tmp_path / name).write_text("JOB AQWA  LINE\n")
    if name.endswith(".h5"):
        truth()[["added_mass"]].to_netcdf(tmp_path / name, "w", group="body1/hydro_coeffs")
    with pytest.raises(CaseError, match=words):
        coefficients(using(tmp_path / name))


def test_keys_that_describe_no_file():
    for keys in (
        {"length_scale": 2},
        {"first_column": "period"},
        {"axes": "world"},
        {"moments_about": [(0, 0, 0)]},
    ):
        with pytest.raises(CaseError, match="is not used"):
            using(None, **keys)
    with pytest.raises(CaseError, match="for each body"):
        using("a.1", moments_about=[(0, 0, 0)] * 2)
