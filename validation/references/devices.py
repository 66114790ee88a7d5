"""The finite elements' tables for thin plates, a ring on a spar, and Reference Model 3."""

import numpy as np

PLATE_RADIUS, PLATE_Z, PLATE_DEPTH = 5.0, -3.0, 20.0
PLATE_THICKNESSES = (0.05, 0.02, 0.004, 0.0004)
"""These are shares of the radius."""
PLATE_OMEGAS = (0.7, 1.3)

RING = [(2, -2.5), (7, -2.5), (7, 2.5), (2, 2.5)]
SPAR = [(0, -20), (9, -20), (9, -19.91), (2, -19.91), (2, 6), (0, 6)]
RING_CENTRES, RING_DEPTH, RING_OMEGAS = (-1.0, -16.0), 60.0, (0.6, 0.9, 1.2)

#: The profiles of WEC-Sim's STL files, with no gap between the two.
RM3_FLOAT = [(3, -3.03), (5.03, -3.03), (10, -2), (10, 2), (3, 2)]
RM3_SPAR = [(0, -30), (15, -30), (15, -29.9), (3, -29.9), (3, 7.91), (0, 7.91)]
RM3_OMEGAS = (0.62, 0.78, 1.0)


def plate_rows(size: float = 0.4) -> list[dict[str, complex]]:
    """A + iB/omega in heave and pitch."""
    from validation.references.revolved_fem import Revolved

    rows = []
    for share in PLATE_THICKNESSES:
        low, high = PLATE_Z + PLATE_RADIUS * share * np.array([-0.5, 0.5])
        profile = [(0, low), (PLATE_RADIUS, low), (PLATE_RADIUS, high), (0, high)]
        solver = Revolved([profile], PLATE_DEPTH, [PLATE_Z], size)
        for found in map(solver.solve, PLATE_OMEGAS):
            mass = np.diag(found["A"] + 1j * found["B"] / found["omega"])
            rows.append(
                {"share": share, "omega": found["omega"], "heave": mass[1], "pitch": mass[2]}
            )
    return rows


def ring_rows(size: float = 0.7) -> list[dict[str, complex]]:
    """A + iB/omega and the excitation, in surge, heave and pitch of the ring and then the spar."""
    from validation.references.revolved_fem import Revolved

    rows = []
    for found in map(Revolved([RING, SPAR], RING_DEPTH, RING_CENTRES, size).solve, RING_OMEGAS):
        mass = found["A"] + 1j * found["B"] / found["omega"]
        rows.append({"omega": found["omega"]} | {f"F{i}": found["F"][i] for i in range(6)})
        rows[-1] |= {f"M{i}{j}": mass[i, j] for i, j in np.ndindex(6, 6)}
    return rows


def rm3_rows(size: float = 1.0) -> list[dict[str, complex]]:
    """A + iB/omega and the excitation in heave, of the float and then the spar, in deep water."""
    from validation.references.revolved_fem import Revolved

    rows = []
    for found in map(Revolved([RM3_FLOAT, RM3_SPAR], 250.0, (0, 0), size).solve, RM3_OMEGAS):
        mass = (found["A"] + 1j * found["B"] / found["omega"])[1::3, 1::3]
        rows.append({"omega": found["omega"], "F0": found["F"][1], "F1": found["F"][4]})
        rows[-1] |= {f"M{i}{j}": mass[i, j] for i, j in np.ndindex(2, 2)}
    return rows
