import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import cumulative_simpson

from tests.dynamics.rig import DENSITY, DISPLACED, GRAVITY, Rig, box, energy
from weakscat.case import DOFS, PTO, AiryWave, Drag, Prescribed, Tether, UserForce
from weakscat.errors import CaseError, StoppedEarly
from weakscat.waves import wavenumber


def absorbed(run):
    return cumulative_simpson(run["power"].sum(1), x=run["time"], initial=0)


def test_a_take_off_gives_the_damped_oscillator():
    mass, omega, zeta = DISPLACED / 2, 2.0, 0.1
    pto = PTO("heave", mass * omega**2, 2 * zeta * omega * mass, "equilibrium")
    run = Rig(box(mass=mass, free=["heave"], initial={"heave": 1}, pto=[pto])).march(4, 200)
    root = omega * (-zeta + 1j * np.sqrt(1 - zeta**2))
    exact = (1 + 1j * root.real / root.imag) * np.exp(root * run["time"])
    assert_allclose(run["displacement"][:, 0, 2], exact.real, atol=1e-6)
    assert_allclose(run["pto_power"][:, 0, 2], pto.damping * (root * exact).real ** 2, atol=0.02)


@pytest.mark.parametrize("free", [DOFS, ["roll", "yaw"]])
def test_take_offs_on_large_angles_balance_the_energy(free):
    turning = [dof for dof in DOFS[3:] if dof in free]
    start = {f"{dof}_deg": 50.0 for dof in turning}
    body = box(free=free, initial=start, pto=[PTO(dof, 2e4, 1e3) for dof in turning])
    run = Rig(body).march(2, 400)
    stored = energy(run, DISPLACED) + 1e4 * (run["displacement"][:, 0] ** 2).sum(1)
    assert stored[-1] < 0.9 * stored[0]
    assert_allclose(stored + absorbed(run), stored[0], rtol=1e-6)


def test_a_take_off_between_bodies_moves_their_reduced_mass():
    light, heavy, stiffness = DISPLACED / 2, 3 * DISPLACED / 2, 1e4
    pto = PTO("heave", stiffness, preload="equilibrium", to="spar")
    rig = Rig(
        box("float", mass=light, free=["heave"], initial={"heave": 0.4}, pto=[pto]),
        box("spar", mass=heavy, free=["heave"], position=(0, 0, -30)),
    )
    run = rig.march(3, 200)
    heave = run["displacement"][:, :, 2]
    omega = np.sqrt(stiffness * (1 / light + 1 / heavy))
    assert_allclose(heave[:, 0] - heave[:, 1], 0.4 * np.cos(omega * run["time"]), atol=1e-6)
    assert_allclose(heave @ [light, heavy], 0.4 * light)
    coupling = rig.mechanism.stiffest().stiffness[np.ix_([2, 8], [2, 8])]
    assert_allclose(coupling, stiffness * np.array([[1, -1], [-1, 1]]))


def test_power_between_bodies_counts_on_the_one_that_has_the_take_off():
    rig = Rig(
        box("held", pto=[PTO("surge", damping=10, to="moving")]),
        box("moving", position=(9, 0, -20), free=["surge"], initial_velocity={"surge": 2}),
    )
    assert_allclose(rig.sample()["power"], [40, 0])
    assert_allclose(rig.sample()["external_force"][:, 0], [20, -20])


def test_end_stops_turn_the_body_back_where_its_energy_is_spent():
    pto = PTO("surge", end_stops=(-0.2, 0.5), end_stop_stiffness=100 * DISPLACED)
    rig = Rig(box(free=["surge"], initial_velocity={"surge": 1}, pto=[pto]))
    surge = rig.march(2, 400)["displacement"][:, 0, 0]
    assert_allclose([surge.min(), surge.max()], [-0.3, 0.6], atol=2e-4)
    assert rig.mechanism.stiffest().stiffness[0, 0] == 100 * DISPLACED


def test_a_limited_take_off_reports_the_work_done_on_it():
    pto = PTO("heave", 3e3, 2e3, preload=-5e3, max_force=1.5e3)
    run = Rig(box(prescribed=[Prescribed("heave", 1, 1)], pto=[pto]), ramp_periods=0).march(
        2 * np.pi, 400
    )
    force = run["pto_force"][:-1, 0, 2]
    assert_allclose([force.min(), force.max()], [-6.5e3, -3.5e3])
    work = -force * run["velocity"][:-1, 0, 2]
    assert run["power"][:-1].mean() == pytest.approx(work.mean(), rel=1e-3)
    assert run["power"].min() >= 0


def test_drag_alone_slows_a_body_hyperbolically():
    drag = [Drag("surge", cd=1.2, area=6), Drag("yaw", quadratic=900)]
    start = {"surge": -2, "yaw_deg": np.degrees(1.5)}
    body = box(inertia=(3e3,) * 3, free=["surge", "yaw"], initial_velocity=start, drag=drag)
    run = Rig(body).march(2, 100)
    decay = DENSITY * 1.2 * 6 / 2 / DISPLACED
    assert_allclose(run["velocity"][:, 0, 0], -2 / (1 + 2 * decay * run["time"]), rtol=1e-7)
    assert_allclose(run["velocity"][:, 0, 5], 1.5 / (1 + 1.5 * 0.3 * run["time"]), rtol=1e-7)
    assert not run["power"].any()


@pytest.mark.parametrize(("periods", "ramp"), [(0, 0.0), (1, 0.5), (3, 1.0)])
def test_drag_feels_the_ramped_flow_at_the_shapes_origin(periods, ramp):
    body = box(center_of_rotation=(0, 0, -4), drag=[Drag("surge", cd=1, area=6)])
    load = Rig(body, wave=AiryWave(1.0, 0.5)).sample(periods * 4 * np.pi)["drag_force"][0]
    k = wavenumber(0.5, 50, GRAVITY)
    force = DENSITY * 3 * (ramp * 0.5 * np.cosh(30 * k) / np.sinh(50 * k)) ** 2
    assert_allclose(load, [force, 0, 0, 0, 4 * force, 0], rtol=1e-9, atol=1e-9)


def test_drag_feels_a_swing_about_a_hinge():
    hinge = {"center_of_rotation": (0, 0, -4), "free": ["pitch"]}
    body = box(initial_velocity={"pitch_deg": np.degrees(0.5)}, drag=[Drag("surge", 1, 6)], **hinge)
    assert Rig(body).sample()["drag_force"][0, 4] == pytest.approx(-DENSITY * 3 * 2**2 * 4)


def test_a_users_damper_is_the_built_in_one():
    def damper(time, state):
        load = state.velocity
        load *= [0, 0, -4e3, 0, 0, 0]  # in place, which must do no harm
        return load

    keys = {"free": ["heave"], "initial_velocity": {"heave": 1}}
    built_in = Rig(box(pto=[PTO("heave", damping=4e3)], **keys)).march(1, 10)
    own = Rig(box(force=[UserForce(damper, take_off=True)], **keys)).march(1, 10)
    for name in ("displacement", "external_force", "power"):
        assert_allclose(own[name], built_in[name])
    assert_allclose(own["user_force"], built_in["pto_force"])
    assert not Rig(box(force=[damper], **keys)).sample()["power"].any()


def test_a_users_force_may_call_a_function_that_numba_compiles():
    @pytest.importorskip("numba").njit
    def drag(velocity):
        return -4e3 * velocity[2]

    def damper(time, state):
        return [0, 0, drag(state.velocity), 0, 0, 0]

    run = Rig(box(force=[damper], free=["heave"], initial_velocity={"heave": 1})).march(1, 50)
    assert drag.signatures
    assert_allclose(run["velocity"][:, 0, 2], np.exp(-4e3 / DISPLACED * run["time"]), rtol=1e-6)


def test_a_users_force_must_be_six_finite_numbers():
    with pytest.raises(CaseError, match=r"force\[0\]: returned 1.0, .* six numbers"):
        Rig(box(force=[lambda t, state: 1.0])).sample()
    with pytest.raises(StoppedEarly, match=r"t = 2 s.*force\[0\].*not finite"):
        Rig(box(force=[lambda t, state: [np.nan] * 6])).sample(2.0)


def test_a_tethered_body_balances_its_energy_in_large_motion():
    mass, stiffness = DISPLACED / 2, 4e3
    lines = [
        Tether((0.5 * c, 0.5 * s, -1.5), (12 * c, 12 * s, -50), stiffness, 500)
        for c, s in [(1, 0), (-0.5, 0.75**0.5), (-0.5, -(0.75**0.5))]
    ]
    start = {"surge": 4, "sway": -2, "roll_deg": 20, "yaw_deg": 40}
    rig = Rig(box(mass=mass, free=DOFS, initial=start, tether=lines))
    run = rig.march(2, 400)
    length = np.hypot(11.5, 28.5)
    pretension = (DISPLACED - mass) * GRAVITY / (3 * 28.5 / length)
    stretch = run["tether_length"] - length
    stored = energy(run, mass) + (pretension * stretch + stiffness * stretch**2 / 2).sum(1)
    assert not run["tether_slack"].any()
    assert np.ptp(stored + absorbed(run)) < 1e-5 * absorbed(run)[-1]
    assert_allclose(run["tether_power"].sum(1), run["power"][:, 0])


def test_a_line_goes_slack_rather_than_push():
    line = Tether((0, 0, -1.5), (0, 0, -50), stiffness=3e3, damping=2e3, pretension=1e3)
    body = box(prescribed=[Prescribed("heave", 1, 1)], tether=[line])
    run = Rig(body, ramp_periods=0).march(2 * np.pi, 400)
    wanted = 1e3 + 3e3 * np.cos(run["time"]) - 2e3 * np.sin(run["time"])
    assert_allclose(run["tether_force"][:, 0, 2], -np.maximum(wanted, 0), atol=1e-8)
    assert (run["tether_slack"][:, 0] == (wanted < 0)).all()
    work = np.maximum(wanted, 0) * -np.sin(run["time"])
    assert run["power"][:-1].mean() == pytest.approx(work[:-1].mean(), rel=1e-3)


def test_a_vertical_line_has_the_textbook_stiffness():
    tension, length, arm = 2e4, 28.5, 1.5
    line = Tether((0, 0, -arm), (0, 0, -50), 7e3, 300, tension)
    stiffness, damping = Rig(box(free=DOFS, tether=[line])).mechanism.stiffest()[1:]
    swing = tension / length
    expected = [
        [swing, 0, -swing * arm],
        [0, 7e3, 0],
        [-swing * arm, 0, swing * arm**2 + tension * arm],
    ]
    assert_allclose(stiffness[::2, ::2], expected, atol=1e-6)
    assert_allclose(damping, np.diag([0, 0, 300, 0, 0, 0]))


def test_the_linearised_line_is_the_slope_of_the_exact_one():
    body = box(free=DOFS, tether=[Tether((0.4, -0.7, -1.5), (9, 4, -50), 7e3, 300, 2e4)])
    keys, steps = [*DOFS[:3], "roll_deg", "pitch_deg", "yaw_deg"], [1, 1, 1] + [180 / np.pi] * 3
    linearised = Rig(body).mechanism.stiffest()[1:]
    for table, matrix in zip(("initial", "initial_velocity"), linearised, strict=True):
        for key, step, column in zip(keys, steps, matrix.T, strict=True):
            low, high = (
                Rig(body.replace(**{table: {key: side * 1e-4 * step}})).sample()["tether_force"][0]
                for side in (-1, 1)
            )
            assert_allclose((low - high) / 2e-4, column, atol=0.01)
