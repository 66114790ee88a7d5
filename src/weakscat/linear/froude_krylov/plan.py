"""This plan adds the wetted hulls to that of `linear-td`, whose step and radiation it keeps."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from scipy.linalg import block_diag

from weakscat.common.arrays import Indices, Mask
from weakscat.dynamics.rotations import gimbal_axes
from weakscat.linear.froude_krylov.centres import Centres
from weakscat.linear.froude_krylov.pressure import WettedHull
from weakscat.linear.plan import TransientPlan
from weakscat.linear.radiation import Radiation
from weakscat.planning.environment import Environment
from weakscat.planning.froude_krylov import FroudeKrylovMesh
from weakscat.planning.time_step import CELL_SCALE
from weakscat.waves import Ramp, RampedSurface, is_symmetric


class FroudeKrylovPlan(TransientPlan):
    """A FroudeKrylovPlan is a linear system whose bodies may move far."""

    has_small_motions = False

    @cached_property
    def environment(self) -> Environment:
        """This is the water and its incident wave."""
        water, wave, ramp = self.case.water, self.wave, Ramp(self.case.ramp_time)
        surface = RampedSurface(wave, ramp)
        symmetric = bool(self.case.run.symmetry and self.mechanism.symmetric and is_symmetric(wave))
        return Environment(
            water.density, water.gravity, water.depth, wave, ramp, surface, surface, symmetric
        )

    @cached_property
    def wetted(self) -> list[WettedHull]:
        """These give the undisturbed wave's load on each hull."""
        scale = CELL_SCALE[self.case.run.resolution]
        return [WettedHull(FroudeKrylovMesh(hull, self.environment), scale) for hull in self.hulls]

    @cached_property
    def radiation(self) -> Radiation:
        """This is the model of the radiated waves' memory, for all the dofs that can move."""
        radiation = Radiation(self, self._moving_far())
        self.warn(*radiation.warnings)
        return radiation

    @cached_property
    def centres(self) -> Centres:
        """These say how the coefficients travel with the bodies."""
        return Centres(self)

    def each_hull(self) -> Iterator[tuple[WettedHull, int, Indices]]:
        """Yield each wetted hull, with the number of its body and those of its dofs."""
        return zip(self.wetted, self.mechanism.hulled, self.mechanism.dofs_of_hulls, strict=True)

    def _moving_far(self) -> Mask:
        """Return the dofs that the coefficients see move, if only away from rest.

        A hull that swings on a hinge under it also sinks, and the water resists that too.
        """
        linkage, small = self.linkage, 1e-3
        if not (motions := linkage.motions).any():
            return self.moving
        blend = motions @ np.sqrt(np.arange(2, 2 + motions.shape[1]))
        displacement = small * blend / np.abs(blend / linkage.units).max()
        pairs = zip(self.mechanism.bodies, displacement.reshape(-1, 6), strict=True)
        states = [body.displaced_by(own) for body, own in pairs]
        for index, (body, state) in enumerate(zip(self.mechanism.bodies, states, strict=True)):
            axes = block_diag(np.eye(3), gimbal_axes(state.displacement[3:]))
            states[index] = state._replace(freedom=axes[:, body.free])
        driven, freedom = linkage.allowed(states, blend * ~self.mechanism.free)
        seen = self.centres.seen(states, self.padded(np.vstack([driven, freedom.T])).T)
        sizes = np.abs(seen[: self.rigid]) / linkage.units[:, None]
        moves = np.any(sizes > small / 30 * sizes.max(axis=0), axis=1)
        return self.moving | self.padded(moves.astype(float)).astype(bool)
