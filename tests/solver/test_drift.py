"""A new mesh of the free surface leaves no mark on the loads."""

import numpy as np
import pytest

import weakscat as ws
from tests.solver.rig import DISPLACED, RADIUS, ball, case_of, mismatch
from weakscat.solver import Plan, WeakScatterer


class Watched(WeakScatterer):
    """Notes how the force changes, at one instant, each time that it is remeshed."""

    def __init__(self, case):
        self.plan, self.jumps = Plan(case), []
        super().__init__(self.plan, threads=1)

    def force(self):
        return self.sample().channels["hydrodynamic_force"].value[0, :3]

    def remesh(self, changes=None):
        before = self.force()
        super().remesh(changes)
        self.jumps.append(self.force() - before)

    def forces(self, remesh_every=None):
        forces = []
        while self.steps < self.plan.steps:
            self.advance()
            forces.append(self.force())
            if remesh_every and self.steps % remesh_every == 0:
                self.remesh()
        return np.array(forces)


def coasting(**velocity):
    """A heaving sphere, so heavy that it keeps its speed."""
    heave = ws.Prescribed("heave", amplitude=0.3, omega=1.5)
    keys = {"free": list(velocity), "initial_velocity": velocity, "prescribed": [heave]}
    return case_of(ball(-4, mass=1e4 * DISPLACED, **keys), periods=8, resolution="default")


@pytest.fixture(scope="module")
def along_x():
    solver = Watched(coasting(surge=1.0))
    return solver, solver.forces()


def test_a_body_drifts_eight_diameters_with_no_jump_in_its_loads(along_x):
    solver, forces = along_x
    assert solver.states[0].displacement[0] > 8 * 2 * RADIUS
    assert solver.sample().channels["remeshes"].value == len(solver.jumps) >= 5
    assert np.abs(solver.jumps).max() < 2e-3 * np.abs(forces).max()


def test_the_loads_repeat_on_mesh_after_mesh(along_x):
    solver, forces = along_x
    periods = forces.reshape(8, solver.plan.steps // 8, 3)
    assert mismatch(periods[-3:-1], periods[-1]) < 5e-3


def test_the_direction_of_the_drift_does_not_matter(along_x):
    solver = Watched(coasting(surge=-0.6, sway=0.8))
    forces = solver.forces() @ [[-0.6, -0.8, 0], [0.8, -0.6, 0], [0, 0, 1]]
    assert mismatch(forces, along_x[1]) < 5e-3
    assert np.abs(solver.jumps).max() < 2e-3 * np.abs(forces).max()


def test_needless_remeshing_in_a_steep_wave_changes_little():
    surge = ws.Prescribed("surge", amplitude=1.5, phase_deg=40)
    box = ws.Body("box", ws.Box((8, 5, 3)), (0, 0, -5.5), prescribed=[surge])
    case = case_of(box, depth=20, wave=ws.StreamWave(amplitude=1.0, omega=1.2), periods=3)
    left, forced = Watched(case), Watched(case)
    forces = left.forces()
    assert mismatch(forced.forces(remesh_every=5), forces) < 5e-3
    assert len(forced.jumps) >= len(left.jumps) + 10
    assert np.abs(forced.jumps).max() < 5e-3 * np.abs(forces).max()
