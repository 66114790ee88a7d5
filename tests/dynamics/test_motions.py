import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

from tests.dynamics.rig import Rig, box
from weakscat.case import DOFS, AiryWave, Prescribed
from weakscat.errors import CaseError


def test_the_phase_is_a_lag_and_the_frequency_is_the_waves():
    motions = [Prescribed("surge", 2.0, phase_deg=90), Prescribed("surge", 0.5, period=4)]
    rig = Rig(box(prescribed=motions), wave=AiryWave(0.1, 0.7))
    expected = 2 * np.sin(0.7 * 30) + 0.5 * np.cos(np.pi / 2 * 30)
    assert rig.sample(30.0)["displacement"][0, 0] == pytest.approx(expected)
    assert not rig.sample(0.0)["displacement"].any()
    assert rig.mechanism.bodies[0].prescribed_amplitude[0] == 2.5
    assert rig.mechanism.bodies[0].prescribed_omegas == (0.7, np.pi / 2)


@pytest.mark.parametrize("time", [2.0, 7.0, 20.0])
def test_velocity_and_acceleration_are_the_rates_of_the_ramped_pose(time):
    sizes = [{"amplitude": 1.5}] * 3 + [{"amplitude_deg": 70}] * 3
    motions = [
        Prescribed(dof, omega=1 + n / 5, phase_deg=40 * n, **sizes[n]) for n, dof in enumerate(DOFS)
    ]
    rig, step = Rig(box(prescribed=motions)), 1e-5
    before, now, after = (rig.sample(time + n * step) for n in (-1, 0, 1))
    turn = Rotation.from_matrix(after["rotation"][0] @ before["rotation"][0].T).as_rotvec()
    travel = np.r_[after["position"][0] - before["position"][0], turn]
    assert_allclose(now["velocity"][0], travel / (2 * step), atol=1e-7)
    change = after["velocity"] - before["velocity"]
    assert_allclose(now["acceleration"], change / (2 * step), atol=1e-7)


@pytest.mark.parametrize(
    "function",
    [
        lambda t: 2 * np.cos(3 * t),
        lambda t: (2 * np.cos(3 * t), -6 * np.sin(3 * t), -18 * np.cos(3 * t)),
    ],
)
def test_a_users_motion_matches_the_built_in_one(function):
    own = Rig(box(prescribed=[Prescribed("heave", omega=3, function=function)]))
    built_in = Rig(box(prescribed=[Prescribed("heave", 2, 3)]))
    for name in ("displacement", "velocity", "acceleration"):
        assert_allclose(own.sample(1.7)[name], built_in.sample(1.7)[name], atol=1e-7)
    assert own.mechanism.bodies[0].prescribed_amplitude[2] == pytest.approx(2, rel=0.01)


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda t: (np.cos(t), np.sin(t), -np.cos(t)), "wrong velocity"),
        (lambda t: (np.cos(t), -np.sin(t), 0), "wrong acceleration"),
        (lambda t: (t, 1), "must return the displacement"),
        (lambda t: None, "returned None"),
        (lambda t: np.exp(1j * t), "must return the displacement"),
        (lambda t: np.nan if t > 5 else 0.0, "not finite. Correct it near t = 5"),
    ],
)
def test_a_wrong_users_motion_is_refused_before_the_run(function, message):
    with pytest.raises(CaseError, match=rf"prescribed\[0\].function: .*{message}"):
        Rig(box(prescribed=[Prescribed("heave", omega=1, function=function)]))
