"""This module holds coefficients as plain arrays, and converts them to Capytaine's layout."""

import json
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
import xarray as xr
from scipy.linalg import block_diag

from weakscat.case import DOFS, Case
from weakscat.common.arrays import Complexes, Floats, Indices, Mask
from weakscat.dynamics.small import transfer_matrix
from weakscat.hulls import Hull

MATRIX = ("omega", "influenced_dof", "radiating_dof")
VECTOR = ("omega", "wave_direction", "influenced_dof")


class Table(NamedTuple):
    """A Table holds added mass, damping and excitation at n frequencies, over the 6 B dofs.

    Rows are loads and columns are motions.
    """

    omega: Floats
    added_mass: Floats  # (n, 6 B, 6 B)
    damping: Floats
    excitation: Complexes  # (n, 6 B) per metre of amplitude

    @classmethod
    def joined(cls, tables: Iterable["Table"]) -> "Table":
        """Return the tables joined into one, in order of frequency."""
        whole = cls._make(np.concatenate(parts) for parts in zip(*tables, strict=True))
        return whole.rows(np.argsort(whole.omega))

    @classmethod
    def at_one(cls, omega: float, radiation: Complexes, excitation: Complexes) -> "Table":
        """Return a table of one frequency. ``radiation`` is added mass + i damping / omega."""
        matrices = radiation.real[None], omega * radiation.imag[None]
        return cls(np.array([omega]), *matrices, excitation[None])

    @classmethod
    def of(cls, dataset: xr.Dataset) -> "Table":
        """Return the table of a dataset in Capytaine's layout, at its first heading."""
        return cls(
            dataset["omega"].values,
            dataset["added_mass"].transpose(*MATRIX).values,
            dataset["radiation_damping"].transpose(*MATRIX).values,
            dataset["excitation_force"].transpose(*VECTOR).values[:, 0],
        )

    @property
    def own_damping(self) -> Floats:
        """Return the diagonal of the damping matrix, with shape (n, 6 B)."""
        return np.einsum("nii->ni", self.damping)

    @property
    def radiation(self) -> Complexes:
        """Return the radiation load (n, 6 B, 6 B) of a unit displacement: omega^2 A + i omega B."""
        omega = self.omega[:, None, None]
        return np.asarray(omega**2 * self.added_mass + 1j * omega * self.damping, complex)

    def rows(self, chosen: Indices | Mask | slice) -> "Table":
        """Return the table at the chosen frequencies, by index or by mask."""
        return Table._make(part[chosen] for part in self)

    def dataset(self, case: Case, source: str, warnings: Iterable[str]) -> xr.Dataset:
        """Return a copy in Capytaine's layout, which the caller is free to change."""
        names, water = dof_names(case), case.water
        return xr.Dataset(
            {
                "added_mass": (MATRIX, self.added_mass, {"units": "kg, kg m, kg m^2"}),
                "radiation_damping": (MATRIX, self.damping, {"units": "N s/m, N s, N m s"}),
                "excitation_force": (VECTOR, self.excitation[:, None], {"units": "N/m, N"}),
            },
            {
                "omega": ("omega", self.omega, {"units": "rad/s"}),
                "wave_direction": ("wave_direction", [heading_of(case)], {"units": "rad"}),
                "influenced_dof": names,
                "radiating_dof": names,
                "water_depth": water.depth,
                "rho": water.density,
                "g": water.gravity,
            },
            {"source": source, "warnings": json.dumps(list(dict.fromkeys(warnings)))},
        ).copy(deep=True)


def dof_names(case: Case) -> list[str]:
    """Return Capytaine's names of the 6 B dofs: Heave, or buoy__Heave among several bodies."""
    prefixes = [f"{body.name}__" for body in case.bodies] if len(case.bodies) > 1 else [""]
    return [prefix + dof.capitalize() for prefix in prefixes for dof in DOFS]


def heading_of(case: Case) -> float:
    """Return the wave's heading in radians, or 0 in calm water."""
    return float(np.radians(case.wave.heading_deg)) if case.wave else 0.0


def moving_dofs(case: Case) -> Mask:
    """Return a mask (6 B,) of the dofs that are free or prescribed."""
    return np.array([dof in body.moving for body in case.bodies for dof in DOFS])


def levers_of(hulls: Sequence[Hull]) -> Floats:
    """Return the lengths (6 B,) that put rotations on the scale of translations."""
    return np.repeat([[1.0, np.sqrt(np.trace(hull.variance))] for hull in hulls], 3)


def carried(arms: Sequence[Floats] | Floats) -> Floats:
    """Return the matrix (6 B, 6 B) that refers each body's motion to another point.

    That point lies at the body's entry of ``arms`` from its centre of rotation.
    """
    return block_diag(*map(transfer_matrix, arms))
