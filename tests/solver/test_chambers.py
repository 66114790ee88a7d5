"""Air chambers in the weak-scatterer model, on cells that are larger than the coarse ones."""

import numpy as np
import pytest

import weakscat as ws
from tests.solver.rig import DENSITY, GRAVITY, case_of, mismatch
from validation.columns import tube
from validation.references.chambers_and_modes import TUBE, tube_response
from validation.runs import error, harmonic

ROUGH = {"hull_cell": 1.3, "depth": TUBE.depth}


def test_the_air_in_a_floating_tube_is_as_the_finite_elements_say():
    body, wave = tube(TUBE, ws.Chamber((0, 0), 200, 100), 2e5), ws.AiryWave(1e-3, TUBE.omegas[2])
    result = ws.simulate(case_of(body, wave=wave, periods=7, **ROUGH))
    exact = tube_response(TUBE, 100, 200, floating=True, damping=2e5)
    assert error(1e3 * harmonic(result, "chamber_pressure")[0], exact["pressure"][2]) < 0.04
    assert error(1e3 * harmonic(result, "displacement")[0, 2], exact["heave"][2]) < 0.04
    data = result.dataset.sel(dof="heave", body="tube", chamber="tube.0")
    assert mismatch(data["chamber_force"], TUBE.area * data["chamber_pressure"]) < 0.01
    assert mismatch(data["power"], data["chamber_power"] + 2e5 * data["velocity"] ** 2) < 1e-9
    loads = data["hydrostatic_force"] + data["hydrodynamic_force"] + data["external_force"]
    mass = TUBE.displaced_mass
    assert mismatch(loads - mass * GRAVITY, mass * data["acceleration"]) < 0.01


def test_shut_air_that_is_pushed_slowly_down_keeps_to_its_isentrope():
    """The water is driven out under the lip, and its level gives the pressure."""
    volume, motion = 300.0, ws.Prescribed("heave", 1.5, omega=0.12, phase_deg=-90)
    body = tube(TUBE, ws.Chamber((0, 0), volume, np.inf)).replace(prescribed=[motion])
    run = {"periods": 0.3, "ramp_periods": 0.2, "time_step": 0.3, "far_cell": 30}
    data = ws.simulate(case_of(body, beach_wavelengths=0.2, **run, **ROUGH)).dataset
    pressure, level = data["chamber_pressure"][:, 0], data["chamber_elevation"][:, 0]
    squeezed = volume - TUBE.area * (level - data["displacement"][:, 0, 2])
    assert pressure.max() > 9000
    assert mismatch(pressure, 101_325 * ((volume / squeezed) ** 1.4 - 1)) < 0.01
    # The column is as long as the draft and about half of its radius.
    length = TUBE.draft + TUBE.inner / 2 + level - data["displacement"][:, 0, 2]
    inertia = length * level.differentiate("time").differentiate("time")
    assert mismatch(pressure[:-2], -DENSITY * (GRAVITY * level + inertia)[:-2]) < 0.03


def test_two_chambers_on_a_tilting_hull_are_the_same_on_half_the_domain():
    radii, heights = [0, 4, 4, 6, 6, 10, 10, 12, 12, 0], [3, 3, -4, -4, 3, 3, -3, -3, 5, 5]
    twin = list(zip(radii, heights, strict=True))
    orifice = ws.Chamber((0, 0), 40, function=lambda t, q: 9 * q * abs(q))
    chambers = [orifice, ws.Chamber((8, 0), 200, 80)]
    body = ws.Body("twin", ws.Revolved(twin), center_of_mass=(0, 0, -3), chamber=chambers)
    body = body.replace(free=["surge", "heave", "pitch"])
    keys = {"wave": ws.StreamWave(0.7, 1.0), "periods": 0.7, "hull_cell": 2.6}
    half = ws.simulate(case_of(body, **keys)).dataset
    chambers[0] = ws.Chamber((0, 0), 40, quadratic=9)
    whole = ws.simulate(case_of(body.replace(chamber=chambers), symmetry=False, **keys)).dataset
    assert mismatch(half["chamber_flow"], whole["chamber_flow"]) < 0.02
    assert mismatch(half["chamber_force"], whole["chamber_force"]) < 0.02
    assert np.abs(half["chamber_flow"]).max("time").min() > 1


def test_a_run_goes_on_and_warns_when_the_water_falls_to_the_lip():
    short = ws.Revolved([[4, -0.8], [5.5, -0.8], [5.5, 4], [4, 4], [4, -0.8]])
    body = ws.Body("tube", short, chamber=[ws.Chamber((0, 0), 200, 10)])
    simulation = ws.Simulation(case_of(body, wave=ws.StreamWave(1.2, 0.9), periods=1.7, **ROUGH))
    result = simulation.run()
    assert result.status == "finished"
    assert result.dataset["chamber_lip_clearance"].min() < -0.1
    assert any("under the lip" in sentence for sentence in result.warnings)
    surface, data = simulation._solver.scene().free_surface, result.dataset.isel(time=-1)
    inside = np.hypot(*surface.points[:, :2].T) < 3.9
    assert surface.values["air_pressure"][inside] == pytest.approx(data["chamber_pressure"].item())
    assert surface.points[inside, 2].mean() == pytest.approx(
        data["chamber_elevation"].item(), abs=0.05
    )


def test_a_chambered_hull_in_the_air_falls_freely():
    body = tube(TUBE, ws.Chamber((0, 0), 200, 100), 0.0).replace(initial={"heave": 12})
    data = ws.simulate(case_of(body, duration=0.5, **ROUGH)).dataset
    assert data["acceleration"][:, 0, 2].values == pytest.approx(-GRAVITY)
