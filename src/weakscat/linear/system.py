"""This module linearises a case about rest."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr
from scipy.linalg import block_diag

from weakscat.case import Case
from weakscat.checkpoints.schema import SavedFit
from weakscat.common.arrays import Complexes, Floats, Indices
from weakscat.dynamics.resistance import Resistance
from weakscat.dynamics.small import derivative
from weakscat.linear.coefficients import Table, coefficients
from weakscat.linear.state_space import StateSpace, fit_radiation
from weakscat.planning.scenario import Scenario
from weakscat.planning.sleeves import dry_face_loads, pressure_head
from weakscat.waves import airy_velocity


class LinearSystem:
    """A LinearSystem holds a case's matrices and loads at rest, over the 6 B dofs of B bodies.

    Building it solves nothing, and raises CaseError if the case cannot be run.
    """

    def __init__(self, case: Case) -> None:
        self.scenario = scenario = Scenario(case)
        self.case, self.hulls, self.wave = case, scenario.hulls, scenario.wave
        self.mechanism = mechanism = scenario.mechanism
        self.linkage, bodies = mechanism.linkage, mechanism.bodies
        self.free, self.basis = mechanism.free, self.linkage.basis
        self.resistances = [element.resistance() for element in mechanism.elements]
        self.resistance = Resistance.joined([Resistance.of(self.basis.T[:0]), *self.resistances])
        """This is the drag and friction of all the elements, one after another."""
        self.moving = self.linkage.moves.ravel()
        self.levers = np.concatenate([np.repeat([1.0, body.size], 3) for body in bodies])
        """These lengths put rotations on the scale of translations."""

        self.mass = mechanism.mass_at_rest()
        self.hydrostatic = block_diag(*(body.hydrostatic_stiffness for body in bodies))
        self.righting = mechanism.righting
        self.preload, self.stiffness, self.damping = mechanism.linearised()
        self.buoyancy = np.concatenate([body.buoyancy for body in bodies])
        if scenario.sleeves:
            self.buoyancy += self._off_dry_faces(0 * self.buoyancy)
            self.hydrostatic -= derivative(self._off_dry_faces, 1e-4 * self.linkage.units)
        self.static_load = np.concatenate([body.static_load for body in bodies])
        self.source, self.warnings = "", list(scenario.warnings())
        self.figures: dict[str, Any] = {}
        self._fits: dict[str, StateSpace] = {}

    def coefficients(self, omegas: Sequence[float] | None = None) -> xr.Dataset:
        """Return the hydrodynamic coefficients in Capytaine's layout, and note their warnings."""
        dataset = coefficients(self.case, omegas, self.hulls)
        self.source = dataset.attrs["source"]
        self.warn(*json.loads(dataset.attrs["warnings"]))
        return dataset

    def hydrodynamics(self, omegas: Floats | None = None) -> Table:
        """Return the coefficients as arrays, by default wherever the bodies radiate."""
        size = len(self.free)
        if omegas is not None and not len(omegas):
            nothing = np.zeros((0, size, size))
            return Table(omegas, nothing, nothing, np.zeros((0, size), complex))
        table = Table.of(self.coefficients(None if omegas is None else omegas.tolist()))
        if np.isnan(table.excitation).any():
            self.warn("The coefficients lack some held dofs, whose loads are given as zero.")
        return Table._make(map(np.nan_to_num, table))

    def band_weights(self, omega: Floats) -> Floats:
        """Return weights that are 1 about the frequencies of the case, and 0.1 far from them."""
        forced = [each for body in self.mechanism.bodies for each in body.prescribed_omegas]
        forced += [self.wave.band.low, self.wave.band.high] if self.wave.band else []
        low, high = (min(forced), max(forced)) if forced else (omega[0], omega[-1] / 2)
        off = np.log(omega / np.clip(omega, low, high))
        return 0.1 + 0.9 * np.exp(-((off / 0.3) ** 2))

    def state_space(self, dofs: Indices) -> StateSpace:
        """Return a state-space model of the radiation among these dofs. It is fitted once."""
        if (name := ",".join(map(str, dofs))) not in self._fits:
            omega, *matrices, _ = self.hydrodynamics()
            added_mass, damping = (matrix[:, dofs][..., dofs] for matrix in matrices)
            self._fits[name] = fit_radiation(omega, added_mass, damping, self.band_weights(omega))
        return self._fits[name]

    def state_space_on(self, basis: Floats) -> StateSpace:
        """Return a model of the radiation among the motions that are a basis's columns (6 B, n)."""
        if np.all(np.count_nonzero(basis, axis=0) == 1):
            return self.state_space(basis.argmax(axis=0))
        if "mechanism" not in self._fits:
            omega, *matrices, _ = self.hydrodynamics()
            added_mass, damping = (basis.T @ matrix @ basis for matrix in matrices)
            weights = self.band_weights(omega)
            self._fits["mechanism"] = fit_radiation(omega, added_mass, damping, weights)
        return self._fits["mechanism"]

    def save_fits(self) -> dict[str, SavedFit]:
        """Return the fits so far. Another processor may find others, in which a state is void."""
        return {
            name: SavedFit(each.a, each.b, each.added_mass, each.band, each.fit, each.error)
            for name, each in self._fits.items()
        }

    def restore_fits(self, saved: Mapping[str, SavedFit]) -> None:
        """Use these fits from now on, in place of any that would be made here."""
        for name, each in saved.items():
            matrices = each.state_matrix, each.input_matrix, each.added_mass
            self._fits[name] = StateSpace(*matrices, each.omegas, each.fit, each.error)

    def flow(self, omegas: Floats) -> Complexes:
        """Return the water's velocity (n, 3 B) at each shape's origin, per metre of amplitude."""
        origins = np.array([body.frame.pivot + body.origin for body in self.mechanism.bodies])
        flows = airy_velocity(omegas, origins, self.case.water, self.wave.heading)
        return flows.reshape(len(omegas), origins.size)

    def excitation(self, table: Table) -> Complexes:
        """Return the wave's load (n, 6 B) per metre of amplitude, with that on members' inertia."""
        on_members = self.resistance.inertia * self.resisted_flow(table.omega)
        return table.excitation - 1j * table.omega[:, None] * on_members @ self.resistance.transfer

    def resisted_flow(self, omegas: Floats) -> Complexes:
        """Return the same along each component (n, k) of the resistance."""
        flows = airy_velocity(omegas, self.resistance.points, self.case.water, self.wave.heading)
        return np.sum(flows * self.resistance.directions, axis=2)

    def warn(self, *sentences: str) -> None:
        """Add the sentences to the warnings, each once."""
        self.warnings += [sentence for sentence in sentences if sentence not in self.warnings]

    def _off_dry_faces(self, displacement: Floats) -> Floats:
        """Return the load (6 B,) that takes the hydrostatic pressure off faces in contact."""
        mechanism, water, own = self.mechanism, self.case.water, displacement.reshape(-1, 6)
        states = [mechanism.bodies[index].displaced_by(own[index]) for index in mechanism.hulled]
        loads = dry_face_loads(self.scenario.sleeves, states, pressure_head)
        return water.density * water.gravity * mechanism.spread(loads).ravel()
