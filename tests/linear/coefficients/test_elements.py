"""Linear boundary elements: their Green function, their meshes, and the peaks of sloshing."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import dblquad
from scipy.special import hankel1, k0

import weakscat as ws
from validation.references import G
from validation.references.axisym_fem import wavenumbers
from validation.references.chambers_and_modes import TUBE, tube_response
from weakscat.hulls import Mesh, hulls_of
from weakscat.linear.coefficients.elements import mirrored, sectors
from weakscat.linear.coefficients.elements.rankine import Images, layers
from weakscat.linear.coefficients.elements.wave_term import WaveTerm
from weakscat.linear.coefficients.sloshing import LEAST_DAMPING, Sloshing

COARSE = ws.Run(resolution="coarse")


@pytest.mark.parametrize("point", [(0.3, 0.2, 0.3), (2.0, -1.0, 0.0), (9.0, 4.0, -5.0)])
def test_the_layers_of_a_triangle_against_quadrature(point):
    mesh = Mesh(np.array([[0.0, 0, 0], [1, 0, 0], [0, 1, 0]]), np.array([[0, 1, 2]]))
    alone = Images(np.ones(1), np.zeros(1), np.eye(1, 3))
    found = -4 * np.pi * layers(np.array([point]), mesh, alone)[:, 0, 0, 1]

    def integral(power):
        def hat_over_distance(y, x):
            return x / np.linalg.norm(np.subtract(point, (x, y, 0))) ** power

        return dblquad(hat_over_distance, 0, 1, 0, lambda x: 1 - x)[0]

    assert found == approx([integral(1), point[2] * integral(3)], rel=1e-3)


@pytest.mark.parametrize("omega", [0.05, 1.0, 3.0])
def test_the_green_function_against_johns_series(omega):
    depth, nu = 8.0, omega**2 / G
    k, evanescent = wavenumbers(omega, depth, 400)

    def series(radius, z, source):
        wave = np.cosh(k * (z + depth)) * np.cosh(k * (source + depth)) * hankel1(0, k * radius)
        wave *= 2j * np.pi * (k / np.cosh(k * depth)) ** 2 / ((k**2 - nu**2) * depth + nu)
        q = evanescent
        near = np.cos(q * (z + depth)) * np.cos(q * (source + depth)) * k0(q * radius)
        return wave + 4 * np.sum(near * (q**2 + nu**2) / ((q**2 + nu**2) * depth - nu))

    images = Images.of(depth, 1.0)
    rest = WaveTerm(k, depth, images, 20.0, depth, 0.1)

    def whole(radius, z, source, normal):
        distances = np.hypot(radius, images.flips * z + images.shifts - source)
        smooth = rest.layers(np.array([[0, 0, z]]), np.array([[radius, 0, source]]), normal[None])
        return images.strengths @ nu ** np.arange(3) @ (1 / distances), -4 * np.pi * smooth.ravel()

    normal = np.array([0.6, 0, 0.8])
    for radius, z, source in (0.3, 0.0, -0.2), (3.0, -7.9, -6.0), (19.0, -1.0, -3.0):
        here, ahead, behind = (
            (radius + step * normal[0], z, source + step * normal[2]) for step in (0, 1e-4, -1e-4)
        )
        singular, (value, slope) = whole(*here, normal)
        assert singular + value == approx(series(*here), rel=1e-4)
        slope += (whole(*ahead, normal)[0] - whole(*behind, normal)[0]) / 2e-4
        assert slope == approx((series(*ahead) - series(*behind)) / 2e-4, rel=1e-3)


def test_the_mesh_for_any_hull_against_finite_elements(monkeypatch):
    """The tube is off the origin, and the wave is oblique."""
    monkeypatch.setattr(sectors, "suit", lambda *_: False)
    shape = ws.Revolved([*TUBE.profile(), TUBE.profile()[0]])
    chamber = ws.Chamber((0, 0), 200, linear=50)
    body = ws.Body("tube", shape, position=(4, -3, 0), free=["heave"], chamber=[chamber])
    wave = ws.AiryWave(1, omega=1, heading_deg=np.degrees(np.arctan2(4, 3)))
    found = ws.LinearModel(ws.Case(ws.Water(TUBE.depth), wave, [body], COARSE)).response(
        TUBE.omegas[3]
    )
    exact = tube_response(TUBE, 50, 200, floating=True)["pressure"][3]
    assert found["chamber_pressure"].item() == approx(exact, rel=0.03)


def test_the_enclosed_water_is_covered_and_no_other():
    """The hull also has a gutter, in which the water is left alone."""
    wall = [(2, -3), (7, -3), (7, 2), (6, 2), (6, -2), (3, -2), (3, 2), (2, 2), (2, -3)]
    body = ws.Body("rings", ws.Revolved(wall), chamber=[ws.Chamber((0, 0), 10)])
    hulls = hulls_of(ws.Case(ws.Water(20), ws.AiryWave(1, omega=1), [body]))
    for share in *sectors.sectors(body, hulls[0], 20, 1), *mirrored.mirrored(hulls, 20, 1.4):
        a, b, c, d = share.water.transpose(1, 0, 2)
        areas = -np.cross(c - a, d - b)[:, 2] / 2
        assert np.sum(areas * (share.chambers == 0)) == approx(4 * np.pi, rel=0.02)


def test_a_narrow_peak_is_found_from_beside_it():
    pole = 2.013 - 1e-4j

    def values(omega, pole=pole):
        peak = 0.2 / (pole - omega) + 0.2 / (pole.conjugate() + omega)
        return np.column_stack([np.exp(0.3j * omega) + peak, 3 * peak])

    omega, between = np.linspace(0.5, 3, 26), np.array([0.77, 2.0, 2.0128, 2.014, 2.95])
    sloshing = Sloshing(omega, values(omega), np.ones(2))
    assert sloshing(between) == approx(values(between), rel=0.01)
    wide = values(between, pole.real * (1 - 1j * LEAST_DAMPING))
    assert sloshing(between, widened=True) == approx(wide, rel=0.01)
