"""This module draws the one-page report of a run."""

import json
import math
import textwrap
from collections.abc import Iterator
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from weakscat.results import panels
from weakscat.results.panels import Panel
from weakscat.results.style import (
    ALARM,
    GREY,
    INK,
    SHADE,
    legend,
    literal,
    quantity,
    save,
    style_axes,
)
lazy from weakscat.results.result import Result

# Sizes are in inches. The page is laid out by arithmetic: a layout engine would draw it twice.
WIDTH, MARGIN, HEADER, ROW, LINE = 13.0, 0.65, 1.05, 1.95, 0.19
GAP_ACROSS, GAP_ABOVE, GAP_BELOW = 0.6, 0.42, 0.14
#: The motions and loads of at most this many bodies are drawn.
MOST_BODIES = 6
MOST_WARNINGS = 12
FOOTER = (
    "Time in seconds. Means and harmonics are taken over the shaded time. "
    "Below the top row, a dashed line is a limit of the model."
)


def write(result: Result, path: Path) -> None:
    save(draw(result, Figure()), path)


def draw(result: Result, figure: Figure) -> Figure:
    """Fill a figure: the headline, the warnings, then rows of time series."""
    rows = list(_rows(result))
    notes = _notes(result)
    top = HEADER + LINE * len(notes) + (0.1 if notes else 0.0)
    height = top + ROW * len(rows) + 0.5
    figure.set_size_inches(WIDTH, height)

    def text(depth: float, words: str, size: float, colour: str, weight: str = "normal") -> None:
        place = (MARGIN / WIDTH, 1 - depth / height)
        figure.text(*place, literal(words), size=size, color=colour, weight=weight)

    text(0.5, _headline(result), 17, INK, "bold")
    text(0.8, _subtitle(result), 10, INK)
    for number, note in enumerate(notes):
        text(HEADER + LINE * (number + 0.5), note, 9.5, ALARM)
    text(height - 0.15, FOOTER, 9, GREY)

    for number, row in enumerate(rows):
        pitch = (WIDTH - MARGIN - 0.35 + GAP_ACROSS) / len(row)
        bottom = 1 - (top + ROW * (number + 1) - GAP_BELOW) / height
        size = ((pitch - GAP_ACROSS) / WIDTH, (ROW - GAP_ABOVE - GAP_BELOW) / height)
        for column, panel in enumerate(row):
            axes = figure.add_axes(((MARGIN + column * pitch) / WIDTH, bottom, *size))
            _draw_panel(axes, panel, result, most_labels=12 // len(row))
            if number + 1 < len(rows) and len(rows[number + 1]) == len(row):
                axes.set_xticks([])  # the row below shows the time, and ticks are slow to draw
    return figure


def _rows(result: Result) -> Iterator[list[Panel]]:
    dataset = result.dataset
    first = [panels.power(dataset, result.mean_power), panels.elevation(dataset)]
    yield [panel for panel in first if any(c.values.any() for c in panel.curves)] or first
    yield from filter(
        None, (kind(dataset) for kind in (panels.chambers, panels.chamber_margins, panels.modes))
    )
    for body in dataset["body"].values[:MOST_BODIES]:
        for name in ("displacement", "hydrodynamic_force"):
            if row := panels.by_dof(dataset, name, str(body)):
                yield row
    for kind in (panels.joints, panels.tensions, panels.events, panels.validity):
        if row := kind(dataset):
            yield row


def _draw_panel(axes: Axes, panel: Panel, result: Result, most_labels: int) -> None:
    time, window = result.dataset["time"].values, result.window
    axes.axvspan(window.start, window.end, color=SHADE, linewidth=0, zorder=0)
    for curve in panel.curves:
        label = literal(curve.label) if curve.label else None
        width = 1.1 if len(time) < 2000 else 0.6
        axes.plot(time, curve.values, color=curve.colour, label=label, linewidth=width)
    if panel.level:
        label, value = panel.level
        axes.axhline(value, color=ALARM, linestyle="--", linewidth=1, label=label or None)
    if panel.from_zero:
        axes.set_ylim(0, 1.05 * axes.get_ylim()[1])
    axes.set_xlim(time[0], max(time[-1], time[0] + 1e-3))
    style_axes(axes, literal(panel.title))
    axes.grid(False, axis="x")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_label_coords(0, 0)  # or every tick is measured to place the empty label
    legend(axes, most_labels)


def _headline(result: Result) -> str:
    headline = f"Mean power {quantity(result.mean_power, 'W')}"
    if math.isfinite(result.capture_width):
        headline += f", capture width {result.capture_width:.3g} m"
    if not result.dataset["power"].values.any():
        headline = "Motions and loads, with no power absorbed"
    return headline if result.status == "finished" else f"{headline} ({result.status})"


def wave_in_words(result: Result) -> str:
    """Return the kind, height and period of a run's wave, for a title."""
    attrs = result.dataset.attrs
    wave = json.loads(attrs["wave"])
    if "wave_kind" not in attrs:
        sea = "Calm water"
    elif "height" in wave:
        sea = f"{wave['kind'].capitalize()} wave, height {wave['height']:.3g} m"
    else:
        sea = f"Sea ({wave['kind']}), Hs {wave['hs']:.3g} m"
    return sea + (f", period {attrs['period']:.3g} s" if "period" in attrs else "")


def _subtitle(result: Result) -> str:
    attrs, parts = result.dataset.attrs, [wave_in_words(result)]
    if (bodies := result.dataset.sizes["body"]) > MOST_BODIES:
        parts.append(f"the first {MOST_BODIES} of {bodies} bodies")
    parts += [f"{attrs['model']} model", f"{result.dataset.sizes['time'] - 1} steps"]
    return "  ·  ".join([*parts, f"weakscat {attrs['weakscat_version']}"])


def _notes(result: Result) -> list[str]:
    sentences = result.warnings[:MOST_WARNINGS]
    if more := len(result.warnings) - len(sentences):
        sentences.append(f"{more} more warnings are in summary.json.")
    wrapper = textwrap.TextWrapper(165, initial_indent="•  ", subsequent_indent="    ")
    return [line for sentence in sentences for line in wrapper.wrap(sentence)]
