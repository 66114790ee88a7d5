"""The second-order field, and its fast evaluation."""

import math

import numpy as np
import pytest

from tests.waves.conditions import along_x, surface_residuals
from weakscat.case import ComponentsWave, SpectrumWave, Water
from weakscat.waves import incident_wave, wavenumber

G = 9.81


@pytest.mark.parametrize("depth", [12.0, 40.0, 1000.0])
def test_one_component_is_stokes_second_order_wave(depth):
    a, omega, time = 0.8, 0.7, 3.0
    wave = incident_wave(ComponentsWave([a], [omega]), Water(depth))
    k, points, z = wavenumber(omega, depth, G), along_x(-100, 100, 50), -2.0
    theta, kh = k * points[:, 0] - omega * time, k * depth
    second = k * a**2 / 4 * np.cosh(kh) * (2 + np.cosh(2 * kh)) / np.sinh(kh) ** 3
    eta = a * np.cos(theta) + second * np.cos(2 * theta)
    phi = (
        a * omega / k * np.cosh(k * (z + depth)) / np.sinh(kh) * np.sin(theta)
        + 3 / 8 * a**2 * omega * np.cosh(2 * k * (z + depth)) / np.sinh(kh) ** 4 * np.sin(2 * theta)
        - (a * omega / (2 * np.sinh(kh))) ** 2 * time
    )
    np.testing.assert_allclose(wave.elevation(points, time), eta, rtol=0, atol=1e-6)
    potential = wave.flow(np.column_stack([points, np.full(50, z)]), time).potential
    np.testing.assert_allclose(potential, phi, rtol=0, atol=1e-5)


def test_the_residual_grows_with_the_cutoff_and_bound_waves_lessen_it():
    """It prints the table of the manual."""
    points, shares = along_x(-2000, 2000, 2000), np.zeros((2, 4))
    for (second_order, column), _ in np.ndenumerate(shares):
        cutoff = math.sqrt((0.5, 1, 2, 3)[column] * G / 4)
        spec = SpectrumWave(
            hs=4, tp=10, repeat_period=600, second_order=bool(second_order), cutoff_omega=cutoff
        )
        wave = incident_wave(spec, Water(math.inf))
        residual, rate = surface_residuals(wave, points, 0.0)[0], wave.surface(points, 0.0)[1]
        shares[second_order, column] = np.linalg.norm(residual) / np.linalg.norm(rate)
    print("kinematic residual (%):", np.round(100 * shares, 1), sep="\n")
    assert np.all(np.diff(shares) > 0)
    assert np.all(shares[1] < shares[0] / 2)


@pytest.mark.parametrize("depth", [15.0, math.inf])
@pytest.mark.parametrize(("second_order", "order"), [(True, 3), (False, 2)])
def test_surface_residuals_fall_at_the_order_of_the_theory(depth, second_order, order):
    heights, residuals = [0.2, 0.4, 0.8], []
    for hs in heights:
        spec = SpectrumWave(hs=hs, tp=9, repeat_period=300, second_order=second_order)
        both = surface_residuals(incident_wave(spec, Water(depth)), along_x(-400, 400, 400), 50.0)
        residuals.append(np.sqrt(np.mean(np.square(both), axis=1)))
    fitted = np.polyfit(np.log(heights), np.log(residuals), 1)[0]
    print("kinematic and dynamic order:", fitted)
    assert fitted == pytest.approx([order, order], abs=0.05)


def direct_sums(wave, points, time):
    """eta, phi_t, phi_s and phi_z, a mode at a time."""
    s = points[:, :2] @ [math.cos(wave.heading), math.sin(wave.heading)]
    sums, z, h = np.zeros((4, len(s))), points[:, 2:], wave.depth
    for omega, k, elevation, potential in wave.modes():
        turn = np.exp(1j * (np.outer(s, k) - omega * time))
        up, down = np.exp(k * z), np.exp(-k * (z + 2 * h))
        b = potential / (1 + np.exp(-2 * k * h))
        cosh, sinh = turn * (up + down), turn * (up - down)
        sums += np.real(
            [turn @ elevation, cosh @ (-1j * omega * b), cosh @ (1j * k * b), sinh @ (k * b)]
        )
    sums[1] -= wave.bernoulli
    return sums


UNEVEN = np.random.default_rng(2).uniform([0.01, 0.3, 0], [0.15, 1.6, 360], (40, 3)).T.tolist()


@pytest.mark.parametrize(
    ("spec", "depth", "centre", "time"),
    [
        (SpectrumWave(hs=2, tp=10.3, heading_deg=25), 30.0, 0.0, 1777.7),
        (SpectrumWave(hs=6, tp=10, repeat_period=400), math.inf, 0.0, -12.0),
        (SpectrumWave(hs=2, tp=8, repeat_period=400), 3000.0, 25e3, 1e5),
        (SpectrumWave(hs=0.05, tp=1.2, repeat_period=60), 1.0, 0.0, 20.0),
        (ComponentsWave(*UNEVEN, heading_deg=200), 18.0, -900.0, 333.0),
    ],
)
def test_fast_path_agrees_with_direct_sums(spec, depth, centre, time):
    wave, random = incident_wave(spec, Water(depth)), np.random.default_rng(3)
    length = 2 * math.pi / wavenumber(spec.peak_omega, depth, G)
    above = centre + random.uniform(-3 * length, 3 * length, (300, 2))
    checked = np.r_[np.argmin(above, axis=0), np.argmax(above, axis=0), 0:6]
    surface = wave.surface(above, time)
    on = np.column_stack([above, surface.elevation])
    below = np.column_stack([above, -min(depth, length / 2) * random.random(300) ** 2])
    flow, along = wave.flow(below, time), [math.cos(wave.heading), math.sin(wave.heading), 0]
    fast = [surface.elevation, surface.velocity @ along, surface.velocity[:, 2]]
    fast += [flow.potential_rate, flow.velocity @ along, flow.velocity[:, 2]]
    exact = np.r_[
        direct_sums(wave, on[checked], time)[[0, 2, 3]], direct_sums(wave, below[checked], time)[1:]
    ]
    error = np.abs(np.array(fast)[:, checked] - exact).max(axis=1) / np.abs(fast).max(axis=1)
    print("largest error:", error.max())
    assert error.max() < 2e-6


def test_every_pair_is_counted_once_across_batches():
    wave = incident_wave(SpectrumWave(hs=1, tp=7), Water(30))
    count = len(wave.components.omega)
    assert count > 512
    assert sum(len(modes.omega) for modes in wave.modes()) == count + count**2


def test_values_do_not_depend_on_earlier_calls():
    spec, points = SpectrumWave(hs=2, tp=9, repeat_period=200), along_x(-50, 50, 20)
    fresh, used = (incident_wave(spec, Water(30)) for _ in range(2))
    used.surface(along_x(-2000, 2000, 300), 90.0)
    used.surface(points, 3.0)
    for ours, theirs in zip(fresh.surface(points, 90.0), used.surface(points, 90.0), strict=True):
        np.testing.assert_array_equal(ours, theirs)
