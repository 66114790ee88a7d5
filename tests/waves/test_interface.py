"""What every kind of wave must obey: consistent derivatives, Laplace's equation, conventions."""

import math

import numpy as np
import pytest

from weakscat.case import AiryWave, ComponentsWave, SpectrumWave, StreamWave, Water
from weakscat.waves import incident_wave

CASES = {
    "airy": (AiryWave(1.0, 0.8, heading_deg=30, phase_deg=50), 20.0),
    "stream": (StreamWave(3.0, 0.8, heading_deg=-110, phase_deg=50), 20.0),
    "deep stream": (StreamWave(3.0, 0.8, heading_deg=75), math.inf),
    "components": (ComponentsWave([1.0, 0.4], [0.6, 1.1], [10, 200], heading_deg=20), 20.0),
    "spectrum": (SpectrumWave(hs=2, tp=9, heading_deg=140, repeat_period=300), 20.0),
    "deep spectrum": (SpectrumWave(hs=2, tp=9, heading_deg=40, repeat_period=300), math.inf),
}
TIME, STEP = 37.0, 0.02
RANDOM = np.random.default_rng(1)
ABOVE = RANDOM.uniform(-150, 150, (250, 2))
WITHIN = np.column_stack([ABOVE, RANDOM.uniform(-19, 0, 250)])


@pytest.fixture(scope="module", params=CASES)
def wave(request):
    spec, depth = CASES[request.param]
    return incident_wave(spec, Water(depth))


def derivative(function):
    """Of fourth order, so that the step can stay well above the noise of a sea's fast sums."""
    near, far = function(STEP) - function(-STEP), function(2 * STEP) - function(-2 * STEP)
    return (8 * near - far) / (12 * STEP)


def assert_close(actual, expected):
    np.testing.assert_allclose(actual, expected, rtol=0, atol=1e-5 * np.abs(expected).max())


def test_surface_derivatives_match_differences_of_the_elevation(wave):
    surface = wave.surface(ABOVE, TIME)
    assert_close(surface.elevation, wave.elevation(ABOVE, TIME))
    assert_close(surface.elevation_rate, derivative(lambda h: wave.elevation(ABOVE, TIME + h)))
    slope = [derivative(lambda h, e=e: wave.elevation(ABOVE + h * e, TIME)) for e in np.eye(2)]
    assert_close(surface.slope, np.transpose(slope))


def test_flow_derivatives_match_differences_of_the_potential(wave):
    flow = wave.flow(WITHIN, TIME)
    assert_close(flow.potential_rate, derivative(lambda h: wave.flow(WITHIN, TIME + h).potential))
    gradient = [
        derivative(lambda h, e=e: wave.flow(WITHIN + h * e, TIME).potential) for e in np.eye(3)
    ]
    assert_close(flow.velocity, np.transpose(gradient))


def test_surface_velocities_match_the_flow_there(wave):
    surface, up = wave.surface(ABOVE, TIME), np.array([0, 0, 1])
    on = np.column_stack([ABOVE, surface.elevation])
    assert_close(surface.velocity, wave.flow(on, TIME).velocity)
    assert_close(surface.velocity_dz, derivative(lambda h: wave.flow(on + h * up, TIME).velocity))
    rate = derivative(lambda h: wave.flow(on, TIME + h).velocity[:, 2])
    assert_close(surface.potential_dzt, rate)


def test_potential_obeys_laplace(wave):
    xx, yy, zz = (
        derivative(lambda h, e=e: wave.flow(WITHIN + h * e, TIME).velocity @ e) for e in np.eye(3)
    )
    assert_close(xx + yy, -zz)


@pytest.mark.parametrize("name", ["airy", "stream", "components", "spectrum"])
def test_nothing_flows_through_the_seabed(name):
    spec, depth = CASES[name]
    bed = np.column_stack([ABOVE, np.full(len(ABOVE), -depth)])
    velocity = incident_wave(spec, Water(depth)).flow(bed, TIME).velocity
    assert np.abs(velocity[:, 2]).max() < 1e-6 * np.abs(velocity).max()


def test_no_points_give_empty_arrays(wave):
    assert wave.surface(np.zeros((0, 2)), 0.0).velocity.shape == (0, 3)
    assert wave.flow(np.zeros((0, 3)), 0.0).velocity.shape == (0, 3)


@pytest.mark.parametrize(
    "spec",
    [
        AiryWave(1e-5, 0.7, heading_deg=90, phase_deg=40),
        StreamWave(height=2e-5, period=2 * math.pi / 0.7, heading_deg=90, phase_deg=40),
        ComponentsWave([1e-5], [0.7], [40], heading_deg=90),
    ],
)
def test_phase_and_heading_follow_the_conventions(spec):
    wave, k = incident_wave(spec, Water(math.inf)), 0.7**2 / 9.81
    expected = 1e-5 * np.cos(0.7 * TIME - k * ABOVE[:, 1] - math.radians(40))
    assert_close(wave.elevation(ABOVE, TIME), expected)
    assert wave.components.amplitude == pytest.approx([1e-5 * np.exp(1j * math.radians(40))])
    assert wave.band == pytest.approx([0.7] * 4)
    assert wave.energy_flux == pytest.approx(9.81**2 * 1e-10 / (4 * 0.7), rel=1e-9, abs=0)
    assert wave.describe()["hs"] == pytest.approx(2 * math.sqrt(2) * 1e-5)


def test_calm_water_is_still():
    calm = incident_wave(None, Water(10))
    assert calm.band is None and calm.describe() == {"kind": "calm", "hs": 0}
    assert not any(np.any(field) for field in (*calm.surface(ABOVE, 1), *calm.flow(WITHIN, 1)))
