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
from weakscat.linear.air import LinearAir
from weakscat.linear.coefficients import Table, coefficients
from weakscat.linear.coefficients.headings import at_own_headings
from weakscat.linear.coefficients.layout import further_levers, owners_of, places_of
from weakscat.linear.state_space import StateSpace, fit_radiation
from weakscat.planning.scenario import Scenario
from weakscat.planning.sleeves import dry_face_loads, pressure_head
from weakscat.waves import airy_velocity, is_short_crested

RADIATING = 0.05
"""A water column radiates while its damping is above this share of its peak.

The fit of a column or a mode is judged against at least this share of its added mass's reactance.
"""


class LinearSystem:
    """A LinearSystem holds a case's matrices and loads at rest, over its N dofs.

    Those are the 6 B of the bodies, then the M modes, and then the levels in the C chambers.
    Building it solves nothing, and raises CaseError if the case cannot be run.
    """

    has_small_motions = True
    """If this is set, a run's joints keep to the motions that they allow at rest."""

    def __init__(self, case: Case) -> None:
        self.scenario = scenario = Scenario(case)
        self.case, self.hulls, self.wave = case, scenario.hulls, scenario.wave
        self.mechanism = mechanism = scenario.mechanism
        self.linkage, bodies = mechanism.linkage, mechanism.bodies
        modes, chambers = mechanism.modes, mechanism.chambers
        self.rigid, self.further = 6 * len(bodies), modes.count + chambers.count
        """These are the numbers of the rigid dofs, and of the rest."""
        self.air, each = LinearAir(case, chambers, modes.count), np.ones(self.further, dtype=bool)
        self.free = np.append(mechanism.free, each)
        self.moving = np.append(self.linkage.moves, each)
        self.basis, self.following = (
            block_diag(rigid, np.eye(self.further))
            for rigid in (self.linkage.basis, self.linkage.following)
        )
        self.resistances = [element.resistance() for element in mechanism.elements]
        joined = Resistance.joined([Resistance.of(np.zeros((0, self.rigid))), *self.resistances])
        self.resistance = joined._replace(transfer=self.padded(joined.transfer))
        """This is the drag and friction of all the elements, one after another."""
        levers = [np.repeat([1.0, body.size], 3) for body in bodies]
        self.levers = np.concatenate([*levers, further_levers(self.hulls)])
        """These lengths put rotations and modes on the scale of translations."""
        independent = np.append(self.linkage.independent, self.rigid + np.arange(self.further))
        self.scaled_basis = self.basis / self.levers[independent]

        self.mass = self.squared(mechanism.mass_at_rest()) + self.squared(modes.mass)
        self.hydrostatic = block_diag(*(body.hydrostatic_stiffness for body in bodies))
        self.buoyancy = np.concatenate([body.buoyancy for body in bodies])
        if scenario.sleeves:
            self.buoyancy += self._off_dry_faces(0 * self.buoyancy)
            self.hydrostatic -= derivative(self._off_dry_faces, 1e-4 * self.linkage.units)
        columns = np.diag(case.water.density * case.water.gravity * chambers.areas)
        afloat = block_diag(modes.hydrostatic, columns)
        self.hydrostatic = self.padded(self.hydrostatic) + afloat[: self.rigid]
        """This matrix (6 B, N) is the stiffness of the buoyancy of the bodies."""
        self.own_stiffness = afloat + self.squared(modes.stiffness)
        self.own_damping = self.squared(modes.damping)
        """These two are what the modes and the chambers' water add to the bodies' matrices."""
        self.righting = self.squared(mechanism.righting) + self.own_stiffness
        preload, stiffness, damping = mechanism.linearised()
        self.stiffness = self.squared(stiffness) + self.own_stiffness
        self.damping = self.squared(damping) + self.own_damping
        self.preload = self.padded(preload)
        self.static_load = self.padded(np.concatenate([body.static_load for body in bodies]))
        self.source, self.warnings = "", list(scenario.warnings())
        self.figures: dict[str, Any] = {}
        self._fits: dict[str, StateSpace] = {}

    def padded(self, values: Floats) -> Floats:
        """Return values (..., k) on the first k dofs as values (..., N), with zeros."""
        whole = np.zeros((*values.shape[:-1], len(self.free)))
        whole[..., : values.shape[-1]] = values
        return whole

    def squared(self, matrix: Floats) -> Floats:
        """Return a matrix (k, k) on the first k dofs as a matrix (N, N), with zeros."""
        return np.pad(matrix, (0, len(self.free) - len(matrix)))

    def split(self, values: np.ndarray) -> list[np.ndarray]:
        """Return values (..., N) as those of the bodies, of the modes and of the chambers."""
        first = len(self.free) - self.air.count
        return [values[..., : self.rigid], values[..., self.rigid : first], values[..., first:]]

    def coefficients(
        self, omegas: Sequence[float] | None = None, for_sea: bool = False
    ) -> xr.Dataset:
        """Return the hydrodynamic coefficients in Capytaine's layout, and note their warnings.

        They are at the main heading or, ``for_sea``, at as many as the case's wave needs.
        """
        sea = self.wave if for_sea and is_short_crested(self.wave) else None
        dataset = coefficients(self.case, omegas, self.hulls, sea)
        self.source = dataset.attrs["source"]
        self.warn(*json.loads(dataset.attrs["warnings"]))
        return dataset

    def hydrodynamics(self, omegas: Floats | None = None, headings: Floats | None = None) -> Table:
        """Return the coefficients as arrays, by default wherever the bodies radiate.

        The excitation is at the main heading, or each frequency has one of the wave's ``headings``.
        """
        size = len(self.free)
        if omegas is not None and not len(omegas):
            nothing = np.zeros((0, size, size))
            return Table(omegas, nothing, nothing, np.zeros((0, size), complex))
        dataset = self.coefficients(
            None if omegas is None else omegas.tolist(), headings is not None
        )
        table = Table.of(dataset, np.s_[:])
        if np.isnan(table.excitation).any():
            self.warn("The coefficients lack some held dofs, and give them no load.")
        table = Table._make(map(np.nan_to_num, table))
        if headings is None or not is_short_crested(self.wave):
            return table._replace(excitation=table.excitation[:, 0])
        places, known = np.zeros((size, 2)), dataset["wave_direction"].values
        if self.hulls:
            places[np.isin(owners_of(self.case), self.case.hulled)] = places_of(self.hulls)
        setting = table.omega, headings, places, self.case.water
        return table._replace(excitation=at_own_headings(table.excitation, known, *setting))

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
            self._fits[name] = self._fitted(np.eye(len(self.free))[:, dofs])
        return self._fits[name]

    def state_space_on(self, basis: Floats) -> StateSpace:
        """Return a model of the radiation among the motions that are a basis's columns (N, n)."""
        if np.all(np.count_nonzero(basis, axis=0) == 1):
            return self.state_space(basis.argmax(axis=0))
        if "mechanism" not in self._fits:
            self._fits["mechanism"] = self._fitted(basis)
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

    def flow(self, omegas: Floats, headings: Floats | None = None) -> Complexes:
        """Return the water's velocity (n, 3 B) at each shape's origin, per metre of amplitude."""
        origins = np.array([body.frame.pivot + body.origin for body in self.mechanism.bodies])
        return self._velocity(omegas, headings, origins).reshape(len(omegas), origins.size)

    def excitation(self, table: Table, headings: Floats | None = None) -> Complexes:
        """Return the wave's load (n, N) per metre of amplitude, with that on members' inertia."""
        on_members = self.resistance.inertia * self.resisted_flow(table.omega, headings)
        return table.excitation - 1j * table.omega[:, None] * on_members @ self.resistance.transfer

    def resisted_flow(self, omegas: Floats, headings: Floats | None = None) -> Complexes:
        """Return the same along each component (n, k) of the resistance."""
        flows = self._velocity(omegas, headings, self.resistance.points)
        return np.sum(flows * self.resistance.directions, axis=2)

    def warn(self, *sentences: str) -> None:
        """Add the sentences to the warnings, each once."""
        self.warnings += [sentence for sentence in sentences if sentence not in self.warnings]

    def _velocity(self, omegas: Floats, headings: Floats | None, points: Floats) -> Complexes:
        heading = self.wave.heading if headings is None else headings
        return airy_velocity(omegas, points, self.case.water, heading)

    def _fitted(self, basis: Floats) -> StateSpace:
        omega, *matrices, _ = table = self.hydrodynamics()
        added_mass, damping = (basis.T @ matrix @ basis for matrix in matrices)
        weights, levels = self.band_weights(omega), self.split(table.own_damping)[2]
        if levels.size:
            # Where a column no longer radiates, the least error in its mass dwarfs its damping.
            is_past = np.arange(len(omega))[:, None] > levels.argmax(axis=0)
            faded = np.cumsum(is_past & (levels < RADIATING * levels.max(axis=0)), axis=0) > 0
            last = omega[~faded.all(axis=1) | (weights > 0.5)].max()
            weights = weights * np.minimum(last / omega, 1) ** 8
        peaks, each = np.einsum("nii->ni", damping).argmax(axis=0), np.arange(basis.shape[1])
        inertia = omega[peaks] * np.median(np.abs(added_mass), axis=0)[each, each]
        floors = RADIATING * inertia * basis[self.rigid :].any(axis=0)
        return fit_radiation(omega, added_mass, damping, weights, floors)

    def _off_dry_faces(self, displacement: Floats) -> Floats:
        """Return the load (6 B,) that takes the hydrostatic pressure off faces in contact."""
        mechanism, water, own = self.mechanism, self.case.water, displacement.reshape(-1, 6)
        states = [mechanism.bodies[index].displaced_by(own[index]) for index in mechanism.hulled]
        loads = dry_face_loads(self.scenario.sleeves, states, pressure_head)
        return water.density * water.gravity * mechanism.spread(loads).ravel()
