"""The meshes of one instant: each floating hull's wetted part, and the free surface about them."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from itertools import product
from typing import NamedTuple

import numpy as np

from weakscat.bem import Pose
from weakscat.common.arrays import Floats
from weakscat.dynamics import BodyState
from weakscat.hulls import Hull
from weakscat.remeshing import Layout, Sizes, Stranded, SurfaceMesh, WettedHull, support

FIRST_SINKS = (0.0, 0.0025, 0.005, 0.01, 0.02)
"""Of its height. A hull that only touches the water is meshed the least of these deeper."""
SECOND_TRIES = (1.0, 0.92, 0.8)
"""Factors on the wetted cell, for a cut that happens to leave a bad mesh."""


class Meshes(NamedTuple):
    surface: SurfaceMesh
    wetted: Mapping[int, WettedHull]  # by the number of the body

    @property
    def sinks(self) -> Floats:
        """How much deeper than it is each body is taken to lie, (B,)."""
        bodies = range(len(self.surface.layout.footprints))
        return np.array([self.wetted[i].sink if i in self.wetted else 0.0 for i in bodies])


class Mesher:
    """``wetted_cells`` has those of the bodies that float. ``elevation`` takes points and time."""

    def __init__(
        self,
        hulls: Sequence[Hull],
        wetted_cells: Mapping[int, float],
        sizes: Sizes,
        gauges: Floats,
        elevation: Callable[[Floats, float], Floats],
        symmetric: bool,
    ) -> None:
        self._hulls, self._cells, self._sizes, self._gauges = hulls, wetted_cells, sizes, gauges
        self._elevation, self._symmetric = elevation, symmetric
        self._corners = [_corners(hull) for hull in hulls]

    def footprints(self, states: Sequence[BodyState]) -> Floats:
        pairs = zip(self._corners, states, strict=True)
        return np.array(
            [support(state.position + points @ state.rotation.T) for points, state in pairs]
        )

    def layout(self, states: Sequence[BodyState], wetted: Mapping[int, WettedHull]) -> Layout:
        waterlines = {index: hull.waterline for index, hull in wetted.items()}
        footprints = self.footprints(states)
        return Layout(footprints, self._gauges, self._sizes, self._symmetric, waterlines)

    def build(
        self, time: float, states: Sequence[BodyState], sinks: Floats | None = None
    ) -> Meshes:
        """``sinks`` are those of the meshes before. Raises Stranded if a waterline defeats it."""
        homes = np.array([state.position[:2] for state in states])
        for factor in SECOND_TRIES:
            wetted = {
                index: self.wet(index, time, states[index], factor, sinks) for index in self._cells
            }
            with suppress(Stranded):
                layout = self.layout(states, wetted)
                return Meshes(SurfaceMesh(layout, homes, self._symmetric), wetted)
        raise Stranded

    def wet(
        self,
        index: int,
        time: float,
        state: BodyState,
        fineness: float = 1.0,
        earlier_sinks: Floats | None = None,
    ) -> WettedHull:
        cell = fineness * self._cells[index]
        hull, pose = self._hulls[index], Pose(state.position, state.rotation)
        height = float(np.ptp(hull.heights(*pose)))
        sinks = [height * share for share in FIRST_SINKS]
        if earlier_sinks is not None:  # each new mesh is nearer the true depth
            sink = float(earlier_sinks[index])
            sinks = sorted({sink / 2 * (sink > sinks[1]), sink})

        def elevation(points: Floats) -> Floats:
            return self._elevation(points, time)

        for sink, factor in product(sinks, SECOND_TRIES):
            with suppress(Stranded):
                return WettedHull(hull, pose, elevation, factor * cell, self._symmetric, sink)
        raise Stranded


def _corners(hull: Hull) -> Floats:
    """A few of the hull's points, enough to give its footprint at any attitude."""
    directions = np.indices((7, 7, 7)).reshape(3, -1) - 3
    return hull.extremities[np.unique(np.argmax(hull.extremities @ directions, axis=0))]
