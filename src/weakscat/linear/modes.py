"""This module finds the natural modes, whose added mass depends on their own frequency."""

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.linalg import eig
from scipy.optimize import brentq

from weakscat.common.arrays import Floats
from weakscat.linear.coefficients import Table
from weakscat.linear.system import LinearSystem


def natural_modes(system: LinearSystem, table: Table) -> tuple[Floats, Floats, Floats]:
    """Return the natural frequencies (rad/s), mode shapes (modes, N) and damping ratios.

    A dof with no spring has no mode. Where added mass changes fast, as over a shallow hull, one dof
    can have several. The air acts with its turbine's linear term, as a spring and a damper.
    """
    basis = system.scaled_basis
    if not basis.size:
        return np.empty(0), np.empty((0, len(system.free))), np.empty(0)
    spline = CubicSpline(table.omega, np.stack([table.added_mass, table.damping], axis=1))

    def own(matrix: Floats) -> Floats:
        return basis.T @ matrix @ basis

    def matrices(omega: float) -> tuple[Floats, Floats, Floats]:
        added, damping = spline(np.clip(omega, table.omega[0], table.omega[-1]))
        air, mass = system.air.stiffness(omega, system.air.linear), system.mass + added
        dynamic = system.stiffness + air.real - omega**2 * mass
        return own(dynamic), own(mass), own(system.damping + damping - air.imag / omega)

    def spectrum(omega: float) -> tuple[Floats, Floats]:
        """Return the dynamic stiffness's eigenvalues, which vanish at modes, and its vectors."""
        values, vectors = eig(matrices(omega)[0])
        order = np.argsort(values.real)
        return values.real[order], vectors.real[:, order]

    # A chamber's level has no mass but the water's, and a mode need have none.
    wet = np.diag(np.median(np.einsum("nii->ni", table.added_mass), axis=0))
    wet[: system.rigid] = 0
    stiffest = system.stiffness + system.air.stiffness(table.omega[-1], system.air.linear).real
    squares = np.abs(eig(own(stiffest), own(system.mass + wet))[0])
    dry = np.sqrt(squares[np.isfinite(squares)].max(initial=0))
    top = max(2 * dry, table.omega[-1])
    grid = np.union1d(table.omega, np.geomspace(1e-4 * top, top, 300))
    signs = np.sign([spectrum(omega)[0] for omega in grid])
    modes = []
    crosses = signs[:-1] * signs[1:] < 0
    if system.air.count:  # the stiffness also changes sign, the other way, at a peak of sloshing
        crosses &= signs[:-1] > 0
    for row, branch in np.argwhere(crosses):
        omega = brentq(lambda w, k=branch: spectrum(w)[0][k], grid[row], grid[row + 1])
        vector, (_, mass, damping) = spectrum(omega)[1][:, branch], matrices(omega)
        shape = basis @ vector / vector[np.abs(vector).argmax()]
        modes.append(
            (omega, shape, vector @ damping @ vector / (2 * omega * vector @ mass @ vector))
        )
    modes.sort(key=lambda mode: mode[0])
    omegas, shapes, ratios = (np.array([mode[part] for mode in modes]) for part in range(3))
    return omegas, shapes.reshape(-1, len(system.free)), ratios
