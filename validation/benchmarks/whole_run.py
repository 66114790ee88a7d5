"""A whole nonlinear run against one linear frequency.

`weakscat run` of the example `ceto` is timed from start to exit: 20 periods at the default
resolution, with results and report but no ParaView series. Capytaine 3 solves the same buoy at
0.6 rad/s for surge, heave, pitch and diffraction, by the direct method on a mesh of resolution
(20, 96, 8) with reflection symmetry. Its import and tabulation are not timed. Each time is the best
of two. Capytaine's error is the largest in excitation and A + iB/ω against the finite elements, as
in [`cylinder`](validation.md#cylinder).
"""

import time

import numpy as np
from matplotlib.figure import Figure

from validation import linear
from validation.benchmarks.timing import command_cost, isolated
from validation.buoy import BUOY, CETO, TABLE
from validation.study import Check

SOURCE = "Capytaine"


def one_frequency(resolution: tuple[int, int, int]) -> tuple[float, float]:
    """Capytaine's seconds, and its error."""
    import capytaine as cpt

    solver, water, omega = cpt.BEMSolver(method="direct"), CETO.water, CETO.wave.omega
    start = time.perf_counter()
    size = {"length": BUOY.shape.height, "radius": BUOY.shape.radius, "center": BUOY.position}
    mesh = cpt.mesh_vertical_cylinder(**size, resolution=resolution, reflection_symmetry=True)
    names = [dof.capitalize() for dof in linear.PLANAR]
    body = cpt.FloatingBody(mesh, cpt.rigid_body_dofs(only=names, rotation_center=BUOY.position))
    common = {"body": body, "omega": omega, "water_depth": water.depth, "rho": water.density}
    wave = cpt.DiffractionProblem(**common)
    problems = [wave, *(cpt.RadiationProblem(radiating_dof=name, **common) for name in names)]
    forces = [solver.solve(problem, keep_details=False).forces for problem in problems]
    forces.append(cpt.bem.airy_waves.froude_krylov_force(wave))
    seconds = time.perf_counter() - start

    scattered, *radiated, incident = np.array([[each[name] for name in names] for each in forces])
    mass = np.transpose(radiated) / omega**2
    found = linear.Coefficients(np.array([omega]), (scattered + incident)[None], mass[None])
    errors = linear.errors(found, linear.tabulated(TABLE, [omega]))
    return seconds, max(errors["excitation"].max(), errors["A + iB/ω"].max())


def run(figure: Figure) -> list[Check]:
    ours = min(command_cost(CETO) for _ in range(2))
    seconds, error = min(isolated(one_frequency, (20, 96, 8)) for _ in range(2))
    return [
        Check("`weakscat run` over Capytaine", ours.seconds / seconds, 1, unit=""),
        Check("`weakscat run`", ours.seconds, unit="s"),
        Check("Capytaine", seconds, unit="s"),
        Check("Capytaine's error", error),
        Check("Simulated seconds per wall second", CETO.duration / ours.seconds, unit=""),
        Check("Peak memory of `weakscat run`", ours.peak_bytes / 1e6, 1000, unit="MB"),
    ]
