"""The mesh as it follows the bodies, and fields carried off it."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.remeshing.layouts import SQUARE, footprints, mesh_of, order, ripple
from weakscat.hulls import Mesh
from weakscat.remeshing import interpolate, whole_surface_points

POSITIONS = np.array([(-12.0, 0), (12, 3)])
PAIR, HALF = mesh_of(POSITIONS), mesh_of(symmetric=True)


def test_nodes_follow_the_hull_below_them_and_the_rim_stays():
    travel = np.array([(2.0, -1), (-1, 0.5)])
    plan, moved = PAIR.place(POSITIONS).points, PAIR.place(POSITIONS + travel).points
    for home, own in zip(POSITIONS, travel, strict=True):
        above = np.abs(plan - home).max(axis=1) < 4
        assert_allclose((moved - plan)[above] - own, 0, atol=0.03)
    assert_allclose((moved - plan)[PAIR.beach > 0.999], 0, atol=1e-5)
    assert (Mesh(np.pad(moved, [(0, 0), (0, 1)]), PAIR.flat.triangles).normals[:, 2] == 1).all()


def test_a_plane_keeps_its_gradient_on_the_strained_mesh():
    placement = PAIR.place(POSITIONS + np.array([(2, -1), (-1, 0.5)]))
    assert placement.strain > 0.1
    assert_allclose(PAIR.gradient(placement.points @ [2, -3], placement).T - [2, -3], 0, atol=1e-10)


def test_half_a_mesh_has_the_gradients_of_the_whole():
    whole = mesh_of()
    halved, full = (mesh.place(np.array([[3.0, 0]])) for mesh in (HALF, whole))
    twins = np.linalg.norm(halved.points[:, None] - full.points, axis=2).argmin(axis=1)
    found = HALF.gradient(ripple(halved.points)[0], halved)
    assert_allclose(found, whole.gradient(ripple(full.points)[0], full)[:, twins], atol=1e-10)
    assert HALF.areas.sum() == pytest.approx(whole.flat.areas.sum())
    assert len(np.unique(whole_surface_points(HALF, halved.points), axis=0)) == whole.count


@pytest.mark.parametrize(
    ("travel", "outline", "needs_remeshing"),
    [
        ([(1, 0), (1, 1)], SQUARE, False),
        ([(0, 7), (0, 7)], SQUARE, True),
        ([(4, 0), (-4, 0)], SQUARE, True),
        ([(0, 0), (0, 0)], SQUARE * [1, 2], True),
    ],
    ids=["nudged", "drifted", "closed up", "turned"],
)
def test_when_a_mesh_needs_remeshing(travel, outline, needs_remeshing):
    positions = POSITIONS + travel
    assert (
        PAIR.needs_remeshing(positions, footprints(positions, outline), PAIR.place(positions))
        == needs_remeshing
    )


def test_the_smoother_drains_ripples_and_spares_quadratics():
    smoother = HALF.smoother(np.full(HALF.count, 2.0)).toarray()
    x, y, _ = HALF.flat.points.T
    assert_allclose(smoother @ (1 + x + x * x - 2 * y * y), 0, atol=1e-8)
    drain = HALF.areas[:, None] * smoother
    assert np.linalg.eigvalsh(drain + drain.T).min() > -1e-10
    assert 1 < np.linalg.eigvals(smoother).real.max() < 4


def test_a_field_is_carried_across_at_high_order():
    points = np.random.default_rng(0).uniform(-16, 16, (400, 2))  # inside the beach
    finenesses, errors = [1.4, 1.0, 0.7, 0.5], []
    for fineness in finenesses:
        mesh = mesh_of(fineness=fineness, symmetric=True)
        nodes = mesh.place(np.array([[4.0, 0]])).points
        (found,) = interpolate(mesh, nodes, ripple(nodes)[0][None], points)
        errors.append(np.std(found - ripple(points)[0]))
    assert order(finenesses, errors) > 3
    assert errors[1] < 1e-3


def test_a_field_vanishes_beyond_the_rim():
    nodes, points = HALF.flat.points[:, :2], np.array([(60.0, 0), (70, 0), (0, -500)])
    assert_allclose(interpolate(HALF, nodes, np.ones((1, HALF.count)), points), [[1, 0, 0]])
