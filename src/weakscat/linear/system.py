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
from weakscat.dynamics.forces.drag import Drags
from weakscat.linear.coefficients import Table, coefficients, moving_dofs
from weakscat.linear.state_space import StateSpace, fit_radiation
from weakscat.planning.scenario import Scenario
from weakscat.waves import wavenumber


class LinearSystem:
    """A LinearSystem holds a case's matrices and loads at rest, over the 6 B dofs of B bodies.

    Building it solves nothing, and raises CaseError if the case cannot be run.
    """

    def __init__(self, case: Case) -> None:
        self.scenario = scenario = Scenario(case)
        self.case, self.hulls, self.wave = case, scenario.hulls, scenario.wave
        self.mechanism = mechanism = scenario.mechanism
        self.drags, bodies = mechanism.element(Drags), mechanism.bodies
        self.free = mechanism.free
        self.moving = moving_dofs(case)
        self.levers = np.concatenate([np.repeat([1.0, body.size], 3) for body in bodies])
        """These lengths put rotations on the scale of translations."""

        self.mass = block_diag(*(body.mass_matrix for body in bodies))
        self.hydrostatic = block_diag(*(body.hydrostatic_stiffness for body in bodies))
        self.righting = block_diag(*(body.righting_stiffness for body in bodies))
        self.preload, self.stiffness, self.damping = mechanism.linearised()
        self.buoyancy = np.concatenate([body.buoyancy for body in bodies])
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
        """Return the water's velocity (n, 6 B) at each shape's origin, per metre of amplitude.

        An origin that is above the water takes the velocity at z = 0.
        """
        water, flows = self.case.water, np.zeros((len(omegas), len(self.hulls), 6), complex)
        k, heading = wavenumber(omegas, water.depth, water.gravity), self.wave.heading
        along = np.array([np.cos(heading), np.sin(heading)])
        for index, body in enumerate(self.mechanism.bodies):
            x, y, z = body.hull.pivot + body.origin
            direct, image = np.exp(k * min(z, 0)), np.exp(-k * (min(z, 0) + 2 * water.depth))
            size = omegas * np.exp(1j * k * (along @ [x, y])) / -np.expm1(-2 * k * water.depth)
            flows[:, index, :2] = np.outer(size * (direct + image), along)
            flows[:, index, 2] = -1j * size * (direct - image)
        return flows.reshape(len(omegas), len(self.free))

    def warn(self, *sentences: str) -> None:
        """Add the sentences to the warnings, each once."""
        self.warnings += [sentence for sentence in sentences if sentence not in self.warnings]
