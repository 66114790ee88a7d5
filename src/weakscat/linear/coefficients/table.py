"""This module holds coefficients as plain arrays, and converts them to Capytaine's layout."""

import json
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
import xarray as xr
from scipy.linalg import block_diag

from weakscat.case import Case
from weakscat.common.arrays import Complexes, Floats, Indices, Mask
from weakscat.dynamics.small import transfer_matrix
from weakscat.linear.coefficients.layout import dof_names

MATRIX = ("omega", "influenced_dof", "radiating_dof")
VECTOR = ("omega", "wave_direction", "influenced_dof")


class Table(NamedTuple):
    """A Table holds added mass, damping and excitation at n frequencies, over the N dofs.

    Those are in the order of `layout`. Rows are loads and columns are motions.
    """

    omega: Floats
    added_mass: Floats  # (n, N, N)
    damping: Floats
    excitation: Complexes  # (n, N) per metre of amplitude; (n, h, N) while it has h headings

    @classmethod
    def joined(cls, tables: Iterable[Table]) -> Table:
        """Return the tables joined into one, in order of frequency."""
        whole = cls._make(np.concatenate(parts) for parts in zip(*tables, strict=True))
        return whole.rows(np.argsort(whole.omega))

    @classmethod
    def at_one(cls, omega: float, radiation: Complexes, excitation: Complexes) -> Table:
        """Return a table of one frequency. ``radiation`` is added mass + i damping / omega."""
        matrices = radiation.real[None], omega * radiation.imag[None]
        return cls(np.array([omega]), *matrices, excitation[None])

    @classmethod
    def of(cls, dataset: xr.Dataset, heading: int | slice = 0) -> Table:
        """Return the table of a dataset in Capytaine's layout, by default at its first heading."""
        return cls(
            dataset["omega"].values,
            dataset["added_mass"].transpose(*MATRIX).values,
            dataset["radiation_damping"].transpose(*MATRIX).values,
            dataset["excitation_force"].transpose(*VECTOR).values[:, heading],
        )

    @property
    def own_damping(self) -> Floats:
        """Return the diagonal of the damping matrix, with shape (n, N)."""
        return np.einsum("nii->ni", self.damping)

    @property
    def radiation(self) -> Complexes:
        """Return the radiation load (n, N, N) of a unit displacement: omega^2 A + i omega B."""
        omega = self.omega[:, None, None]
        return np.asarray(omega**2 * self.added_mass + 1j * omega * self.damping, complex)

    def rows(self, chosen: Indices | Mask | slice) -> Table:
        """Return the table at the chosen frequencies, by index or by mask."""
        return Table._make(part[chosen] for part in self)

    def dataset(
        self, case: Case, source: str, warnings: Iterable[str], headings: Floats | None = None
    ) -> xr.Dataset:
        """Return a copy in Capytaine's layout, which the caller is free to change."""
        names, water = dof_names(case), case.water
        headings = np.array([heading_of(case)]) if headings is None else headings
        forces = self.excitation.reshape(len(self.omega), len(headings), len(names))
        return xr.Dataset(
            {
                "added_mass": (MATRIX, self.added_mass, {"units": "kg, kg m, kg m^2"}),
                "radiation_damping": (MATRIX, self.damping, {"units": "N s/m, N s, N m s"}),
                "excitation_force": (VECTOR, forces, {"units": "N/m, N"}),
            },
            {
                "omega": ("omega", self.omega, {"units": "rad/s"}),
                "wave_direction": ("wave_direction", headings, {"units": "rad"}),
                "influenced_dof": names,
                "radiating_dof": names,
                "water_depth": water.depth,
                "rho": water.density,
                "g": water.gravity,
            },
            {
                "source": source,
                "warnings": json.dumps(list(dict.fromkeys(warnings))),
                "yaw_deg": json.dumps([body.orientation_deg[2] for body in case.bodies]),
            },
        ).copy(deep=True)


def heading_of(case: Case) -> float:
    """Return the wave's main heading in radians, or 0 in calm water."""
    return float(np.radians(case.wave.main_heading_deg)) if case.wave else 0.0


def carried(arms: Sequence[Floats] | Floats, further: int = 0) -> Floats:
    """Return the matrix (N, N) that refers each body's motion to another point.

    That point lies at the body's entry of ``arms`` from its centre of rotation. The ``further``
    dofs, of modes and chambers, stay as they are.
    """
    return block_diag(*map(transfer_matrix, arms), np.eye(further))
