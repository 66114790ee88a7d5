"""The fully nonlinear model has the exact free-surface conditions."""

from types import SimpleNamespace

import numpy as np
import pytest
import xarray as xr

import weakscat as ws
from tests.solver.rig import GRAVITY, case_of, mismatch
from validation.cases.exact_sphere import exact_forces, sphere_case
from weakscat.results.validity import remainder_share
from weakscat.solver.exact_conditions import ExactConditions
from weakscat.solver.free_surface import Perturbation, perturbation_rates
from weakscat.solver.raised_surface import raised_surface
from weakscat.solver.rise import RisePath, aimed
from weakscat.waves import Ramp, RampedSurface, incident_wave

MODEL, TIME = "fully-nonlinear", 0.7
FLOAT = ws.Body("float", ws.Sphere(4), (0, 0, 0), free=["surge", "heave"])


class Line:
    """A fine row of nodes along x, which stands for a mesh."""

    x = np.linspace(0, 70, 2001)
    points, cell = np.column_stack([x, 0 * x]), 1e4

    def gradient(self, field, placement=None):
        return np.array([np.gradient(field, self.x, edge_order=2), 0 * field])

    def divergence(self, vectors, placement):
        return self.gradient(vectors[0])[0]


def errors_of_rates(followed):
    """The whole flow is one exact wave, and the incident one is another. The perturbation is large.

    The nodes follow a share of it. The errors are those of d(eta_p)/dt and d(phi_p)/dt.
    """
    line, water = Line(), ws.Water(20)
    wave = incident_wave(ws.StreamWave(amplitude=0.8, omega=1.0), water)
    whole = incident_wave(ws.StreamWave(amplitude=1.5, omega=1.1, phase_deg=60), water)
    incident, true = (each.surface(line.points, TIME) for each in (wave, whole))
    elevation, rate = np.subtract(true[:2], incident[:2])
    path = RisePath.through(TIME, np.array([followed * elevation, followed * rate, 1 + 0 * rate]))
    environment = SimpleNamespace(incident_surface=RampedSurface(wave, Ramp(0)), gravity=GRAVITY)
    raised, lifted = raised_surface(environment, line, line, incident, path, TIME, None)

    nodes = np.column_stack([line.points, incident.elevation + followed * elevation])
    flows = zip(whole.flow(nodes, TIME), wave.flow(nodes, TIME), strict=True)
    potential, potential_rate, velocity = (a - b for a, b in flows)
    slope, remainder = lifted.slope[:, 0], (1 - followed) * elevation
    normal = (velocity[:, 2] - velocity[:, 0] * slope) / np.hypot(1, slope)
    slopes = line.gradient(elevation), line.gradient(potential)
    perturbation = Perturbation(remainder, potential, np.array(slopes), normal)
    rates, gradient = perturbation_rates(lifted, perturbation, GRAVITY)
    geometry = SimpleNamespace(raised=raised, incident=lifted, mesh_velocity=0.0, placement=None)
    exact = ExactConditions(line, GRAVITY, 1.0, line.x >= 0)
    found = rates + exact.terms(geometry, remainder, slopes[0], gradient).rates
    return mismatch(found[0], rate), mismatch(found[1], potential_rate)


def test_the_difference_of_two_steep_waves_solves_both_conditions():
    assert max(errors_of_rates(followed=1.0)) < 1e-4
    assert min(errors_of_rates(followed=0.0)) > 0.01


def test_what_the_nodes_do_not_follow_leaves_a_small_error():
    assert max(errors_of_rates(followed=0.95)) < 0.005


def test_the_rate_of_a_rise_is_that_of_its_height():
    start, end = np.random.default_rng(0).normal(size=(2, 3, 5))
    path = RisePath(2.0, 0.5, start, end)
    assert path.at(1.5) == pytest.approx(start) and path.at(2.0) == pytest.approx(end)
    assert (path.at(1.7 + 1e-6) - path.at(1.7 - 1e-6))[0] / 2e-6 == pytest.approx(path.at(1.7)[1])


def test_a_rise_follows_a_swinging_wave_but_keeps_within_its_room():
    phases = np.linspace(0, 6, 25)
    now = np.array([np.cos(phases), -2 * np.sin(phases), 1 + 0 * phases])
    room = np.full((2, 25), np.inf)
    assert aimed(now, now, room, 2.0, 0.1)[0] == pytest.approx(np.cos(phases + 0.2))
    room[1] = 0.5
    held = aimed(now, now, room, 2.0, 0.1)[0]
    assert held.max() <= 0.5 and held.min() < -0.95


def test_a_heaving_sphere_has_the_second_harmonic_of_second_order_theory():
    omega, (exact, linearised) = max(exact_forces().items())
    result = ws.simulate(sphere_case(omega, periods=7), model=MODEL, threads=1)
    found = result.harmonics("hydrodynamic_force").values[2, 0, 2]
    assert mismatch(found, exact[2]) < 0.03 and mismatch(linearised[2], exact[2]) > 0.2
    assert remainder_share(result.dataset) < 0.15
    assert not any("gentle" in each or "exact surface" in each for each in result.warnings)


def test_a_slam_is_carried_through_and_warned_of_and_resumes_exactly(tmp_path):
    case = case_of(FLOAT.replace(free=["heave"], initial={"heave": 3.8}), duration=1.2)
    whole = ws.simulate(case, model=MODEL, threads=1)
    assert whole.dataset["remeshes"][-1] > 1
    assert any("cannot follow the exact surface" in each for each in whole.warnings)
    first = ws.Simulation(case, model=MODEL, out=tmp_path, threads=1)
    while first.time < 0.9:
        first.step()
    first.finish()
    resumed = ws.simulate(case, model=MODEL, out=tmp_path, threads=1, resume=True)
    xr.testing.assert_equal(resumed.dataset, whole.dataset)
