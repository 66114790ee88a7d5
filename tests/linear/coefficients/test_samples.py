"""Real files of Capytaine, WAMIT and Nemoh, against the values that come with them."""

import json
import os
import re
from pathlib import Path

import numpy as np
import pytest

import weakscat as ws
from tests.linear.coefficients.made_up import using, warnings_of
from validation.coefficients import wave
from weakscat.linear.coefficients import coefficients, haskind_error
from weakscat.linear.coefficients.table import Table

SAMPLES = Path(os.environ.get("WEAKSCAT_SAMPLES", ""))
pytestmark = pytest.mark.skipif(not SAMPLES.name, reason="WEAKSCAT_SAMPLES is not set")


def sample(name):
    """A sphere that uses the file, and the file's right values."""
    entries = json.loads((SAMPLES / "expected.json").read_text("utf-8"))["files"]
    entry = next(each for each in entries if each["file"] == f"coefficients/{name}")
    scaling = entry["scaling"]
    water = ws.Water(
        float(str(scaling["depth"]).replace("infinite", "inf")), scaling["rho"], scaling["g"]
    )
    shape = ws.Sphere(1 if "ULEN" in scaling else 5)
    body = ws.Body("b", shape, center_of_mass=scaling["reference_point"], free=["surge", "heave"])
    return using(SAMPLES / entry["file"], ws.Case(water, wave(), [body])), entry["expected"]


@pytest.mark.parametrize(
    "name", ["sphere.1", "sphere_hydrodynamics.nc", "RadiationCoefficients.tec"]
)
def test_added_mass_and_damping(name):
    case, expected = sample(name)
    for row in expected["values"]:
        found = Table.of(coefficients(case, [row["omega"]]))
        for key in filter(re.compile("[AB]").match, row):
            motion, load = (int(digit) - 1 for digit in re.findall(r"\d", key))
            matrix = found.added_mass if key[0] == "A" else found.damping
            assert matrix[0, load, motion] == pytest.approx(row[key], rel=1e-5)


@pytest.mark.parametrize("name", ["sphere_hydrodynamics.nc", "ExcitationForce.tec"])
def test_excitation(name):
    case, expected = sample(name)
    for row in expected if isinstance(expected, list) else expected["values"]:
        found = Table.of(coefficients(case, [row["omega"]])).excitation[0]
        for key in [key[:2] for key in row if key.endswith("_abs")]:
            exact = row[f"{key}_abs"] * np.exp(1j * np.radians(row[f"{key}_phase_deg"]))
            assert found[int(key[1]) - 1] == pytest.approx(exact, rel=1e-5)


def test_wamits_phases_are_conjugated():
    case, expected = sample("sphere.3")
    for row in expected:
        found = Table.of(coefficients(case, [row["omega"]])).excitation[0, row["dof"] - 1]
        exact = row["abs_N_per_m"] * np.exp(-1j * np.radians(row["phase_deg"]))
        assert found == pytest.approx(exact, rel=1e-5)


def test_wamits_quirks():
    case, expected = sample("sphere.1")
    found = coefficients(case)
    assert found.sizes["omega"] == expected["n_finite_frequencies"]
    limit = np.diag(found["infinite_frequency_added_mass"])[::2]
    assert limit == pytest.approx([*expected["infinite_frequency"].values()], rel=1e-6)
    assert "negative damping in surge, sway, heave" in warnings_of(found)
    assert haskind_error(found.sel(omega=slice(0, 4)), case).max() < 0.01


def test_wamits_out_is_the_same_run_as_its_numeric_files():
    case = sample("sphere.1")[0]
    numeric, out = (
        coefficients(c) for c in (case, using(SAMPLES / "coefficients/sphere.out", case))
    )
    for name in "omega", "added_mass", "radiation_damping", "infinite_frequency_added_mass":
        np.testing.assert_allclose(out[name], numeric[name], rtol=1e-6)
    np.testing.assert_allclose(abs(out["excitation_force"]), abs(numeric["excitation_force"]), 2e-6)
    # Its phases are in whole degrees.
    np.testing.assert_allclose(
        out["excitation_force"], numeric["excitation_force"], np.radians(0.5)
    )


def test_aqwas_sphere_agrees_with_capytaines():
    case, omegas = sample("sphere_hydrodynamics.nc")[0], [0.3, 0.5, 1.0, 1.5, 2.0]
    exact = Table.of(coefficients(case, omegas))
    found = Table.of(coefficients(using(SAMPLES / "coefficients/sphere.AH1", case), omegas))
    for dof in 0, 2, 4:
        assert found.radiation[:, dof, dof] == pytest.approx(exact.radiation[:, dof, dof], 0.04)
        assert found.excitation[:, dof] == pytest.approx(exact.excitation[:, dof], 0.04)


def test_capytaines_nan_and_nemohs_tail_are_reported():
    found = coefficients(sample("sphere_hydrodynamics.nc")[0])
    assert "at 0.02, 0.04, 0.06 rad/s" in warnings_of(found)
    assert found.sizes["omega"] == 417
    assert "has not decayed" in warnings_of(coefficients(sample("ExcitationForce.tec")[0]))
