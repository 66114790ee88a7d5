"""Two submerged cylinders by Capytaine, on meshes graded to the edges and then extrapolated."""

import capytaine as cpt
import numpy as np

from validation.references import RHO, G
from validation.references.shapes import PAIR, PAIR_DEPTH, PAIR_HEADING_DEG, PAIR_OMEGAS

LEVELS = (4, 6, 8)
"""Panels up the side. There are twice as many along a radius, and eight times as many around."""


def pair_rows() -> list[dict[str, complex]]:
    """Loads count six to a body, and so do motions. Motion -1 is the wave.

    ``value`` is A + iB/omega or the excitation, extrapolated as h^2 from the two finest meshes.
    ``coarser`` is the same from the two coarsest, to show how far it has converged.
    """
    rows = []
    for omega in PAIR_OMEGAS:
        solved = np.array([_solve(level, omega) for level in LEVELS])
        gain = 1 / ((np.array(LEVELS[1:]) / LEVELS[:-1]) ** 2 - 1)
        coarser, value = solved[1:] + gain[:, None, None] * np.diff(solved, axis=0)
        for at in np.ndindex(value.shape):
            place = {"omega": omega, "motion": at[0] - 1, "load": at[1]}
            rows.append(place | {"value": value[at], "coarser": coarser[at]})
    return rows


def _solve(level: int, omega: float) -> np.ndarray:
    """(1 + motions, loads)"""
    body, solver = _both_cylinders(level), cpt.BEMSolver(method="direct")
    common = {"body": body, "omega": omega, "water_depth": PAIR_DEPTH, "rho": RHO, "g": G}
    wave = cpt.DiffractionProblem(wave_direction=np.radians(PAIR_HEADING_DEG), **common)
    incident = cpt.bem.airy_waves.froude_krylov_force(wave)
    scattered = solver.solve(wave).forces
    rows = [[incident[dof] + scattered[dof] for dof in body.dofs]]
    for motion in body.dofs:
        forces = solver.solve(cpt.RadiationProblem(radiating_dof=motion, **common)).forces
        rows.append([forces[dof] / omega**2 for dof in body.dofs])
    return np.array(rows)


def _both_cylinders(level: int) -> cpt.FloatingBody:
    panels = np.vstack([_half_cylinder(*cylinder, level) for cylinder in PAIR])
    corners = np.arange(4 * len(panels)).reshape(-1, 4)
    mesh = cpt.ReflectionSymmetricMesh(cpt.Mesh(panels.reshape(-1, 3), corners), plane="xOz")
    arms = mesh.faces_centers - np.array([centre for *_, centre in PAIR])[:, None]
    dofs = {}
    for index, (arm, (radius, *_)) in enumerate(zip(arms, PAIR, strict=True)):
        own = np.hypot(*arm.T[:2])[:, None] < 1.1 * radius
        motions = [*np.eye(3), *np.cross(np.eye(3)[:, None], arm)]
        dofs |= {f"{index}.{dof}": own * motion for dof, motion in enumerate(motions)}
    return cpt.FloatingBody(mesh, dofs)


def _half_cylinder(
    radius: float, height: float, centre: tuple[float, ...], level: int
) -> np.ndarray:
    """The corners (n, 4, 3) of its panels on y > 0. The polygon has the circle's area."""
    angle = np.pi / (4 * level)
    radius *= np.sqrt(angle / np.sin(angle))
    outwards = radius * np.sin(np.linspace(0, np.pi / 2, 2 * level + 1)[:-1])
    upwards = -height / 2 * np.cos(np.linspace(0, np.pi, level + 1))
    r = np.concatenate([outwards, np.full(level + 1, radius), outwards[::-1]])
    z = np.pad(upwards, 2 * level, "edge")
    around = np.outer(r, np.exp(1j * angle * np.arange(4 * level + 1)))
    grid = np.dstack(np.broadcast_arrays(around.real, around.imag, z[:, None])) + centre
    panels = [grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]]
    return np.stack(panels, axis=2).reshape(-1, 4, 3)
