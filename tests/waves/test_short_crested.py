"""Crossing and spread seas, against exact conditions, published solutions and plain sums."""

import numpy as np
import pytest
from pytest import approx

import weakscat as ws
from tests.waves.conditions import surface_residuals
from validation.directions import cosine_moments, measured
from weakscat.waves import is_symmetric, wavenumber

G = 9.81
POINTS = np.random.default_rng(0).uniform(-60, 60, (40, 2))


def field(depth=20.0, **keys):
    kind = ws.SpectrumWave if "hs" in keys else ws.ComponentsWave
    return ws.incident_wave(kind(**keys), ws.Water(depth))


@pytest.mark.parametrize("depth", [12.0, np.inf])
@pytest.mark.parametrize(
    "sea",
    [
        lambda a: {"amplitude": [a, a, a], "omega": [0.7, 1.0, 1.0], "heading_deg": [10, 75, 255]},
        lambda a: {"hs": 4 * a, "tp": 7, "spreading": 3, "repeat_period": 70, "cutoff_omega": 1.6},
    ],
    ids=["crossing", "spread"],
)
def test_the_exact_conditions_are_met_to_third_order(sea, depth):
    large, small = (
        np.linalg.norm(surface_residuals(field(depth, **sea(a)), POINTS, 3.0), axis=1)
        for a in (0.1, 0.05)
    )
    assert np.log2(large / small) == approx(3, abs=0.05)


def test_opposite_waves_stand_and_shake_the_seabed():
    """The profile is Stokes's, and the pressure far below is that of Longuet-Higgins (1950)."""
    a, k, t = 0.6, 1 / G, 0.4
    wave = field(np.inf, amplitude=[a / 2] * 2, omega=[1, 1], heading_deg=[90, -90])
    y = POINTS[:, 1]
    exact = a * np.cos(k * y) * np.cos(t) + k * a**2 / 2 * np.cos(2 * k * y) * np.cos(t) ** 2
    assert wave.elevation(POINTS, t) == approx(exact, abs=1e-12)
    deep = wave.flow(np.array([[3.0, 4.0, -500.0]]), t)
    assert deep.potential_rate == approx(a**2 / 2 * np.cos(2 * t))


def test_a_pair_has_the_bound_waves_of_sharma_and_dean():
    omega, angles, depth = np.array([0.9, 0.6]), np.radians([20, 85]), 15.0
    keys = {"amplitude": [0.3, 0.2], "omega": omega, "heading_deg": [20, 85], "depth": depth}
    vectors = wavenumber(omega, depth, G)[:, None] * np.column_stack(
        [np.cos(angles), np.sin(angles)]
    )
    phases, exact = POINTS @ vectors.T - 2.0 * omega, 0
    for i, j, sign in np.ndindex(2, 2, 2):
        s, (p, q) = 1 - 2 * sign, omega[[i, j]] / np.sqrt(G)  # the roots of their R
        if i == j and s < 0:
            continue
        a, b = vectors[i], vectors[j]
        k, dot = np.linalg.norm(a + s * b), a @ b - s * (p * q) ** 2
        d = (p + s * q) * (q * (a @ a - p**4) + s * p * (b @ b - q**4)) + 2 * (p + s * q) ** 2 * dot
        d /= (p + s * q) ** 2 - k * np.tanh(k * depth)
        size = keys["amplitude"][i] * keys["amplitude"][j] * ((d - dot) / (p * q) + p**2 + q**2) / 4
        exact += size * np.cos(phases[:, i] + s * phases[:, j])
    whole, linear = (field(**keys, second_order=o).elevation(POINTS, 2.0) for o in (True, False))
    assert whole - linear == approx(exact, abs=1e-12)


def plain_sums(wave, points, time):
    """The elevation and then the potential, each with its derivatives, wave by wave."""
    omega, k, elevation, potential = map(np.concatenate, zip(*wave.modes(), strict=True))
    x, y, z = points.T[..., None]
    turn, size = np.exp(1j * (k.real * x + k.imag * y - omega * time)), np.abs(k)
    up, down = np.exp(size * z), np.exp(-size * (z + 2 * wave.depth))
    scaled = turn * potential / (1 + np.exp(-2 * size * wave.depth))
    factors = np.column_stack([0 * omega + 1, -1j * omega, 1j * k.real, 1j * k.imag])
    fields = turn * elevation, scaled * (up + down), scaled * (up - down) * size
    eta, phi, w = ((each @ factors).real for each in fields)
    return eta, phi, w, (fields[1] @ size**2).real


@pytest.mark.parametrize(
    ("depth", "second_order", "error"),
    [(25.0, False, 2e-5), (np.inf, True, 2e-4)],
)
def test_the_lattice_gives_the_plain_sums(depth, second_order, error):
    """The points are of all kinds: close, kilometres apart, deep, and above the highest crest."""
    wave = field(depth, hs=3, tp=9, spreading=4, repeat_period=110, second_order=second_order)
    plan, time = np.vstack([POINTS + 500, [[-3000, 40], [7, 9000]]]), 4321.0
    surface = wave.surface(plan, time)
    eta, phi, w, w_z = plain_sums(wave, np.column_stack([plan, surface.elevation]), time)
    velocity, velocity_dz = np.column_stack([phi[:, 2:], w[:, 0]]), np.column_stack([w[:, 2:], w_z])
    pairs = [*zip(surface, [*eta.T[:2], eta[:, 2:], velocity, velocity_dz, w[:, 1]], strict=True)]
    points = np.column_stack([plan, np.linspace(4, -25, len(plan))])
    _, phi, w, _ = plain_sums(wave, points, time)
    phi[:, :2] -= [wave.bernoulli * time, wave.bernoulli]
    flow = wave.flow(points, time)
    pairs += zip(flow, [*phi.T[:2], np.column_stack([phi[:, 2:], w[:, 0]])], strict=True)
    for ours, exact in pairs:
        assert ours == approx(exact, abs=error * np.abs(exact).max())


def test_no_result_depends_on_earlier_calls():
    fresh, used = (field(hs=2, tp=9, spreading=4, second_order=False) for _ in range(2))
    used.elevation(2 * POINTS, 900.0)
    np.testing.assert_array_equal(*(each.surface(POINTS, 5.0).velocity for each in (fresh, used)))
    assert used.flow(np.zeros((0, 3)), 0.0).velocity.shape == (0, 3)


@pytest.mark.parametrize(("s", "seed"), [(1, 0), (40, 1)])
def test_a_buoy_measures_the_height_and_the_spread_that_were_asked_for(s, seed):
    keys = {"heading_deg": -140, "seed": seed, "repeat_period": 500, "second_order": False}
    wave = field(hs=2, tp=8, spreading=s, **keys)
    found, (spread, second) = measured(wave, (310.0, -95.0)), cosine_moments(s)
    assert found.hs == approx(2, rel=0.01)
    assert found.heading_deg == approx(-140, abs=1)
    assert found.spread_deg == approx(spread, rel=0.02)
    assert found.second_moment == approx(second, abs=0.02)
    assert wave.describe()["spread_deg"] == approx(found.spread_deg, rel=1e-3)


def test_spreading_keeps_the_phases_and_the_cutoff_keeps_the_headings():
    long, spread = field(hs=2, tp=8, seed=3), field(hs=2, tp=8, seed=3, spreading=5)
    np.testing.assert_array_equal(long.components, spread.components)
    assert spread.energy_flux == long.energy_flux
    cut = field(hs=2, tp=8, seed=3, spreading=5, cutoff_omega=1.2).headings
    np.testing.assert_array_equal(cut, spread.headings[: len(cut)])


def test_a_tank_sea_repeats_sooner_unless_told_not_to():
    assert field(1.0, hs=0.05, tp=1.2, spreading=5).describe()["repeat_period"] == 500
    with pytest.raises(ws.CaseError, match=r"repeat_period: .* limit is 2000"):
        field(1.0, hs=0.05, tp=1.2, spreading=5, repeat_period=2000)


def test_only_a_true_mirror_image_is_symmetric():
    def pair(*headings, phases=(0, 0)):
        return field(amplitude=[0.1, 0.1], omega=[1, 1], heading_deg=headings, phase_deg=phases)

    assert all(map(is_symmetric, [pair(0, 180), pair(30, -30), field(hs=1, tp=8)]))
    skewed = pair(0, 30), pair(30, -30, phases=(0, 10)), field(hs=1, tp=8, spreading=20)
    assert not any(map(is_symmetric, skewed))


def test_a_list_of_one_heading_is_the_long_crested_sea():
    keys = {"amplitude": [0.1, 0.2, 0.1], "omega": [1.0, 0.8, 1.0]}
    listed, single = field(**keys, heading_deg=[30, 30, -330]), field(**keys, heading_deg=30)
    np.testing.assert_array_equal(listed.elevation(POINTS, 1.0), single.elevation(POINTS, 1.0))
    assert listed.describe() == single.describe()
