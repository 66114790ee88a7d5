"""The image of a page shows what matplotlib draws of it, whatever the values."""

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from scipy.ndimage import distance_transform_edt

from weakscat.results.page import Page, Plot, Text
from weakscat.results.page_figure import fill_figure
from weakscat.results.page_image import image_of, ticks
from weakscat.results.panels import Curve, Panel

TIME = np.linspace(0, 60, 301)
LONG = np.linspace(0, 60, 100001)


def page_with(time, values, **panel):
    panel = Panel("Heave (m)", [Curve("buoy", values, "#0000FF")], **panel)
    texts = [Text(0.65, 0.3, "Mean power 400 kW", 17, "#222222", bold=True)]
    return Page(6, 2.6, texts, [Plot(panel, 0.65, 0.8, 5, 1.4, 6, True)], time, (40, 60))


def by_matplotlib(page):
    canvas = FigureCanvasAgg(Figure(dpi=100))
    fill_figure(canvas.figure, page)
    canvas.draw()
    return np.asarray(canvas.buffer_rgba())[..., :3].astype(int)


def farthest(these, those):
    """Return how many pixels a mark in either picture can be from any in the other."""
    return max(distance_transform_edt(~a)[b].max() for a, b in ((these, those), (those, these)))


@pytest.mark.parametrize(
    ("time", "values", "panel"),
    [
        (TIME, 3 * np.sin(TIME) + TIME / 10, {"level": ("mean", 2.0)}),
        (TIME, 3 + np.sin(TIME), {"from_zero": True, "level": ("", 7.0)}),
        (TIME, np.where(abs(TIME - 30) < 9, np.nan, 0.7 * np.cos(TIME)), {}),
        (LONG, 0.4 * np.sin(9 * LONG) + (np.arange(len(LONG)) == 54321), {}),  # with one spike
    ],
    ids=["level", "from zero", "gap", "long"],
)
def test_the_image_is_the_figure(time, values, panel):
    page = page_with(time, values, **panel)
    pictures = [np.asarray(image_of(page)).astype(int), by_matplotlib(page)]
    curves = [each[80:, :, 2] - each[80:, :, 0] > 60 for each in pictures]
    assert farthest(*curves) < 3
    assert farthest(*(each.min(axis=2) < 190 for each in pictures)) < 7  # and all the lettering
    shaded = [np.flatnonzero((each[84] == (0xEE, 0xF2, 0xF6)).all(axis=1)) for each in pictures]
    assert shaded[0][[0, -1]] == pytest.approx(shaded[1][[0, -1]], abs=1)


@pytest.mark.parametrize("value", [0.0, -3.0, 1e-310, 1e299, 1e308, np.inf, np.nan])
@pytest.mark.parametrize("from_zero", [False, True])
def test_any_values_can_be_painted(value, from_zero):
    for values in (np.full(3, value), np.array([0, value, -value]), np.array([value])):
        page = page_with(TIME[: len(values)], values, from_zero=from_zero)
        low, high = page.plots[0].limits
        assert 2 <= len(ticks(low, high)) <= 6
        assert image_of(page).size == (600, 260)


@pytest.mark.parametrize(
    ("low", "high", "labels"),
    [
        (-0.55, 0.55, "-0.5 0.0 0.5"),
        (0, 209.4, "0 50 100 150 200"),
        (0, 0.5, "0.0 0.1 0.2 0.3 0.4 0.5"),
        (-1e-5, 4.5e-5, "0 2e-05 4e-05"),
        (999.93, 1000.12, "999.95 1000.00 1000.05 1000.10"),
    ],
)
def test_ticks_are_round_and_their_labels_are_true(low, high, labels):
    values, words = zip(*ticks(low, high), strict=True)
    assert " ".join(words).replace("\N{MINUS SIGN}", "-") == labels
    assert values == pytest.approx([float(word) for word in labels.split()])
