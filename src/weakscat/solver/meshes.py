"""This module meshes one instant: each floating hull's wetted part, and the surface about them."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from weakscat.common.arrays import Floats, Indices
from weakscat.dynamics import BodyState
from weakscat.hulls import Hull
from weakscat.planning.environment import Environment
from weakscat.planning.sleeves import Sleeve
from weakscat.remeshing import (
    Layout,
    SurfaceMesh,
    Surroundings,
    WaterlineError,
    WettedHull,
    support,
)
from weakscat.remeshing.posture import Elevation
from weakscat.solver.numerics import Numerics
from weakscat.solver.regimes import Kind, ReferenceSurface, Regime
from weakscat.solver.rise import RunUp

SECOND_TRIES = (1.0, 0.92, 0.8)
"""If a cut happens to leave a bad mesh, it is tried again with these factors on the cell."""


class Meshes(NamedTuple):
    """These are the meshes that are built together, and replaced together."""

    surface: SurfaceMesh
    wetted: Mapping[
        int, WettedHull
    ]  # of the hulls that have panels, by the numbers of their bodies
    regimes: tuple[Regime, ...]

    def waterline_nodes(self, index: int) -> Indices:
        """Return the nodes of the free surface that lie on the waterline of one floating body."""
        owners = [i for i, hull in self.wetted.items() for _ in hull.waterline.points]
        return self.surface.waterline[np.equal(owners, index)]


class Mesher:
    """A Mesher builds meshes on the reference surface, for hulls in given regimes."""

    def __init__(
        self,
        hulls: Sequence[Hull],
        sleeves: Sequence[Sleeve],
        numerics: Numerics,
        gauges: Floats,
        environment: Environment,
    ) -> None:
        self._sleeves = sleeves
        self.hulls, self._numerics, self._gauges = hulls, numerics, gauges
        self._environment, self.symmetric = environment, environment.symmetric
        self._corners = [_corners(hull) for hull in hulls]

    def reference_surface(
        self,
        regimes: Sequence[Regime],
        time: float,
        bodies: Sequence[BodyState],
        rise: Floats | None = None,
    ) -> ReferenceSurface:
        """Return the surface on which the meshes lie, for hulls in these regimes."""
        return ReferenceSurface(self._environment, self.hulls, regimes, time, bodies, rise)

    def footprints(self, bodies: Sequence[BodyState]) -> Floats:
        """Return the supports (B, directions) of the hulls as they are seen from above."""
        pairs = zip(self._corners, bodies, strict=True)
        return np.array([support(body.place(own)) for own, body in pairs])

    def layout(
        self,
        bodies: Sequence[BodyState],
        wetted: Mapping[int, WettedHull],
        regimes: Sequence[Regime] = (),
    ) -> Layout:
        """Return the layout of the free surface. With no regimes, it has the planned cells."""
        sizes = self._numerics.sizes
        if regimes:
            cells = [
                self._numerics.cells_of(i, each.near_surface) for i, each in enumerate(regimes)
            ]
            sizes = replace(sizes, surface_cells=tuple(each.surface for each in cells))
        waterlines = {index: hull.waterline for index, hull in wetted.items()}
        if not any(len(each.points) for each in waterlines.values()):
            waterlines = {}
        return Layout(self.footprints(bodies), self._gauges, sizes, self.symmetric, waterlines)

    def build(
        self,
        time: float,
        bodies: Sequence[BodyState],
        choices: Sequence[Sequence[Regime]],
        run_up: RunUp | None = None,
    ) -> Meshes:
        """Return meshes for the first of each hull's ``choices`` of regime that can be meshed.

        Hulls are cut at any ``run_up`` above the reference surface, as far as their regimes allow.
        Raise WaterlineError if a hull has no choice left.
        """
        left = [list(each) for each in choices]
        while all(left):
            regimes = tuple(each[0] for each in left)
            try:
                return self._build(time, bodies, regimes, run_up)
            except WaterlineError as error:
                del left[culprit_of(error, regimes)][0]
        raise WaterlineError([bool(each) for each in left].index(False))

    def _build(
        self,
        time: float,
        bodies: Sequence[BodyState],
        regimes: tuple[Regime, ...],
        run_up: RunUp | None,
    ) -> Meshes:
        surface = self.reference_surface(regimes, time, bodies)
        elevation = partial(_with_run_up, surface, run_up) if run_up else surface.elevation
        panelled = [
            index
            for index, (hull, regime) in enumerate(zip(self.hulls, regimes, strict=True))
            if regime.kind is Kind.FLOATING
            or (hull.is_always_panelled and regime.kind is not Kind.DRY)
        ]
        positions = np.array([body.position[:2] for body in bodies])
        for factor in SECOND_TRIES:
            wetted = {
                i: self._wetted_hull(i, panelled, surface, elevation, factor) for i in panelled
            }
            with suppress(WaterlineError):
                layout = self.layout(bodies, wetted, regimes)
                return Meshes(SurfaceMesh(layout, positions, self.symmetric), wetted, regimes)
        raise WaterlineError

    def _wetted_hull(
        self,
        index: int,
        panelled: Collection[int],
        surface: ReferenceSurface,
        elevation: Elevation,
        scale: float,
    ) -> WettedHull:
        cell = scale * self._numerics.near_surface[index].wetted
        hull = self.hulls[index]
        around = Surroundings(
            self._environment.depth,
            [each for each in hull.neighbours if each.number in panelled],
            [each.number for each in self._sleeves if each.shaft == index],
        )
        for factor in SECOND_TRIES:
            # A cut that grazes the hull can leave triangles of no area, or a singular system.
            with (
                suppress(WaterlineError, FloatingPointError, RuntimeError),
                np.errstate(over="raise", invalid="raise"),
            ):
                return WettedHull(
                    hull,
                    index,
                    surface.poses,
                    around,
                    elevation,
                    factor * cell,
                    self.symmetric,
                    surface.postures[index],
                    self._numerics.fineness,
                )
        raise WaterlineError(index)


def culprit_of(error: WaterlineError, regimes: Sequence[Regime]) -> int:
    """Return the hull that must give way. If the surface is at fault, it is the last one afloat."""
    afloat = [index for index, regime in enumerate(regimes) if regime.kind is Kind.FLOATING]
    return max(afloat, default=0) if error.body is None else error.body


def _with_run_up(surface: ReferenceSurface, run_up: RunUp, places: Floats) -> Floats:
    rise = run_up(places)
    below, above = surface.room(places, np.abs(rise).max())
    return surface.elevation(places) + np.clip(rise, -below, above)


def _corners(hull: Hull) -> Floats:
    """Return a few of the hull's points, enough to give its footprint at any attitude."""
    directions = np.indices((7, 7, 7)).reshape(3, -1) - 3
    return hull.extremities[np.unique(np.argmax(hull.extremities @ directions, axis=0))]
