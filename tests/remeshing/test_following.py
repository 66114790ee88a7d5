"""In a farm, the surface follows the waterlines smoothly, at a cost that grows with its nodes."""

from functools import cache

import numpy as np
import pytest

from tests.remeshing.layouts import footprints, layout_of
from weakscat.remeshing import Layout, SurfaceMesh, following
from weakscat.remeshing.waterlines import Waterlines

RING = 4 * np.exp(-2j * np.pi * np.arange(16) / 16).view(float).reshape(-1, 2)
SEGMENTS = np.column_stack([np.arange(16), np.roll(np.arange(16), -1)])


@cache
def farm(side):
    homes = 24.0 * np.indices((side, side)).reshape(2, -1).T
    lines = {k: Waterlines(RING + home, SEGMENTS) for k, home in enumerate(homes)}
    layout = Layout(footprints(homes, RING), np.empty((0, 2)), layout_of(homes).sizes, False, lines)
    return SurfaceMesh(layout, homes, symmetric=False)


def test_the_waterlines_keep_their_control_points():
    moves = np.random.default_rng(0).normal(size=(16 * 16, 2))
    assert farm(4).follow(moves)[:, farm(4).waterline] == pytest.approx(moves.T, abs=1e-9)


def test_the_water_among_the_hulls_goes_with_them_when_they_move_as_one():
    moves = farm(4).follow(np.tile([0.3, -0.2], (16 * 16, 1)))
    assert np.abs(moves[:, farm(4).outwards == 0].T - [0.3, -0.2]).max() < 1e-12


def test_far_waterlines_are_followed_nearly_as_if_node_by_node(monkeypatch):
    """Each waterline moves by about 1 m, and each of its nodes by a further 0.2 m."""
    mesh, rng = farm(4), np.random.default_rng(0)
    moves = np.repeat(rng.normal(size=(16, 2)), 16, axis=0) + 0.2 * rng.normal(size=(256, 2))
    monkeypatch.setattr(following, "NEAREST_WATERLINES", 16)
    exact = following.Following(mesh.layout, mesh.flat.points[:, :2])(moves)
    assert 0 < np.abs(mesh.follow(moves) - exact).max() < 0.02


def test_the_shares_grow_little_faster_than_the_nodes():
    counts = [farm(side).count for side in (2, 4)]
    shares = [sum(each.shares.size for each in farm(side)._following._blocks) for side in (2, 4)]
    assert np.log(shares[1] / shares[0]) < 1.35 * np.log(counts[1] / counts[0])
