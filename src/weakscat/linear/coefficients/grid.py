"""This module chooses as few frequencies as will let a cubic spline follow the coefficients."""

import numpy as np
from scipy.interpolate import CubicSpline

from weakscat.case import DOFS
from weakscat.common.arrays import Complexes, Floats, Mask
from weakscat.linear.coefficients.sloshing import NARROW, Sloshing
from weakscat.linear.coefficients.source import Source
from weakscat.linear.coefficients.table import Table

DECAYED = 0.01
"""The damping is followed until it falls to this share of its peak."""
UNDECAYED = 0.1
"""Damping that ends above this share of its peak is reported."""
SILENT = 1e-4
"""A dof with less than this share of the largest damping or added mass has next to none."""
STEP_RATIO = 1.25
NARROWEST = 2e-4
"""The least step in frequency is this share of the frequency."""


def whole_band(source: Source, watched: Mask) -> tuple[Table, list[str]]:
    """Return coefficients and warnings from near zero frequency to where damping has decayed.

    Only the damping of the ``watched`` dofs counts. The peaks of sloshing are widened.
    """
    reach = np.max(source.sizes + np.maximum(-source.pivots[:, 2], 0))
    k = 1 / reach
    typical = np.sqrt(source.water.gravity * k * np.tanh(k * source.water.depth))
    table = source.table(min(typical, source.highest / 2) * np.array([0.02, 0.2, 0.4, 0.6, 0.8, 1]))
    # Two frequencies, since one may fall on a zero of the damping.
    while (
        table.omega[-1] < source.highest and tails(table, source.levers, 2)[watched].max() > DECAYED
    ):
        table = Table.joined(
            [table, source.solve(min(STEP_RATIO * table.omega[-1], source.highest))]
        )
    table, warnings = _refined(source, table, watched)
    if (tail := tails(table, source.levers) * watched).max() > UNDECAYED:
        names = [*DOFS * len(source.sizes), *["the modes or chambers"] * len(tail)]
        dofs = dict.fromkeys(names[index] for index in np.flatnonzero(tail > UNDECAYED))
        warnings.append(
            f"The computed damping in {', '.join(dofs)} is still up to {tail.max():.0%} of its "
            f"peak at {table.omega[-1]:.3g} rad/s, the highest frequency that was solved. Fast "
            "transients in those dofs are less accurate; the steady response is not."
        )
    return _through_peaks(source, table, None) if source.sloshes else table, warnings


def at_frequencies(source: Source, omegas: Floats, watched: Mask) -> tuple[Table, list[str]]:
    """Return coefficients and warnings at ``omegas``, which must be distinct and increasing."""
    if len(omegas) <= source.few:
        return source.table(omegas), []
    start = source.table(np.geomspace(omegas[0], omegas[-1], 7))
    table, warnings = _refined(source, start, watched, len(omegas))
    if warnings and len(omegas) <= source.most:
        return source.table(omegas), []
    return _interpolated(source, table, omegas), warnings


def tails(table: Table, levers: Floats, last: int = 1) -> Floats:
    """Return each dof's greatest damping at the ``last`` few frequencies, over its peak."""
    damping = np.nan_to_num(np.abs(table.own_damping)) / levers**2
    peaks = np.maximum(damping.max(axis=0), SILENT * damping.max() + 1e-300)
    return damping[-last:].max(axis=0) / peaks


def _refined(
    source: Source, table: Table, watched: Mask, most: float = np.inf
) -> tuple[Table, list[str]]:
    """Halve each step, and again wherever the spline failed to predict the midpoint."""
    estimates, most = np.full(len(table.omega) - 1, np.inf), min(most, source.most)
    while len(table.omega) < most:
        wide = np.diff(table.omega) > NARROWEST * table.omega[1:]
        if source.sloshes:  # a peak is found from beside it, and needs no frequencies of its own
            estimates[np.diff(table.omega) < NARROW / 2 * table.omega[1:]] = 0
        split = np.flatnonzero((estimates > source.tolerance) & wide)
        if not len(split):
            break
        split = np.sort(split[np.argsort(-estimates[split])][: int(most) - len(table.omega)])
        solved = source.table((table.omega[split] + table.omega[split + 1]) / 2)
        predicted = _interpolated(source, table, solved.omega)
        table = Table.joined([table, solved])
        # Halving a step cuts a cubic's error by up to 16. A quarter is the cautious guess.
        usual = _through_peaks(source, table, None) if source.sloshes else table
        estimates[split] = _misfit(predicted, solved, usual, source.levers, watched) / 4
        estimates = np.insert(estimates, split, estimates[split])
    if estimates.max() <= 5 * source.tolerance:
        return table, []
    return table, [
        f"The coefficients vary too fast near {table.omega[estimates.argmax()]:.3g} rad/s for "
        f"{len(table.omega)} frequencies to follow, so they are less accurate there."
    ]


def _interpolated(source: Source, table: Table, omegas: Floats) -> Table:
    if source.sloshes:
        return _through_peaks(source, table, omegas)
    slow = table.added_mass, table.damping, table.excitation / source.phases(table.omega)
    added_mass, damping, excitation = (CubicSpline(table.omega, part)(omegas) for part in slow)
    return Table(omegas, added_mass, damping, excitation * source.phases(omegas))


def _through_peaks(source: Source, table: Table, omegas: Floats | None) -> Table:
    """Return the table at ``omegas``, or else with wider peaks, at frequencies that follow them."""
    size = len(source.levers)
    radiation: Complexes = table.radiation / table.omega[:, None, None] ** 2
    forces = table.excitation / source.phases(table.omega)
    masses = np.median(np.abs(np.einsum("nii->ni", radiation)), axis=0) / source.levers**2
    roots = np.sqrt(np.maximum(masses, SILENT * masses.max())) * source.levers
    usual = roots * np.median(np.abs(forces / roots).max(axis=-1))
    sizes = np.append(np.outer(roots, roots), np.broadcast_to(usual, forces.shape[1:]))
    values = np.hstack([radiation.reshape(-1, size**2), forces.reshape(len(forces), -1)])
    sloshing = Sloshing(table.omega, values, sizes)
    omega = sloshing.frequencies() if omegas is None else omegas
    found = sloshing(omega, widened=omegas is None)
    radiation = found[:, : size**2].reshape(-1, size, size)
    damping = omega[:, None, None] * radiation.imag
    slow = found[:, size**2 :].reshape(-1, *forces.shape[1:])
    return Table(omega, radiation.real, damping, slow * source.phases(omega))


def _misfit(predicted: Table, solved: Table, whole: Table, levers: Floats, watched: Mask) -> Floats:
    """Return the worst error at each frequency, over the largest values of the dofs concerned."""

    def largest(values: np.ndarray, lengths: Floats) -> Floats:
        peaks = np.abs(values).max(axis=0)
        return np.maximum(peaks, SILENT * (peaks / lengths).max() * lengths + 1e-100)[watched]

    force = np.abs(predicted.excitation - solved.excitation)[..., watched]
    force /= largest(whole.excitation.reshape(-1, len(levers)), levers)
    errors = [force.reshape(len(force), -1).max(axis=1)]
    for name in ("added_mass", "damping"):
        scale = np.sqrt(largest(np.einsum("nii->ni", getattr(whole, name)), levers**2))
        error = np.abs(getattr(predicted, name) - getattr(solved, name))[:, watched][:, :, watched]
        errors.append((error / np.outer(scale, scale)).max(axis=(1, 2)))
    return np.max(errors, axis=0)
