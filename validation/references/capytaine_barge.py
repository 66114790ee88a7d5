"""Capytaine's answer for a bending barge in deep water, extrapolated to panels of no size.

The barge is a uniform box whose centre is at the origin, so it floats at half its height. It is
free in heave and pitch, and in two modes that move its sections up and down by the Legendre
polynomials P2 and P3 of 2x/L. The four motions are then orthogonal in mass and in buoyancy.
"""

import itertools
from collections.abc import Sequence

import numpy as np

from validation.references import RHO, G, read_table

LENGTH, BEAM, DRAFT = 40.0, 10.0, 2.5
SIZE = (LENGTH, BEAM, 2 * DRAFT)
OMEGAS = (0.6, 0.9, 1.2, 1.5)
LEVELS = (2, 4, 8)
DOFS = ("heave", "pitch", "hog", "snake")

MASS = RHO * LENGTH * BEAM * DRAFT
MASSES = MASS * np.array([1, (LENGTH**2 + SIZE[2] ** 2) / 12, 1 / 5, 1 / 7])
WATER_STIFFNESSES = (RHO * G * LENGTH * BEAM) * np.array(
    [1, LENGTH**2 / 12 - DRAFT**2 / 2, 1 / 5, 1 / 7]
)
"""Each is rho g times the waterplane's integral of the squared rise. Pitch has less, because the
centre of buoyancy is half the draft below the centre of mass."""


def hog(points: np.ndarray) -> np.ndarray:
    """The mode with two nodes, which lifts both ends by 1."""
    s = 2 * points[:, :1] / LENGTH
    return (3 * s**2 - 1) / 2 * [0.0, 0.0, 1.0]


def snake(points: np.ndarray) -> np.ndarray:
    """The mode with three nodes, which lifts the end at +x by 1."""
    s = 2 * points[:, :1] / LENGTH
    return (5 * s**3 - 3 * s) / 2 * [0.0, 0.0, 1.0]


def barge_response(stiffness: Sequence[float], damping: Sequence[float]) -> dict[str, np.ndarray]:
    """The complex motions in a head wave of unit amplitude, and the modes' mean power.

    The structure's stiffness and damping are those of `hog`, or of `hog` and `snake`.
    """
    table, count = read_table("bending_barge"), 2 + len(stiffness)
    omega, free = table["omega"], range(count)
    added = np.array([[table[f"M{i}{j}"] for j in free] for i in free]).transpose(2, 0, 1)
    force = np.array([table[f"F{i}"] for i in free]).T
    springs, dampers = WATER_STIFFNESSES[:count] + np.r_[0, 0, stiffness], np.r_[0, 0, damping]
    w = omega[:, None, None]
    system = np.diag(springs) - 1j * w * np.diag(dampers) - w**2 * (np.diag(MASSES[:count]) + added)
    moved = np.linalg.solve(system, force[..., None])[..., 0]
    power = omega**2 * (abs(moved) ** 2 @ dampers) / 2
    return {"omega": omega, "power": power} | dict(zip(DOFS, moved.T, strict=False))


def quarter(level: int) -> np.ndarray:
    """The corners (n, 4, 3) of the panels on x > 0 and y > 0, which are finest at the edges."""

    def graded(count):
        return np.sin(np.pi / 2 * np.linspace(0, 1, count * level + 1))

    x, y = LENGTH / 2 * graded(6), BEAM / 2 * graded(2)
    z = -DRAFT * (1 - np.cos(np.pi * np.linspace(0, 1, 3 * level // 2 + 1))) / 2

    def face(first, second, point):
        return [
            [point(a, c), point(a, d), point(b, d), point(b, c)]
            for a, b in itertools.pairwise(first)
            for c, d in itertools.pairwise(second)
        ]

    bottom = face(x, y, lambda a, b: (a, b, -DRAFT))
    side = face(z, x, lambda a, b: (b, BEAM / 2, a))
    end = face(y, z, lambda a, b: (LENGTH / 2, a, b))
    return np.array(bottom + side + end)


def coefficients(level: int) -> np.ndarray:
    """For each frequency, the four rows of A + iB/omega and then the excitation."""
    import capytaine as cpt
    from capytaine.bem.airy_waves import froude_krylov_force

    corners = quarter(level)
    mesh = cpt.Mesh(corners.reshape(-1, 3), np.arange(4 * len(corners)).reshape(-1, 4))
    mesh = cpt.ReflectionSymmetricMesh(cpt.ReflectionSymmetricMesh(mesh, plane="yOz"), plane="xOz")
    at = mesh.faces_centers
    assert np.all((mesh.faces_normals * at).sum(1) > 0), "The normals must point into the water."
    fields = (0 * at + [0, 0, 1], np.cross([0, 1, 0], at), hog(at), snake(at))
    body = cpt.FloatingBody(mesh, dofs=dict(zip(DOFS, fields, strict=True)))
    solver, found = cpt.BEMSolver(method="direct"), []
    for omega in OMEGAS:
        keys = {"body": body, "omega": omega, "rho": RHO, "g": G}
        waves = cpt.DiffractionProblem(**keys)
        moved = [solver.solve(cpt.RadiationProblem(**keys, radiating_dof=dof)) for dof in DOFS]
        scattered, incident = solver.solve(waves).forces, froude_krylov_force(waves)
        mass = [[each.forces[dof] / omega**2 for each in moved] for dof in DOFS]
        found.append([*mass, [scattered[dof] + incident[dof] for dof in DOFS]])
    return np.array(found)


def barge_rows() -> list[dict[str, complex]]:
    """Each mesh halves the panels of the last, and the three give the ``order`` of the error.

    ``change`` is the largest step extrapolated, in the diagonal and the excitation. In long waves
    it is that of the force on `snake`, which is a small difference of large parts.
    """
    rows = []
    for omega, *meshes in zip(OMEGAS, *map(coefficients, LEVELS), strict=True):
        coarse, middle, fine = (np.r_[np.diag(mesh), mesh[4]] for mesh in meshes)
        ratio = np.median(abs((middle - coarse) / (fine - middle)))
        best = meshes[2] + (meshes[2] - meshes[1]) / (ratio - 1)
        change = np.abs((fine - middle) / fine).max() / (ratio - 1)
        rows.append({"omega": omega, "order": np.log2(ratio), "change": change})
        rows[-1] |= {f"F{i}": best[4, i] for i in range(4)}
        rows[-1] |= {f"M{i}{j}": best[i, j] * ((i + j) % 2 == 0) for i, j in np.ndindex(4, 4)}
    return rows
