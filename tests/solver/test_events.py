"""Hulls that go under, break the surface and leave the water."""

import json

import numpy as np
import pytest

import weakscat as ws
from tests.solver.rig import DENSITY, DISPLACED, GRAVITY, RADIUS, ball, case_of, mismatch, run
from validation.cases import dropped_sphere, through_surface
from weakscat.solver import Plan, WeakScatterer
from weakscat.solver.divergence import Diverged
from weakscat.solver.regimes import Kind
from weakscat.solver.regimes.level_points import sides_to_keep


def cap_fraction(draft):
    """Of a sphere's volume."""
    h = np.clip(draft / RADIUS, 0, 2)
    return h**2 * (3 - h) / 4


def kinds_of(case):
    """The kinds of regime that a run goes through, and its solver at the end."""
    plan = Plan(case)
    solver = WeakScatterer(plan, threads=1)
    kinds = [solver.regimes[0].kind]
    while solver.steps < plan.steps:
        solver.advance()
        kinds += [solver.regimes[0].kind] * (solver.regimes[0].kind != kinds[-1])
    return kinds, solver


@pytest.mark.parametrize(
    ("profile", "wet", "dry"),
    [
        ([[0, -3], [2, -3], [2, 1], [0, 1]], [-3], [1]),
        ([[0, -3], [2, 1], [0, 1]], [-3], [1]),
        ([[0, -3], [3, -3], [3, -1], [1, -1], [1, 2], [0, 2]], [-3, -1], [2]),
    ],
    ids=["cylinder", "cone", "bottle"],
)
def test_level_faces_and_tips_are_kept_on_their_sides(profile, wet, dry):
    plan = Plan(case_of(ws.Body("a", ws.Revolved(profile)), duration=1))
    wetting = plan.choosers[0].fine_mesh.at(0.0, plan.scenario.start[0])
    heights = [np.unique(wetting.points[side, 2].round(1)) for side in sides_to_keep(wetting)]
    assert [each.tolist() for each in heights] == [wet, dry]


def test_a_fall_through_the_air_is_free_and_feels_no_drag():
    body = ball(9, mass=DISPLACED / 2, free=["heave"], drag=[ws.Drag("heave", 1, 12)])
    result = run(body, duration=1)
    data = result.dataset
    assert mismatch(data["displacement"][:, 0, 2], -GRAVITY * data["time"] ** 2 / 2) < 1e-12
    assert not data["immersed_fraction"].any()
    assert "out of the water for 100%" in result.warnings[0]


def test_a_flat_bottom_slams_with_von_karman_s_momentum():
    """A thin disc has half of Lamb's added mass when it lies on the surface."""
    mass, speed = 2 * DENSITY * 3**3, 20.0
    keys = {"mass": mass, "free": ["heave"], "initial_velocity": {"heave": -speed}}
    body = ws.Body("disc", ws.Cylinder(3, 2), (0, 0, 1.01), **keys)
    case = case_of(body, duration=1e-3, time_step=2e-4, resolution="default")
    kinds, solver = kinds_of(case)
    assert kinds == [Kind.DRY, Kind.FLOATING]
    after = speed * mass / (mass + 4 / 3 * DENSITY * 3**3)
    assert -solver.states[0].velocity[2] == pytest.approx(after, rel=0.04)


@pytest.mark.parametrize("height", [2.0, -3.0], ids=["dropped", "released"])
def test_crossing_the_surface_makes_no_energy(height):
    result = ws.simulate(dropped_sphere.sphere_case(height, duration=2, resolution="coarse"))
    fraction = result.dataset["immersed_fraction"].values[:, 0]
    assert fraction.min() == 0 and fraction.max() == 1
    energies = dropped_sphere.energies(result)
    assert energies.max() < 1.001 and energies[-1] < 0.6


@pytest.mark.parametrize("z", [-1.97, 1.97])
def test_buoyancy_is_exact_on_a_hull_whose_surface_is_moved(z):
    """The first is all but under and the second all but dry, and nothing moves."""
    data = run(ball(z, mass=DISPLACED), duration=0.2).dataset.isel(time=-1, body=0)
    assert data["surface_offset"] > 0
    assert data["immersed_fraction"] == pytest.approx(cap_fraction(RADIUS - z), abs=5e-4)
    assert abs(data["hydrodynamic_force"]).max() < 1e-9 * DISPLACED * GRAVITY


def test_a_trough_takes_the_buoyancy_of_the_top_that_it_uncovers():
    """In so long a wave, the load is hydrostatic under the local surface."""
    wave = ws.AiryWave(amplitude=1.6, period=400, phase_deg=180)
    case = case_of(
        ball(-2.4),
        depth=400,
        wave=wave,
        periods=0.001,
        ramp_periods=0,
        time_step=0.1,
        far_cell=800.0,
    )
    simulation = ws.Simulation(case, threads=1)
    channels = simulation.step().channels
    fraction = cap_fraction(RADIUS + 2.4 - 1.6)
    assert simulation._solver.regimes[0].kind is Kind.SUBMERGED
    assert channels["immersed_fraction"].value[0] == pytest.approx(fraction, abs=2e-3)
    lost = (fraction - 1) * DISPLACED * GRAVITY
    assert channels["hydrodynamic_force"].value[0, 2] == pytest.approx(lost, rel=0.01)

    points, _, values = simulation._solver.scene().hulls[0]
    assert not values["wetted"][points[:, 2] > -1.5].any()
    assert not values["pressure"][points[:, 2] > -1.5].any()
    assert values["wetted"][points[:, 2] < -1.7].all()


def test_a_hull_that_is_lowered_ends_with_the_loads_of_a_submerged_one():
    name, start = through_surface.MOVES["Lowered"]
    result = through_surface.moved(name, start, periods=6, resolution="coarse")
    assert through_surface.errors(name, result).max() < 0.03


def test_a_short_event_keeps_the_regime_and_is_reported(tmp_path):
    body = ws.Body("float", ws.Cylinder(5, 4), (0, 0, -1.2))
    case = case_of(body, depth=30, wave=ws.StreamWave(1.2, 1.0), periods=1.3, ramp_periods=0.7)
    simulation, kinds = ws.Simulation(case, threads=1, out=tmp_path), set()
    result = simulation.run(lambda run: kinds.add(run._solver.regimes[0].kind))
    assert (result.status, kinds) == ("finished", {Kind.FLOATING})

    events = json.loads((tmp_path / "summary.json").read_text())["events"]
    offset = result.dataset["surface_offset"].values[:, 0]
    assert 0.1 < events["surface_offset_share"] == np.mean(offset > 0) < 0.5
    # The crest is 0.47 m over the deck, and the surface keeps a margin of 0.2 m under that.
    assert events["bodies"]["float"]["largest_surface_offset"] == pytest.approx(0.68, abs=0.03)
    assert any("passes over or under float" in sentence for sentence in result.warnings)
    titles = [axes.get_title("left") or axes.get_title() for axes in result.plot().axes]
    assert any(title.startswith("Surface offset (m), for") for title in titles)


def test_a_ring_that_is_pushed_under_loses_both_waterlines():
    ring = ws.Revolved([[2, -1], [4, -1], [4, 1], [2, 1], [2, -1]])
    keys = {"free": ["heave"], "mass": 1e12, "pto": [ws.PTO("heave", preload="equilibrium")]}
    body = ws.Body("ring", ring, initial_velocity={"heave": -1}, **keys)
    kinds, solver = kinds_of(case_of(body, duration=3))
    assert kinds == [Kind.FLOATING, Kind.SUBMERGED]
    assert solver.sample().channels["immersed_fraction"].value[0] == 1


@pytest.mark.parametrize("z", [-2.0, 2.0], ids=["deck awash", "keel touching"])
def test_a_hull_may_start_with_a_level_face_in_the_surface(z):
    body = ws.Body("a", ws.Cylinder(5, 4), (0, 0, z), mass=DENSITY * np.pi * 50, free=["heave"])
    heave = run(body, duration=0.6).dataset["displacement"].values[-1, 0, 2]
    assert 0.1 < -np.sign(z) * heave < GRAVITY * 0.6**2 / 2


def test_a_waterline_that_can_never_be_meshed_is_refused():
    mast = ws.Revolved([[0, -6], [8, -6], [8, -3], [0.05, -3], [0.05, 8], [0, 8]])
    with pytest.raises(ws.CaseError, match=r"shape: has a waterline that cannot be meshed"):
        ws.check(case_of(ws.Body("a", mast), duration=1))


def test_one_body_falls_in_beside_others_that_float_and_lie_submerged():
    """Until it lands, the other two must stay at rest."""
    falling = ball(2.6, 9, "falling", mass=DISPLACED / 2, free=["heave"])
    others = ball(0, 0, "afloat", free=["heave"]), ball(-6, -8, "under", free=["heave"])
    data = run(falling, *others, duration=0.7, depth=20).dataset
    heave, in_air = (
        data["displacement"].values[:, :, 2],
        data["immersed_fraction"].values[:, 0] == 0,
    )
    assert data.attrs["status"] == "finished"
    assert np.abs(heave[in_air, 1:]).max() < 1e-9 < np.abs(heave[-1, 1:]).min()
    assert -GRAVITY * data["time"][-1] ** 2 / 2 < heave[-1, 0] < -1


def test_a_step_that_diverges_at_a_waterline_is_tried_again(monkeypatch):
    case = case_of(ball(0, free=["heave"], initial={"heave": 0.2}), duration=1.0)
    smooth, failed = ws.simulate(case).dataset, []

    def diverge_once(flow):
        if flow.geometry.time > 0.5 and not failed:
            failed.append(flow)
            raise Diverged(flow)

    monkeypatch.setattr("weakscat.solver.runge_kutta.check_growth", diverge_once)
    retried = ws.simulate(case).dataset
    assert retried["remeshes"][-1] > smooth["remeshes"][-1]
    assert mismatch(retried["displacement"].values, smooth["displacement"].values) < 0.01
