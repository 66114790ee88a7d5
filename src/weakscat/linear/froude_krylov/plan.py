"""This plan adds the wetted hulls to that of `linear-td`, whose step and radiation it keeps."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from weakscat.common.arrays import Indices, Mask
from weakscat.linear.froude_krylov.pressure import WettedHull
from weakscat.linear.plan import TransientPlan
from weakscat.linear.radiation import Radiation
from weakscat.planning.environment import Environment
from weakscat.planning.froude_krylov import FroudeKrylovMesh
from weakscat.planning.time_step import CELL_SCALE
from weakscat.waves import Ramp, RampedSurface


class FroudeKrylovPlan(TransientPlan):
    """A FroudeKrylovPlan is a linear system whose bodies may move far."""

    has_small_motions = False

    @cached_property
    def environment(self) -> Environment:
        """This is the water and its incident wave."""
        water, wave, ramp = self.case.water, self.wave, Ramp(self.case.ramp_time)
        surface, along_x = RampedSurface(wave, ramp), abs(np.sin(wave.heading)) < 1e-12
        symmetric = bool(self.case.run.symmetry and self.mechanism.symmetric and along_x)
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

    def each_hull(self) -> Iterator[tuple[WettedHull, int, Indices]]:
        """Yield each wetted hull, with the number of its body and those of its dofs."""
        return zip(self.wetted, self.mechanism.hulled, self.mechanism.dofs_of_hulls, strict=True)

    def _moving_far(self) -> Mask:
        """Return the dofs that move, with those that do so only away from rest.

        A hull that swings on a hinge under it also sinks, and the water resists that too.
        """
        linkage, small = self.linkage, 1e-3
        blend = linkage.motions @ np.sqrt(np.arange(2, 2 + linkage.motions.shape[1]))
        displacement = small * blend / np.abs(blend / linkage.units).max(initial=1e-30)
        pairs = zip(self.mechanism.bodies, displacement.reshape(-1, 6), strict=True)
        states = [
            body.coordinates.state(0.0, body.coordinates.start(own, 0 * own)) for body, own in pairs
        ]
        freedom = linkage.allowed(states, np.zeros(self.rigid))[1] / linkage.units[:, None]
        shares = np.abs(freedom) / np.abs(freedom).max(axis=0)
        return self.moving | self.padded(shares.max(axis=1, initial=0) > small / 30).astype(bool)
