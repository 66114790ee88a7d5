"""The built-in coefficients of one cylinder, and the frequencies chosen for them."""

import json

import numpy as np
import pytest
from scipy.interpolate import CubicSpline
from scipy.special import h1vp

import weakscat as ws
from validation.coefficients import CYLINDERS, case_of, stacked, table_errors, wave
from validation.references import RHO, G, read_table
from weakscat.errors import CaseError
from weakscat.linear.coefficients import coefficients, haskind_error, kramers_kronig_error
from weakscat.linear.coefficients.expansions import Expansions
from weakscat.waves import wavenumber

BUOY, FLOAT = case_of("submerged_cylinder"), case_of("floating_cylinder")


def apart(found, exact):
    return np.abs(found - exact).max() / np.abs(exact).max()


@pytest.mark.parametrize("name", CYLINDERS)
def test_against_the_finite_elements(name):
    errors = table_errors(name, coefficients(case_of(name), read_table(name)["omega"]))
    assert len(errors) == 11
    assert np.max([*errors.values()]) < 5e-4


def test_the_layout():
    found = coefficients(BUOY.replace(wave=wave(90)), [1.0, 0.5, 1.0])
    assert found["omega"].values.tolist() == [1.0, 0.5, 1.0]
    assert found["added_mass"].dims == ("omega", "influenced_dof", "radiating_dof")
    assert found["excitation_force"].dims == ("omega", "wave_direction", "influenced_dof")
    assert found["radiating_dof"].values.tolist()[::2] == ["Surge", "Heave", "Pitch"]
    assert found["wave_direction"].item() == np.pi / 2
    assert "eigenfunction" in found.attrs["source"]
    assert json.loads(found.attrs["warnings"]) == []


def test_moving_and_turning_the_wave_carries_the_loads():
    moved = BUOY.bodies[0].replace(position=(7, -3, -6.5), orientation_deg=(0, 0, 25))
    found = coefficients(BUOY.replace(wave=wave(40), bodies=[moved]), [0.8])
    surge, _, heave, _, pitch, _ = stacked(coefficients(BUOY, [0.8]))[0, 0]
    cos, sin = np.cos(np.radians(40)), np.sin(np.radians(40))
    phase = np.exp(1j * wavenumber(0.8, 30, G) * (7 * cos - 3 * sin))
    exact = phase * np.array([surge * cos, surge * sin, heave, -pitch * sin, pitch * cos, 0])
    assert apart(stacked(found)[0, 0], exact) < 1e-9


def test_a_hinge_off_the_axis():
    hinged = BUOY.replace(bodies=[BUOY.bodies[0].replace(center_of_rotation=(4, 2, 1))])
    force, about_centre = (stacked(coefficients(each, [0.8]))[0, 0] for each in (hinged, BUOY))
    assert apart(force[3:], about_centre[3:] + np.cross([-4, -2, -1], about_centre[:3])) < 1e-9
    assert haskind_error(coefficients(hinged.replace(wave=wave(20)), [0.8]), hinged).max() < 1e-4


def test_a_cylinder_that_almost_stands_on_the_seabed_is_a_pile():
    """MacCamy and Fuchs's force. The film below the hull carries next to no flow."""
    pile = ws.Body("pile", ws.Cylinder(4, 39.996), position=(0, 0, 0))
    omega = np.array([0.07, 0.6, 1.5, 4.0])
    k = wavenumber(omega, 20, G)
    found = stacked(coefficients(ws.Case(ws.Water(20), wave(), [pile]), omega))[:, 0, 0]
    assert found == pytest.approx(4 * RHO * G * np.tanh(20 * k) / k**2 / h1vp(1, 4 * k), rel=1e-3)


@pytest.mark.parametrize("case", [BUOY, FLOAT])
def test_deep_water_is_the_limit(case):
    omegas = [0.1, 0.7, 3.0]
    deep, deeper, endless = (
        stacked(coefficients(case.replace(water=ws.Water(depth)), omegas))
        for depth in (6e3, 1e9, np.inf)
    )
    assert deep[:, :, ::2] == pytest.approx(endless[:, :, ::2], rel=1e-3, abs=1)
    assert np.array_equal(deeper, endless)


def test_the_longest_waves_lift_the_waterplane():
    for depth in (10, 100, np.inf):
        found = coefficients(FLOAT.replace(water=ws.Water(depth)), [1e-3])
        assert stacked(found)[0, 0, 2] == pytest.approx(RHO * G * np.pi * 25, rel=1e-4)


@pytest.mark.parametrize("case", [BUOY, FLOAT, case_of("barely_covered")])
def test_the_whole_band(case):
    band = coefficients(case)
    omega, damping = band["omega"].values, np.einsum("nii->in", band["radiation_damping"])[:5]
    assert omega[0] < 0.03
    # A floating wall's damping falls only as omega^-3, and is followed to k a = 40.
    shares = damping[:, -1] / damping.max(axis=1)
    assert shares.max() < 0.01 or omega[-1] ** 2 / G * 5 == pytest.approx(40)
    assert shares[:3].max() < 0.01
    between = np.random.default_rng(1).uniform(0.3, 2.5, 30)
    exact = stacked(coefficients(case, between))[..., [0, 2, 4]]
    error = CubicSpline(omega, stacked(band)[..., [0, 2, 4]])(between) - exact
    assert np.all(np.abs(error).max(axis=0) <= 1e-3 * np.abs(exact).max(axis=0))
    assert haskind_error(band, case).max() < 1e-4
    assert kramers_kronig_error(band).max() < 2e-3


def test_the_identities_see_wrong_damping():
    band = coefficients(BUOY)
    band["radiation_damping"][:, 2, 2] *= 1.1
    haskind, causality = haskind_error(band, BUOY), kramers_kronig_error(band)
    assert haskind.sel(dof="Heave") == pytest.approx(0.1 / 1.1, rel=1e-3)
    assert causality.sel(dof="Heave") > 0.03 > 10 * causality.sel(dof="Surge")
    assert np.isnan([haskind.sel(dof="Yaw"), causality.sel(dof="Yaw")]).all()


def test_many_frequencies_are_interpolated_and_remembered(monkeypatch):
    solve, solved = Expansions.solve, []
    monkeypatch.setattr(Expansions, "solve", lambda *both: solved.append(1) or solve(*both))
    far = BUOY.bodies[0].replace(position=(900, 0, -6.5))
    case, omegas = BUOY.replace(bodies=[far]), np.linspace(0.3, 2.5, 500)
    found = coefficients(case, omegas)
    assert 0 < (count := len(solved)) < 100
    found["added_mass"][:] = 0
    found = coefficients(case.replace(bodies=[far.replace(mass=1e6, free=["heave"])]), omegas)
    assert len(solved) == count
    exact = stacked(coefficients(case, omegas[5::31]))
    assert apart(stacked(found)[5::31, 0], exact[:, 0]) < 5e-4
    assert apart(stacked(found)[5::31, 1:], exact[:, 1:]) < 5e-4


@pytest.mark.parametrize("omegas", [[], [0.0], [np.nan], [np.inf], [[1.0]], "fast"])
def test_bad_frequencies(omegas):
    with pytest.raises(CaseError, match="omegas"):
        coefficients(BUOY, omegas)


@pytest.mark.parametrize(("height", "cause"), [(3, "out of the water"), (-28, "in the seabed")])
def test_bad_places(height, cause):
    with pytest.raises(CaseError, match=f"position.*{cause}"):
        coefficients(
            BUOY.replace(bodies=[BUOY.bodies[0].replace(position=(0, 0, height), free=["heave"])])
        )
