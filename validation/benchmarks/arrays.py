"""Arrays of cylinders against Capytaine.

The two arrays of [`array_coefficients`](validation.md#array_coefficients) are solved for every dof
and one heading. Capytaine uses the direct method and reflection symmetry, with 960 panels on each
cylinder, graded to the edges, which is about what an error of 2 % needs. Its import, tabulation and
meshing are not timed. The large array is 24 cylinders on a lattice, 5 radii apart in 20 m of water.
"""

import time

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation.benchmarks.timing import isolated
from validation.coefficients import array_case, array_errors, layout_case, stored_array
from validation.references import capytaine_arrays as arrays
from validation.study import Check
from weakscat.hulls import Hull
from weakscat.linear.coefficients.choice import source_of

SOURCE = "Capytaine"


def by_expansions(case: ws.Case) -> float:
    """Seconds for each frequency, the best of three. Nothing is cached."""
    source, times = source_of(case, case.bodies, [Hull(body) for body in case.bodies]), []
    for _ in range(3):
        start = time.perf_counter()
        source.table(np.array(arrays.OMEGAS))
        times.append(time.perf_counter() - start)
    return min(times) / len(arrays.OMEGAS)


def by_capytaine(name: str) -> tuple[float, float]:
    """Seconds for the last frequency, and the error there."""
    level, exact = arrays.LEVELS[-1], stored_array(name)
    arrays.solver()
    arrays.body_of(name, level)
    start = time.perf_counter()
    found = arrays.solve(name, level, arrays.OMEGAS[-1])
    seconds = time.perf_counter() - start
    return seconds, np.max([*array_errors(np.array([*exact[:-1], found]), exact).values()])


def run(figure: Figure) -> list[Check]:
    checks = []
    for name in arrays.LAYOUTS:
        label = name.rpartition("_")[2].capitalize()
        ours, (seconds, error) = (
            isolated(by_expansions, layout_case(name)),
            isolated(by_capytaine, name),
        )
        checks += [
            Check(f"{label}: Capytaine over expansions", seconds / ours, at_least=100, unit=""),
            Check(f"{label}: expansions, each frequency", 1000 * ours, unit="ms"),
            Check(f"{label}: Capytaine, each frequency", seconds, unit="s"),
            Check(f"{label}: Capytaine's error", error),
        ]
    lattice = array_case(tuple(25 * complex(*at) for at in np.ndindex(6, 4)), 20.0)
    return [
        *checks,
        Check("24 cylinders, each frequency", isolated(by_expansions, lattice), unit="s"),
    ]
