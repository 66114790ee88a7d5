"""This module lays out the one-page report of a run."""

import json
import math
import textwrap
from collections.abc import Iterator
from pathlib import Path

lazy from matplotlib.figure import Figure

from weakscat.results import panels
from weakscat.results.page import Page, Plot, Text
from weakscat.results.page_image import image_of
from weakscat.results.panels import Panel
from weakscat.results.style import ALARM, GREY, INK, quantity
lazy from weakscat.results.page_figure import fill_figure
lazy from weakscat.results.result import Result

# Sizes are in inches.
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
    """Write the report as a PNG file."""
    image_of(page_of(result)).save(path, compress_level=1, dpi=(100, 100))


def draw(result: Result, figure: Figure) -> Figure:
    """Fill a figure with the report, and return it."""
    fill_figure(figure, page_of(result))
    return figure


def page_of(result: Result) -> Page:
    """Return the report: the headline, the warnings, then rows of time series."""
    rows, notes = list(_rows(result)), _notes(result)
    top = HEADER + LINE * len(notes) + (0.1 if notes else 0.0)
    height = top + ROW * len(rows) + 0.5
    texts = [
        Text(MARGIN, 0.5, _headline(result), 17, INK, bold=True),
        Text(MARGIN, 0.8, _subtitle(result), 10, INK),
        Text(MARGIN, height - 0.15, FOOTER, 9, GREY),
    ]
    for number, note in enumerate(notes):
        texts.append(Text(MARGIN, HEADER + LINE * (number + 0.5), note, 9.5, ALARM))
    plots = []
    for number, (row, below) in enumerate(zip(rows, [*rows[1:], []], strict=True)):
        pitch = (WIDTH - MARGIN - 0.35 + GAP_ACROSS) / len(row)
        plots += [
            Plot(
                panel,
                left=MARGIN + column * pitch,
                top=top + ROW * number + GAP_ABOVE,
                width=pitch - GAP_ACROSS,
                height=ROW - GAP_ABOVE - GAP_BELOW,
                most_labels=12 // len(row),
                shows_time=len(below) != len(row),  # or else the row below does
            )
            for column, panel in enumerate(row)
        ]
    shaded = (result.window.start, result.window.end)
    return Page(WIDTH, height, texts, plots, result.dataset["time"].values, shaded)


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
