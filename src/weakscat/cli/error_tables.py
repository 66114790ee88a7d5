"""This module words the errors that ``weakscat check`` has estimated."""

from collections.abc import Iterator, Sequence
from textwrap import fill
from typing import Any

Figures = dict[str, Any]
WIDTH = 100
NEGLIGIBLE = 1e-4


def error_lines(figures: Figures) -> Iterator[str]:
    """Yield a table and a few sentences for each kind of error among the figures."""
    if study := figures.get("convergence"):
        parts = ("error", "discretisation", "transient")
        yield from _table("Numerical error", study["resolutions"], study["estimates"], parts)
        yield from _sentences([*_verdict("numerical error", study["estimates"]), *study["notes"]])
    if study := figures.get("model_error"):
        yield from _table("Model's error", study["models"], study["estimates"], ("error",))
        yield from _sentences([*_verdict("model's error", study["estimates"]), *study["notes"]])


def _table(
    title: str, runs: Sequence[str], rows: Sequence[Figures], parts: Sequence[str]
) -> Iterator[str]:
    title += " (magnitudes, SI)"
    heads = [f"{head:>9}" for head in (*runs, *parts)]
    width = max([len(title), *(2 + len(row["quantity"]) for row in rows)])
    yield "  ".join([f"{title:{width}}", *heads]) if rows else title
    for row in rows:
        cells = [f"{magnitude:.4g}" for magnitude in row["magnitudes"]]
        cells += ["-" if row[part] is None else f"{row[part]:.2%}" for part in parts]
        padded = (cell.rjust(len(head)) for cell, head in zip(cells, heads, strict=True))
        yield "  ".join([f"  {row['quantity']}".ljust(width), *padded])


def _verdict(kind: str, rows: Sequence[Figures]) -> Iterator[str]:
    """Yield the largest error of each sort of quantity, since a second harmonic's is far larger."""
    for sort in ("mean power", "first harmonic", "standard deviation", "second harmonic"):
        if not (found := [row for row in rows if row["quantity"].endswith(sort)]):
            continue
        worst = max(found, key=lambda row: row["error"])
        where = f"in the {sort}"
        if worst["quantity"] != sort:
            where = f"at most in a {sort} ({worst['quantity'].removesuffix(sort).rstrip(',: ')})"
        sentence = f"The {kind} is {_percent(worst['error'])} {where}."
        if (worst.get("transient") or 0) > max(worst.get("discretisation", 0), NEGLIGIBLE):
            sentence += " Most of that is the start-up transient, so run for more periods."
        yield sentence


def _percent(share: float) -> str:
    if share < NEGLIGIBLE:
        return f"under {NEGLIGIBLE:.2%}"
    return f"about {100 * share:.2g}%" if share < 0.1 else f"about {share:.0%}"


def _sentences(sentences: Sequence[str]) -> Iterator[str]:
    for each in sentences:
        yield fill(
            each, WIDTH, initial_indent="  ", subsequent_indent="    ", break_on_hyphens=False
        )
