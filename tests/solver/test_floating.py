"""Floating hulls, against linear tables, exact results, and what must hold by construction."""

import numpy as np
import pytest

import weakscat as ws
from tests.solver.rig import DENSITY, GRAVITY, case_of, loads, mismatch, run, shaken
from tests.solver.rig import starting_added_mass as added_mass
from validation import linear
from validation.cases import floating_balance, floating_remesh, sphere_decay
from validation.floats import CONE
from validation.references import read_table
from validation.runs import error, harmonic
from validation.study import Unavailable

RING = ws.Revolved([[2.5, -4], [6, -4], [6, 3], [2.5, 3], [2.5, -4]])


def test_a_hemisphere_starts_with_half_the_added_mass_of_a_sphere():
    """With no waves yet the surface is a mirror, and heave moves the image along with the hull."""
    body = ws.Body("a", ws.Sphere(5), (0, 0, 0), prescribed=shaken("heave"))
    found = added_mass(body, resolution="default")[0, 2]
    assert found == pytest.approx(DENSITY * np.pi * 5**3 / 3, rel=0.02)


def test_excitation_and_drift_of_a_fixed_hemisphere():
    wave, name = ws.StreamWave(amplitude=0.15, omega=1.4), "floating_hemisphere"
    result = run(linear.body_of(name), depth=50, wave=wave, periods=6, ramp_periods=2)
    exact, table = linear.tabulated(name, [1.4]), read_table(name)
    assert error(harmonic(result)[0, ::2] / 0.15, exact.excitation[0]).max() < 0.03
    drift = np.interp(1.4, table["omega"], table["drift"])
    assert harmonic(result, order=0)[0, 0].real / 0.15**2 == pytest.approx(drift, rel=0.1)


def test_a_free_cylinder_heaves_as_linear_theory_says():
    name, mass, damping = "floating_cylinder", DENSITY * np.pi * 25 * 8, 6e5
    body = linear.body_of(name, free=["heave"], pto=[ws.PTO("heave", damping=damping)])
    wave = ws.StreamWave(amplitude=0.01, omega=0.9)
    result = run(body, depth=100, wave=wave, periods=5)
    stiffness, heave = DENSITY * GRAVITY * np.pi * 25, np.diag([0.0, 1, 0])
    exact = linear.response(
        linear.tabulated(name, [0.9]), mass * np.eye(3), stiffness * heave, damping * heave
    )
    assert error(harmonic(result, "displacement")[0, 2] / 0.01, exact[0, 1]) < 0.03


def test_the_second_problem_gives_the_rate_of_the_first():
    """In a steep wave and large motion, at nodes that slide over a flared wall."""
    motions = [
        ws.Prescribed("surge", 1.5, phase_deg=40),
        ws.Prescribed("heave", 0.8),
        ws.Prescribed("pitch", amplitude_deg=6, phase_deg=100),
    ]
    body = ws.Body("cone", CONE, (0, 0, 0), prescribed=motions)
    wave = ws.StreamWave(amplitude=1.0, omega=1.0)
    case = case_of(body, depth=30, wave=wave, ramp_periods=0.2, time_step=0.025)
    simulation, history = ws.Simulation(case, threads=1), []
    for _ in range(72):
        simulation.step()
        _, flow, response = simulation._solver.now
        rate = flow.hulls[0].potential_rate(response.surface_data, response.unknowns.on_hulls[0])
        history.append((flow.hulls[0].potential, rate))
    (before, _), (_, rate), (after, _) = history[-3:]
    assert np.linalg.norm(rate - (after - before) / 0.05) < 0.005 * np.linalg.norm(rate)


def test_a_submerged_body_is_not_changed_by_a_small_float_far_away():
    """Its second problem is then solved along the nodes' paths, and not at fixed points."""
    motions = [ws.Prescribed("heave", 3, omega=1.0), ws.Prescribed("surge", 2, omega=1.0)]
    sphere = ws.Body("sphere", ws.Sphere(5), (0, 0, -10), prescribed=motions)
    keys = {"periods": 0.75, "ramp_periods": 0.5, "time_step": 0.15}
    alone = run(sphere, gauges=[(40, 0)], **keys)
    both = run(sphere, ws.Body("float", ws.Sphere(2), (40, 0, 0)), **keys)
    assert mismatch(loads(both)[:, 0, 0], loads(alone)[:, 0, 0]) < 0.01


def test_half_the_domain_gives_the_loads_of_the_whole():
    body = ws.Body("a", ws.Box((10, 6, 6)), (0, 0, 0), center_of_mass=(0, 0, -1.5), free=["pitch"])
    keys = {"wave": ws.StreamWave(amplitude=0.5, omega=1.2), "periods": 0.75, "ramp_periods": 0.5}
    half, whole = (loads(run(body, symmetry=symmetry, **keys)) for symmetry in (True, False))
    assert mismatch(half[:, 0, 0], whole[:, 0, 0]) < 0.01
    assert mismatch(half[:, 0, 1], whole[:, 0, 1]) < 0.02


def test_a_body_at_equilibrium_stays_there():
    assert floating_balance.wander(CONE, duration=2, resolution="coarse") < 1e-9


def test_a_body_that_follows_a_long_steep_wave_scatters_little():
    periods, scattered = floating_balance.scattering(
        periods=1.25, ramp_periods=1, resolution="coarse"
    )
    assert scattered[periods > 1].max() < 0.05


def test_a_forced_remesh_leaves_the_loads():
    jumps = floating_remesh.changes("cylinder", [1.1], periods=1.25, ramp_periods=1)[1]
    assert 0 < np.abs(jumps).max() < 0.01


def test_the_measured_plunge_of_a_sphere():
    try:
        measured = sphere_decay.measured(0.5)
    except Unavailable as reason:
        pytest.skip(str(reason))
    ours = sphere_decay.simulated(0.5, duration=0.55, resolution="coarse")
    assert sphere_decay.rms_error(ours, measured) < 0.03


def test_a_moonpool_is_meshed_and_gauged():
    """A long wave fills the pool as it does the sea outside, and no water stands on the hull."""
    wave, gauges = ws.StreamWave(amplitude=0.2, omega=0.3), [(0, 0), (4, 0), (0, -4)]
    result = run(ws.Body("ring", RING, (0, 0, 0)), depth=20, wave=wave, gauges=gauges, periods=1)
    pool, *on_hull = result.dataset["gauge_elevation"].values[-1]
    assert pool == pytest.approx(result.dataset["incident_elevation"].values[-1], rel=0.05)
    assert np.isnan(on_hull).all()


def test_the_waterline_crosses_a_chine():
    shape = ws.Revolved([[0, -4], [5, -0.5], [5, 4], [0, 4]])
    body = ws.Body("a", shape, (0, 0, 0), prescribed=[ws.Prescribed("heave", 1, omega=1.0)])
    data = run(body, periods=0.5, ramp_periods=0).dataset
    assert data.attrs["status"] == "finished"
    assert data["remeshes"][-1] > 0


def test_the_pressure_that_is_drawn_gives_the_load():
    wave = ws.StreamWave(amplitude=0.5, omega=1.2)
    case = case_of(ws.Body("a", ws.Sphere(5), (0, 0, 0)), wave=wave, ramp_periods=0.5)
    simulation = ws.Simulation(case, threads=1)
    while simulation.time < 3.5:
        channels = simulation.step().channels
    points, triangles, values = simulation._solver.scene().hulls[0]
    a, b, c = points[triangles.T]
    force = -values["pressure"][triangles].mean(axis=1) @ np.cross(b - a, c - a) / 2
    dynamic = force - channels["hydrostatic_force"].value[0, :3]
    assert mismatch(dynamic, channels["hydrodynamic_force"].value[0, :3]) < 0.05
