"""The diffraction load is the coefficients' excitation, less the linear load of the incident wave.

That linear load is found on the hulls themselves, so a file need give only the total excitation.

The incident pressure follows a hull wherever it drifts, and the diffraction must keep in phase with
it. So each body's is shifted to the place that the body has had, on average, over the last period.
Motion at the wave's own frequency thus leaves it linear.
"""

from collections.abc import Sequence

import numpy as np

from weakscat.common.arrays import Complexes, Floats
from weakscat.dynamics import BodyState
from weakscat.linear.coefficients.layout import owners_of
from weakscat.linear.froude_krylov.plan import FroudeKrylovPlan
from weakscat.planning.sleeves import dry_face_loads
from weakscat.waves import Ramp, wavenumber


class Diffraction:
    """Diffraction gives the load (N,) of the scattered waves, while the hulls are in the water."""

    def __init__(
        self, plan: FroudeKrylovPlan, start: Sequence[BodyState], track: Floats | None
    ) -> None:
        self._plan, self._ramp, self._owners = plan, Ramp(plan.case.ramp_time), owners_of(plan.case)
        self._omega, amplitude = plan.wave.components
        water, headings = plan.case.water, plan.wave.headings
        self._k = wavenumber(self._omega, water.depth, water.gravity)
        self._wave_vectors = (self._k * [np.cos(headings), np.sin(headings)]).T

        loads = plan.hydrodynamics(self._omega, headings).excitation.copy()
        is_given = np.count_nonzero(loads, axis=0) > 0  # a file may lack the dofs that are held
        for hull, _, dofs in plan.each_hull():
            heads = self._heads(hull.linear_places(), slice(None))
            loads[:, dofs] -= is_given[dofs] * hull.linear_load(heads)
        self._at_rest = self._loads = amplitude[:, None] * loads
        self._off_dry_faces = amplitude[:, None] * self._dry_face_loads()

        steps = round(2 * np.pi / plan.wave.band.peak / plan.time_step) if plan.wave.band else 1
        first = np.tile(plan.centres.drifts(start), (max(steps, 1), 1, 1))
        self.track = first if track is None else track.copy()
        """These (steps, B, 2) are the bodies' surge and sway in the last period, as a ring."""
        self._shift()

    def follow(self, steps: int, states: Sequence[BodyState]) -> None:
        """Note where the bodies are after so many steps."""
        self.track[steps % len(self.track)] = self._plan.centres.drifts(states)
        self._shift()

    def load(self, time: float) -> Floats:
        """Return the ramped load (N,)."""
        return self._ramp(time)[0] * np.exp(-1j * time * self._omega).dot(self._loads).real

    def off_dry_faces(self, time: float) -> Floats:
        """Return the linear load (B, 6) that takes the incident pressure off faces in contact."""
        loads = self._off_dry_faces * self._shifts[:, self._owners[: self._plan.rigid]]
        phases = self._ramp(time)[0] * np.exp(-1j * time * self._omega)
        return phases.dot(loads).real.reshape(-1, 6)

    def _shift(self) -> None:
        places = self.track.sum(axis=0) / len(self.track)
        self._shifts = np.exp(1j * self._wave_vectors.dot(places.T))
        self._loads = self._at_rest * self._shifts[:, self._owners]

    def _heads(self, points: Floats, waves: slice) -> Complexes:
        """Return the pressure head (waves, m) at points (m, 3), per metre of amplitude."""
        k, z, depth = self._k[waves, None], points[:, 2], self._plan.case.water.depth
        decay = (np.exp(k * z) + np.exp(-k * (z + 2 * depth))) / (1 + np.exp(-2 * k * depth))
        return decay * np.exp(1j * self._wave_vectors[waves] @ points[:, :2].T)

    def _dry_face_loads(self) -> Complexes:
        plan, water = self._plan, self._plan.case.water
        loads = np.zeros((len(self._omega), plan.rigid), complex)
        rest = [plan.linkage.rest[index] for index in plan.mechanism.hulled]
        for wave in range(len(loads)) if plan.scenario.sleeves else ():
            for part in 1, 1j:

                def pressure(
                    points: Floats, wave: int = wave, part: complex = part
                ) -> tuple[Floats, Floats]:
                    wet = np.minimum(points, [np.inf, np.inf, 0])
                    return -points[:, 2], (self._heads(wet, slice(wave, wave + 1))[0] / part).real

                found = dry_face_loads(plan.scenario.sleeves, rest, pressure)
                loads[wave] += part * plan.mechanism.spread(found).ravel()
        return np.asarray(water.density * water.gravity * loads, complex)
