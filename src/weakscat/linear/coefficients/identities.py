"""This module measures a dataset's error by the Haskind and Kramers-Kronig relations.

Each gives a share for every dof, or NaN for one that is missing or radiates next to nothing.
"""

import numpy as np
import xarray as xr
from scipy.interpolate import CubicSpline

from weakscat.case import DOFS, Case, Cylinder, Revolved, Sphere
from weakscat.case.base import refuse
from weakscat.common.arrays import Complexes, Floats
from weakscat.hulls import Hull, hulls_of
from weakscat.linear.coefficients.grid import SILENT
from weakscat.linear.coefficients.layout import levers_of
from weakscat.linear.coefficients.table import MATRIX, VECTOR, Table, carried
from weakscat.waves import group_velocity, wavenumber

LEAST_HEADINGS = 8
TRUSTED = 0.7
"""The damping beyond the band matters little below this share of the band's last frequency."""


def haskind_error(dataset: xr.Dataset, case: Case) -> xr.DataArray:
    """Return how far each dof's damping is from k <|F|^2> / (4 rho g c_g), over its peak.

    The mean is over all headings. One heading is enough for an upright body of revolution;
    otherwise the dataset must have them evenly all round.
    """
    table, water, hulls = Table.of(dataset), case.water, hulls_of(case)
    headings = np.sort(dataset["wave_direction"].values % (2 * np.pi))
    steps = np.diff(headings, append=headings[0] + 2 * np.pi)
    if len(headings) >= LEAST_HEADINGS and np.ptp(steps) < 1e-3:
        forces = dataset["excitation_force"].transpose(*VECTOR).values
    else:
        forces = _at_four_headings(table.excitation, case, hulls[0])
    setting = table.omega, water.depth, water.gravity
    factor = wavenumber(*setting) / (4 * water.density * water.gravity * group_velocity(*setting))
    implied = factor[:, None] * np.mean(np.abs(forces) ** 2, axis=1)
    peaks = np.abs(table.own_damping).max(axis=0)
    strengths = np.nan_to_num(peaks) / levers_of(hulls) ** 2
    peaks[strengths <= SILENT * strengths.max()] = np.nan
    return _by_dof(dataset, np.abs(implied - table.own_damping).max(axis=0) / peaks)


def kramers_kronig_error(dataset: xr.Dataset) -> xr.DataArray:
    """Return how far each dof's added mass is from what its damping B implies.

    That is a constant + (2 / pi) PV Int B(v) / (v^2 - omega^2) dv. The error is a share of the peak
    of B / omega. The dataset must cover the whole band.
    """
    table = Table.joined([Table.of(dataset)])
    omega, damping = table.omega, np.nan_to_num(table.own_damping)
    if len(omega) < 8 or not np.all(np.diff(omega, prepend=0) > 0) or np.isinf(omega[-1]):
        refuse("dataset", "needs 8 or more distinct, finite frequencies. Leave omegas out.")
    ends = np.concatenate([[0], omega, omega[-1] * 1.5 ** np.arange(1, 12)])
    points, weights = np.polynomial.legendre.leggauss(4)
    v = (ends[:-1, None] + np.outer(np.diff(ends), points + 1) / 2).ravel()
    dv = np.outer(np.diff(ends), weights / 2).ravel()
    # Outside the band it falls as a wall-sided hull's does: as omega, and as 1 / omega^3.
    outside = np.minimum(v / omega[0], 1) * np.minimum(omega[-1] / v, 1) ** 3
    between = CubicSpline(omega, damping)(np.clip(v, omega[0], omega[-1])) * outside[:, None]

    inner = (omega <= TRUSTED * omega[-1]) & (omega >= omega[0] / TRUSTED**4)
    if inner.sum() < 3:
        refuse("dataset", "covers too narrow a band. Leave omegas out.")
    w, there = omega[inner, None], damping[inner]
    kernel = dv / (v**2 - w**2)
    principal = np.log((ends[-1] - w) / (ends[-1] + w)) / (2 * w)
    memory = 2 / np.pi * (kernel @ between + there * (principal - kernel.sum(1, keepdims=True)))
    constant = np.einsum("nii->ni", table.added_mass)[inner] - memory
    peaks = np.abs(damping / omega[:, None]).max(axis=0)
    rigid = sum(str(name).split("__")[-1].lower() in DOFS for name in dataset[MATRIX[1]].values)
    alike = peaks[:rigid].reshape(-1, 3)  # a body's translations, or its rotations
    alike[alike <= SILENT * alike.max(axis=1, keepdims=True)] = np.nan
    return _by_dof(dataset, np.ptp(constant, axis=0) / 2 / np.where(peaks > 0, peaks, np.nan))


def _at_four_headings(excitation: Complexes, case: Case, hull: Hull) -> Complexes:
    """Return the excitation (n, 4, N) at four headings, by turning it about the hull's axis.

    Four headings give the exact mean square over all headings.
    """
    body, is_upright = case.bodies[0], np.hypot(*hull.orientation[:2, 2]) < 1e-9
    is_round = isinstance(body.shape, Cylinder | Revolved) and is_upright
    if len(case.bodies) > 1 or not (is_round or isinstance(body.shape, Sphere)):
        refuse(
            "dataset",
            f"needs {LEAST_HEADINGS} or more headings evenly all round, since the case is not one "
            "upright body of revolution. Join the datasets of each along wave_direction.",
        )
    if body.mode:
        refuse(
            ("body", 0, "mode"),
            f"need not be alike all round, so the check needs {LEAST_HEADINGS} or more headings. "
            "Join the datasets of each along wave_direction.",
        )
    shift = carried([(body.position - hull.pivot) * [1, 1, 0]], len(body.chamber))
    quarter = np.eye(len(shift))
    quarter[:6, :6] = np.kron(np.eye(2), [[0, 1, 0], [-1, 0, 0], [0, 0, 1]])
    turns = np.array([np.linalg.matrix_power(quarter, count) for count in range(4)])
    maps = np.linalg.inv(shift) @ turns @ shift
    forces = np.einsum("ni,hij->nhj", np.nan_to_num(excitation), maps)
    return forces + 0 * excitation[:, None]


def _by_dof(dataset: xr.Dataset, errors: Floats) -> xr.DataArray:
    return xr.DataArray(errors, {"dof": dataset[MATRIX[1]].values}, attrs={"units": "1"})
