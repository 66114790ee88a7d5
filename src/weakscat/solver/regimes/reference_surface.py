"""The reference surface is the one on which the perturbation is solved.

It is the incident surface, except near a hull that this surface would leave or wash over. There it
is raised or lowered, smoothly and by no more than is needed, to keep the hull in its regime. Any
smooth surface within about eta_p of the true one is as good, to the order of the method. Farther
from it the perturbation is only approximate, so the offset is recorded.

Let d be how far the incident surface must move to leave the margin at one of a regime's points.
At a horizontal distance r from that point the surface moves by d - r^2 / (2 L), where L is the
hull's size. The greatest of these counts, with its corner at zero rounded off.

The incident wave does not enter a chamber. There the reference surface is level, at the mean
elevation of the enclosed water, unless that is too near the lip or the top of the walls.
"""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from weakscat.bem import Pose
from weakscat.common.arrays import Floats, Indices
from weakscat.common.loops import (
    paraboloid_envelope,
    places_and_heights,
    pushed_offset,
    regime_needs,
)
from weakscat.dynamics import BodyState, ChamberState
from weakscat.hulls import Hull
from weakscat.planning.environment import Environment
from weakscat.remeshing import Posture
from weakscat.remeshing.posture import PLAIN
from weakscat.solver.margins import ROUNDING, enclosed_levels, rounded
from weakscat.solver.regimes.regime import Kind, Regime


class _Push(NamedTuple):
    """These points of one hull need the surface raised (sign 1) or lowered (sign -1)."""

    body: int
    sign: int
    places: Floats  # (k, 2)
    needs: Floats  # (k,) d, which is negative where there is room to spare
    rounding: float
    size: float


class ReferenceSurface:
    """This is the reference surface at one time, with the bodies at given poses.

    In the fully nonlinear model, the nodes of the free surface have a ``rise`` (n,) above it.
    """

    def __init__(
        self,
        environment: Environment,
        hulls: Sequence[Hull],
        regimes: Sequence[Regime],
        time: float,
        bodies: Sequence[BodyState],
        rise: Floats | None = None,
    ) -> None:
        self.rise, self._environment, self._time = rise, environment, time
        self._incident, self._symmetric = environment.incident_surface, environment.symmetric
        self.poses = [Pose(body.position, body.rotation) for body in bodies]
        self.levels: list[Floats] = []
        """These are its heights in each hull's chambers, where they hold while the hull floats."""
        self.postures: list[Posture] = []
        self.level_offsets = [0.0] * len(bodies)
        """This is the farthest (m) that each hull keeps those from the water's true levels."""
        self.hull_offsets = np.zeros(len(bodies))
        """This is the farthest (m) that the surface is moved for each hull."""
        self.rooms = np.empty((len(bodies), 2))
        """These say how far (m) the incident surface could fall, and rise, within each regime."""
        self._pushes: list[_Push] = []
        self._bounds: list[_Push] = []  # like those, but of all the points
        self._covers: list[tuple[Floats, Floats, float]] = []
        for index, (regime, hull, body) in enumerate(zip(regimes, hulls, bodies, strict=True)):
            self._add_chambers(index, regime, hull, body)
            self._add_regime(index, regime, hull, body)
        self.is_moved = bool(self._pushes)

    def _add_chambers(self, index: int, regime: Regime, hull: Hull, body: BodyState) -> None:
        levels = enclosed_levels(hull, body) if hull.enclosures else PLAIN.levels
        holds = len(levels) and regime.kind is Kind.FLOATING
        self.levels.append(levels)
        self.postures.append(Posture(body.modes[0], levels if holds else PLAIN.levels))
        if holds:
            self.level_offsets[index] = np.abs(levels - ChamberState(*body.chambers).level).max()

    def _add_regime(self, index: int, regime: Regime, hull: Hull, body: BodyState) -> None:
        """Find how far the surface must move to keep the margin at each of a regime's points."""
        if self._symmetric and not hull.modes:
            regime = regime.one_sided
        if not len(regime.points):
            self.rooms[index] = np.inf
            return
        environment, time, margin, wet = (
            self._environment,
            self._time,
            regime.margin,
            len(regime.wet),
        )
        places, heights = places_and_heights(body.place(regime.points))
        elevation = self._incident.elevation(places, time)
        if regime.kind is Kind.SUBMERGED and environment.ramp(time)[0] < 1:
            # The surface that loads the hull may be the lower.
            elevation = np.minimum(elevation, environment.ramped_surface.elevation(places, time))
        depths, needs, most_raised, most_lowered = regime_needs(elevation, heights, wet, margin)
        if regime.kind is Kind.SUBMERGED:
            self._covers.append((places, depths, margin))

        rounding, size = ROUNDING * margin, math.sqrt(hull.area / (4 * math.pi))
        for sign, own, most in (1, slice(wet), most_raised), (-1, slice(wet, None), most_lowered):
            self.rooms[index, int(sign < 0)] = max(margin - most, 0)
            self._bounds.append(
                bound := _Push(index, sign, places[own], needs[own], rounding, size)
            )
            if most > -rounding:
                near = bound.needs > -rounding
                self._pushes.append(
                    bound._replace(places=bound.places[near], needs=bound.needs[near])
                )
                self.hull_offsets[index] = max(self.hull_offsets[index], rounded(most, rounding))

    def offset(self, places: Floats) -> Floats:
        """Return the height (n,) of this surface above the incident one, at places (n, 2)."""
        if not self.is_moved:
            return np.zeros(len(places))
        return pushed_offset(places, *self._all_pushes, self._symmetric)

    def elevation(self, places: Floats) -> Floats:
        """Return the elevation (n,) of this surface at places (n, 2)."""
        incident = self._incident.elevation(places, self._time)
        return incident + self.offset(places) if self.is_moved else incident

    def room(self, places: Floats, most: float) -> Floats:
        """Return how far (2, n) this surface could fall, and rise, within all the regimes.

        It is not looked for beyond ``most``.
        """
        room, offset = np.full((2, len(places)), np.inf), self.offset(places)
        reach = most + np.abs(offset).max()
        for _, sign, points, needs, _, size in self._bounds:
            if (near := needs > -reach).any():
                own = sign * offset - self._envelope(places, points[near], needs[near], size)
                room[int(sign < 0)] = np.minimum(room[int(sign < 0)], own)
        return np.maximum(room, 0)

    @cached_property
    def least_cover(self) -> float:
        """This is the least true depth of water over any submerged hull, or else inf."""
        return min((float(depths.min()) for _, depths, _ in self._covers), default=np.inf)

    @property
    def is_lifted(self) -> bool:
        """This is True if some submerged hull has less than its margin of true water over it."""
        return self.is_moved and any(depths.min() < margin for _, depths, margin in self._covers)

    def covers(self, places: Floats, deepest: float) -> tuple[Floats, Floats]:
        """Return the true depth of water over submerged hulls at places (n, 2), and the dryness.

        A depth is 0 where the hull is out of the water, and is not looked for beyond ``deepest``.
        The dryness goes from 0, under a whole margin of water, to 1 under none.
        """
        covers, dryness = np.full(len(places), np.inf), np.zeros(len(places))
        for points, depths, margin in self._covers:
            if (near := depths < max(deepest, margin)).any():
                # The hull's points are about two margins apart, which this spread just bridges.
                own = -self._envelope(places, points[near], -depths[near], 4 * margin)
                wet = np.clip(own / margin, 0, 1)
                covers, dryness = (
                    np.minimum(covers, own),
                    np.maximum(dryness, 1 - wet**2 * (3 - 2 * wet)),
                )
        return np.maximum(covers, 0), dryness

    @cached_property
    def _all_pushes(self) -> tuple[Floats, Floats, Indices, Floats]:
        """These are the pushes in the plain arrays that `pushed_offset` takes."""
        return (
            np.concatenate([push.places for push in self._pushes]),
            np.concatenate([push.needs for push in self._pushes]),
            np.cumsum([0, *(len(push.needs) for push in self._pushes)]),
            np.array([(push.sign, push.rounding, push.size) for push in self._pushes]),
        )

    def _envelope(self, places: Floats, peaks: Floats, heights: Floats, size: float) -> Floats:
        """Return, at each place, the highest of the paraboloids that hang from these peaks."""
        return paraboloid_envelope(places, peaks, heights, size, -1e100, self._symmetric)
