import math
import re

import numpy as np
import pytest
import raschii
from raschii.wave_fenton import fenton_coefficients

from tests.waves.conditions import along_x, surface_residuals
from weakscat.case import AiryWave, StreamWave, Water
from weakscat.errors import CaseError
from weakscat.waves import incident_wave


def stream(height, omega, depth):
    return incident_wave(StreamWave(height=height, omega=omega), Water(depth))


@pytest.mark.parametrize(
    ("height", "omega", "depth"), [(1, 0.6, 30), (10, 0.6, 30), (4, 1.0, 30), (2, 0.7, 5)]
)
def test_matches_raschii(height, omega, depth):
    wave = stream(height, omega, depth)
    length = wave.describe()["wavelength"]
    other = raschii.FentonWave(height, depth, length, N=24, relax=1.0)
    # By default raschii stops at a residual of 1e-8 depths, which would hide our error.
    other.set_data(fenton_coefficients(height, depth, length, 24, g=9.81, tolerance=1e-12))
    points = along_x(0, length, 48)  # raschii's collocation points, where its surface is exact
    eta = other.surface_elevation(points[:, 0], 0.0) - depth
    z = eta - np.linspace(0.01, 0.7 * depth, 48)
    velocity = other.velocity(points[:, 0], z + depth, 1.3, all_points_wet=True)
    ours = wave.flow(np.column_stack([points, z]), 1.3).velocity[:, [0, 2]]
    errors = (
        abs(other.c * 2 * math.pi / length / omega - 1),
        np.abs(wave.elevation(points, 0.0) - eta).max() / height,
        np.abs(ours - velocity).max() / np.abs(velocity).max(),
    )
    print("celerity, elevation, velocity:", errors)
    assert max(errors) < 1e-9


@pytest.mark.parametrize(
    ("height", "omega", "depth", "tolerance"),
    [
        (1e-6, 0.6, 30, 2e-9),
        (1, 0.6, 30, 2e-9),
        (15, 0.6, 30, 2e-9),
        (8, 1.0, math.inf, 2e-9),
        (8, 1.0, 4000, 2e-9),
        (2.5, 0.4, 5, 2e-9),
        (0.02, 8.0, 0.5, 2e-9),
        (9.8, 1.0, math.inf, 1e-5),  # 95 % of the breaking height
    ],
)
def test_meets_the_exact_surface_conditions(height, omega, depth, tolerance):
    wave = stream(height, omega, depth)
    points = along_x(0, wave.describe()["wavelength"], 1000)
    kinematic, head = surface_residuals(wave, points, 2.2)
    assert np.abs(kinematic).max() < 10 * tolerance * height * omega
    assert np.abs(head).max() < tolerance * height
    eta = wave.elevation(points, 0.0)
    assert eta[0] - eta[500] == pytest.approx(height, rel=1e-9)
    assert abs(eta.mean()) < tolerance * height
    below = np.column_stack([points, np.full(1000, eta.min())])
    assert abs(wave.flow(below, 0.0).velocity[:, 0].mean()) < 1e-12 * height * omega


def test_deep_water_speed_follows_the_fifth_order_expansion():
    # Fenton (1985): c sqrt(k / g) = 1 + e^2 / 2 + e^4 / 8, with e = k H / 2.
    figures = stream(1.0, 1.0, math.inf).describe()
    k, e = 2 * math.pi / figures["wavelength"], figures["steepness"]
    assert 1 / math.sqrt(9.81 * k) == pytest.approx(1 + e**2 / 2 + e**4 / 8, abs=e**6)


@pytest.mark.parametrize(("height", "omega", "depth"), [(19, 0.6, 30), (100, 1.0, math.inf)])
def test_breaking_wave_is_refused_with_a_height_that_works(height, omega, depth):
    with pytest.raises(CaseError, match=r"wave\.amplitude.*past breaking") as refusal:
        stream(height, omega, depth)
    offered = float(re.search(r"below ([\d.]+) m", str(refusal.value))[1])
    assert stream(offered, omega, depth).describe()["breaking_fraction"] > 0.9


def test_airy_wave_is_warned_about_when_steep_and_refused_past_breaking():
    assert not incident_wave(AiryWave(0.5, 0.6), Water(30)).warnings
    assert "stream" in incident_wave(AiryWave(6, 0.6), Water(30)).warnings[0]
    with pytest.raises(CaseError, match=r"wave\.amplitude.*past breaking"):
        incident_wave(AiryWave(20, 0.6), Water(30))
