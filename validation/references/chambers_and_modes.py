"""The linear response of water columns and of a membrane, from the finite elements' tables.

Each response is complex, for a wave of unit amplitude with its crest on the axis at t = 0, and has
one value for each of the table's frequencies.
"""

from typing import NamedTuple

import numpy as np

from validation.references import RHO, G, read_table

AIR_MODULUS = 1.4 * 101_325.0


class Tube(NamedTuple):
    """An upright tube, open at both ends. Lengths are in metres."""

    table: str
    inner: float
    outer: float
    draft: float
    depth: float
    element: float  # the size of the finite elements
    omegas: tuple[float, ...]

    def profile(self, freeboard: float = 4.0) -> list[tuple[float, float]]:
        """The wall's section in world (r, z), as a polygon whose last side is implied."""
        inner, outer, low = self.inner, self.outer, -self.draft
        return [(inner, low), (outer, low), (outer, freeboard), (inner, freeboard)]

    @property
    def area(self) -> float:
        """The area of the enclosed water."""
        return np.pi * self.inner**2

    @property
    def waterplane_area(self) -> float:
        return np.pi * self.outer**2 - self.area

    @property
    def displaced_mass(self) -> float:
        return RHO * self.waterplane_area * self.draft


TUBE = Tube("tube", 4.0, 5.0, 5.0, 30.0, 0.5, (0.85, 0.95, 1.05, 1.15, 1.25, 1.35, 1.45))
SLENDER_TUBE = Tube(
    "slender_tube", 2.0, 2.5, 8.0, 40.0, 0.25, (0.8, 0.875, 0.95, 1.025, 1.1, 1.175, 1.25)
)


def tube_response(
    tube: Tube,
    linear: complex | np.ndarray = 0.0,
    air_volume: float = 0.0,
    *,
    floating: bool = False,
    mass: float | None = None,
    stiffness: float = 0.0,
    damping: float = 0.0,
) -> dict[str, np.ndarray]:
    """The chamber's pressure, outflow, mean level and mean power, and the tube's heave.

    The turbine is p = ``linear`` q, so 0 leaves an open moonpool and infinity shuts it. A floating
    tube has its displaced mass by default, and may have a spring and a damper. The level counts
    from still water, and ``relative_elevation`` from the tube.
    """
    table = read_table(tube.table)
    omega = table["omega"]
    # The air takes up the flow relative to the roof, which is this admittance times its pressure.
    vented = np.all(np.equal(linear, 0))
    turbine = 0.0 if vented else 1 / linear
    admittance = table["admittance"] + turbine - 1j * omega * air_volume / AIR_MODULUS
    compliance = 0.0 if vented else 1 / admittance
    swept = table["flow_by_heave"] + 1j * omega * tube.area
    push = table["force_by_pressure"] + tube.area
    heave = np.zeros_like(swept)
    if floating:
        inertia = (tube.displaced_mass if mass is None else mass) + table["mass"]
        own = RHO * G * tube.waterplane_area + stiffness - 1j * omega * damping - omega**2 * inertia
        load = table["excitation"] + push * compliance * table["flow"]
        heave = load / (own - push * compliance * swept)
    pressure = compliance * (table["flow"] + swept * heave)
    relative = table["flow"] + swept * heave - table["admittance"] * pressure
    flow = relative if vented else turbine * pressure
    level = relative / (-1j * omega * tube.area)
    return {
        "omega": omega,
        "pressure": pressure,
        "flow": flow,
        "elevation": level + heave,
        "relative_elevation": level,
        "heave": heave,
        "power": (pressure * flow.conj()).real / 2,
    }


def best_turbine(tube: Tube, air_volume: float = 0.0) -> dict[str, np.ndarray]:
    """The best complex and real ``linear`` of a fixed tube, and the wave power on 1/k of crest."""
    table = read_table(tube.table)
    inner = table["admittance"] - 1j * table["omega"] * air_volume / AIR_MODULUS
    return {
        "omega": table["omega"],
        "complex": 1 / inner.conj(),
        "real": 1 / abs(inner),
        "limit": table["energy_flux"] / table["k"],
    }


def tube_rows(tube: Tube, size: float | None = None) -> list[dict[str, complex]]:
    """``mass`` is A + iB/omega in heave. The other columns are those of `Revolved.solve`."""
    from validation.references.revolved_fem import Revolved

    solver = Revolved([tube.profile()], tube.depth, [0.0], size or tube.element, tube.inner)
    return [
        {key: found[key] for key in ("omega", "k", "energy_flux", "flow", "admittance")}
        | {
            "flow_by_heave": found["flow_by_motion"][1],
            "force_by_pressure": found["force_by_pressure"][1],
            "mass": found["A"][1, 1] + 1j * found["B"][1, 1] / found["omega"],
            "excitation": found["F"][1],
        }
        for found in map(solver.solve, tube.omegas)
    ]


DISC_RADIUS, DISC_BOTTOM, DISC_TOP, DISC_DEPTH = 5.0, -5.0, -3.0, 20.0
DISC_CENTRE, DISC_HEIGHT = (DISC_TOP + DISC_BOTTOM) / 2, DISC_TOP - DISC_BOTTOM
MEMBRANE_OMEGAS = (0.6, 0.9, 1.2, 1.5)
MEMBRANE_WATER_STIFFNESS = -RHO * G * np.pi * DISC_RADIUS**2 / 3
"""A lid that rises by w has rho g w less pressure on it, so this is -rho g times the integral of
the mode's square. It is negative: the structure must be stiffer than this."""


def membrane(points: np.ndarray) -> np.ndarray:
    """The mode at points (n, 3) counted from the disc's centre: 1 - r²/a² upwards, on the top."""
    bulge = np.maximum(1 - (points[:, :2] ** 2).sum(1) / DISC_RADIUS**2, 0) * (points[:, 2] > 0)
    return bulge[:, None] * [0.0, 0.0, 1.0]


def membrane_response(mass: float, stiffness: float, damping: float) -> dict[str, np.ndarray]:
    """The membrane's displacement and mean power on a held disc, given the structure's own part."""
    table = read_table("membrane")
    omega, spring = table["omega"], stiffness + MEMBRANE_WATER_STIFFNESS
    moved = table["excitation"] / (
        spring - 1j * omega * damping - omega**2 * (mass + table["mass"])
    )
    return {"omega": omega, "displacement": moved, "power": damping * abs(omega * moved) ** 2 / 2}


def membrane_rows(size: float = 0.5) -> list[dict[str, complex]]:
    """A + iB/omega and the excitation of the mode, then of heave, and their coupling."""
    from validation.references.revolved_fem import Revolved

    def mode(r, z):
        return 0 * r, (1 - (r / DISC_RADIUS) ** 2) * (z > DISC_CENTRE)

    rim = [(DISC_RADIUS, DISC_BOTTOM), (DISC_RADIUS, DISC_TOP)]
    profile = [(0, DISC_BOTTOM), *rim, (0, DISC_TOP)]
    solver, rows = Revolved([profile], DISC_DEPTH, [DISC_CENTRE], size, modes=[mode]), []
    for found in map(solver.solve, MEMBRANE_OMEGAS):
        mass = found["A"] + 1j * found["B"] / found["omega"]
        rows.append({"omega": found["omega"], "mass": mass[3, 3], "excitation": found["F"][3]})
        rows[-1] |= {"heave_mass": mass[1, 1], "heave_excitation": found["F"][1]}
        rows[-1] |= {"coupling": mass[1, 3]}
    return rows
