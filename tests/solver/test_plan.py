"""What is refused, and what is warned of, before anything is solved."""

import numpy as np
import pytest

import weakscat as ws
from tests.solver.rig import WAVE, ball, case_of
from weakscat.solver import Plan

STIFF = ball(-6, free=["heave"], pto=[ws.PTO("heave", 1e18)])
SUNK = ball(-6, free=["heave"], initial={"heave": -13})


@pytest.mark.parametrize(
    ("bodies", "keys", "message"),
    [
        ([ball(-6)], {"periods": 1e6}, "^run: .* the limit is 10,000,000"),
        ([STIFF], {}, "^run: .* soften the stiffest spring"),
        ([ball(-6)], {"hull_cell": 1e-3}, "^run.hull_cell: .* the limit is 4,000"),
        ([ball(-6)], {"surface_cell": 1e-3}, "^run: .* limit of 60,000 nodes"),
        ([ball(-6)], {"surface_cell": 500}, "^run.surface_cell: .* too few cells"),
        ([ball(-6)], {"beach_wavelengths": 1e4}, "^run: .* limit of 60,000 nodes"),
        ([ball(-6)], {"gauges": [(9e4, 0)]}, "^run: .* gauges closer"),
        ([ball(-6), ball(-6, 9e4, "other")], {}, "^run: .* bodies and gauges closer"),
        ([ball(-19, free=["surge"])], {}, r"^body\[0\].position: .* in the seabed"),
        ([SUNK], {}, r"^body\[0\].initial: .* in the seabed"),
        ([ball(-6), ball(-6, 3, "other")], {}, r"^body\[1\].position: makes it overlap ball"),
    ],
)
def test_a_case_past_a_limit_is_refused(bodies, keys, message):
    with pytest.raises(ws.CaseError, match=message):
        Plan(case_of(*bodies, depth=20, wave=WAVE, **keys))


def test_the_step_divides_the_period_and_respects_a_stiff_spring():
    body = ball(-6, free=["heave"], pto=[ws.PTO("heave", 1e8)])
    plan = Plan(case_of(body, wave=WAVE))
    assert plan.steps * plan.time_step == pytest.approx(plan.case.duration)
    assert plan.warnings == []
    simulation = ws.Simulation(plan.case.replace(run=ws.Run(duration=6)), threads=1)
    dataset = simulation.run().dataset.sel(body="ball", dof="heave")
    static = dataset["hydrodynamic_force"] / 1e8
    assert abs(dataset["displacement"] - static).max() < 0.01 * abs(static).max()


def test_a_step_that_may_be_unstable_is_warned_of():
    (warning,) = Plan(case_of(ball(-6), wave=WAVE, time_step=3.0)).warnings
    assert warning.startswith("run.time_step is 3 s")


@pytest.mark.parametrize(("stroke", "cells"), [(0.1, 1.75), (1.0, 7)])
def test_the_mesh_carries_the_second_harmonic_of_a_large_motion(stroke, cells):
    body = ball(-4, prescribed=[ws.Prescribed("heave", stroke, omega=1.0)])
    sizes = Plan(case_of(body, resolution="default")).numerics.sizes
    assert 2 * np.pi * 9.81 / 2**2 / sizes.short_wave_cell == pytest.approx(cells)


def test_the_fine_resolution_refines_a_spar_whose_waterline_sets_its_cells():
    spar = ws.Body("spar", ws.Cylinder(1.5, 16), (0, 0, -4))
    cases = (case_of(spar, wave=WAVE, resolution=each) for each in ("default", "fine"))
    default, fine = (Plan(case).meshes.wetted[0].cell for case in cases)
    assert fine / default == pytest.approx(0.7)
