"""Assembly of the influence matrices.

Both programs fill the single and double layers of the Rankine source, with no images, for the buoy
of `ceto` meshed with about 4,000 triangles. Capytaine's constant panels give a row and a column to
each triangle, in double precision. The solver's linear ones give them to each node, which is a
quarter as many entries, in single precision. To show that both do the same job, the potential of a
uniform source layer is compared at the triangles' centres. Each time is the best of many.

Operations are counted from the kernel's own tally of its three rules, at 295, 61 and 24 for each
target, with a root or a division as one. The first is the count for a triangle by itself. The
kernel does fewer, since triangles share their edges, and that saving counts in its rate. The
nominal peak is two fused multiply-adds on full
vectors in each cycle of the clock that Linux reports.
"""

import timeit
from functools import partial
from itertools import count

import numpy as np
from matplotlib.figure import Figure

from validation import machine
from validation.benchmarks.timing import isolated
from validation.buoy import BUOY
from validation.runs import error
from validation.study import Check
from weakscat.bem import Kernel, _kernel, compact_order
from weakscat.bem.influence import TILE, Influence
from weakscat.hulls import Hull, Mesh

SOURCE = "Capytaine"
TRIANGLES = 4000
OPERATIONS = (295, 61, 24)
"""In an exact triangle, a quadrupole and a monopole: counted in cext/bem."""
LANES = {"avx512": 16, "avx2": 8}


def buoy_mesh() -> Mesh:
    hull = Hull(BUOY)
    points, triangles = hull.mesh(np.sqrt(2 * hull.area / TRIANGLES))
    order = compact_order(points)
    return Mesh(points[order], np.argsort(order)[triangles])


def our_assembly(mesh: Mesh, kernel: Kernel) -> tuple[float, float]:
    """Seconds, and operations."""
    assembly = Influence(mesh.points[None], mesh, kernel).assembly
    shifts = count(1)  # an unmoved mesh would not be assembled again

    def assemble() -> tuple[int, int, int]:
        points = mesh.points + next(shifts)
        return assembly.update(points[None], [points])

    return min(timeit.repeat(assemble, number=1, repeat=100)), TILE * np.dot(assemble(), OPERATIONS)


def their_assembly(mesh: Mesh) -> tuple[float, float]:
    """Seconds, and the largest relative difference from the solver's potential."""
    import capytaine as cpt

    panels, green = cpt.Mesh(mesh.points, mesh.triangles), cpt.Delhommeau()
    assemble = partial(green.evaluate_rankine_only, panels, panels, adjoint_double_layer=False)
    theirs = -assemble()[0].sum(axis=1)
    uniform = np.zeros(len(mesh.points), int)
    layer = Influence(panels.faces_centers[None], mesh, Kernel(), "single", uniform).single
    ours = layer.dense()[:, 0]
    return min(timeit.repeat(assemble, number=1, repeat=5)), error(ours, theirs).max()


def run(figure: Figure) -> list[Check]:
    mesh, threads, best = buoy_mesh(), machine.threads(), Kernel().variant
    theirs, difference = isolated(their_assembly, mesh)
    alone, shared = (isolated(our_assembly, mesh, Kernel(each))[0] for each in (1, 2))
    checks = [
        Check("Capytaine", 1e3 * theirs, unit="ms"),
        Check("Difference in the potential", difference, 0.005),
        Check("Two threads: times faster than one", alone / shared, at_least=1.6, unit=""),
    ]
    for variant in _kernel.variants():
        seconds, operations = isolated(our_assembly, mesh, Kernel(threads, variant))
        least = 50 if variant == best else None
        checks += [
            Check(f"`{variant}`: times faster than Capytaine", theirs / seconds, None, least, ""),
            Check(f"`{variant}`: rate", operations / seconds / 1e9, unit="Gflop/s"),
        ]
        if variant in LANES:
            peak = 4 * LANES[variant] * threads * 1e6 * float(machine.processor("cpu MHz"))
            share, least = operations / seconds / peak, 0.3 if variant == best else None
            checks.append(Check(f"`{variant}`: share of its peak", share, at_least=least))
    return checks
