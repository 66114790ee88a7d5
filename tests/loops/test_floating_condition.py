"""The Neumann data of a floating hull, and their rates, agree with differences in time."""

import numpy as np
import pytest

RNG = np.random.default_rng(0)
NODES = np.array([0, 1, 2, 3, 4, 1, 3])
POINTS, NODE_VELOCITY, FLEXING, FLEXING_RATE = RNG.normal(size=(4, 5, 3))
NORMALS, NORMAL_RATE, INCIDENT, INCIDENT_RATE = RNG.normal(size=(4, 7, 3))
VELOCITY, ACCELERATION = RNG.normal(size=(2, 6))
PIVOT = RNG.normal(size=3)
GENERALISED = np.c_[NORMALS, np.cross(POINTS[NODES] - PIVOT, NORMALS)]


def condition(time, flexes):
    """Return v - u and its normal component, when everything changes at a steady rate."""
    velocity, arms = VELOCITY + time * ACCELERATION, POINTS + time * (NODE_VELOCITY - VELOCITY[:3])
    own = velocity[:3] + np.cross(velocity[3:], arms - PIVOT)
    relative = (own + flexes * (FLEXING + time * FLEXING_RATE))[NODES]
    relative -= INCIDENT + time * INCIDENT_RATE
    return relative, np.sum(relative * (NORMALS + time * NORMAL_RATE), axis=1)


@pytest.mark.parametrize("flexes", [False, True])
def test_the_rate_is_the_derivative_of_the_data(build, flexes):
    relative, data = build.floating_neumann_data(
        POINTS, PIVOT, NODES, GENERALISED, VELOCITY, FLEXING if flexes else None, INCIDENT
    )
    assert relative == pytest.approx(condition(0.0, flexes)[0])
    assert data == pytest.approx(condition(0.0, flexes)[1])
    motion = NODE_VELOCITY, NODES, GENERALISED, NORMAL_RATE, VELOCITY, ACCELERATION
    rate = build.floating_neumann_rate(
        *motion, FLEXING_RATE if flexes else None, relative, np.sum(NORMALS * INCIDENT_RATE, axis=1)
    )
    assert rate == pytest.approx(condition(1e-30j, flexes)[1].imag * 1e30)


def test_the_incident_acceleration_follows_the_nodes(build):
    """The potential is t x' H x / 2, seen at t = 2 under a ramp of 0.5 that rises at 0.1."""
    hessian = np.array([[1.0, 2, 0], [2, 3, -1], [0, -1, -4]])
    places = build.points_along_normals(POINTS, NODES, GENERALISED, 1e-7)
    wave = 2 * places @ hessian, np.sum(places @ hessian * places, axis=1) / 2
    velocity, acceleration = build.incident_flow_at_nodes(
        NODE_VELOCITY, NODES, GENERALISED, 1e-7, *wave, 0.5, 0.1
    )
    assert velocity == pytest.approx(POINTS[NODES] @ hessian)
    following = (0.7 * POINTS + NODE_VELOCITY)[NODES] @ hessian
    assert acceleration == pytest.approx(np.sum(following * NORMALS, axis=1), abs=1e-5)
