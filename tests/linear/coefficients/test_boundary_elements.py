"""Hulls that need Capytaine."""

import json
import sys

import numpy as np
import pytest

import weakscat as ws
from tests.hulls.made_up import box, gdf
from validation.coefficients import array_errors, case_of, stacked, table_errors, wave
from weakscat.errors import CaseError
from weakscat.hulls import Hull
from weakscat.linear.coefficients import coefficients, panels
from weakscat.linear.coefficients.panels import LID, Panels

pytest.importorskip("capytaine")
COARSE = ws.Run(resolution="coarse")


def revolved(case):
    """The same cylinders, as shapes that the expansions do not take."""
    shapes = (
        np.array([[2, -1], [2, 1]]) * [b.shape.radius, b.shape.height] / 2 for b in case.bodies
    )
    pairs = zip(case.bodies, shapes, strict=True)
    return case.replace(bodies=[b.replace(shape=ws.Revolved(p.tolist())) for b, p in pairs])


def test_a_hemisphere_against_the_finite_elements():
    """The last frequency is beside the first irregular one, k a = 2.56."""
    found = coefficients(case_of("floating_hemisphere"), [1.0, 2.2])
    assert found.attrs["source"].startswith("Capytaine")
    assert np.max([*table_errors("floating_hemisphere", found).values()]) < 0.02


def test_very_long_waves_in_shallow_water():
    """At k h = 0.01 and 0.1, where the added mass in heave grows as the logarithm."""
    case = case_of("floating_cylinder").replace(water=ws.Water(15), run=COARSE)
    found, exact = (stacked(coefficients(each, [0.008, 0.08])) for each in (revolved(case), case))
    assert found[:, [0, 3], 2] == pytest.approx(exact[:, [0, 3], 2], rel=0.02)


def test_the_lid_removes_an_irregular_frequency():
    """Heave's first is where the water inside would slosh, with J_0(k a) = 0."""
    disc = ws.Case(ws.Water(np.inf), wave(), [ws.Body("disc", ws.Cylinder(5, 4))])
    omega = [np.sqrt(9.81 * 2.405 / 5 / np.tanh(2.405 / 5 * 2))]
    found, exact = (stacked(coefficients(each, omega))[0, :, 2] for each in (revolved(disc), disc))
    assert found[[0, 3]] == pytest.approx(exact[[0, 3]], rel=0.015)


def test_a_thin_plate_beside_a_floating_hull():
    """The plate's corners, the hull's panels and its lid each have equations of their own kind."""
    plate = ws.Body("plate", ws.Cylinder(5, 0.05), (14, 0, -4))
    case = ws.Case(ws.Water(np.inf), wave(), [ws.Body("float", ws.Cylinder(5, 4)), plate], COARSE)
    found, exact = (stacked(coefficients(each, [1.0]))[0] for each in (revolved(case), case))
    heave = np.s_[:, [2, 8]]
    assert np.all(np.abs(found - exact)[heave] < 0.01 * np.abs(exact[heave]).max(axis=0))


def test_two_unlike_bodies_in_an_oblique_wave_against_the_expansions():
    bodies = [
        ws.Body("float", ws.Cylinder(4, 6), position=(3, 2, -1), center_of_mass=(1, 0.5, 0)),
        ws.Body("sunk", ws.Cylinder(3, 4), position=(12, 2, -6)),
    ]
    case = ws.Case(ws.Water(np.inf), wave(35), bodies)
    found, exact = (stacked(coefficients(each, [1.1])) for each in (revolved(case), case))
    # The sunk body's pitch damping is under 0.1 % of omega A, so A + iB/omega is judged as one.
    assert array_errors(found, exact)["excitation"] < 0.03
    roots = np.sqrt(np.abs(np.diag(exact[0, 1:]))[:11])
    assert np.all(np.abs(found - exact)[0, 1:12, :11] < 0.02 * np.outer(roots, roots))


def test_mirror_planes_change_nothing(monkeypatch):
    bodies = [ws.Body(name, ws.Sphere(2), position=(x, 4, -5)) for name, x in (("a", 1), ("b", 8))]
    case = ws.Case(ws.Water(np.inf), wave(25), bodies, COARSE)
    assert Panels.on([Hull(body) for body in bodies], 200).shares == 4
    mirrored = stacked(coefficients(case, [1.2]))
    monkeypatch.setattr(panels, "_mirrors", lambda *_: [])
    whole = stacked(coefficients(case, [1.2 + 1e-12]))
    # Capytaine's choice between near and far formulas depends on the order of a panel's corners.
    assert np.abs(mirrored - whole).max() < 1e-4 * np.abs(whole).max()


def test_a_lid_leaves_a_moonpool_open():
    ring = ws.Revolved([(3, -2), (6, -2), (6, 2), (3, 2), (3, -2)])
    found = Panels.on([Hull(ws.Body("ring", ring))], 1000)
    lid = found.owners == LID
    radii = np.linalg.norm(found.corners[lid], axis=2)
    assert 3 < radii.min() < radii.max() < 6.1
    assert -found.mesh.area_vectors[lid, 2].sum() > 0.4 * np.pi * (36 - 9)


def test_waves_too_short_for_the_panels_are_reported():
    case = case_of("floating_hemisphere").replace(run=COARSE)
    assert "too short" in json.loads(coefficients(case, [6.0]).attrs["warnings"])[0]


def test_without_capytaine(monkeypatch):
    monkeypatch.setitem(sys.modules, "capytaine", None)
    with pytest.raises(CaseError, match="pip install capytaine"):
        coefficients(case_of("submerged_sphere"), [0.77])
    assert coefficients(case_of("thin_disc"), [0.77])["added_mass"].max() > 0


def test_a_hull_file_that_changes_is_solved_again(tmp_path):
    """A long wave lifts a floating hull by its waterplane."""
    for length in (4, 6):
        (tmp_path / "hull.gdf").write_text(gdf(box((-length / 2, -1, -1), (length / 2, 1, 0.5))))
        body = ws.Body("barge", ws.HullFile(tmp_path / "hull.gdf"))
        found = coefficients(ws.Case(ws.Water(np.inf), wave(), [body], COARSE), [0.05])
        lift = found["excitation_force"].sel(influenced_dof="Heave").item()
        assert lift == pytest.approx(1025 * 9.81 * 2 * length, rel=0.01)
