"""Capytaine's answer for the flap of `oswec` on its base, extrapolated to panels of no size.

The panels are laid here, on the section swept along the hinge, and owe nothing to weakscat's. The
cusps under the round foot are closed where they are 2.5 cm high.
"""

import itertools

import numpy as np

from validation.references import G

DEPTH, HINGE, RADIUS, HALF_WIDTH, DENSITY = 10.9, -8.9, 0.9, 9.0, 1000.0
OMEGAS = (0.5, 2 * np.pi / 8, 1.1)
CUSP = np.arccos(1 - 0.025 / RADIUS)


def graded(count: int) -> np.ndarray:
    """Shares from 0 to 1, closer together near 1."""
    return np.sin(np.pi / 2 * np.linspace(0, 1, count + 1))


def quarter(level: int) -> np.ndarray:
    """The corners (n, 4, 3) of the panels on x > 0 and y > 0."""
    top, seal = HINGE - RADIUS, RADIUS * np.sin(CUSP)
    angles = np.linspace(CUSP, np.pi / 2, 3 * level + 1)
    foot = RADIUS * np.sin(angles) + 1j * (HINGE - RADIUS * np.cos(angles))
    side = RADIUS + 1j * np.linspace(HINGE, 0, 7 * level + 1)[1:]
    wall = RADIUS + 1j * (-DEPTH + (top + DEPTH) * graded(2 * level))
    deck = RADIUS - (RADIUS - seal) * np.linspace(0, 1, 2 * level + 1)[1:] + 1j * top
    section = np.concatenate([wall, deck, foot, side])
    along, across = HALF_WIDTH * graded(9 * level), graded(2 * level)
    corners = []
    for a, b in itertools.pairwise(section):
        for y, z in itertools.pairwise(along):
            corners.append([(p.real, w, p.imag) for p, w in [(a, y), (a, z), (b, z), (b, y)]])
        for s, t in itertools.pairwise(across) if b.imag > a.imag else ():
            end = [(a, s), (b, s), (b, t), (a, t)]
            corners.append([(w * p.real, HALF_WIDTH, p.imag) for p, w in end])
    return np.array(corners)


def coefficients(level: int, omega: float) -> np.ndarray:
    """A + iB/omega and the excitation, in pitch about the hinge."""
    import capytaine as cpt
    from capytaine.bem.airy_waves import froude_krylov_force

    corners = quarter(level)
    faces = np.arange(4 * len(corners)).reshape(-1, 4)
    mesh = cpt.Mesh(corners.reshape(-1, 3), faces)
    mesh = cpt.ReflectionSymmetricMesh(cpt.ReflectionSymmetricMesh(mesh, plane="yOz"), plane="xOz")
    centres = mesh.faces_centers
    of_flap = centres[:, 2] > HINGE - RADIUS * np.cos(CUSP)
    swing = np.cross([0, 1, 0], centres - [0, 0, HINGE]) * of_flap[:, None]
    body = cpt.FloatingBody(mesh, dofs={"pitch": swing})
    keys = {"body": body, "omega": omega, "water_depth": DEPTH, "rho": DENSITY, "g": G}
    solver, waves = cpt.BEMSolver(method="direct"), cpt.DiffractionProblem(**keys)
    moved = solver.solve(cpt.RadiationProblem(**keys, radiating_dof="pitch"))
    force = solver.solve(waves).forces["pitch"] + froude_krylov_force(waves)["pitch"]
    return np.array([moved.forces["pitch"] / omega**2, force])


def flap_rows() -> list[dict[str, complex]]:
    """The error is taken to fall as the panels' area. ``change`` is the step extrapolated."""
    rows = []
    for omega in OMEGAS:
        coarse, fine = coefficients(2, omega), coefficients(3, omega)
        mass, force = best = fine + (fine - coarse) * 4 / 5
        change = np.abs(1 - fine / best).max()
        rows.append({"omega": omega, "mass": mass, "excitation": force, "change": change})
    return rows
