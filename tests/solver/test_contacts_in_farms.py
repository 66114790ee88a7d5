"""Among many balls, the gaps and the collisions are those that their centres and radii give."""

import numpy as np
import pytest
from scipy.spatial.distance import cdist
from scipy.spatial.transform import Rotation

import weakscat as ws
from weakscat.planning.scenario import Scenario

RADII = np.array([1.0, 3, 1, 2, 1, 3, 2, 1])


@pytest.fixture(scope="module")
def farm():
    balls = [
        ws.Body(f"ball{n}", ws.Sphere(radius), (10 * n, 0, -20), center_of_mass=(0, 0, -radius / 2))
        for n, radius in enumerate(RADII)
    ]
    return Scenario(ws.load_example("ceto").replace(bodies=balls, water=ws.Water(depth=60)))


def placed(farm, centres, seed):
    turns = Rotation.random(len(centres), rng=seed).as_matrix()
    return [
        state._replace(position=centre - turn[:, 2] * radius / 2, rotation=turn)
        for state, centre, turn, radius in zip(farm.start, centres, turns, RADII, strict=True)
    ]


@pytest.mark.parametrize("seed", range(5))
def test_each_ball_has_the_gap_to_its_nearest(farm, seed):
    centres = 12 * np.indices((2, 2, 2)).reshape(3, -1).T
    centres = centres + np.random.default_rng(seed).uniform(-2.5, 2.5, (8, 3))
    exact = (cdist(centres, centres) - RADII - RADII[:, None] + np.diag([np.inf] * 8)).min(axis=1)
    states = placed(farm, centres, seed)
    gaps = farm.contacts.gaps(states)
    assert gaps == pytest.approx(exact, abs=0.15)  # the nodes are a fifth of a radius apart
    assert farm.contacts.gaps(states, 6.0) == pytest.approx(np.where(gaps < 6, gaps, np.inf))
    assert farm.contacts.touching(states) is farm.contacts.crossing(states) is None


@pytest.mark.parametrize(("distance", "pair"), [(5.2, None), (4.8, ("ball1", "ball6"))])
def test_the_two_that_meet_are_named(farm, distance, pair):
    centres = 20.0 * np.arange(8)[:, None] * [1, 0, 0]
    centres[6] = centres[1] + distance * np.array([0, 0.6, 0.8])
    states = placed(farm, centres, 0)
    assert farm.contacts.touching(states) == farm.contacts.crossing(states) == pair


def test_identical_hulls_do_not_share_the_arrays_of_their_meshes(farm):
    first = farm.hulls[0].mesh(0.5)
    volume = first.volume
    first.points[:], first.triangles[:] = 0, 0
    assert farm.hulls[2].mesh(0.5).volume == volume == pytest.approx(4 / 3 * np.pi, rel=1e-5)
