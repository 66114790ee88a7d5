"""Joints, against MuJoCo, exact motions, and the same device described without them."""

import numpy as np
import pytest
import xarray as xr
from pytest import approx

import weakscat as ws
from tests.solver.rig import GRAVITY, WAVE, case_of, mismatch
from validation.cases import linkages
from weakscat.runs.models import MODELS

X, Y, Z = np.eye(3)
DISC = ws.Body("disc", ws.Cylinder(3, 2), (0, 0, -5))


def link(name="bob", position=(0, 0, 8), **keys):
    usual = {"mass": 10, "inertia": (1, 1, 1), "free": "all"}
    return ws.Body(name, position=position, **usual | keys)


def hinge(**keys):
    return ws.Joint(
        **{"name": "pin", "kind": "hinge", "bodies": ["bob"], "point": 10 * Z, "axis": Y} | keys
    )


def dry(bodies, joints, **run):
    return ws.Case(ws.Water(50), None, bodies, ws.Run(**run or {"duration": 2}), joints=joints)


def first(result, name):
    return result.harmonics(name).sel(harmonic=1).values


@pytest.mark.parametrize("links", [linkages.PENDULUM, linkages.LOOP], ids=["pendulum", "loop"])
def test_a_linkage_swings_and_pulls_as_in_mujoco(links):
    assert linkages.mismatch(*linkages.against_mujoco(links, 4)[1:]).max() < 1e-3


def test_the_joints_of_a_loop_stay_together():
    assert linkages.parting(60, 30) < 1e-10


def test_the_dofs_that_initial_leaves_out_follow_from_the_joint():
    bob = link(initial={"pitch_deg": 120}, initial_velocity={"pitch_deg": 30})
    start = ws.Simulation(dry([bob], [hinge()])).result().dataset.isel(time=0, body=0)
    angle, rate = np.radians([120, 30])
    assert start["displacement"][:3].values == approx(
        [-2 * np.sin(angle), 0, 2 - 2 * np.cos(angle)]
    )
    assert start["velocity"][:3].values == approx(
        2 * rate * np.array([-np.cos(angle), 0, np.sin(angle)])
    )
    assert start["joint_displacement"].item() == approx(angle)


def test_a_hinge_counts_whole_turns():
    wheel = link(position=10 * Z, initial_velocity={"pitch_deg": 400})
    data = ws.simulate(dry([wheel], [hinge()])).dataset
    assert data["joint_displacement"][:, 0].values == approx(
        np.radians(400) * data["time"].values, 1e-5
    )


def test_a_skew_hinge_with_a_spring_stops_before_its_angle_wraps():
    wheel = link(position=10 * Z, initial_velocity={"pitch_deg": 200})
    result = ws.Simulation(dry([wheel], [hinge(axis=X + Y, stiffness=0.1)])).run()
    assert "nears half a turn" in result.warnings[0]


def test_a_crank_starts_from_dead_centre():
    places = {"crank": 0.5, "rod": 2, "piston": 3}
    pins = [(["crank"], 0), (["rod", "crank"], 1), (["piston", "rod"], 3)]
    joints = [hinge(name=f"pin {x}", bodies=ends, point=x * X + 10 * Z) for ends, x in pins]
    joints.append(ws.Joint("bore", "slider", ["piston"], axis=X))
    data = ws.simulate(
        dry([link(name, x * X + 10 * Z) for name, x in places.items()], joints)
    ).dataset
    angle, stroke = data["joint_displacement"].values[:, [0, 3]].T
    assert stroke == approx(np.cos(angle) + np.sqrt(4 - np.sin(angle) ** 2) - 3, abs=1e-8)
    assert stroke.min() < -1


def test_a_joint_that_is_stated_twice_shares_the_load():
    data = ws.simulate(dry([link()], [hinge(), hinge(name="twin")])).dataset
    assert data["joint_force"].sel(dof="heave").values == approx(5 * GRAVITY)


def test_a_slider_has_friction_a_force_limit_and_an_end_stop():
    keys = {"friction": 9, "friction_speed": 0.05, "damping": 1e3, "max_force": 20}
    keys |= {"end_stops": (-4, 1), "end_stop_stiffness": 500}
    slope = ws.Joint("rail", "slider", ["bob"], axis=(4, 0, 3), **keys)
    data = ws.simulate(dry([link()], [slope], duration=25)).dataset.isel(joint=0, body=0)
    pull, sliding = 6 * GRAVITY, data.sel(time=slice(0.5, 1.2))
    assert sliding["acceleration"].sel(dof="heave").values == approx(-0.6 * (pull - 29) / 10)
    assert sliding["power"].values == approx(-20 * sliding["joint_velocity"].values)
    assert sliding["joint_force"].values[:, :3] @ [-0.6, 0, 0.8] == approx(8 * GRAVITY)
    assert data["joint_displacement"][-1] == approx(-4 - pull / 500, abs=29 / 500)


@pytest.mark.parametrize("model", MODELS)
def test_a_pendulum_on_a_shaken_cart_swings_and_pulls_as_theory_says(model):
    cart = link("cart", 10 * Z, free=[], prescribed=[ws.Prescribed("surge", 0.002, omega=3.0)])
    result = ws.simulate(
        dry([link(), cart], [hinge(bodies=["bob", "cart"], damping=60)], periods=14), model
    )
    angle = -10 * 2 * 9 * 0.002 / (20 * GRAVITY - 9 * 41 - 3j * 60)
    assert first(result, "joint_displacement")[0] == approx(angle, 2e-3)
    force = first(result, "joint_force")[0]
    assert force[[0, 4]] == approx([-90 * (0.002 - 2 * angle), 3j * 60 * angle], 2e-3)
    assert result.mean_power == approx(60 * 9 * abs(angle) ** 2 / 2, 5e-3)


def test_friction_takes_the_same_power_in_the_frequency_domain():
    cart = link("cart", 10 * Z, free=[], prescribed=[ws.Prescribed("surge", 0.02, omega=3.0)])
    case = dry(
        [link(), cart], [hinge(bodies=["bob", "cart"], damping=20, friction=0.7)], periods=24
    )
    steady, marched = (
        first(ws.simulate(case, m), "joint_displacement") for m in ("linear-fd", "linear-td")
    )
    smooth = first(
        ws.simulate(case.replace(joints=[case.joints[0].replace(friction=0)]), "linear-fd"),
        "joint_displacement",
    )
    assert mismatch(steady, marched) < 0.03 < 0.2 < mismatch(smooth, marched)


def test_check_shows_the_freedom_the_balance_and_the_period():
    found = ws.check(dry([link()], [hinge()]))["mechanism"]
    assert (found["degrees_of_freedom"], found["independent_dofs"]) == (1, ["bob pitch"])
    assert found["natural_periods"] == approx([2 * np.pi * np.sqrt(41 / (20 * GRAVITY))])
    level = dry([link(position=(2, 0, 10))], [hinge()])
    assert ws.check(level)["mechanism"]["unbalanced_loads"] == approx({"bob pitch": 20 * GRAVITY})
    assert "not in equilibrium" in ws.check(level)["warnings"][0]
    held = ws.check(level.replace(joints=[hinge(preload="equilibrium")]))
    assert held["mechanism"]["joint_force"]["pin"] == approx(
        np.array([0, 0, 10, 0, -20, 0]) * GRAVITY
    )
    assert held["warnings"] == []


@pytest.mark.parametrize(
    ("body", "joint", "words"),
    [
        ({}, {"bodies": ["bop"]}, r'"bop" is not a body.*"bob"'),
        ({}, {"bodies": ["bob", "ground"]}, "give only the name"),
        ({}, {"bodies": ["bob", "bob"]}, "to itself"),
        ({}, {"axis": (0, 0, 0)}, "axis: is missing or zero"),
        ({}, {"point": None}, "point: is missing"),
        ({}, {"kind": "ball", "damping": 1}, "has no coordinate"),
        ({}, {"end_stops": (-1, 1)}, "Use end_stops_deg"),
        ({"free": ["pitch"]}, {}, '"pin" cannot move'),
        ({"free": ["surge", "pitch"]}, {}, '"pin" locks as soon as it moves'),
        ({"initial": {"surge": 1, "pitch_deg": 5}}, {}, '"pin" does not allow the initial'),
        (
            {"free": ["surge", "heave", "pitch"], "prescribed": [ws.Prescribed("sway", 1, 1.0)]},
            {},
            "does not allow the prescribed",
        ),
        ({"inertia": None}, {}, "inertia: is missing"),
    ],
)
def test_a_faulty_mechanism_is_refused_by_name(body, joint, words):
    with pytest.raises(ws.CaseError, match=words):
        ws.check(dry([link(**body)], [hinge(**joint)]))


def test_a_case_with_joints_is_written_and_read_back(tmp_path):
    case = dry([link()], [hinge(damping=3)])
    (tmp_path / "case.toml").write_text(text := ws.dump_case(case))
    assert "[[joint]]" in text or "joint = [" in text
    assert ws.load_case(tmp_path / "case.toml") == case


@pytest.mark.parametrize("model", MODELS)
def test_a_hull_on_a_hinged_arm_moves_as_one_body_about_that_point(model):
    """Half of the mass is in a dry link, which is listed first."""
    keys = {"wave": WAVE, "depth": 20, "time_step": 0.25}
    whole = DISC.replace(
        mass=4e4, inertia=(2e5,) * 3, center_of_rotation=(-4, 0, -8), free=["pitch"]
    )
    whole = whole.replace(pto=[ws.PTO("pitch", 1e6, 2e6, "equilibrium")])
    half = {"mass": 2e4, "inertia": (1e5,) * 3, "free": "all"}
    joints = [
        ws.Joint("weld", "fixed", ["disc", "arm"]),
        ws.Joint("pin", "hinge", ["arm"], (-4, 0, -13), Y, 1e6, 2e6, "equilibrium"),
    ]
    parts = case_of(link("arm", DISC.position, **half), DISC.replace(**half), **keys)
    ours = ws.simulate(parts.replace(joints=joints), model).dataset
    plain = ws.simulate(case_of(whole, **keys), model).dataset
    assert mismatch(ours["joint_displacement"][:, 1], plain["displacement"][:, 0, 4]) < 0.01
    assert mismatch(ours["power"].sum("body"), plain["power"][:, 0]) < 0.02


@pytest.mark.parametrize("hull", [None, ws.Sphere(1)])
def test_a_mechanism_resumes_bit_for_bit(hull, tmp_path):
    bob = link(
        position=(0, 0, -6), shape=hull, mass=9e3, inertia=(4e3,) * 3, initial={"pitch_deg": 30}
    )
    case = dry([bob], [hinge(point=-3 * Z)], duration=2, resolution="coarse")
    case = case.replace(output=ws.Output(paraview=False))
    ws.simulate(case.replace(run=case.run.replace(duration=1)), out=tmp_path, threads=1)
    resumed = ws.simulate(case, out=tmp_path, resume=True, threads=1).dataset
    xr.testing.assert_equal(resumed, ws.simulate(case, threads=1).dataset)


class TestPowerOnAJoint:
    BUOY = ws.Body("buoy", ws.Cylinder(5, 8), free=["heave"])
    CASE = ws.Case(ws.Water(60), ws.AiryWave(0.5, omega=0.9), [BUOY], ws.Run(periods=8))
    SLIDING = CASE.replace(
        bodies=[BUOY.replace(free="all")], joints=[ws.Joint("ram", "slider", ["buoy"], axis=Z)]
    )

    @pytest.mark.parametrize("control", ["reactive", "damping"])
    @pytest.mark.parametrize("limit", [np.inf, 0.3])
    def test_an_upright_slider_has_the_optimum_of_heave(self, control, limit):
        ours = ws.LinearModel(self.SLIDING).optimum([0.9], control, {"ram": limit})
        plain = ws.LinearModel(self.CASE).optimum([0.9], control, {"heave": limit})
        assert ours["mean_power"].item() == approx(plain["mean_power"].item(), 1e-4)
        assert ours["joint_displacement"].item() == approx(
            plain["displacement"][0, 0, 2].item(), 5e-3
        )

    def test_against_a_mass_inside_the_best_force_captures_one_over_k(self):
        weight = link(position=(0, 0, 0), mass=1e5)
        ram = ws.Joint("ram", "slider", ["bob", "buoy"], axis=Z, preload="equilibrium")
        case = self.CASE.replace(bodies=[self.BUOY.replace(mass=2.22e5), weight], joints=[ram])
        assert ws.LinearModel(case).optimum([0.9])["capture_width"].item() == approx(
            GRAVITY / 0.81, 2e-3
        )

    def test_a_loose_hinge_leaves_the_power_to_a_damper_in_heave(self):
        buoy = self.BUOY.replace(pto=[ws.PTO("heave", damping=1e5)])
        case = self.CASE.replace(bodies=[buoy, link()], joints=[hinge(bodies=["bob", "buoy"])])
        assert ws.LinearModel(case).optimum([0.9])["capture_width"].item() == approx(
            GRAVITY / 0.81, 2e-3
        )

    def test_a_locked_coordinate_is_not_driven(self):
        case = self.SLIDING.replace(
            joints=[ws.Joint("foot", "ball", ["buoy"], -10 * Z)], control=ws.Control()
        )
        with pytest.raises(ws.CaseError, match="control: would drive the heave of buoy"):
            ws.check(case, "linear-td")

    def test_an_upright_slider_is_controlled_as_heave_is(self):
        control = ws.Control(max_displacement=1.0, efficiency=0.9)
        ours, plain = (
            ws.simulate(c.replace(control=control), "linear-td").dataset
            for c in (self.SLIDING, self.CASE)
        )
        assert mismatch(ours["grid_power"], plain["grid_power"]) < 1e-3
        assert mismatch(ours["joint_power"][:, 0], plain["power"][:, 0]) < 1e-3

    @pytest.mark.parametrize("model", ["linear-td", "weak-scatterer"])
    def test_a_controlled_hinge_keeps_its_limit_and_nears_its_optimum(self, model):
        pin = ws.Joint("pin", "hinge", ["buoy"], (20, 0, 0), Y)
        case = self.SLIDING.replace(joints=[pin], run=ws.Run(periods=5, resolution="coarse"))
        result = ws.simulate(case.replace(control=ws.Control(max_displacement_deg=2)), model)
        assert np.degrees(abs(result.dataset["joint_displacement"]).max()) == approx(2, 0.05)
        best = (
            ws.LinearModel(case).optimum([0.9], max_amplitude={"pin_deg": 2})["mean_power"].item()
        )
        assert 0.95 * best < result.mean_power < 4 / np.pi * best  # a square wave's first harmonic

    def test_a_sweep_varies_a_joint_by_its_name(self):
        best = ws.LinearModel(self.SLIDING).optimum([0.9], "damping")
        dampers = best["joint_damping"].item() * np.array([0.5, 1, 2])
        swept = ws.sweep(self.SLIDING, {"joint.ram.damping": dampers}, model="linear-fd")
        assert swept["joint_power"].values.argmax() == 1
        assert swept["mean_power"].max() == approx(best["mean_power"].item(), 1e-3)
