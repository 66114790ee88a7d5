"""A regime is the way in which the perturbation sees a hull, on one set of meshes."""

from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from weakscat.checkpoints.schema import SavedRegime
from weakscat.common.arrays import Floats


class Kind(StrEnum):
    """A hull is under the reference surface, pierces it, or is no boundary of the water at all."""

    SUBMERGED = "submerged"
    FLOATING = "floating"
    DRY = "dry"


@dataclass(frozen=True, eq=False)
class Regime:
    """A Regime names the points of a hull that must stay on each side of the reference surface.

    While they do, the hull's wetted surface keeps its topology, whatever the true surface does.
    The points are on body axes. All of a submerged hull is wet. Of a floating one, only the level
    faces and the peaks, pits and saddles are named, since only there can a waterline be lost.
    """

    kind: Kind
    wet: Floats = field(default_factory=lambda: np.empty((0, 3)))
    dry: Floats = field(default_factory=lambda: np.empty((0, 3)))
    margin: float = 0.0
    """The reference surface stays at least this far (m) from those points."""
    near_surface: bool = True
    """If this is set, the hull has the cells that it needs at the surface, not those planned."""

    @cached_property
    def points(self) -> Floats:
        """These are the wet points and then the dry ones."""
        return np.vstack([self.wet, self.dry])

    @cached_property
    def one_sided(self) -> Regime:
        """This is the regime without the points that mirror others in y = 0, for symmetric flow."""
        return replace(self, wet=_without_images(self.wet), dry=_without_images(self.dry))

    def save(self) -> SavedRegime:
        """Return the regime as a checkpoint holds it."""
        return SavedRegime(str(self.kind), self.wet, self.dry, self.margin, int(self.near_surface))

    @classmethod
    def restored(cls, saved: SavedRegime) -> Regime:
        """Return the regime that a checkpoint holds."""
        return cls(Kind(saved.kind), saved.wet, saved.dry, saved.margin, bool(saved.near_surface))


def _without_images(points: Floats) -> Floats:
    port = points[points[:, 1] > 0]
    if not len(port):
        return points
    gaps = KDTree(port).query(points * [1, -1, 1])[0]
    return points[(points[:, 1] >= 0) | (gaps > 1e-12 * np.ptp(points))]
