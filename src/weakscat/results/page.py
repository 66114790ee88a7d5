"""A Page says what the report shows and where, so that a figure and an image of it agree.

Lengths are in inches from the top left corner, and the sizes of type and lines are in points.
"""

from typing import NamedTuple

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.results.panels import Panel

PADDING = 0.05
"""A panel leaves this share of its values' range free above and below them."""
LEAST_RANGE = 1e-4
"""Values that vary by less than this share of their size are drawn as constant."""


def needs_exponents(low: float, high: float) -> bool:
    """Return whether the labels of a scale would be too long as plain decimals."""
    return not 1e-4 < max(-low, high) < 1e6


class Text(NamedTuple):
    left: float
    baseline: float
    words: str
    size: float
    colour: str
    bold: bool = False


class Plot(NamedTuple):
    """A Plot is a panel in its place."""

    panel: Panel
    left: float
    top: float
    width: float
    height: float
    most_labels: int  # a longer legend would not fit, and is left out
    shows_time: bool

    @property
    def limits(self) -> tuple[float, float]:
        """These are the values at the bottom and the top of the panel."""
        level = self.panel.level[1:] if self.panel.level else ()
        values = np.concatenate([level, *(curve.values for curve in self.panel.curves)])
        values = values[np.abs(values) < 1e300]  # and so no NaN
        low, high = (float(values.min()), float(values.max())) if values.size else (0.0, 0.0)
        if high - low <= LEAST_RANGE * abs(high) + 1e-300:
            spread = PADDING * (abs(high) if abs(high) > 1e-290 else 1.0)
            low, high = low - spread, high + spread
        low, high = low - PADDING * (high - low), high + PADDING * (high - low)
        return (0.0, (1 + PADDING) * high) if self.panel.from_zero and high > 0 else (low, high)


class Page(NamedTuple):
    width: float
    height: float
    texts: list[Text]
    plots: list[Plot]
    time: Floats  # of every curve's values (s)
    shaded: tuple[float, float]  # the times between which means are taken

    @property
    def time_limits(self) -> tuple[float, float]:
        return self.time[0], max(self.time[-1], self.time[0] + 1e-3)

    @property
    def line_width(self) -> float:
        return 1.1 if len(self.time) < 2000 else 0.6
