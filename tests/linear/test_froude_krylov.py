"""`froude-krylov`, against `linear-td`, a quadrature of the pressure, and the laws of motion."""

import numpy as np
import pytest
import xarray as xr
from pytest import approx

import weakscat as ws
from validation.references import RHO, G
from validation.runs import error, harmonic
from weakscat.waves import incident_wave

MODEL = "froude-krylov"
CASE = ws.load_example("floating-cylinder").replace(run=ws.Run(periods=4, resolution="coarse"))
(BUOY,), RADIUS, DRAFT = CASE.bodies, 5.0, 8.0
HELD = BUOY.replace(free=[], pto=[])
SMALL = CASE.replace(wave=CASE.wave.replace(amplitude=1e-3))
HINGED = {
    "bodies": [BUOY.replace(free="all", pto=[])],
    "joints": [ws.Joint("pin", "hinge", ["buoy"], (-12, 0, 3), (0, 1, 0), damping=3e7)],
}


@pytest.mark.parametrize(
    "changes",
    [
        {"linear": ws.Linear(radiation="convolution")},
        HINGED,
        {"wave": ws.SpectrumWave(hs=1e-3, tp=8, seed=1, heading_deg=30)},
        {"bodies": [HELD.replace(position=(20, 0, -12))]},
    ],
    ids=["free", "hinged", "sea", "submerged"],
)
def test_a_small_wave_gives_linear_theory(changes):
    ours, linear = (ws.simulate(SMALL.replace(**changes), m).dataset for m in (MODEL, "linear-td"))
    for name in {"displacement", "hydrodynamic_force", "joint_force"} & set(linear):
        ranges = np.ptp(linear[name].values, axis=0)
        misses = np.abs(ours[name].values - linear[name].values).max(axis=0)
        assert np.all(misses <= 0.005 * np.maximum(ranges, 0.1 * ranges.max()))


def test_a_steep_wave_presses_on_the_hull_up_to_its_surface():
    """Diffraction is linear, so the mean and the higher harmonics are the incident wave's alone."""
    case = CASE.replace(wave=CASE.wave.replace(amplitude=3.5), bodies=[HELD])
    wave, (nodes, weights) = (
        incident_wave(case.wave, case.water),
        np.polynomial.legendre.leggauss(12),
    )
    angles = np.arange(24) * np.pi / 12
    rim, shares = (
        RADIUS * np.column_stack([np.cos(angles), np.sin(angles)]),
        (nodes[:, None] + 1) / 2,
    )

    def force(time):
        def pressure(plan, z):
            points = np.dstack([plan, z]).reshape(-1, 3)
            _, rate, velocity = wave.flow(points, time)
            return -RHO * (rate + np.sum(velocity**2, axis=1) / 2 + G * points[:, 2]).reshape(
                12, -1
            )

        wet = wave.elevation(rim, time) + DRAFT
        side = pressure(np.tile(rim, (12, 1, 1)), shares * wet - DRAFT) * -rim[:, 0] * wet
        base = pressure(shares[..., None] * rim, np.full((12, 24), -DRAFT)) * shares * RADIUS**2
        return np.pi / 24 * np.sum(weights @ np.array([side, base]), axis=1)

    forces = [force(time) for time in np.arange(32) * case.period / 32]
    exact, result = np.fft.ifft(forces, axis=0), ws.simulate(case, MODEL)
    assert harmonic(result, order=0)[0, 2] == approx(exact[0, 1] - RHO * G * np.pi * 200, rel=0.01)
    assert error(harmonic(result, order=2)[0, 0], 2 * exact[2, 0]) < 0.01
    assert error(harmonic(result, order=3)[0, 0], 2 * exact[3, 0]) < 0.05


def test_diffraction_follows_a_body_that_lies_far_from_its_rest():
    body = BUOY.replace(pto=BUOY.pto[1:])
    shifted, placed = body.replace(initial={"surge": 35}), body.replace(position=(35, 0, -1))
    ours = ws.simulate(SMALL.replace(bodies=[shifted]), MODEL)
    linear = ws.simulate(SMALL.replace(bodies=[placed]), "linear-td")
    assert error(harmonic(ours)[0, ::2], harmonic(linear)[0, ::2]).max() < 0.005


def test_a_dropped_hull_falls_freely_and_gains_no_energy():
    body = HELD.replace(free=["heave"], initial={"heave": 30})
    result = ws.simulate(ws.Case(CASE.water, None, [body], ws.Run(duration=14)), MODEL)
    data = result.dataset.sel(body="buoy", dof="heave")
    falling = data.sel(time=slice(0, np.sqrt(2 * (30 - DRAFT) / G)))
    assert falling["displacement"].values == approx(30 - G * falling["time"].values ** 2 / 2)
    assert data["immersed_fraction"].values[[0, data["displacement"].values.argmin()]] == approx(
        [0, 1]
    )
    # The impact takes the share A / (m + A) of the kinetic energy, and A is about 0.38 m.
    assert DRAFT < data["displacement"].sel(time=slice(4, None)).max() < 30 - 0.25 * (30 - DRAFT)
    assert "out of the water" in result.warnings[0] and "wholly under" in result.warnings[1]


def test_a_hinge_holds_through_a_large_swing():
    case = CASE.replace(wave=CASE.wave.replace(amplitude=4.0), **HINGED)
    surge, _, heave, _, pitch, _ = ws.simulate(case, MODEL).dataset["displacement"].values[:, 0].T
    arm = 12 - 8.5j  # from the hinge to the centre of mass, as x + i z
    assert np.ptp(pitch) > 0.4
    assert arm + surge + 1j * heave == approx(arm * np.exp(-1j * pitch), abs=1e-6)


def test_a_run_resumes_exactly_and_draws_its_hull(tmp_path):
    case = CASE.replace(
        linear=ws.Linear(radiation="convolution"), output=ws.Output(frames_per_period=1)
    )
    first = ws.Simulation(case, MODEL, out=tmp_path)
    for _ in range(30):
        first.step()
    first._save()
    resumed = ws.Simulation(case, MODEL, out=tmp_path, resume=True)
    assert resumed.steps_done == 30
    while not resumed.done:
        resumed.step()
    xr.testing.assert_equal(resumed.result().dataset, ws.simulate(case, MODEL).dataset)
    assert len(list(tmp_path.glob("paraview/hull0_*.vtu"))) == 5


def test_a_motion_that_needs_ever_shorter_steps_stops_the_run():
    case = ws.load_example("floating-cylinder")
    feeding = ws.UserForce(lambda time, state: [1e9 * state.velocity[0] + 1, 0, 0, 0, 0, 0])
    case = case.replace(bodies=[case.bodies[0].replace(force=[feeding])])
    simulation = ws.Simulation(case, "froude-krylov")
    with pytest.raises(ws.StoppedEarly, match="diverges"):
        for _ in range(10):
            simulation.step()
