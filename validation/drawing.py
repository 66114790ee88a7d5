"""The look of the pictures: references are lines, and the solver's answers are marks."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from weakscat.results.style import ALARM, colour, style_axes


def panels(figure: Figure, titles: Sequence[str], across: str) -> list[Axes]:
    """One pair of axes for each title. ``across`` labels their horizontal axes."""
    rows = -(-len(titles) // 3)
    figure.set_figheight(0.4 + 2.5 * rows)
    axes = list(figure.subplots(rows, len(titles) // rows, squeeze=False).flat)
    for each, title in zip(axes, titles, strict=True):
        style_axes(each, title)
        each.set_xlabel(across, fontsize=9)
    return axes


def key(axes: Axes) -> None:
    axes.legend(fontsize=8, frameon=False)


def compare(
    axes: Axes, exact: tuple[np.ndarray, np.ndarray], ours: tuple[np.ndarray, np.ndarray]
) -> None:
    """Each is abscissae and complex values."""
    for index, (part, label) in enumerate([(np.real, "real"), (np.imag, "imaginary")]):
        axes.plot(exact[0], part(exact[1]), color=colour(index), linewidth=1, label=label)
        axes.plot(ours[0], part(ours[1]), "o", color=colour(index), markersize=3.5)


def limit(axes: Axes, value: float) -> None:
    axes.axhline(value, color=ALARM, linewidth=1, linestyle="--")
    axes.set_ylim(bottom=0)


def logarithmic(axes: Axes, ticks: Sequence[float]) -> None:
    axes.set(xscale="log", yscale="log")
    axes.set_xticks(ticks, [f"{tick:.3g}" for tick in ticks])
    axes.set_xticks([], minor=True)
    axes.tick_params(which="minor", labelsize=8)
