"""This module paints a page straight into an image, for report.png.

Every run ends with this picture. Loading matplotlib and drawing with it would be a large part of a
short run, and would need a cache of fonts in the user's home. Lengths here are in pixels.
"""

import math
from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from weakscat.common.arrays import Floats
from weakscat.results.page import Page, Plot, needs_exponents
from weakscat.results.style import ALARM, GREY, GRID, INK, SHADE

INCH = 100
POINT = INCH / 72
TITLE_SIZE, LABEL_SIZE = 10, 8  # in points
TICK, GAP, KEY = 4, 5, 14  # a tick's length, the space before a label, and a legend's line
DASH, DASH_PITCH = 5, 7
FINER = 3
"""Curves are drawn on this many times more pixels each way, and averaged, to smooth their edges."""


def image_of(page: Page) -> Image.Image:
    """Return the picture of a page."""
    image = Image.new("RGB", (round(page.width * INCH), round(page.height * INCH)), "white")
    pen = ImageDraw.Draw(image)
    for text in page.texts:
        place = (text.left * INCH, text.baseline * INCH)
        pen.text(place, text.words, text.colour, _font(text.size, text.bold), anchor="ls")
    for plot in page.plots:
        _Axes(pen, plot, page).paint()
    return image


class _Axes:
    """These map one plot's times and values to pixels, and paint it."""

    def __init__(self, pen: ImageDraw.ImageDraw, plot: Plot, page: Page) -> None:
        self._pen, self._plot, self._page, self._limits = pen, plot, page, plot.limits
        self._left, self._top = round(plot.left * INCH), round(plot.top * INCH)
        self._right = round((plot.left + plot.width) * INCH)
        self._bottom = round((plot.top + plot.height) * INCH)

    def paint(self) -> None:
        panel = self._plot.panel
        start, end = map(self._column, self._page.shaded)
        if end > start:
            self._pen.rectangle((start, self._top, end, self._bottom), SHADE)
        self._scales()
        for curve in panel.curves:
            self._curve(curve.values, curve.colour)
        if panel.level and self._limits[0] <= panel.level[1] <= self._limits[1]:
            self._rule(self._left, self._right, self._row(panel.level[1]), ALARM, dashed=True)
        corner = (self._left, self._bottom)
        self._pen.line([(self._left, self._top), corner, (self._right, self._bottom)], GREY)
        self._pen.text((self._left, self._top - 8), panel.title, INK, _font(TITLE_SIZE), "ls")
        self._legend()

    def _column(self, time: float) -> int:
        return round(np.interp(time, self._page.time_limits, (self._left, self._right)))

    def _row(self, value: float) -> int:
        return round(np.interp(value, self._limits, (self._bottom, self._top)))

    def _rule(self, left: int, right: int, row: int, colour: str, dashed: bool = False) -> None:
        for start in range(left, right, DASH_PITCH) if dashed else [left]:
            end = min(start + DASH - 1, right) if dashed else right
            self._pen.line((start, row, end, row), colour)

    def _scales(self) -> None:
        font = _font(LABEL_SIZE)
        for value, label in ticks(*self._limits):
            row = self._row(value)
            self._rule(self._left, self._right, row, GRID)
            self._rule(self._left - TICK, self._left, row, GREY)
            self._pen.text((self._left - TICK - GAP, row), label, INK, font, "rm")
        for time, label in ticks(*self._page.time_limits) if self._plot.shows_time else ():
            column = self._column(time)
            self._pen.line((column, self._bottom, column, self._bottom + TICK), GREY)
            self._pen.text((column, self._bottom + TICK + GAP + 2), label, INK, font, "mt")

    def _curve(self, values: Floats, colour: str) -> None:
        width, height = FINER * (self._right - self._left), FINER * (self._bottom - self._top)
        x = np.interp(self._page.time, self._page.time_limits, (0, width))
        low, high = self._limits
        with np.errstate(over="ignore"):
            y = np.clip((high - values) / (high - low), -10, 10) * height + FINER // 2
        cover = Image.new("L", (width, height + FINER))
        pen, thickness = ImageDraw.Draw(cover), round(FINER * POINT * self._page.line_width)
        for stroke in _strokes(x, np.where(np.isfinite(values), y, np.nan)):
            pen.line(stroke.ravel().tolist(), 255, thickness)
        self._pen.bitmap((self._left, self._top), cover.reduce(FINER), colour)

    def _legend(self) -> None:
        """Write the labels in one row above the plot, ending at its right edge."""
        panel, font = self._plot.panel, _font(LABEL_SIZE)
        keys = [(curve.label, curve.colour, False) for curve in panel.curves if curve.label]
        if panel.level and panel.level[0]:
            keys.append((panel.level[0], ALARM, True))
        right, row = self._right - GAP, self._top - 11
        for label, colour, dashed in keys[::-1] if len(keys) <= self._plot.most_labels else ():
            self._pen.text((right, row), label, INK, font, "rm")
            right -= round(font.getlength(label)) + GAP
            for each in (row,) if dashed else (row - 1, row):
                self._rule(right - KEY, right, each, colour, dashed)
            right -= KEY + 2 * GAP


def ticks(low: float, high: float) -> list[tuple[float, str]]:
    """Return up to six round values in a range, each with its label."""
    least = (high - low) / 5 * (1 - 1e-9)
    decade = 10.0 ** math.floor(math.log10(least))
    step = next(factor * decade for factor in (1, 2, 5, 10) if factor * decade >= least)
    counts = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    decimals = max(-math.floor(math.log10(step) + 1e-9), 0)
    style = "g" if needs_exponents(low, high) else f".{decimals}f"
    return [(n * step, format(n * step, style).replace("-", "\N{MINUS SIGN}")) for n in counts]


def _strokes(x: Floats, y: Floats) -> Iterator[Floats]:
    """Yield the points, (n, 2), of each stretch of a curve between its gaps, where y is NaN.

    Where many points share a column of pixels, only the highest and the lowest are kept.
    """
    edges = np.flatnonzero(np.diff(np.isnan(y), prepend=True, append=True))
    for start, end in edges.reshape(-1, 2):
        across, down = x[start:end].round(), y[start:end].round()
        firsts = np.flatnonzero(np.diff(across, prepend=-1))
        if len(across) > 2 * len(firsts):
            extremes = [each.reduceat(down, firsts) for each in (np.minimum, np.maximum)]
            across, down = across[firsts].repeat(2), np.column_stack(extremes).ravel()
        yield np.column_stack([across, down])


@cache
def _font(points: float, bold: bool = False) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    """Return the type of the other pictures, from matplotlib's files or else the system's."""
    name = "DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf"
    package = find_spec("matplotlib")
    folder = Path(package.origin).parent if package and package.origin else Path()
    try:  # if the file is not there, Pillow seeks its name among the system's fonts
        return ImageFont.truetype(folder / "mpl-data/fonts/ttf" / name, points * POINT)
    except OSError:
        return ImageFont.load_default(points * POINT)
