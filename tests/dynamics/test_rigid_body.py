import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp
from scipy.spatial.transform import Rotation
from scipy.special import ellipj, ellipk

from tests.dynamics.rig import DISPLACED, GRAVITY, Rig, box, box_inertia, energy
from weakscat.case import DOFS, Prescribed
from weakscat.errors import CaseError, StoppedEarly

SPIN = {"roll_deg": 10.0, "pitch_deg": 100.0, "yaw_deg": -15.0}


def test_tumbling_about_the_middle_axis_follows_eulers_equations():
    run = Rig(box(free=DOFS, initial_velocity=SPIN)).march(8, 400)
    inertia = np.diag(box_inertia(DISPLACED))
    exact = solve_ivp(
        lambda t, w: np.cross(inertia * w, w) / inertia,
        (0, 8), np.radians(list(SPIN.values())), t_eval=run["time"], rtol=1e-11, atol=1e-12,
    ).y.T  # fmt: skip
    assert exact[:, 1].min() < -1  # it does flip over
    rotation = run["rotation"][:, 0]
    spin = np.einsum("tji,tj->ti", rotation, run["velocity"][:, 0, 3:])
    assert_allclose(spin, exact, atol=1e-6)
    momentum = np.einsum("tij,tj->ti", rotation, inertia * spin)
    assert_allclose(momentum - momentum[0], 0, atol=1e-6 * np.abs(momentum).max())
    angles = run["displacement"][:, 0, 3:]
    assert_allclose(Rotation.from_euler("xyz", angles).as_matrix(), rotation, atol=1e-12)


@pytest.mark.parametrize("free", [DOFS, ["pitch"], ["roll", "pitch"]])
def test_pitch_counts_on_through_the_vertical(free):
    run = Rig(box(free=free, initial_velocity={"pitch_deg": 90})).march(9, 180)
    assert_allclose(run["displacement"][:, 0, 4], np.pi / 2 * run["time"], atol=1e-6)
    assert_allclose(run["displacement"][:, 0, [3, 5]], 0, atol=1e-9)


def test_a_tumbling_body_with_added_mass_keeps_its_energy_and_impulse():
    added = DISPLACED * np.diag([1.5, 0.6, 0.3, 0.2, 0.7, 0.4])
    total = added + np.diag(np.r_[[DISPLACED] * 3, np.diag(box_inertia(DISPLACED))])

    def kirchhoff(state):
        """The fluid's load in unbounded water, less the part due to acceleration."""
        turn = np.kron(np.eye(2), state.rotation)
        matrix, (v, w) = turn @ added @ turn.T, state.velocity.reshape(2, 3)
        linear, angular = (matrix @ state.velocity).reshape(2, 3)
        turning = np.r_[np.cross(w, linear), np.cross(w, angular) + np.cross(v, linear)]
        return matrix @ np.r_[np.cross(w, v), 0, 0, 0] - turning, matrix

    body = box(free=DOFS, initial_velocity=SPIN | {"surge": 0.5, "heave": -0.3})
    run = Rig(body, added_mass=kirchhoff).march(4, 200)
    turn = np.array([np.kron(np.eye(2), rotation) for rotation in run["rotation"][:, 0]])
    impulse = np.einsum("tij,jk,tlk,tl->ti", turn, total, turn, run["velocity"][:, 0])
    kinetic = (impulse * run["velocity"][:, 0]).sum(1)
    impulse[:, 3:] += np.cross(run["displacement"][:, 0, :3], impulse[:, :3])
    assert_allclose(kinetic, kinetic[0], rtol=1e-6)
    assert_allclose(impulse - impulse[0], 0, atol=1e-6 * np.abs(impulse).max())


def test_a_buoyant_flap_swings_on_its_hinge_as_an_exact_pendulum():
    mass, arm, start = DISPLACED / 3, 1.5, np.radians(120)
    hinge = {"center_of_rotation": (0, 0, -arm), "free": ["pitch"], "initial": {"pitch_deg": 120}}
    rig = Rig(box(mass=mass, **hinge))
    run = rig.march(3, 300)
    inertia, righting = box_inertia(mass)[1, 1] + mass * arm**2, (DISPLACED - mass) * GRAVITY * arm
    k = np.sin(start / 2)
    sn = ellipj(ellipk(k**2) - np.sqrt(righting / inertia) * run["time"], k**2)[0]
    assert_allclose(run["displacement"][:, 0, 4], 2 * np.arcsin(k * sn), atol=1e-6)
    assert rig.mechanism.bodies[0].mass_matrix[4, 4] == pytest.approx(inertia)
    assert rig.mechanism.stiffest().stiffness[4, 4] == pytest.approx(righting)


def test_the_centre_of_rotation_of_a_free_body_is_only_a_label():
    centre, pivot = np.array([0.1, -0.2, -0.3]), np.array([1.0, 2.0, -1.5])
    keys = {"free": DOFS, "center_of_mass": centre, "orientation_deg": (20, -30, 50)}
    arm = Rotation.from_euler("xyz", keys["orientation_deg"], True).apply(pivot - centre)
    slide = dict(zip(DOFS, np.cross(np.radians(list(SPIN.values())), arm), strict=False))
    plain = Rig(box(initial_velocity=SPIN, **keys)).march(2, 200)
    moved = Rig(box(initial_velocity=SPIN | slide, center_of_rotation=pivot, **keys)).march(2, 200)
    assert_allclose(moved["rotation"], plain["rotation"], atol=1e-6)
    assert_allclose(moved["position"], plain["position"] + plain["rotation"] @ arm, atol=1e-6)


@pytest.mark.parametrize(
    "turning", [c for n in (1, 2, 3) for c in itertools.combinations(DOFS[3:], n)]
)
def test_holds_are_exact_and_do_no_work(turning):
    centre, pivot, mass = (0.1, -0.1, -0.2), (0.3, 0.2, 0.5), 0.9 * DISPLACED
    free = ["surge", "heave", *turning]
    start = {f"{dof}_deg": 30.0 for dof in turning}
    body = box(
        mass=mass, center_of_mass=centre, center_of_rotation=pivot, free=free,
        initial=start, initial_velocity=start,
    )  # fmt: skip
    run = Rig(body).march(1, 100)
    total = energy(run, mass, centre, pivot)
    assert np.ptp(total) < 1e-7 * mass * GRAVITY
    assert not run["displacement"][:, 0, [dof not in free for dof in DOFS]].any()
    assert_allclose(
        run["displacement"][0, 0, 3:], [np.pi / 6 * (d in free) for d in DOFS[3:]], atol=1e-12
    )


def test_a_shaken_pivot_drives_a_pendulum_as_lagrange_says():
    arm, amplitude, omega = 0.8, 0.4, 2.0
    body = box(
        center_of_mass=(0, 0, -arm), center_of_rotation=(0, 0, 0), free=["pitch"],
        prescribed=[Prescribed("surge", amplitude, omega)],
    )  # fmt: skip
    run = Rig(body, ramp_periods=0).march(4, 400)
    inertia = box_inertia(1.0)[1, 1] + arm**2

    def swing(t, y):
        shake = -amplitude * omega**2 * np.cos(omega * t)
        return y[1], arm * (shake * np.cos(y[0]) - GRAVITY * np.sin(y[0])) / inertia

    exact = solve_ivp(swing, (0, 4), [0, 0], t_eval=run["time"], rtol=1e-11, atol=1e-12).y[0]
    assert_allclose(run["displacement"][:, 0, 4], exact, atol=1e-6)


def test_a_free_roll_inside_prescribed_gimbals_keeps_its_spin():
    """A body symmetric about its roll axis feels no torque about it, however that axis is swung."""
    motions = [
        Prescribed("pitch", amplitude_deg=60, omega=1.0),
        Prescribed("yaw", amplitude_deg=80, omega=1.7),
    ]
    body = box(
        inertia=(3e3, 2e3, 2e3),
        free=["roll"],
        initial_velocity={"roll_deg": 50},
        prescribed=motions,
    )
    run = Rig(body, ramp_periods=1 / np.pi).march(4, 200)  # the ramp ends on a step
    spin = (run["rotation"][:, 0, :, 0] * run["velocity"][:, 0, 3:]).sum(1)
    assert_allclose(spin, np.radians(50), atol=1e-6)


def test_inertia_is_given_on_the_shapes_axes():
    body = box(inertia=(4e3, 3e3, 2e3), orientation_deg=(0, 0, 90))
    matrix = Rig(body).mechanism.bodies[0].mass_matrix
    assert_allclose(matrix, np.diag([DISPLACED] * 3 + [3e3, 4e3, 2e3]), atol=1e-9)


def test_a_held_body_has_no_mobility():
    mechanism = Rig(box(mass=1.0)).mechanism
    (state,) = mechanism.states(0.0, mechanism.initial_coordinates())
    accelerations, matrix = mechanism.mobility(0.0, [state], np.ones((1, 6)), np.eye(6))
    assert not accelerations.any() and not matrix.any()


def test_one_mobility_carries_an_added_mass_that_couples_two_bodies():
    """Their loads in surge and heave are solved together, and a prescribed motion joins in."""
    shaken = box("b", position=(9, 0, -20), free=["heave"], prescribed=[Prescribed("surge", 1, 2)])
    mechanism = Rig(box(free=["surge"]), shaken, ramp_periods=0).mechanism
    states = mechanism.states(0.0, mechanism.initial_coordinates())
    added, loads = np.zeros((12, 12)), np.zeros((2, 6))
    added[0, 8] = added[8, 0] = added[0, 6] = added[6, 0] = DISPLACED / 2
    loads[:, 2] = DISPLACED * GRAVITY
    found = mechanism.mobility(0.0, states, loads, added).accelerations.reshape(-1, 6)
    # a + b / 2 = -(-4) / 2, and a / 2 + b = 0.
    assert_allclose([found[0, 0], found[1, 2], found[1, 0]], [8 / 3, -4 / 3, -4])


def test_gimbal_lock_by_prescription_is_refused():
    with pytest.raises(CaseError, match=r"body\[0\].prescribed: takes pitch to 90"):
        Rig(box(free=["roll", "yaw"], prescribed=[Prescribed("pitch", amplitude_deg=90, omega=1)]))


def test_a_diverged_state_stops_the_run():
    with pytest.raises(StoppedEarly, match="diverged"):
        Rig(box(free=["pitch"])).mechanism.states(1.0, np.array([np.inf, 0.0]))
