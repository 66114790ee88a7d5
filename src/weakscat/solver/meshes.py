"""This module meshes one instant: each floating hull's wetted part, and the surface about them."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from itertools import product
from typing import NamedTuple

import numpy as np

from weakscat.bem import Pose
from weakscat.common.arrays import Floats, Indices
from weakscat.dynamics import BodyState
from weakscat.hulls import Hull
from weakscat.remeshing import Layout, SurfaceMesh, WaterlineError, WettedHull, support
from weakscat.solver.environment import Environment
from weakscat.solver.numerics import Numerics

INITIAL_IMMERSIONS = (0.0, 0.0025, 0.005, 0.01, 0.02)
"""A hull that only touches the water is meshed deeper, by one of these shares of its height."""
SECOND_TRIES = (1.0, 0.92, 0.8)
"""If a cut happens to leave a bad mesh, it is tried again with these factors on the cell."""


class Meshes(NamedTuple):
    """These are the meshes that are built together, and replaced together."""

    surface: SurfaceMesh
    wetted: Mapping[int, WettedHull]  # by the number of the body

    @property
    def initial_immersions(self) -> Floats:
        """These are the depths (B,) by which each body is taken to lie deeper than it does."""
        bodies = range(len(self.surface.layout.footprints))
        return np.array(
            [self.wetted[i].initial_immersion if i in self.wetted else 0.0 for i in bodies]
        )

    def waterline_nodes(self, index: int) -> Indices:
        """Return the nodes of the free surface that lie on the waterline of one floating body."""
        owners = [i for i, hull in self.wetted.items() for _ in hull.waterline.points]
        return self.surface.waterline[np.equal(owners, index)]


class Mesher:
    """A Mesher builds meshes on the reference surface. ``floating`` lists the bodies afloat."""

    def __init__(
        self,
        hulls: Sequence[Hull],
        floating: Collection[int],
        numerics: Numerics,
        gauges: Floats,
        environment: Environment,
    ) -> None:
        self._hulls, self._sizes, self._gauges = hulls, numerics.sizes, gauges
        self._cells = {index: numerics.hull_cells[index].nodes for index in floating}
        self._elevation = environment.reference_surface.elevation
        self.symmetric = environment.symmetric
        self._corners = [_corners(hull) for hull in hulls]

    def footprints(self, bodies: Sequence[BodyState]) -> Floats:
        """Return the supports (B, directions) of the hulls as they are seen from above."""
        pairs = zip(self._corners, bodies, strict=True)
        return np.array(
            [support(body.position + points @ body.rotation.T) for points, body in pairs]
        )

    def layout(self, bodies: Sequence[BodyState], wetted: Mapping[int, WettedHull]) -> Layout:
        """Return the layout of the free surface about the bodies and their wetted meshes."""
        waterlines = {index: hull.waterline for index, hull in wetted.items()}
        footprints = self.footprints(bodies)
        return Layout(footprints, self._gauges, self._sizes, self.symmetric, waterlines)

    def build(
        self, time: float, bodies: Sequence[BodyState], immersions: Floats | None = None
    ) -> Meshes:
        """Return new meshes, or raise WaterlineError if a waterline cannot be meshed.

        ``immersions`` are the initial immersions of the meshes that these replace.
        """
        positions = np.array([body.position[:2] for body in bodies])
        for factor in SECOND_TRIES:
            wetted = {
                index: self.wetted_hull(index, time, bodies[index], factor, immersions)
                for index in self._cells
            }
            with suppress(WaterlineError):
                layout = self.layout(bodies, wetted)
                return Meshes(SurfaceMesh(layout, positions, self.symmetric), wetted)
        raise WaterlineError

    def wetted_hull(
        self,
        index: int,
        time: float,
        body: BodyState,
        fineness: float = 1.0,
        earlier_immersions: Floats | None = None,
    ) -> WettedHull:
        """Return the mesh of one floating hull below the surface, or raise WaterlineError."""
        cell = fineness * self._cells[index]
        hull, pose = self._hulls[index], Pose(body.position, body.rotation)
        height = float(np.ptp(hull.heights(*pose)))
        immersions = [height * share for share in INITIAL_IMMERSIONS]
        if earlier_immersions is not None:
            # Try half of the earlier one, or none once it is small. If that fails, keep it.
            immersion = float(earlier_immersions[index])
            immersions = sorted({immersion / 2 * (immersion > immersions[1]), immersion})

        def elevation(points: Floats) -> Floats:
            return self._elevation(points, time)

        for immersion, factor in product(immersions, SECOND_TRIES):
            with suppress(WaterlineError):
                return WettedHull(hull, pose, elevation, factor * cell, self.symmetric, immersion)
        raise WaterlineError


def _corners(hull: Hull) -> Floats:
    """Return a few of the hull's points, enough to give its footprint at any attitude."""
    directions = np.indices((7, 7, 7)).reshape(3, -1) - 3
    return hull.extremities[np.unique(np.argmax(hull.extremities @ directions, axis=0))]
