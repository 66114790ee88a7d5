"""``python -m validation.references.make_tables [NAME...]`` rewrites the stored tables."""

import sys
from functools import partial

import numpy as np

from validation.references import G, write_table
from validation.references.axisym_fem import Oracle
from validation.references.capytaine_arrays import LAYOUTS, array_rows
from validation.references.capytaine_barge import barge_rows
from validation.references.capytaine_flap import flap_rows
from validation.references.capytaine_pair import pair_rows
from validation.references.chambers_and_modes import SLENDER_TUBE, TUBE, membrane_rows, tube_rows
from validation.references.devices import plate_rows, ring_rows, rm3_rows
from validation.references.shapes import POLYGONS, SHAPES, Shape
from validation.references.sphere_multipole import heave_force
from validation.references.sphere_second_order import surface_force

COLUMNS = ("omega", "k", "A11", "A15", "A33", "A55", "B11", "B15", "B33", "B55", "F1", "F3", "F5")


def linear_rows(shape: Shape) -> list[dict[str, complex]]:
    *geometry, omegas = shape
    oracle = Oracle(*geometry)
    rows = [oracle.solve(omega, modes=8 + int(oracle.R * omega**2 / G)) for omega in omegas]
    return [{key: row[key] for key in (*COLUMNS, "drift")} for row in rows]


def heaving_sphere_rows() -> list[dict[str, complex]]:
    rows = []
    for omega in np.sqrt(G * np.array([0.5, 1.0]) / 5):
        for amplitude in (1.0, 2.0, 3.0):
            mean, *harmonics = heave_force(5, 10, amplitude, omega)
            rows.append({"omega": omega, "amplitude": amplitude, "f0": mean.real})
            rows[-1] |= {f"f{order}": force for order, force in enumerate(harmonics, 1)}
    return rows


def exact_surface_rows() -> list[dict[str, complex]]:
    omegas = np.sqrt(G * np.array([0.5, 1.0]) / 5)
    return [{"omega": omega, "f2": surface_force(5, 10, omega)} for omega in omegas]


MAKERS = {name: partial(linear_rows, shape) for name, shape in SHAPES.items()} | {
    "heaving_sphere": heaving_sphere_rows,
    "sphere_second_order": exact_surface_rows,
    "two_cylinders": pair_rows,
    "plates": plate_rows,
    "ring_on_spar": ring_rows,
    "rm3": rm3_rows,
    "flap": flap_rows,
    "membrane": membrane_rows,
    "bending_barge": barge_rows,
}
MAKERS |= {f"polygon_{n}": partial(linear_rows, shape) for n, shape in POLYGONS.items()}
MAKERS |= {tube.table: partial(tube_rows, tube) for tube in (TUBE, SLENDER_TUBE)}
MAKERS |= {name: partial(array_rows, name) for name in LAYOUTS}

if __name__ == "__main__":
    for name in sys.argv[1:] or MAKERS:
        print(name, flush=True)
        write_table(name, MAKERS[name]())
