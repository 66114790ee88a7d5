"""The water that a hull encloses, the shapes of its modes, and what is refused of both."""

import numpy as np
import pytest
from pytest import approx

import weakscat as ws
from weakscat.hulls import generalised_load
from weakscat.planning.scenario import Scenario

TUBE = ws.Revolved([[4, -5], [5, -5], [5, 5], [4, 5], [4, -5]])
#: A roof over a round pool, and over a ring of water about that.
TWIN = ws.Revolved(
    [[0, 3], [2, 3], [2, -4], [3, -4], [3, 2], [5, 2], [5, -3], [6, -3], [6, 4], [0, 4]]
)
AIR = ws.Chamber((0, 0), 100)


def scenario_of(*bodies, depth=30):
    return Scenario(ws.Case(ws.Water(depth), None, bodies, ws.Run(duration=1)))


def lid(points):
    bulge = (points[:, 2] == 1) * (1 - (points[:, 0] ** 2 + points[:, 1] ** 2) / 25)
    return np.outer(bulge, [0, 0, 1])


def disc(*modes, **keys):
    return ws.Body("disc", ws.Cylinder(5, 2), (0, 0, -4), mode=modes, **keys)


def test_two_chambers_have_their_own_water_lips_and_walls():
    chambers = [ws.Chamber((0, 4), 100), AIR]
    (hull,) = scenario_of(ws.Body("twin", TWIN, (10, 0, 0), chamber=chambers)).hulls
    ring, pool = hull.enclosures
    assert (ring.area, pool.area) == approx((16 * np.pi, 4 * np.pi), rel=1e-3)
    assert ring.centre == approx([10, 0], abs=1e-9)
    assert (ring.lip[:, 2].max(), pool.lip[:, 2].max()) == approx((-3, -4), abs=1e-3)
    assert (ring.ceiling[:, 2].min(), pool.ceiling[:, 2].min()) == approx((2, 3), abs=1e-3)
    walls = np.array([[r, 0, -1] for r in (2, 3, 5, 6)], float)
    assert hull.chamber_at(walls).tolist() == [1, 0, 0, -1]
    assert ring.contains(np.array([[14.0, 0], [10, 0], [17, 0]])).tolist() == [True, False, False]


CUP = ws.Revolved([[0, -5], [5, -5], [5, 3], [4, 3], [4, -4], [0, -4]])
HEAVE = ws.Mode("heave", function=lambda x: 0 * x + [0, 0, 1])
FLOAT = ws.Body("float", ws.Sphere(1))


@pytest.mark.parametrize(
    ("shape", "points", "others", "depth", "message"),
    [
        (TUBE, [(7, 0)], [], 30, "lies in no enclosed water, but outside the hull's waterline"),
        (TUBE, [(4.5, 0)], [], 30, "lies in no enclosed water, but within the hull itself"),
        (ws.Sphere(3), [(0, 0)], [], 30, "This hull surrounds no water"),
        (TUBE, [(0, 0), (1, 1)], [], 30, "the same water as an earlier chamber"),
        (CUP, [(0, 0)], [], 30, "no opening to the sea"),
        (TUBE, [(0, 0)], [], 5, "no opening to the sea"),
        (TUBE, [(0, 0)], [FLOAT], 30, "water that float also pierces"),
    ],
)
def test_a_point_in_no_fit_water_is_refused(shape, points, others, depth, message):
    body = ws.Body("hull", shape, chamber=[ws.Chamber(point, 100) for point in points])
    with pytest.raises(ws.CaseError, match=rf"body\[0\].chamber\[\d\].point: .*{message}"):
        scenario_of(body, *others, depth=depth)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: ws.Chamber((0, 0), -1), "air_volume: must be greater than 0"),
        (lambda: ws.Chamber((0, 0), 1, linear=np.nan), "linear"),
        (lambda: ws.Chamber((0, 0), 1, 2, function=max), "linear: is not used"),
        (lambda: ws.Mode("lid"), "file: is missing"),
        (lambda: ws.Mode("lid", "recipe:membrain"), "not a bundled recipe"),
        (lambda: disc(ws.Mode("lid", function=lid), chamber=[AIR]), "hull that has a chamber"),
        (lambda: disc(ws.Mode("lid", function=lid), mode_mass=[[1, 2]]), "a row for each mode"),
        (lambda: disc(ws.Mode("lid", None, lid, 5), mode_mass=[[5]]), "given again by mode_mass"),
        (lambda: disc(ws.Mode("lid", function=lid), mode_damping=[[-5]]), "is negative"),
        (lambda: disc(ws.Mode("lid", function=lid), ws.Mode("lid", function=lid)), "used twice"),
        (lambda: disc(ws.Mode("lid", function=lambda x: x[:, 2])), "returned the shape"),
        (lambda: disc(ws.Mode("lid", function=lambda x: 0 * x)), "is zero all over"),
        (lambda: disc(ws.Mode("lid", function=lambda x: np.nan * x)), "is not finite at"),
        (
            lambda: disc(ws.Mode("lid", function=lid), mode_mass=[[0, 0, 1e6, 0, 0, 0, 1]]),
            "negative kinetic energy",
        ),
        (
            lambda: disc(HEAVE, free=["heave"], mass=5e5, mode_mass=[[0, 0, 5e5, 0, 0, 0, 5e5]]),
            "the same as other free motions",
        ),
    ],
)
def test_a_faulty_chamber_or_mode_is_refused(make, message):
    with pytest.raises(ws.CaseError, match=message):
        scenario_of(make())


@pytest.mark.parametrize("mode", [ws.Mode("lid", function=lid), ws.Mode("lid", "recipe:membrane")])
def test_still_water_pushes_a_membrane_further_the_way_that_it_has_gone(mode):
    """Its stiffness is -rho g times the integral of the mode's square."""
    stiffness = scenario_of(disc(mode)).mechanism.modes.hydrostatic
    assert stiffness[6, 6] == approx(-1025 * 9.81 * 25 * np.pi / 3, rel=0.01)
    assert stiffness[2, 6] == approx(-1025 * 9.81 * 25 * np.pi / 2, rel=0.01)


def test_a_mode_turns_with_its_shape_and_may_rule_out_symmetry():
    along_x = ws.Mode("slide", function=lambda x: 0 * x + [1, 0, 0])
    straight, turned = (scenario_of(disc(along_x, orientation_deg=(0, 0, a))) for a in (0, 90))
    assert turned.hulls[0].modes.at(np.array([[5.0, 0, 0]]))[0, 0] == approx([0, 1, 0])
    assert (straight.mechanism.symmetric, turned.mechanism.symmetric) == (True, False)


def test_the_work_of_a_pressure_in_rigid_motions_is_its_force_and_moment():
    points, triangles = scenario_of(FLOAT).hulls[0].mesh(0.4)
    moves = np.hstack(
        [np.tile(np.eye(3), (len(points), 1, 1)), np.cross(np.eye(3), points[:, None])]
    )
    depth, pressure = 0.2 - points @ [0.3, 0.1, 1], np.exp(points @ [1, 2, 3])
    load = generalised_load(points, moves, triangles, depth, pressure)
    assert load[6:] == approx(load[:6], rel=1e-10)


def test_a_lid_that_is_too_soft_for_the_water_is_warned_of():
    soft, stiff = (scenario_of(disc(ws.Mode("lid", None, lid, 1e4, k))) for k in (2e5, 3e5))
    assert "Mode lid is unstable at rest" in soft.mechanism.warnings[0]
    assert stiff.mechanism.warnings == []
