"""A steady wave shifted a little is the same wave, so d/dx of it is an exact perturbation."""

import numpy as np
import pytest

import weakscat as ws
from tests.solver.rig import GRAVITY, mismatch
from weakscat.solver.free_surface import Perturbation, perturbation_rates
from weakscat.waves import incident_wave

TIME = 1.7


def derivative(field, points, axis, spacing=0.01):
    shift = spacing * np.eye(points.shape[1])[axis]
    near, far = (field(points + k * shift) - field(points - k * shift) for k in (1, 2))
    return (8 * near - far) / (12 * spacing)


def gradient(field, points):
    return np.array([derivative(field, points, axis) for axis in range(points.shape[1])])


def residuals(depth, amplitude, heading_deg):
    """Of the kinematic condition, the dynamic one, and the vertical velocity."""
    spec = ws.StreamWave(amplitude=amplitude, omega=1.0, heading_deg=heading_deg, phase_deg=20)
    wave = incident_wave(spec, ws.Water(depth))
    plan = np.random.default_rng(0).uniform(-40, 40, (300, 2))
    surface = wave.surface(plan, TIME)
    points = np.column_stack([plan, surface.elevation])
    normal = np.vstack([-surface.slope.T, np.ones(len(plan))])
    velocity = gradient(lambda p: wave.flow(p, TIME).velocity[:, 0], points)
    shifted = Perturbation(
        elevation=surface.slope[:, 0],
        potential=surface.velocity[:, 0],
        slopes=np.array(
            [
                gradient(lambda p: wave.surface(p, TIME).slope[:, 0], plan),
                gradient(lambda p: wave.surface(p, TIME).velocity[:, 0], plan),
            ]
        ),
        normal_derivative=np.sum(velocity * normal, axis=0) / np.linalg.norm(normal, axis=0),
    )
    exact = (
        derivative(lambda p: wave.surface(p, TIME).elevation_rate, plan, 0),
        derivative(lambda p: wave.flow(p, TIME).potential_rate, points, 0),
        velocity[2],
    )
    rates, found = perturbation_rates(surface, shifted, GRAVITY)
    return list(map(mismatch, [*rates, found[2]], exact, strict=True))


@pytest.mark.parametrize("heading_deg", [0, 37, 200])
@pytest.mark.parametrize(("depth", "amplitude"), [(np.inf, 2.5), (20, 2.0), (6, 1.0)])
def test_a_shift_of_a_steep_wave_solves_both_conditions(depth, amplitude, heading_deg):
    assert max(residuals(depth, amplitude, heading_deg)) < 1e-6
