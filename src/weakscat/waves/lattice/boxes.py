"""This module chooses the boxes of water over which a sea is sampled, and keeps their samples.

The points of a call alone choose its boxes, so that no result depends on earlier calls.
"""

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.waves.lattice import splines
from weakscat.waves.lattice.levels import SAMPLES, Levels
from weakscat.waves.lattice.transform import FEWEST_NODES, NARROW, WIDE, Waves, sampled
from weakscat.waves.modes import Modes
from weakscat.waves.sums import CrossingSums

_FAINT = 0.02
"""A sea with less than this share of its energy near its cutoff has a coarser lattice."""
_STEP = 8  # a box's middle and its reach are multiples of this many nodes
_SMALL, _LARGE = 64**2, 400**2  # nodes: a small box is never divided, and a large one always is
_NODES_A_POINT = 400  # a box with fewer points than this allows is divided too
_BLOCK_VALUES = 8e6  # in the samples of one box, for one span of time
_LONGEST_SPAN = 320  # nodes in time
_EARLY = 2  # nodes: the first span starts before 0, since a run looks a little way back from there
_MOST_BYTES = 2e9
_HIGHEST = 20.0  # over the shortest free wavenumber: the potential means nothing so far up


class Box(NamedTuple):
    """A Box reaches so many nodes from its middle, in x and in y.

    It serves the potential between two heights (m), or else the elevation.
    """

    x: int
    y: int
    reach_x: int
    reach_y: int
    heights: tuple[float, float] | None

    @property
    def shape(self) -> tuple[int, int]:
        """Return the numbers of nodes in x and y, with those that the spline needs outside."""
        return 2 * self.reach_x + splines.ORDER, 2 * self.reach_y + splines.ORDER


class LatticeSums(CrossingSums):
    """LatticeSums are the `Sums` of many waves of several headings, read from lattices.

    The first of the ``batches`` holds the free waves. ``crest`` (m) is the highest to expect.
    """

    def __init__(self, batches: Iterable[Modes], crest: float, depth: float) -> None:
        free, *bound = batches
        super().__init__(free, depth)
        self._shortest = float(np.abs(free.wavenumber).max())
        energy, is_short = (
            np.abs(free.elevation) ** 2,
            np.abs(free.wavenumber) > 0.8 * self._shortest,
        )
        per_wave = 5 if energy[is_short].sum() < _FAINT * energy.sum() else 7
        self._spacing = 2 * math.pi / (per_wave * self._shortest)
        # Frequencies add whatever the headings, so more bound waves lie near the limit in time.
        self._interval = 2 * math.pi / ((per_wave + 1) * float(free.omega.max()))
        self._top = max(float(crest), 0.25 / self._shortest)
        self._wavenumbers = 2 * self._shortest * np.linspace(0, 1, SAMPLES) ** 2
        self._squares = np.zeros(SAMPLES)
        self._groups = [self._prepared([free], WIDE)]
        if bound:
            self._groups.append(self._prepared(bound, NARROW))
        self._blocks: dict[tuple[Box, float, float], np.ndarray] = {}
        self._levels = lru_cache(maxsize=32)(self._new_levels)
        self._at = lru_cache(maxsize=12)(self._instant)

    def _prepared(self, batches: list[Modes], width: int) -> Waves:
        """Return the waves in order of frequency, with the spline divided out."""
        omega, k, elevation, potential = map(np.concatenate, zip(*batches, strict=True))
        place = (SAMPLES - 1) * np.sqrt(np.abs(k) / self._wavenumbers[-1])
        for nearest in np.floor(place), np.minimum(np.ceil(place), SAMPLES - 1):
            self._squares += np.bincount(nearest.astype(int), np.abs(potential) ** 2, SAMPLES)
        order = np.argsort(omega, kind="stable")
        phases = np.array([omega * self._interval, k.real * self._spacing, k.imag * self._spacing])
        phases = phases.T.take(order, axis=0)
        gain = splines.response(phases).prod(axis=1)
        return Waves.of(phases, elevation[order] / gain, potential[order] / gain, width)

    def _elevations(self, points: Floats, time: float) -> Floats:
        return self._evaluated(np.array(points[:, :2].T, order="C"), time)

    def _potentials(self, points: Floats, time: float) -> Floats:
        places = np.array(points.T, order="C")
        places[2] = np.minimum(np.maximum(places[2], -1.5 * self._depth), _HIGHEST / self._shortest)
        return self._evaluated(places, time)

    def _evaluated(self, places: Floats, time: float) -> Floats:
        """Return the fields of the elevation at places (2, n), or of the potential at (3, n)."""
        shape = 4 if len(places) == 2 else 9, places.shape[1]
        if not places.size:
            return np.empty(shape)
        low, high = places.min(axis=1).tolist(), places.max(axis=1).tolist()
        if not math.isfinite(sum(low) + sum(high)):
            return np.full(shape, np.nan)
        box = self._box(low, high)
        if cut := self._cut(box, low, high, places.shape[1]):
            found, below = np.empty(shape), places[cut[0]] <= cut[1]
            for part in below, ~below:
                found[:, part] = self._evaluated(places.compress(part, axis=1), time)
            return found
        rows, columns = box.shape
        x = places[0] / self._spacing + (rows // 2 - box.x)
        y = places[1] / self._spacing + (columns // 2 - box.y)
        fields = splines.interpolate(self._at(box, time), x, y, self._spacing)
        if box.heights is None:
            return fields[:, 0]
        return self._levels(box.heights).combined(fields, places[2])

    def _box(self, low: list[float], high: list[float]) -> Box:
        """Return the box that holds all points between these corners (m)."""
        middles, reaches = [], []
        for start, end in zip(low[:2], high, strict=False):
            middles.append(middle := 2 * _STEP * round((start + end) / (4 * _STEP * self._spacing)))
            needed = max(end / self._spacing - middle, middle - start / self._spacing)
            reaches.append(
                max(_STEP * math.ceil(needed / _STEP), (FEWEST_NODES - splines.ORDER) // 2)
            )
        heights = None
        if len(low) == 3:
            bottom = 4 ** math.ceil(math.log2(max(-low[2] / self._top, 1)) / 2)
            if max(reaches) < 4 * _STEP:  # so that the calls about one hull share a box
                bottom = max(bottom, 16)
            top = 2 ** math.ceil(math.log2(max(high[2] / self._top, 1)))
            heights = max(-bottom * self._top, -1.5 * self._depth), top * self._top
        return Box(middles[0], middles[1], reaches[0], reaches[1], heights)

    def _cut(
        self, box: Box, low: list[float], high: list[float], count: int
    ) -> tuple[int, float] | None:
        """Return the axis and the coordinate (m) at which to divide a box's points, if at all."""
        nodes = math.prod(box.shape)
        if box.heights:
            # Short waves are huge at a great height, where they would drown the other points.
            if box.heights[1] > self._top and low[2] <= box.heights[1] / 2 < high[2]:
                return 2, box.heights[1] / 2
            if nodes > _SMALL and low[2] < -self._top < high[2]:  # a few may lie deep
                return 2, -self._top
        if nodes <= min(max(_SMALL, _NODES_A_POINT * count), _LARGE):
            return None
        axis = int(box.reach_y > box.reach_x)
        return axis, (box.x, box.y)[axis] * self._spacing

    def _new_levels(self, heights: tuple[float, float]) -> Levels:
        return Levels(self._wavenumbers, np.sqrt(self._squares), self._depth, *heights)

    def _instant(self, box: Box, time: float) -> np.ndarray:
        """Return the spline's coefficients and their rates at one time, (2, rows, columns, F)."""
        fields = self._levels(box.heights).shares.shape[1] if box.heights else 1
        affordable = _STEP * int(_BLOCK_VALUES / (math.prod(box.shape) * fields * _STEP))
        count = min(max(affordable, FEWEST_NODES), _LONGEST_SPAN)
        span, now = count - splines.ORDER, time / self._interval
        start = span * math.floor((now + _EARLY) / span) - _EARLY
        block = self._block(box, start, start + span)
        return splines.at_instant(block, now - start + splines.ORDER // 2, self._interval)

    def _block(self, box: Box, start: int, end: int) -> np.ndarray:
        """Return the coefficients (times, rows, columns, F) between two nodes in time."""
        if (key := (box, start, end)) not in self._blocks:
            # What a run has left behind is dropped, and then the oldest if there is still too much.
            kept = {k: v for k, v in self._blocks.items() if k[1] <= end and k[2] >= start}
            while sum(each.nbytes for each in kept.values()) > _MOST_BYTES:
                del kept[next(iter(kept))]
            self._blocks = kept
            shares, rows = np.ones((2, 1)), 0.0
            if box.heights:
                levels = self._levels(box.heights)
                shares, rows = levels.shares, levels.rows_per_root / math.sqrt(self._spacing)
            centre = np.array([(start + end) / 2, box.x, box.y])
            shape = end - start + splines.ORDER, *box.shape
            kept[key] = sampled(self._groups, bool(box.heights), centre, shape, shares, rows)
        return self._blocks[key]
