"""Arrays of floating cylinders by Capytaine, on meshes graded to the edges and extrapolated."""

from functools import cache
from typing import Any, NamedTuple

import numpy as np

from validation.references import RHO, G

RADIUS, DRAFT, PIVOT, HEADING_DEG, OMEGAS = 5.0, 8.0, -4.0, 30.0, (0.5, 0.9, 1.3)
LEVELS = (2, 3, 4)
"""Each has 2 panels along a radius, 3 up the side and 12 around."""


class Layout(NamedTuple):
    depth: float
    places: tuple[complex, ...]  # x + i y of each axis, symmetric about y = 0


LAYOUTS = {
    "array_of_two": Layout(20.0, (-12.5j, 12.5j)),
    "array_of_three": Layout(np.inf, (-12.5j, 12.5j, 12.5 * np.sqrt(3))),
}


def array_rows(name: str) -> list[dict[str, complex]]:
    """In the form of `pair_rows`."""
    rows = []
    for omega in OMEGAS:
        a, b, c = (solve(name, level, omega) for level in LEVELS)
        coarser, value = _extrapolated(a, b, *LEVELS[:2]), _extrapolated(b, c, *LEVELS[1:])
        rows += [
            {"omega": omega, "motion": motion - 1, "load": load}
            | {"value": value[motion, load], "coarser": coarser[motion, load]}
            for motion, load in np.ndindex(value.shape)
        ]
    return rows


def _extrapolated(coarse: np.ndarray, fine: np.ndarray, first: int, second: int) -> np.ndarray:
    return (second**2 * fine - first**2 * coarse) / (second**2 - first**2)


@cache
def solver() -> Any:
    import capytaine as cpt

    return cpt.BEMSolver(method="direct")


def solve(name: str, level: int, omega: float) -> np.ndarray:
    """(1 + motions, loads): the excitation, then A + iB/omega."""
    import capytaine as cpt

    body = body_of(name, level)
    setting = {"body": body, "omega": omega, "water_depth": LAYOUTS[name].depth, "rho": RHO, "g": G}
    wave = cpt.DiffractionProblem(wave_direction=np.radians(HEADING_DEG), **setting)
    problems = [wave, *(cpt.RadiationProblem(radiating_dof=dof, **setting) for dof in body.dofs)]
    results = [solver().solve(problem, _check_wavelength=False).forces for problem in problems]
    results.append(cpt.bem.airy_waves.froude_krylov_force(wave))
    scattered, *radiated, incident = np.array([[r[dof] for dof in body.dofs] for r in results])
    return np.vstack([scattered + incident, np.array(radiated) / omega**2])


@cache
def body_of(name: str, level: int) -> Any:
    import capytaine as cpt

    places = np.array(LAYOUTS[name].places)
    panels = np.vstack([_cylinder(place, level) for place in places])
    planes = {"xOz": 1} if places.real.any() else {"yOz": 0, "xOz": 1}
    panels = panels[np.all(panels.mean(axis=1)[:, [*planes.values()]] > 0, axis=1)]
    mesh = cpt.Mesh(panels.reshape(-1, 3), np.arange(4 * len(panels)).reshape(-1, 4))
    for plane in planes:
        mesh = cpt.ReflectionSymmetricMesh(mesh, plane=plane)
    dofs = {}
    for index, place in enumerate(places):
        arm = mesh.faces_centers - [place.real, place.imag, PIVOT]
        own = np.hypot(arm[:, :1], arm[:, 1:2]) < 1.1 * RADIUS
        for dof, axis in enumerate(np.eye(3)):
            dofs[6 * index + dof], dofs[6 * index + 3 + dof] = own * axis, own * np.cross(axis, arm)
    return cpt.FloatingBody(mesh, {str(number): dofs[number] for number in sorted(dofs)})


def _cylinder(place: complex, level: int) -> np.ndarray:
    """The corners (n, 4, 3) of its wetted panels. The polygon has the circle's area."""
    angle = np.pi / (6 * level)
    bottom = np.sin(np.linspace(0, np.pi / 2, 2 * level + 1))
    side = -DRAFT * np.cos(np.linspace(0, np.pi / 2, 3 * level + 1)) ** 2
    r = RADIUS * np.sqrt(angle / np.sin(angle)) * np.pad(bottom, (0, 3 * level), "edge")
    plan = place + np.outer(r, np.exp(1j * angle * np.arange(12 * level + 1)))
    z = np.pad(side.round(12), (2 * level, 0), "edge")[:, None] + 0 * plan.real
    grid = np.dstack([plan.real, plan.imag, z])
    return np.stack([grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]], 2).reshape(
        -1, 4, 3
    )
