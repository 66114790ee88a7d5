"""Loads and motions against exact solutions."""

import numpy as np
import pytest

import weakscat as ws
from tests.solver.rig import (
    DISPLACED,
    GRAVITY,
    RADIUS,
    ball,
    case_of,
    loads,
    mismatch,
    run,
    shaken,
    starting_added_mass,
)
from weakscat.solver import Plan, WeakScatterer
from weakscat.waves import incident_wave


def added_mass_towards_a_wall(height):
    """Of a sphere with its centre at ``height``, by successive images."""
    alpha = np.arccosh(height / RADIUS)
    images = (np.sinh(alpha) / np.sinh(alpha * np.arange(2, 100))) ** 3
    return DISPLACED / 2 * (1 + 3 * images.sum())


@pytest.mark.parametrize("height", [2.4, 4.0])
def test_a_sphere_over_the_seabed(height):
    found = starting_added_mass(ball(height - 60, prescribed=shaken("heave")), depth=60)
    assert found[0, 2] == pytest.approx(added_mass_towards_a_wall(height), rel=3e-3)


def test_two_spheres_in_opposite_motion_are_each_other_s_wall():
    left = ball(-60, -2.5, "left", prescribed=shaken("surge"))
    right = ball(-60, 2.5, "right", prescribed=shaken("surge", phase_deg=180))
    exact = added_mass_towards_a_wall(2.5)
    assert starting_added_mass(left, right)[:, 0] == pytest.approx([exact, -exact], rel=3e-3)


def test_a_sphere_gliding_over_the_seabed_is_drawn_to_it():
    """The force is the gradient of the water's kinetic energy, here to leading order."""
    height, speed = 4 * RADIUS, 2.0
    glider = ball(height - 200, free=["surge"], initial_velocity={"surge": speed})
    force = loads(run(glider, depth=200, duration=1, resolution="default"))[:, 0, 0]
    exact = -9 / 64 * DISPLACED * speed**2 * RADIUS**3 / height**4
    assert force[:, 2] == pytest.approx(exact, rel=0.02)


def test_a_small_sphere_held_in_a_steep_wave_feels_the_water_s_acceleration():
    """Taylor's force: the displaced and the added mass, times Du/Dt."""
    spec, centre = ws.StreamWave(amplitude=2.0, omega=1.0, heading_deg=30), np.array([3, 4, -6.0])
    result = run(ws.Body("ball", ws.Sphere(0.3), centre), depth=15, wave=spec, ramp_periods=0)
    wave, exact = incident_wave(spec, ws.Water(15)), []
    for time in result.dataset["time"].values:
        velocity = wave.flow(centre[None], time).velocity
        after, before = (wave.flow(centre + t * velocity, time + t).velocity for t in (1e-4, -1e-4))
        exact.append(1.5 * DISPLACED * (0.3 / RADIUS) ** 3 * (after - before)[0] / 2e-4)
    assert mismatch(loads(result)[:, 0, 0], exact) < 3e-3


@pytest.mark.parametrize("mass", [DISPLACED / 20, 2 * DISPLACED])
def test_a_deep_sphere_on_a_spring_rings_with_its_added_mass(mass):
    spring = ws.PTO("heave", 5e4, preload="equilibrium")
    body = ball(-60, mass=mass, free=["heave"], initial={"heave": 0.5}, pto=[spring])
    omega = np.sqrt(5e4 / (mass + DISPLACED / 2))
    dataset = run(body, duration=4 * np.pi / omega, resolution="default").dataset
    heave = dataset["displacement"].sel(body="ball", dof="heave")
    assert mismatch(heave, 0.5 * np.cos(omega * dataset["time"].values)) < 0.01


def test_the_energy_of_a_free_decay_ends_in_the_beach():
    body = ball(-3.5, free=["heave"], initial={"heave": 0.2}, pto=[ws.PTO("heave", 1.5e5)])
    dataset = run(body, duration=50).dataset
    absorbed = dataset["beach_power"].integrate("time").item()
    assert absorbed == pytest.approx(1.5e5 * 0.2**2 / 2, rel=0.03)


def test_a_held_body_in_calm_water_feels_only_buoyancy():
    dataset = run(ball(-5), depth=20, duration=2).dataset
    assert not dataset["hydrodynamic_force"].values.any()
    buoyancy = dataset["hydrostatic_force"].values[-1, 0]
    assert buoyancy == pytest.approx([0, 0, DISPLACED * GRAVITY, 0, 0, 0], rel=1e-5, abs=1e-3)


@pytest.fixture(scope="module")
def swinging():
    """Seven steps of a sphere swung about a hinge, and free in heave, in a steep wave."""
    motions = [ws.Prescribed("surge", amplitude=1.0), ws.Prescribed("pitch", amplitude_deg=20)]
    body = ball(-5, center_of_rotation=(0, 0, -3), prescribed=motions, free=["heave"])
    wave = ws.StreamWave(amplitude=1.0, omega=1.2)
    case = case_of(body, depth=11, wave=wave, ramp_periods=0, resolution="default", time_step=0.1)
    solver, history = WeakScatterer(Plan(case), threads=1), []
    for step in range(30):
        solver.advance()
        if step >= 23:
            history.append(solver.now)
    return solver._epoch.stepper.boundary.hulls[0].condensed.nodes, history


def test_the_second_problem_gives_the_rate_of_the_first(swinging):
    """What the hull scatters back to itself is a small part of the whole, so it is taken alone."""
    wave = incident_wave(ws.StreamWave(amplitude=1.0, omega=1.2), ws.Water(11))
    potentials, rates = [], []
    nodes, history = swinging
    for now in history:
        (state,), (flow,) = now.flow.bodies, now.flow.hulls
        arms = nodes @ state.rotation.T
        incident = wave.flow(state.position + arms, now.time)
        velocity = state.velocity[:3] + np.cross(state.velocity[3:], arms)
        following = incident.potential_rate + np.sum(velocity * incident.velocity, axis=1)
        potentials.append(flow.ambient - incident.potential)
        rates.append(flow.known_ambient_rate + now.response.unknowns.on_hulls[0] - following)
    differenced = np.array([-1, 9, -45, 0, 45, -9, 1]) @ potentials / (60 * 0.1)
    assert mismatch(rates[3], differenced) < 0.01
