"""Equilibrium and symmetry: what is decided about a mechanism before it moves."""

from importlib.resources import files

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.dynamics.rig import DENSITY, DISPLACED, GRAVITY, Rig, box
from weakscat.case import DOFS, PTO, Cylinder, Prescribed, Tether, UserForce, load_case
from weakscat.errors import CaseError

LIGHT = DISPLACED / 2
LIFT = (DISPLACED - LIGHT) * GRAVITY


def example(name):
    return load_case(files("weakscat.examples") / f"{name}.toml")


def line(x, y=0.0, **keys):
    return Tether((0, 0, 0), (x, y, -50), **keys)


@pytest.mark.parametrize("name", ["ceto", "ceto-tethered", "ceto-irregular", "two-buoys"])
def test_the_examples_rest_in_equilibrium_and_are_symmetric(name):
    rig = Rig(*example(name).bodies)
    assert_allclose(rig.sample()["acceleration"], 0, atol=1e-6)
    assert rig.mechanism.symmetric
    assert rig.mechanism.warnings == []


@pytest.mark.parametrize("free", [["heave"], ["surge"], ["surge", "heave", "pitch"], DOFS])
def test_three_tethers_share_the_net_buoyancy(free):
    buoy = example("ceto-tethered").bodies[0].replace(free=free, drag=None)
    lift = (DENSITY * np.pi * 12.5**2 * 5 - 1.99e6) * GRAVITY
    expected = lift / (3 * np.cos(np.radians(28.3)))  # Tran 2021, equation 6.2.6
    assert_allclose(Rig(buoy).sample()["tether_tension"], expected, rtol=1e-4)


def test_unequal_lines_close_the_triangle_of_forces():
    body = box(mass=LIGHT, free=["surge", "heave"], tether=[line(-40), line(22.5)])
    assert_allclose(Rig(body).sample()["tether_tension"], [0.6 * LIFT, 0.8 * LIFT])


def test_equilibrium_allows_for_the_preloads_that_are_given():
    pto = [PTO("heave", preload=-1e3), PTO("heave", preload="equilibrium")]
    body = box(mass=LIGHT, free=["heave"], pto=pto, tether=[line(0, pretension=5e3)])
    assert Rig(body).sample()["pto_force"][0, 2] == pytest.approx(5e3 - LIFT)


def test_a_preload_holds_a_level_arm_against_its_moment():
    hinge = {"center_of_rotation": (-5, 0, 0), "free": ["pitch"]}
    body = box(mass=LIGHT, pto=[PTO("pitch", preload="equilibrium")], **hinge)
    assert Rig(body).sample()["pto_force"][0, 4] == pytest.approx(5 * LIFT)


def test_a_line_that_is_not_needed_does_not_push():
    body = box(mass=LIGHT, free=["surge", "heave"], tether=[line(-1), line(10), line(200)])
    sample = Rig(body).sample()
    assert sample["tether_tension"].min() == 0
    assert_allclose(sample["acceleration"], 0, atol=1e-9)


@pytest.mark.parametrize(
    ("mass", "lines", "dof"), [(2 * DISPLACED, [line(0)], "heave"), (LIGHT, [line(20)], "surge")]
)
def test_an_impossible_equilibrium_is_refused(mass, lines, dof):
    with pytest.raises(CaseError, match=rf"body\[0\].tether: no pretension .* N in {dof}"):
        Rig(box(mass=mass, free=["surge", "heave"], tether=lines))


def test_a_line_of_no_length_is_refused():
    with pytest.raises(CaseError, match=r"tether\[0\].anchor: is at the attachment"):
        Rig(box(free=["heave"], tether=[Tether((0, 0, -1), (0, 0, -21))]))


def test_a_forgotten_preload_is_warned_of():
    (warning,) = Rig(box(mass=LIGHT, free=["heave"], pto=[PTO("heave", 1e4)])).mechanism.warnings
    assert f"{LIFT:.3g} N in heave" in warning


@pytest.mark.parametrize(
    ("keys", "symmetric"),
    [
        ({"orientation_deg": (90, 30, 0), "center_of_mass": (0.1, 0.2, 0)}, True),
        ({"shape": Cylinder(1, 2), "orientation_deg": (0, 0, 33)}, True),
        ({"shape": Cylinder(1, 2), "orientation_deg": (90, 0, 0)}, True),
        ({"shape": Cylinder(1, 2), "orientation_deg": (40, 0, 0), "inertia": (1, 1, 1)}, False),
        ({"orientation_deg": (0, 0, 30), "inertia": (1, 1, 1)}, False),
        ({"position": (0, 1, -20)}, False),
        ({"center_of_mass": (0, 0.1, 0), "center_of_rotation": (0, 0, 0)}, False),
        ({"inertia": [[2, 0.1, 0], [0.1, 2, 0], [0, 0, 2]]}, False),
        ({"free": ["heave", "roll"]}, False),
        ({"prescribed": [Prescribed("sway", 1, 1)]}, False),
        ({"tether": [line(3, 4), line(3, -4)], "mass": LIGHT}, True),
        ({"tether": [line(3, 4), line(3, -4, damping=1)]}, False),
        ({"tether": [line(3, 4), line(3, 4), line(3, -4)]}, False),
        ({"force": [print]}, False),
        ({"force": [UserForce(print, symmetric=True)]}, True),
    ],
)
def test_symmetry(keys, symmetric):
    assert Rig(box(free=["heave"]).replace(**keys)).mechanism.symmetric is symmetric
