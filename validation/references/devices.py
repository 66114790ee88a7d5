"""The finite elements' tables for thin plates, and for a ring on a spar."""

import numpy as np

PLATE_RADIUS, PLATE_Z, PLATE_DEPTH = 5.0, -3.0, 20.0
PLATE_THICKNESSES = (0.05, 0.02, 0.004, 0.0004)
"""These are shares of the radius."""
PLATE_OMEGAS = (0.7, 1.3)

RING = [(2, -2.5), (7, -2.5), (7, 2.5), (2, 2.5)]
SPAR = [(0, -20), (9, -20), (9, -19.91), (2, -19.91), (2, 6), (0, 6)]
RING_CENTRES, RING_DEPTH, RING_OMEGAS = (-1.0, -16.0), 60.0, (0.6, 0.9, 1.2)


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
