"""Generalised modes in the weak-scatterer model."""

import numpy as np
import pytest

import weakscat as ws
from tests.solver.rig import DENSITY, case_of, mismatch
from validation.cases.flexible_hulls import LID, membrane_case
from validation.references.chambers_and_modes import MEMBRANE_OMEGAS, membrane_response
from validation.runs import error, harmonic

MASS = DENSITY * 2 / 3 * np.pi * 4**3
FLOAT = ws.Body("float", ws.Sphere(4), mass=MASS)
STEEP = {"wave": ws.StreamWave(1.0, 1.2), "periods": 1.5, "time_step": 0.2}


def test_a_slanting_mode_that_is_coupled_to_surge_makes_up_heave_in_a_steep_wave():
    """With the mode (1, 0, 1), the hull's true surge is the sum of the two coordinates."""
    rigid = FLOAT.replace(free=["surge", "heave"], pto=[ws.PTO("heave", damping=5e4)])
    slant = ws.Mode("slant", function=lambda x: 0 * x + [1, 0, 1], damping=5e4)
    rows = [[MASS, 0, MASS, 0, 0, 0, 2 * MASS]]
    flexible = FLOAT.replace(free=["surge"], mode=[slant], mode_mass=rows)
    true, ours = (ws.simulate(case_of(body, **STEEP)).dataset for body in (rigid, flexible))
    mode, surge = ours["mode_displacement"][:, 0], ours["displacement"][:, 0, 0]
    assert np.abs(mode).max() > 0.8
    assert mismatch(mode, true["displacement"][:, 0, 2]) < 0.005
    assert mismatch(surge + mode, true["displacement"][:, 0, 0]) < 0.005
    assert mismatch(ours["power"], true["power"]) < 0.01
    loads = ours["hydrodynamic_force"] + ours["external_force"]
    assert mismatch(loads[:, 0, 0], MASS * ours["acceleration"][:, 0, 0]) < 1e-6


def test_a_membrane_with_no_mass_moves_as_the_finite_elements_say():
    wave, run = ws.AiryWave(1e-3, MEMBRANE_OMEGAS[2]), ws.Run(periods=7, resolution="coarse")
    (disc,) = (case := membrane_case()).bodies
    disc = disc.replace(mode=[disc.mode[0].replace(mass=0)])
    result = ws.simulate(case.replace(wave=wave, run=run, bodies=[disc]))
    exact = membrane_response(**LID | {"mass": 0})["displacement"][2]
    assert error(1e3 * harmonic(result, "mode_displacement")[0], exact) < 0.03
    assert result.dataset["surface_clearance"].values == pytest.approx(3, abs=0.05)


def test_a_hull_is_drawn_as_its_mode_displaces_it():
    swell = ws.Mode("swell", function=lambda x: x / 4, stiffness=1e6, initial=0.5)
    simulation = ws.Simulation(case_of(FLOAT.replace(mode=[swell]), duration=1))
    (hull,) = simulation._solver.scene().hulls
    assert np.linalg.norm(hull.points, axis=1) == pytest.approx(4.5, abs=0.01)
    assert hull.values["mode_displacement"] == pytest.approx(0.5, abs=0.01)
    buoyancy = simulation.sample.channels["hydrostatic_force"].value[0, 2]
    assert buoyancy == pytest.approx(9.81 * MASS * (4.5 / 4) ** 3, rel=2e-3)


def test_a_mode_that_folds_the_hull_is_refused_or_stops_the_run():
    def piston(**keys):
        top = ws.Mode("top", function=lambda x: np.outer(x[:, 2] > 0.99, [0, 0, 1]), **keys)
        return case_of(ws.Body("disc", ws.Cylinder(3, 2), (0, 0, -6), mode=[top]), duration=2)

    with pytest.raises(ws.CaseError, match=r"body\[0\].mode: turns a part of the hull inside out"):
        ws.Simulation(piston(initial=-1))
    result = ws.Simulation(piston(initial_velocity=-1)).run()
    assert "The modes of disc turn a part" in result.dataset.attrs["stop_cause"]


def test_a_light_mode_in_the_air_creeps_out_on_its_spring():
    """The structure carried the water's pressure at rest, rho g pi R^3, and is now rid of it."""
    swell = ws.Mode("swell", None, lambda x: x / 4, 2e3, 1e6, 5e5, initial=0.05)
    body = FLOAT.replace(free=["heave"], initial={"heave": 9}, mode=[swell])
    data = ws.simulate(case_of(body, duration=0.2, time_step=0.1)).dataset
    relaxed = DENSITY * 9.81 * np.pi * 4**3 / 1e6
    expected = relaxed + (0.05 - relaxed) * np.exp(-0.4)
    assert data["mode_displacement"][-1].item() == pytest.approx(expected, rel=0.02)
