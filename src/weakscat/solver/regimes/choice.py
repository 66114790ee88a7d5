"""This module decides which regime a hull should be in.

A short event, such as a crest over a deck, keeps the regime and moves the reference surface. The
regime changes only if another fits the true surface much better, and has done so for longer than a
wave can explain, or by more than the moved surface can stand in for.
"""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from weakscat.common.arrays import Floats, Mask
from weakscat.dynamics import BodyState
from weakscat.hulls import Hull
from weakscat.planning.froude_krylov import FroudeKrylovMesh, Wetting
from weakscat.solver.margins import ROUNDING
from weakscat.solver.numerics import Numerics
from weakscat.solver.regimes.level_points import sides_to_keep
from weakscat.solver.regimes.regime import Kind, Regime

LEAST_COVER = 0.7
"""The reference surface stays this many cells above a submerged hull: its own cells, or the hull's.

At a quarter of the hull's cell, the hull's own nodes show through as ripples on the surface.
"""
TRIGGER_COVER = 0.5
"""A hull that was meshed for deep water gets finer cells at this many of its coarse ones."""
LEAST_FREEBOARD = 0.25
"""It stays this many cells from a floating hull's deck and keel, or a 20th of the hull's height."""
LONG_EVENT = 0.6
"""An event that lasts this share of the peak period is not the passing of a crest or a trough."""
LARGE_EVENT = 0.3
"""Nor is one that is this deep, over the cube root of the hull's volume."""
BARELY_WET = 0.2
"""A hull whose waterline cannot be meshed is taken as dry below this immersed fraction."""


class Wish(NamedTuple):
    """A Wish is a regime that would fit a hull better than its present one."""

    regime: Regime
    is_urgent: bool  # or else the change waits until the event has proved to be long


class RegimeChooser:
    """A RegimeChooser proposes the regimes of the hull of body ``index``."""

    def __init__(
        self,
        hull: Hull,
        index: int,
        fine_mesh: FroudeKrylovMesh,
        numerics: Numerics,
        start: BodyState,
    ) -> None:
        self._hull, self._index, self.fine_mesh, self._numerics = hull, index, fine_mesh, numerics
        self._start_cover = -float(start.place(hull.extremities)[:, 2].max())
        self._nodes: dict[bool, Floats] = {}  # of the submerged hull, with each kind of cells
        self._last_floating: tuple[Wetting, Regime] | None = None
        self.wetted_cell = numerics.near_surface[index].wetted
        self.long_event = LONG_EVENT * 2 * np.pi / numerics.band.peak
        """An event that lasts this long (s) may change the regime."""

    def first(self, body: BodyState) -> list[Regime]:
        """Return the regimes in which to try to start, the best first."""
        if self._start_cover > 0:
            return [self._submerged(near_surface=False)]
        return self.afresh(0.0, body)

    def afresh(self, time: float, body: BodyState) -> list[Regime]:
        """Return the regimes to try for a hull whose earlier regime is not known."""
        wetting = self.fine_mesh.at(time, body)
        if wetting.depths.max() <= 0:
            return [Regime(Kind.DRY)]
        if wetting.depths.min() > 0:
            return [self._submerged(near_surface=self._start_cover <= 0)]
        floating = self._floating(wetting)
        # A hull that lies with little freeboard or draft is meant to, so that is no event.
        if (room := -self._misfit(floating, time, body)) > 0:
            margin = np.clip(room / 3, floating.margin / 4, floating.margin)
            floating = replace(floating, margin=float(margin))
        return self.with_fallbacks(floating, time, body)

    def wish(self, present: Regime, time: float, body: BodyState) -> Wish | None:
        """Return a regime that fits the true surface much better than the present one, if any."""
        wetting = self.fine_mesh.at(time, body)
        deepest, shallowest = wetting.draft, float(wetting.depths.min())
        if present.kind is Kind.DRY:
            if deepest <= 0:
                return None
            return Wish(self._floating(wetting) if shallowest < 0 else self._submerged(), True)
        if not present.near_surface and self._cells_change:
            return Wish(self._submerged(), is_urgent=True)
        if deepest < 0:
            return Wish(Regime(Kind.DRY), is_urgent=deepest < -present.margin)
        if (misfit := self._misfit(present, time, body)) <= 0:
            # A margin that was widened for a small waterline is given up once there is room.
            usual = self._floating_margin(wetting)
            is_wide = present.kind is Kind.FLOATING and present.margin > 1.5 * usual
            if is_wide and misfit < -(1 + ROUNDING) * usual:
                return Wish(replace(present, margin=usual), is_urgent=False)
            return None
        is_large = self.is_far_out(present, time, body)
        if shallowest > 0:
            # A hull that started under water is back where it belongs, so it need not wait.
            is_urgent = is_large or self._start_cover > 0
            return None if present.kind is Kind.SUBMERGED else Wish(self._submerged(), is_urgent)
        floating = self._floating(wetting)
        return Wish(floating, is_large) if self._misfit(floating, time, body) < misfit / 2 else None

    def is_far_out(self, regime: Regime, time: float, body: BodyState) -> bool:
        """Return whether the true surface is too far from a regime for a moved one to stand in."""
        return self._misfit(regime, time, body) > LARGE_EVENT * np.cbrt(self._hull.volume)

    def refreshed(self, present: Regime, time: float, body: BodyState) -> Regime:
        """Return the regime for new meshes. A hull that has turned has other faces that are level.

        Those are taken up only if the reference surface is unmoved both ways, so it does not jump.
        """
        if present.kind is not Kind.FLOATING:
            return present
        fresh = self._floating(self.fine_mesh.at(time, body))
        if present.margin < 1.5 * fresh.margin:  # or else it was widened, and need be no longer
            fresh = replace(fresh, margin=present.margin)
        misfit = max(self._misfit(regime, time, body) for regime in (present, fresh))
        return fresh if misfit < -(1 + ROUNDING) * present.margin else present

    def with_fallbacks(self, wanted: Regime, time: float, body: BodyState) -> list[Regime]:
        """Return a regime, and those to try in turn if its waterline cannot be meshed.

        The last has no waterline, so it cannot fail.
        """
        if wanted.kind is not Kind.FLOATING:
            return [wanted]
        wetting = self.fine_mesh.at(time, body)
        fresh = self._floating(wetting)
        wider = [replace(fresh, margin=factor * fresh.margin) for factor in (2, 4)]
        last = Regime(Kind.DRY) if wetting.immersed_fraction() < BARELY_WET else self._submerged()
        if self.is_far_out(fresh, time, body) and not self.is_far_out(last, time, body):
            wider = []  # they would keep the whole of a tilted deck dry, for its highest corner
        return [wanted, *(regime for regime in wider if regime.margin > wanted.margin), last]

    def _floating(self, wetting: Wetting) -> Regime:
        if self._last_floating:  # a remesh asks more than once
            last, regime = self._last_floating
            if last.body is wetting.body and last.time == wetting.time:
                return regime
        (wet, dry), margin = sides_to_keep(wetting), self._floating_margin(wetting)
        wet, dry = wet & ~self._is_sheltered, dry & ~self._is_sheltered
        points = self.fine_mesh.points
        self._last_floating = wetting, Regime(Kind.FLOATING, points[wet], points[dry], margin)
        return self._last_floating[1]

    def _floating_margin(self, wetting: Wetting) -> float:
        return min(LEAST_FREEBOARD * self.wetted_cell, float(np.ptp(wetting.points[:, 2])) / 20)

    def _submerged(self, near_surface: bool = True) -> Regime:
        near_surface &= self._cells_change
        cells = self._numerics.cells_of(self._index, near_surface)
        margin = LEAST_COVER * max(cells.surface, cells.condensed.nodes)
        if not near_surface and self._cells_change:  # it will have finer cells once it is this near
            margin = TRIGGER_COVER * cells.surface
        if self._start_cover > 0:  # a hull that starts with little cover is meant to have it
            margin = float(np.clip(self._start_cover / 2, 0.7 * margin, margin))
        if near_surface not in self._nodes:
            self._nodes[near_surface] = self._hull.mesh(cells.condensed.nodes).points
        points = self._nodes[near_surface]
        return Regime(Kind.SUBMERGED, points, margin=margin, near_surface=near_surface)

    @cached_property
    def _is_sheltered(self) -> Mask:
        """This marks the fine mesh's points in a chamber, which the open sea does not reach."""
        heights, sheltered = self.fine_mesh.points[:, 2], np.zeros(len(self.fine_mesh.points), bool)
        slack = self.wetted_cell / 4
        for place, water in enumerate(self._hull.enclosures):
            within = (water.lip[:, 2].max() + slack < heights) & (heights < heights.max() - slack)
            sheltered |= within & (self.fine_mesh.chambers == place)
        return sheltered

    @cached_property
    def _cells_change(self) -> bool:
        """This is False if the planned cells of a submerged hull serve at the surface too."""
        planned, near = (self._numerics.cells_of(self._index, each) for each in (False, True))
        return self._start_cover <= 0 or planned != near

    def _misfit(self, regime: Regime, time: float, body: BodyState) -> float:
        """Return how far (m) the true surface is on the wrong side of any of a regime's points."""

        def depths(points: Floats) -> Floats:
            return self.fine_mesh.depths(time, body.place(points))

        too_low = (-depths(regime.wet)).max() if len(regime.wet) else -np.inf
        return float(max(too_low, depths(regime.dry).max() if len(regime.dry) else -np.inf))
