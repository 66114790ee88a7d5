"""A case linearised about rest. Vectors run over the 6 B dofs of its B bodies."""

import json
from collections.abc import Sequence
from dataclasses import asdict

import numpy as np
import xarray as xr
from scipy.linalg import block_diag

from weakscat.case import Case
from weakscat.common.arrays import Complexes, Floats, Indices, Memory
from weakscat.dynamics import Mechanism
from weakscat.hulls import explaining_refusals, file_warnings, hulls_of
from weakscat.linear.coefficients import Table, coefficients, moving_dofs
from weakscat.linear.state_space import StateSpace, fit_radiation
from weakscat.solver import placement
from weakscat.waves import incident_wave, wavenumber


class LinearSystem:
    """Raises CaseError if the case cannot be run."""

    def __init__(self, case: Case) -> None:
        self.case, self.hulls = case, hulls_of(case)
        self.wave = incident_wave(case.wave, case.water)
        with explaining_refusals(self.hulls):
            placement.check_rest(case, self.hulls)
            self.mechanism = mechanism = Mechanism(case, self.hulls, self.wave)
            placement.check_apart(case, self.hulls, mechanism.states(0, mechanism.initial_state()))
        bodies = mechanism.bodies
        self.free = np.concatenate([body.free for body in bodies])
        self.moving = moving_dofs(case)
        self.levers = np.concatenate([np.repeat([1.0, body.size], 3) for body in bodies])
        """Lengths that put rotations on the scale of translations."""

        self.mass = block_diag(*(body.mass_matrix for body in bodies))
        self.hydrostatic = block_diag(*(body.hydrostatic_stiffness for body in bodies))
        self.righting = block_diag(*(body.righting_stiffness for body in bodies))
        self.stiffness, self.damping = mechanism.linearised()
        self.buoyancy = np.concatenate([body.buoyancy for body in bodies])
        self.static_load = np.concatenate([body.static_load for body in bodies])
        self.source, self.warnings = "", [*self.wave.warnings, *mechanism.warnings]
        self.warnings += file_warnings(case, self.hulls)
        self._fits: dict[str, StateSpace] = {}

    def coefficients(self, omegas: Sequence[float] | None = None) -> xr.Dataset:
        dataset = coefficients(self.case, omegas, self.hulls)
        self.source = dataset.attrs["source"]
        self.warn(*json.loads(dataset.attrs["warnings"]))
        return dataset

    def hydrodynamics(self, omegas: Floats | None = None) -> Table:
        """By default over all the frequencies at which the bodies radiate."""
        size = len(self.free)
        if omegas is not None and not len(omegas):
            nothing = np.zeros((0, size, size))
            return Table(omegas, nothing, nothing, np.zeros((0, size), complex))
        table = Table.of(self.coefficients(None if omegas is None else omegas.tolist()))
        if np.isnan(table.excitation).any():
            self.warn("The coefficients lack some held dofs, whose loads are given as zero.")
        return Table._make(map(np.nan_to_num, table))

    def band_weights(self, omega: Floats) -> Floats:
        """1 about the frequencies of the case, and 0.1 far from them."""
        forced = [each for body in self.mechanism.bodies for each in body.prescribed_omegas]
        forced += [self.wave.band.low, self.wave.band.high] if self.wave.band else []
        low, high = (min(forced), max(forced)) if forced else (omega[0], omega[-1] / 2)
        off = np.log(omega / np.clip(omega, low, high))
        return 0.1 + 0.9 * np.exp(-((off / 0.3) ** 2))

    def state_space(self, dofs: Indices) -> StateSpace:
        """Of the radiation among these dofs. It is fitted once."""
        if (name := ",".join(map(str, dofs))) not in self._fits:
            omega, *matrices, _ = self.hydrodynamics()
            added_mass, damping = (matrix[:, dofs][..., dofs] for matrix in matrices)
            self._fits[name] = fit_radiation(omega, added_mass, damping, self.band_weights(omega))
        return self._fits[name]

    def memory(self) -> Memory:
        """A state means nothing without its fit, which another processor may find otherwise."""
        return {
            name: {key: value for key, value in asdict(space).items() if key != "dofs"}
            for name, space in self._fits.items()
        }

    def recall(self, memory: Memory) -> None:
        self._fits |= {name: StateSpace(**kept) for name, kept in memory.items()}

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
