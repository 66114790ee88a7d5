"""A case linearised about rest. Vectors run over the 6 B dofs of its B bodies."""

import json
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import xarray as xr
from scipy.linalg import block_diag

from weakscat.arrays import Complexes, Floats, Indices, Mask
from weakscat.case import DOFS, Case
from weakscat.dynamics import Mechanism
from weakscat.linear.coefficients import coefficients
from weakscat.solver import hull_files, placement
from weakscat.waves import incident_wave, wavenumber


class Hydrodynamics(NamedTuple):
    """At n frequencies. A motion X feels (omega^2 added_mass + i omega damping) X."""

    omega: Floats
    added_mass: Floats  # (n, 6 B, 6 B)
    damping: Floats
    excitation: Complexes  # (n, 6 B) per metre of amplitude

    def at(self, row: int) -> "Hydrodynamics":
        one = slice(row, row + 1)
        return Hydrodynamics(
            self.omega[one], self.added_mass[one], self.damping[one], self.excitation[one]
        )

    def among(self, dofs: Mask | Indices) -> tuple[Floats, Floats, Floats]:
        """The frequencies, with the added mass and damping of these dofs on one another."""
        return self.omega, self.added_mass[:, dofs][..., dofs], self.damping[:, dofs][..., dofs]

    def radiation(self) -> Complexes:
        omega = self.omega[:, None, None]
        return np.asarray(omega**2 * self.added_mass + 1j * omega * self.damping, complex)


class LinearSystem:
    """Raises CaseError if the case cannot be run."""

    def __init__(self, case: Case) -> None:
        self.case, self.hulls = case, hull_files.hulls_of(case)
        self.wave = incident_wave(case.wave, case.water)
        placement.check_rest(case, self.hulls)
        self.mechanism = mechanism = Mechanism(case, self.hulls, self.wave)
        placement.check_apart(case, self.hulls, mechanism.states(0.0, mechanism.initial_state()))
        bodies = mechanism.bodies
        self.free = np.concatenate([body.free for body in bodies])
        self.moving = np.array([dof in body.moving for body in case.bodies for dof in DOFS])
        self.levers = np.concatenate([np.repeat([1.0, body.size], 3) for body in bodies])
        """Lengths that put rotations on the scale of translations."""

        self.mass = block_diag(*(body.mass_matrix for body in bodies))
        self.hydrostatic = block_diag(*(body.hydrostatic_stiffness for body in bodies))
        self.righting = block_diag(*(body.righting_stiffness for body in bodies))
        self.stiffness, self.damping = mechanism.linearised()
        self.buoyancy = np.concatenate([body.buoyancy for body in bodies])
        self.static_load = np.concatenate([body.static_load for body in bodies])
        self.source, self.warnings = "", [*self.wave.warnings, *mechanism.warnings]
        self.warnings += hull_files.warnings(case, self.hulls)

    def coefficients(self, omegas: Sequence[float] | None = None) -> xr.Dataset:
        dataset = coefficients(self.case, omegas, self.hulls)
        self.source = dataset.attrs["source"]
        self.warn(*json.loads(dataset.attrs["warnings"]))
        return dataset

    def hydrodynamics(self, omegas: Floats | None = None) -> Hydrodynamics:
        """By default over all the frequencies at which the bodies radiate."""
        size = len(self.free)
        if omegas is not None and not len(omegas):
            nothing = np.zeros((0, size, size))
            return Hydrodynamics(omegas, nothing, nothing, np.zeros((0, size), complex))
        dataset = self.coefficients(None if omegas is None else omegas.tolist())
        dataset = dataset.transpose("omega", ..., "influenced_dof", "radiating_dof")
        parts = [dataset[name].values for name in ("added_mass", "radiation_damping")]
        parts.append(dataset["excitation_force"].values.reshape(-1, size))
        if np.isnan(parts[-1]).any():
            self.warn("The coefficients lack some held dofs, whose loads are given as zero.")
        return Hydrodynamics(dataset["omega"].values, *map(np.nan_to_num, parts))

    def flow(self, omegas: Floats) -> Complexes:
        """(n, 6 B) at each shape's origin, per metre of amplitude, or at z = 0 if dry."""
        water, flows = self.case.water, np.zeros((len(omegas), len(self.hulls), 6), complex)
        k, heading = wavenumber(omegas, water.depth, water.gravity), self.wave.heading
        along = np.array([np.cos(heading), np.sin(heading)])
        for index, origin in enumerate(self.mechanism.drags.origins):
            x, y, z = self.hulls[index].pivot + origin
            direct, image = np.exp(k * min(z, 0)), np.exp(-k * (min(z, 0) + 2 * water.depth))
            size = omegas * np.exp(1j * k * (along @ [x, y])) / -np.expm1(-2 * k * water.depth)
            flows[:, index, :2] = np.outer(size * (direct + image), along)
            flows[:, index, 2] = -1j * size * (direct - image)
        return flows.reshape(len(omegas), len(self.free))

    def warn(self, *sentences: str) -> None:
        self.warnings += [sentence for sentence in sentences if sentence not in self.warnings]
