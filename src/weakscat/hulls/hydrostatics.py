"""This module integrates over the part of a closed surface that lies below still water."""

from typing import NamedTuple

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.hulls.mesh import Mesh


class Hydrostatics(NamedTuple):
    """Hydrostatics holds a hull's displaced volume, centre of buoyancy and waterplane moments."""

    volume: float  # m^3 below z = 0
    centroid: Floats  # (3,) the centre of buoyancy, in world coordinates
    waterplane: Floats  # (3, 3) the waterplane's integrals of the products of 1, x and y

    @property
    def waterplane_area(self) -> float:
        """Return the area (m^2) of the waterplane, which is 0 for a submerged hull."""
        return max(float(self.waterplane[0, 0]), 0.0)

    def metacentres(self) -> Floats:
        """Return the heights (2,) of the metacentres above z = 0, in roll and in pitch (m)."""
        moments = np.diag(self.waterplane)[:0:-1]
        if self.waterplane_area:
            moments = moments - self.waterplane[0, :0:-1] ** 2 / self.waterplane_area
        return self.centroid[2] + moments / (self.volume or np.nan)


def below_still_water(mesh: Mesh) -> Hydrostatics:
    """Return the hydrostatics of a closed mesh in world coordinates.

    They follow from the divergence theorem, with integrands that vanish on the waterplane.
    """
    corners = clip_at_surface(mesh.points[mesh.triangles])
    plan_areas = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])[:, 2] / 2
    middles = (corners + np.roll(corners, 1, axis=1)) / 2  # a rule that is exact for quadratics
    columns = plan_areas[:, None] * middles[..., 2] / 3
    volume = float(columns.sum())
    if volume <= 0:
        return Hydrostatics(0.0, np.zeros(3), np.zeros((3, 3)))
    centroid = np.einsum("tk,tkx->x", columns, middles) * [1, 1, 0.5] / volume
    terms = np.dstack([np.ones_like(columns), middles[..., :2]])
    return Hydrostatics(volume, centroid, np.einsum("t,tki,tkj", -plan_areas / 3, terms, terms))


def clip_at_surface(corners: Floats) -> Floats:
    """Cut triangles (m, 3, 3) at z = 0 and keep the pieces below."""
    wet = corners[..., 2] < 0
    count = wet.sum(axis=1)
    pieces = [corners[count == 3]]
    for wet_corners in (1, 2):
        cut = count == wet_corners
        alone = np.argmax(wet[cut] == (wet_corners == 1), axis=1)
        order = (alone[:, None] + np.arange(3)) % 3
        a, b, c = np.take_along_axis(corners[cut], order[..., None], axis=1).transpose(1, 0, 2)
        ab, ac = (a + (end - a) * (a[:, 2] / (a[:, 2] - end[:, 2]))[:, None] for end in (b, c))
        kept = [(a, ab, ac)] if wet_corners == 1 else [(ab, b, c), (ab, c, ac)]
        pieces += [np.stack(triangle, axis=1) for triangle in kept]
    return np.vstack(pieces)
