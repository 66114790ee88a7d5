"""A whole nonlinear run against one linear frequency.

`weakscat run` of the examples `ceto` and `floating-cylinder`, which is in a wave of 1 m amplitude,
is timed from start to exit: 20 periods at the default resolution, with results and report but no
ParaView series. It is also timed on one thread.

Capytaine 3 solves the buoy of `ceto` at 0.6 rad/s for surge, heave, pitch and diffraction, by the
direct method on a mesh of resolution (20, 96, 8) with reflection symmetry. Its import and
tabulation are not timed. Each time is the best of three. Capytaine's error is the largest in
excitation and A + iB/ω against the finite elements, as in [`cylinder`](validation.md#cylinder).

The limits are missed. Starting and writing take about 1.5 s, and nearly half of a step is many
small calls, which one thread makes on caches that the matrices have just emptied. The rest is
assembly and products. Assembling less often would change the results.
"""

import time
from functools import partial
from itertools import batched

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import linear
from validation.benchmarks.timing import best_in_turns, command_cost, isolated
from validation.buoy import BUOY, CETO, TABLE
from validation.study import Check

SOURCE = "Capytaine"
LIMITS = {"ceto": 0.2, "floating-cylinder": 0.35}
ONE_THREAD = {"OMP_NUM_THREADS": "1"}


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
    errors = []

    def capytaine() -> float:
        seconds, error = isolated(one_frequency, (20, 96, 8))
        errors.append(error)
        return seconds

    def command(name: str, **environment: str) -> float:
        return command_cost(ws.load_example(name), **environment).seconds

    ours = [partial(command, name, **env) for name in LIMITS for env in ({}, ONE_THREAD)]
    theirs, *times = best_in_turns(3, capytaine, *ours)
    checks = []
    for name, (shared, alone) in zip(LIMITS, batched(times, 2, strict=True), strict=True):
        checks += [
            Check(f"`{name}` over Capytaine", shared / theirs, LIMITS[name], unit=""),
            Check(f"`{name}`: two threads are faster by", alone / shared, at_least=1.5, unit=""),
            Check(f"`{name}`", shared, unit="s"),
        ]
    return [*checks, Check("Capytaine", theirs, unit="s"), Check("Capytaine's error", max(errors))]
