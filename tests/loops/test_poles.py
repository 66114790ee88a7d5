"""The fields of poles follow their formulas, and their fluxes obey Gauss's theorem."""

import numpy as np
import pytest

from tests.loops.meshes import convex

POLES = np.array([[0.1, 0.0, -0.2], [3.0, 1, 0], [0, -2, 2], [1, 1, 4], [-5, 0, 0]])


@pytest.fixture(scope="module")
def ball():
    z = (2 * np.arange(400) + 1) / 400 - 1
    around = np.sqrt(1 - z**2) * np.exp(2.39996j * np.arange(400))
    points = np.column_stack([around.real, around.imag, z])
    triangles = convex(points)
    a, b, c = points[triangles.T]
    return points, triangles, np.cross(b - a, c - a) / 2


def test_the_fields_follow_their_formulas(build, ball):
    points, triangles, area_vectors = ball
    offsets = POLES - points[:, None]
    inverse = 1 / np.linalg.norm(offsets, axis=2)
    assert build.pole_potentials(points, POLES.T) == pytest.approx(inverse, rel=1e-13)

    slopes = np.einsum("tkpi,ti->tkp", (offsets * inverse[..., None] ** 3)[triangles], area_vectors)
    expected = np.zeros_like(inverse)
    np.add.at(expected, triangles, (np.eye(3) + 1) / 12 @ slopes)
    assert build.pole_fluxes(*ball, POLES.T, inverse) == pytest.approx(expected, abs=1e-14)


def test_only_a_pole_inside_has_a_net_flux(build, ball):
    fluxes = build.pole_fluxes(*ball, POLES.T, build.pole_potentials(ball[0], POLES.T))
    assert fluxes.sum(axis=0) / (4 * np.pi) == pytest.approx([-1, 0, 0, 0, 0], abs=0.02)
