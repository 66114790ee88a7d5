"""A condensed sphere against the sphere theorems."""

import numpy as np
import pytest
from scipy.spatial.distance import cdist
from scipy.special import eval_legendre

import weakscat as ws
from weakscat.bem import CondensedHull, Kernel
from weakscat.hulls import Hull

RADIUS, SOURCE = 2.0, np.array([3.0, 0, 4])
VOLUME = 4 / 3 * np.pi * RADIUS**3
OUTSIDE = np.array([(4.0, 0, 0), (0, 3, 3), (2, -1, 3.5), (-5, 2, 1)])
STILL, MOVING = np.zeros(6), np.array([0.6, 0, -0.8, 0, 0.5, 0])


@pytest.fixture(scope="module", params=[False, True], ids=["whole", "half"])
def sphere(request):
    hull = Hull(ws.Body("ball", ws.Sphere(RADIUS)))
    return CondensedHull(hull, 0.6, 0.22, request.param, Kernel())


def field_of(sphere, sources):
    """Outside. On half a hull, a node's source is shared with its mirror image."""
    nodes = (sphere.nodes, sphere.nodes * [1, -1 if sphere.symmetric else 1, 1])
    return sum(1 / cdist(OUTSIDE, points) for points in nodes) @ sources / (8 * np.pi)


def source(points):
    return 1 / np.linalg.norm(points - SOURCE, axis=1)


def reflection(points):
    """The sphere's answer to that source, in Legendre polynomials."""
    n, r, far = np.arange(60)[:, None], np.linalg.norm(points, axis=1), np.linalg.norm(SOURCE)
    terms = eval_legendre(n, points @ SOURCE / (r * far)) * (RADIUS**2 / (r * far)) ** (n + 1)
    return np.sum(n / (n + 1) * terms, axis=0) / RADIUS


def dipole(points):
    return -(RADIUS**3) / 2 * points @ MOVING[:3] / np.linalg.norm(points, axis=1) ** 3


def close_to(exact, share):
    return pytest.approx(exact, abs=share * np.abs(exact).max())


def test_the_added_mass_is_half_the_displaced(sphere):
    exact = VOLUME / 2 * np.diag([1, not sphere.symmetric, 1, 0, 0, 0])
    assert sphere.added_volume == close_to(exact, 2e-3)


def test_moving_it_radiates_a_dipole(sphere):
    sources = sphere.sources(np.zeros(len(sphere.nodes)), MOVING)
    assert field_of(sphere, sources) == close_to(dipole(OUTSIDE), 2e-3)


def test_held_it_reflects_a_source(sphere):
    sources = sphere.sources(source(sphere.nodes), STILL)
    assert field_of(sphere, sources) == close_to(reflection(OUTSIDE), 2e-3)
    assert abs(sources.sum()) < 1e-5 * np.abs(sources).sum()


def test_the_impulse_of_a_source(sphere):
    exact = -1.5 * VOLUME * SOURCE / np.linalg.norm(SOURCE) ** 3
    assert source(sphere.nodes) @ sphere.sources_per_velocity == close_to(
        np.r_[exact, 0, 0, 0], 2e-3
    )


def test_the_gradient_of_a_source(sphere):
    exact = (SOURCE - sphere.nodes) * source(sphere.nodes)[:, None] ** 3
    assert sphere.gradient(source(sphere.nodes)) == close_to(exact, 5e-3)


def test_the_total_potential_on_the_hull(sphere):
    points = sphere.pressure_mesh.points
    exact = source(points) + reflection(points) + dipole(points)
    assert sphere.total_potential(source(sphere.nodes), MOVING) == close_to(exact, 0.02)
