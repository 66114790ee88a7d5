"""Every bundled example, shortened, against an answer that owes nothing to the solver."""

import numpy as np
import pytest

import weakscat as ws
from tests.manual.reader import shortened
from tests.solver.rig import mismatch
from weakscat.examples import example_paths
from weakscat.solver import Plan

DEVICES = ["hinged-raft", "oswec", "rm3", "wavestar"]
FITTED = {"owc": "chamber_flow", "spar-owc": "chamber_flow", "membrane": "mode_displacement"}
IN_WAVES = sorted(example_paths().keys() - {"sphere-decay", *DEVICES, *FITTED})
BY_CAPYTAINE = ["rm3-float", "two-buoys"]


@pytest.mark.parametrize("name", IN_WAVES)
def test_it_runs_in_its_own_wave_and_obeys_newton(name):
    case = shortened(ws.load_example(name), periods=1.5)
    result = ws.simulate(case)
    assert result.status == "finished"
    heave = result.dataset.sel(dof="heave")
    loads = sum(heave[f"{kind}_force"] for kind in ("hydrostatic", "hydrodynamic", "external"))
    masses = np.array([body.mass for body in Plan(case).scenario.mechanism.bodies])
    assert mismatch(loads - masses * case.water.gravity, masses * heave["acceleration"]) < 1e-3


@pytest.mark.parametrize("name", IN_WAVES)
def test_in_a_small_wave_it_heaves_as_linear_theory_says(name):
    """Capytaine's whole band would take minutes, so its hulls are held to the steady state."""
    model = "linear-fd" if name in BY_CAPYTAINE else "linear-td"
    case = shortened(ws.load_example(name), periods=8)
    size = next(key for key in ("hs", "amplitude", "height") if getattr(case.wave, key, None))
    case = case.replace(wave=case.wave.replace(**{size: getattr(case.wave, size) / 50}))
    ours = ws.simulate(case).dataset["displacement"].sel(dof="heave")
    ours = ours.sel(time=slice(case.duration - 1.1 * case.period, case.duration - case.period / 10))
    linear = ws.simulate(case, model).dataset
    linear = linear["displacement"].sel(dof="heave").interp(time=ours["time"], method="cubic")
    assert mismatch(ours.values, linear.values) < 0.05


@pytest.mark.parametrize("name", DEVICES)
def test_a_device_obeys_newton_and_in_a_small_wave_strokes_as_linear_theory_says(name):
    case = ws.load_example(name)
    run = ws.Run(periods=4, ramp_periods=1.5, resolution="coarse")
    case = case.replace(wave=case.wave.replace(height=case.wave.height / 50), run=run)
    ours, linear = (ws.simulate(case, model) for model in ("weak-scatterer", "linear-fd"))
    strokes = [
        each.harmonics("joint_displacement").sel(harmonic=1).values for each in (ours, linear)
    ]
    assert mismatch(*strokes) < 0.06
    heave = ours.dataset.sel(dof="heave").isel(body=0)
    loads = sum(
        heave[f"{kind}_force"] for kind in ("hydrostatic", "hydrodynamic", "external", "reaction")
    )
    mass = Plan(case).scenario.mechanism.bodies[0].mass
    assert mismatch(loads - mass * case.water.gravity, mass * heave["acceleration"]) < 1e-3


@pytest.mark.parametrize("name", FITTED)
def test_a_chamber_or_a_mode_moves_in_a_gentle_wave_as_linear_theory_says(name):
    """The wave is a fifth as high, and an orifice is made to damp it as much as before."""
    case = ws.load_example(name)
    chambers = [each.replace(quadratic=5 * each.quadratic) for each in case.bodies[0].chamber]
    case = case.replace(
        wave=case.wave.replace(height=case.wave.height / 5),
        bodies=[case.bodies[0].replace(chamber=chambers)],
        run=ws.Run(periods=8, ramp_periods=1.5, resolution="coarse", hull_cell=1.4),
    )
    ours, linear = (ws.simulate(case, model) for model in ("weak-scatterer", "linear-fd"))
    first = [each.harmonics(FITTED[name]).sel(harmonic=1).values for each in (ours, linear)]
    assert mismatch(*first) < 0.06


def test_the_sphere_plunges_as_deep_as_was_measured():
    """Kramer et al. (2021) have its first trough at 0.86 of the drop, after 0.42 s."""
    case = ws.load_example("sphere-decay")
    data = ws.simulate(case.replace(run=ws.Run(duration=0.5, resolution="coarse"))).dataset
    heave = data["displacement"].sel(dof="heave", body="sphere") / 0.15
    assert (heave.min(), heave.idxmin()) == pytest.approx((-0.86, 0.42), rel=0.06)
