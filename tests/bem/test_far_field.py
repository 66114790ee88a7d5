"""The compressed far field and the preconditioner in blocks, against the dense equation."""

from functools import cache

import numpy as np
import pytest
from scipy.sparse import csr_array
from scipy.spatial import Delaunay
from scipy.spatial.distance import cdist

from weakscat.bem import (
    Compression,
    CondensedHull,
    CondensedLayers,
    Configuration,
    Kernel,
    Mirrors,
    MixedProblem,
    Pose,
    compact_order,
)
from weakscat.bem.boundary import Boundary
from weakscat.bem.far_field import FarField
from weakscat.bem.operators import TiledMatrix, length
from weakscat.bem.proxies import GAP, distances_from_box, proxies_in, rounded_up
from weakscat.case import Body, Sphere
from weakscat.common import loops
from weakscat.hulls import Hull, Mesh

RANDOM = np.random.default_rng(0)


@pytest.mark.parametrize("build", [loops, loops.portable], ids=["best", "portable"])
@pytest.mark.parametrize("shape", [(1, 0.8, 0.1), (0.3, 1, 0.2), (1, 1, 1)])
@pytest.mark.parametrize("tolerance", [1e-3, 1e-4])
def test_proxies_interpolate_the_potential_of_a_far_source(build, shape, tolerance):
    rng, box = np.random.default_rng(1), rounded_up(np.array(shape))
    proxies, places = proxies_in(box, tolerance), rng.uniform(-1, 1, (101, 3)) * shape
    sources = rng.normal(size=(500, 3)) * 3
    sources = sources[distances_from_box(sources, box) > GAP]
    weights = TiledMatrix(len(places), len(proxies.points), Kernel())
    build.fill_proxy_weights(places, proxies.poles, proxies.strengths, weights.tiles)
    errors = weights.dense() @ (1 / cdist(proxies.points, sources)) * cdist(places, sources) - 1
    assert np.abs(errors).max() < 10 * tolerance
    assert np.sqrt(np.mean(errors**2)) < tolerance / 2


class Ball:
    """A submerged sphere, as the integral equation sees it."""

    def __init__(self):
        hull = Hull(Body("ball", Sphere(radius=1), position=(0, 0, -2)))
        self.condensed = CondensedHull(hull, 0.5, 0.25, False, Kernel())

    def layers(self, surface_count):
        return CondensedLayers(self.condensed)


@cache
def sea(side):
    """A square of free surface, with cells of 0.6."""
    points = 0.6 * (np.indices((side, side)).reshape(2, -1).T - (side - 1) / 2)
    points += np.random.default_rng(2).uniform(-0.1, 0.1, points.shape) * (
        np.abs(points).max(axis=1, keepdims=True) < points.max()
    )
    points = points[compact_order(points)]
    return Mesh(np.column_stack([points, 0 * points[:, 0]]), Delaunay(points).simplices)


def placed(mesh, shift):
    """The surface in a wave, and three balls, all moved sideways and the balls also apart."""
    points = (
        mesh.points + np.outer(0.3 * np.cos(mesh.points[:, 0] - shift), [0, 0, 1]) + [shift, 0, 0]
    )
    centres = np.array([[-7, -5, -2], [6, -4, -2], [1, 7, -2.5]]) * (1 + shift / 30)
    return Configuration(
        points, [Pose(each + np.array([shift, 0, 0]), np.eye(3)) for each in centres]
    )


def test_a_compressed_problem_has_the_dense_solution_after_it_has_moved():
    mesh, ball = sea(44), Ball()
    count, mirrors = len(mesh.points), Mirrors(6.0, False)
    potential = np.cos(mesh.points[:, 1] / 2) * np.exp(-np.sum(mesh.points**2, axis=1) / 40)
    data = [ball.condensed.sources_per_velocity @ each for each in RANDOM.normal(size=(3, 6))]
    coupling, solutions = -0.2 * np.eye(18), []
    for most_dense in (np.inf, 0):
        parts = mesh, csr_array((count, count)), [ball] * 3, [placed(mesh, 0)], mirrors, Kernel()
        problem = MixedProblem(*parts, 1e-4, Compression(most_dense, heave=0.5))
        problem.lock(placed(mesh, 1.5))
        solutions.append(problem.solve("any", potential, data, coupling))
        assert problem.iterations < 10
        assert not problem.is_stale
    dense, compressed = solutions
    flux = dense.normal_derivative
    assert 0 < np.abs(compressed.normal_derivative - flux).max() < 5e-3 * np.abs(flux).max()
    weights = ball.condensed.sources_per_velocity
    impulses = [np.array(each.on_hulls) @ weights for each in solutions]
    assert np.abs(impulses[1] - impulses[0]).max() < 1e-3 * np.abs(impulses[0]).max()


@pytest.mark.parametrize(("start", "end"), [(-20, -1.8), (-8, -1.8), (-1.8, -8)])
def test_a_far_field_is_stale_once_a_hull_has_risen_or_sunk_far(start, end):
    mesh = sea(44)
    count = len(mesh.points)
    first, last = (
        Configuration(mesh.points, [Pose(np.array([0, 0, z]), np.eye(3))]) for z in (start, end)
    )
    boundary = Boundary(mesh, csr_array((count, count)), [Ball()], Mirrors(np.inf, False), first)
    far_field = FarField(boundary, 1e-3)
    assert not far_field.is_stale(boundary)
    boundary.move(last)
    assert far_field.is_stale(boundary)


@pytest.mark.parametrize("build", [loops, loops.portable], ids=["best", "portable"])
def test_the_range_of_distances_from_a_box(build):
    points, box = RANDOM.normal(size=(30, 3)) * 3, np.array([0.5, 0.2, 0.1])
    distances = distances_from_box(points[::3] - 1, box)
    found = build.distance_range(points, np.arange(0, 30, 3), np.ones(3), box)
    assert found == pytest.approx((distances.min(), distances.max()))


def test_four_times_the_nodes_store_far_less_than_sixteen_times_the_entries():
    def entries(mesh):
        count, at_rest = len(mesh.points), Configuration(mesh.points, [])
        boundary = Boundary(mesh, csr_array((count, count)), [], Mirrors(np.inf, False), at_rest)
        groups = FarField(boundary, 1e-3).groups
        return sum(length(rows) * len(felt.get(0, ())) for rows, _, felt in groups)

    assert entries(sea(128)) / entries(sea(64)) < 4**1.35
