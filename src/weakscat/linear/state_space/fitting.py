"""This module turns tables of added mass and damping, in SI units, into a state space."""

import numpy as np
from scipy.linalg import block_diag
from scipy.sparse.csgraph import connected_components
from threadpoolctl import threadpool_limits

from weakscat.common.arrays import Complexes, Floats, Indices
from weakscat.linear.state_space.growth import grow
from weakscat.linear.state_space.model import StateSpace
from weakscat.linear.state_space.target import Target

SILENT = 1e-9
"""A dof whose damping stays below this share of the greatest radiates nothing, in any units."""
UNCOUPLED = 1e-3
"""Dofs are fitted apart if their coupling stays below this share of their greatest damping."""


def fit_radiation(
    omega: Floats,
    added_mass: Floats,
    damping: Floats,
    weights: Floats | None = None,
    floors: Floats | float = 0.0,
) -> StateSpace:
    """Return a state space fitted to (n, m, m) tables at increasing ``omega`` (n,), in rad/s.

    ``weights`` (n,) multiply the errors. Those of a dof count as if its damping reached at least
    its entry of ``floors`` (m,). Raise ValueError if the tables cannot be fitted at all.
    """
    omega, impedance, weights = _checked(omega, added_mass, damping, weights)
    top, units = omega[-1], _units(impedance.real, floors)
    scales = np.outer(*[np.where(units > 0, units, 1)] * 2)
    whole = Target(omega / top, impedance * scales, weights)
    fitted = np.zeros_like(whole.impedance)
    a, b, error = np.zeros((0, 0)), np.zeros((0, len(units))), 0.0
    for group in _coupled(impedance.real, units):
        block = np.s_[:, group[:, None], group]
        # Rounding steers the search, and must not change with the number of threads.
        with threadpool_limits(1):
            model, reached = grow(Target(omega / top, (impedance * scales)[block], weights))
        rates, gains = model.realisation()
        inputs = np.zeros((len(gains), len(units)))
        inputs[:, group] = np.sqrt(top) * gains / units[group]
        a, b, error = block_diag(a, top * rates), np.vstack([b, inputs]), max(error, reached)
        fitted[block] = model.impedance(whole.s)

    mass = whole.mass(fitted)
    memory = (whole.impedance - whole.s[:, None, None] * mass) * np.outer(units > 0, units > 0)
    at_infinity, fit = mass / scales / top, _goodness_of_fit(memory, fitted)
    return StateSpace(a, b, at_infinity, omega, fit, error)


def _checked(
    omega: Floats, added_mass: Floats, damping: Floats, weights: Floats | None
) -> tuple[Floats, Complexes, Floats]:
    """Return the positive frequencies, with the symmetric impedance and the weights there."""
    omega, added_mass, damping = (np.asarray(x, float) for x in (omega, added_mass, damping))
    weights = np.ones_like(omega) if weights is None else np.asarray(weights, float)
    shape = omega.shape + 2 * damping.shape[-1:]
    if len(shape) != 3 or not added_mass.shape == damping.shape == shape:
        raise ValueError("Added mass and damping must be (n, m, m) for n frequencies.")
    if not all(np.isfinite(each).all() for each in (omega, added_mass, damping, weights)):
        raise ValueError("Frequencies, added mass, damping and weights must be finite.")
    kept = omega > 0
    if kept.sum() < 3 or omega[0] < 0 or (np.diff(omega) <= 0).any():
        raise ValueError("A fit needs three or more positive frequencies, in increasing order.")
    if weights.shape != omega.shape or weights.min() < 0 or not weights[kept].any():
        raise ValueError("Weights must be one to a frequency, none negative and not all zero.")
    impedance = np.asarray(damping - 1j * omega[:, None, None] * added_mass, complex)
    return omega[kept], (impedance + impedance.mT)[kept] / 2, weights[kept]


def _units(damping: Floats, floors: Floats | float) -> Floats:
    """Return factors (m,) that scale each dof's peak damping to 1, or 0 if it radiates nothing.

    A dof whose damping is about as often negative as positive holds only a panel code's noise.
    """
    own = np.einsum("nii->ni", damping)
    peaks = own.max(axis=0)
    radiates = (peaks > SILENT * peaks.max()) & (own.sum(axis=0) > np.abs(own).sum(axis=0) / 2)
    radiates |= np.greater(floors, 0)
    return radiates / np.sqrt(np.where(radiates, np.maximum(peaks, floors), 1))


def _coupled(damping: Floats, units: Floats) -> list[Indices]:
    """Return the groups of radiating dofs that are coupled by their damping."""
    coupling = np.abs(damping).max(axis=0) * np.outer(units, units)
    count, labels = connected_components(coupling > UNCOUPLED, directed=False)
    groups = [np.flatnonzero(labels == label) for label in range(count)]
    return [group for group in groups if units[group].all()]


def _goodness_of_fit(exact: Complexes, fitted: Complexes) -> float:
    """Return the goodness of fit: equation 18 of Husain et al. (2024), but phase counts too."""
    spread = np.linalg.norm(np.abs(exact) - np.abs(exact).mean(axis=0))
    return float(1 - np.linalg.norm(exact - fitted) / spread) if spread else 1.0
