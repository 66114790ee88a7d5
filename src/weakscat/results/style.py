"""This module holds what all the pictures share: colours, units and the look of the axes."""

import warnings
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike
lazy from matplotlib import pyplot
lazy from matplotlib.axes import Axes
lazy from matplotlib.figure import Figure
lazy from matplotlib.ticker import MaxNLocator

#: Colour-blind readers can tell Okabe and Ito's colours apart. Those for x, y and z come first.
COLOURS = ("#0072B2", "#009E73", "#D55E00", "#CC79A7", "#E69F00", "#56B4E9")
INK, GREY, GRID, SHADE, ALARM = "#222222", "#8A8A8A", "#DDDDDD", "#EEF2F6", "#B22222"
PREFIXES = {-1: "m", 0: "", 1: "k", 2: "M", 3: "G"}


def pyplot_figure(width: float = 6.4, height: float = 4.8, layout: str | None = None) -> Figure:
    """Return a figure that notebooks and ``plt.show()`` display. Files are drawn without pyplot."""
    return pyplot.figure(figsize=(width, height), layout=layout)


def save(figure: Figure, path: Path) -> None:
    with warnings.catch_warnings():  # a name in a script that the font lacks is drawn as boxes
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(path, dpi=100, pil_kwargs={"compress_level": 1})


def colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def literal(text: object) -> str:
    """Escape text so that matplotlib takes it neither as mathematics nor as a label to hide."""
    escaped = str(text).replace("$", r"\$")
    return f" {escaped}" if escaped.startswith("_") else escaped


def prefixed(values: ArrayLike, unit: str) -> tuple[float, str]:
    """Return the scale and the unit that suit the values: 1e6 and MN for a few million newtons."""
    sizes = np.abs(np.asarray(values))
    largest = sizes[np.isfinite(sizes)].max(initial=0.0)
    power = int(np.clip(np.log10(largest) // 3, -1, 3)) if largest > 0 else 0
    return 1e3**power, PREFIXES[power] + unit


def quantity(value: float, unit: str) -> str:
    """Return a value as text with an SI prefix, such as "1.25 MW"."""
    scale, unit = prefixed(value, unit)
    return f"{value / scale:.{4 if abs(value / scale) >= 999.5 else 3}g} {unit}"


def style_axes(axes: Axes, title: str) -> None:
    """Give the axes the common plain style, with a title at the left.

    The title's fixed height spares matplotlib a slow search.
    """
    axes.set_title(title, loc="left", y=1.0, fontsize=10, color=INK)
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_color(GREY)
    axes.tick_params(labelsize=8, color=GREY, labelcolor=INK, length=3)
    axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    axes.grid(color=GRID, linewidth=0.5)


def legend(axes: Axes, most: int = 6) -> None:
    """Add a legend in one row above the axes, where it hides no data."""
    handles, labels = axes.get_legend_handles_labels()
    if 0 < len(handles) <= most:
        axes.legend(
            handles,
            labels,
            loc="lower right",
            bbox_to_anchor=(1, 1),
            ncols=most,
            frameon=False,
            fontsize=8,
            handlelength=1.2,
            handletextpad=0.4,
            columnspacing=0.9,
            borderaxespad=0.0,
        )
