"""This module draws a page on a matplotlib figure, which a script can show, zoom and change."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from weakscat.results.page import Page, Plot, needs_exponents
from weakscat.results.style import ALARM, SHADE, legend, literal, style_axes


def fill_figure(figure: Figure, page: Page) -> None:
    """Give the figure the page's size, its texts, and one set of axes for each plot."""
    figure.set_size_inches(page.width, page.height)
    for text in page.texts:
        place = (text.left / page.width, 1 - text.baseline / page.height)
        weight = "bold" if text.bold else "normal"
        figure.text(*place, literal(text.words), size=text.size, color=text.colour, weight=weight)
    for plot in page.plots:
        corner = (plot.left / page.width, 1 - (plot.top + plot.height) / page.height)
        size = (plot.width / page.width, plot.height / page.height)
        _fill_axes(figure.add_axes((*corner, *size)), plot, page)


def _fill_axes(axes: Axes, plot: Plot, page: Page) -> None:
    axes.axvspan(*page.shaded, color=SHADE, linewidth=0, zorder=0)
    for curve in plot.panel.curves:
        label = literal(curve.label) if curve.label else None
        axes.plot(page.time, curve.values, color=curve.colour, label=label, lw=page.line_width)
    if plot.panel.level:
        label, value = plot.panel.level
        axes.axhline(value, color=ALARM, linestyle="--", linewidth=1, label=label or None)
    axes.set(xlim=page.time_limits, ylim=plot.limits)
    style_axes(axes, literal(plot.panel.title))
    axes.ticklabel_format(useOffset=False)  # an offset or a factor would be written over the title
    if needs_exponents(*plot.limits):
        axes.yaxis.set_major_formatter("{x:g}")
    axes.grid(False, axis="x")
    if not plot.shows_time:
        axes.set_xticks([])
    legend(axes, plot.most_labels)
