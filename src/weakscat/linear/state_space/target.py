"""This module defines what a fit aims at: the impedance of coupled dofs, and its weights."""

import numpy as np
from scipy.interpolate import CubicSpline

from weakscat.common.arrays import Complexes, Floats

DAMPING_FLOOR = 0.1
"""An error counts against the damping at its frequency, plus this share of the dof's greatest."""
FEWEST = 80
"""Data with fewer frequencies than this are filled in by a spline.

Then no resonance of the model can hide between them.
"""


class Target:
    """A Target holds the impedance to be fitted, and measures a model's error against it.

    ``impedance`` (n, m, m) is damping + s added_mass, scaled to a greatest damping of 1. Damping
    alone limits a resonant motion, so it is the measure of an error in either part.
    """

    def __init__(self, omega: Floats, impedance: Complexes, weights: Floats) -> None:
        while len(omega) < FEWEST:
            finer = np.sort(np.r_[omega, (omega[1:] + omega[:-1]) / 2])
            damping = CubicSpline(omega, impedance.real)(finer)
            mass = CubicSpline(omega, impedance.imag / omega[:, None, None])(finer)
            weights = np.interp(finer, omega, weights)
            omega, impedance = finer, damping + 1j * finer[:, None, None] * mass
        self.omega, self.s, self.impedance = omega, -1j * omega, impedance
        self.dofs = impedance.shape[1]
        damping = np.maximum(np.einsum("nii->ni", impedance.real), 0)
        share = weights / np.linalg.norm(weights) / np.sqrt(self.dofs)
        self.sides = np.sqrt(share[:, None] / (damping + DAMPING_FLOOR))
        """These factors (n, m) weigh both the rows and the columns of an error."""
        self.weights = self.sides[:, :, None] * self.sides[:, None, :]
        inertia = self.s[:, None, None] * self.weights
        self.inertia = inertia / np.linalg.norm(inertia, axis=0)
        """This is the weighted impedance (n, m, m) of a constant mass, each entry of unit norm."""

    def misfit(self, impedance: Complexes | float) -> Complexes:
        """Return the weighted error (n, m, m) that no constant mass removes. Its norm is an rms."""
        error = self.weights * (self.impedance - impedance)
        return error - self.inertia * (self.inertia.conj() * error).real.sum(axis=0)

    def mass(self, impedance: Complexes) -> Floats:
        """Return the constant mass (m, m) that, added to ``impedance``, best fits the target."""
        s = self.s[:, None, None]
        return np.average(((self.impedance - impedance) / s).real, 0, np.abs(s * self.weights) ** 2)

    def error(self, impedance: Complexes | float) -> float:
        return float(np.linalg.norm(self.misfit(impedance)))
