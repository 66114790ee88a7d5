"""The Markdown page of a suite: an index, then each study's method, figures and picture."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from validation.study import Check, Record, Study, name_of


def page(introduction: str, studies: Sequence[Study], records: Path, folder: Path) -> str:
    """For a page in ``folder``."""
    index, sections = ["| Name | Source | Result | Takes |", "|---|---|---|---|"], []
    for study in studies:
        name = name_of(study)
        record, picture = Record.load(records / f"{name}.json"), records / f"{name}.png"
        index.append(f"| [`{name}`](#{name}) | {study.SOURCE} | {_outcome(record)} |")
        sections += _section(study, record)
        if picture.exists():
            sections += ["", f"![{name}]({Path(os.path.relpath(picture, folder)).as_posix()})"]
    return "\n".join([introduction.strip(), "", *index, *sections, ""])


def row(check: Check) -> str:
    low, high = (shown(limit, check.unit) for limit in (check.at_least, check.at_most))
    limit = f"{low} to {high}" if low and high else (low and f"≥ {low}") or (high and f"≤ {high}")
    value = shown(check.value, check.unit) + " **missed**" * bool(check.missed)
    return f"| {check.quantity} | {value} | {limit} |"


def _outcome(record: Record | None) -> str:
    if record is None:
        return "Not run | "
    missed = sum(check.missed for check in record.checks)
    return f"{record.outcome.value.format(missed=missed)} | {record.seconds} s"


def _section(study: Study, record: Record | None) -> Iterator[str]:
    title, _, method = (study.__doc__ or "").strip().partition("\n\n")
    yield from ("", f"## {name_of(study)}", "", f"**{title}** {method}")
    if record:
        yield from ("", "| Quantity | Result | Limit |", "|---|---|---|", *map(row, record.checks))
        yield from ("", f"Measured on {record.machine}.")
        if record.faults:
            yield from ("", "**This run failed.**", "", *(f"- {fault}" for fault in record.faults))


def shown(value: float | None, unit: str) -> str:
    if value is None:
        return ""
    value *= 100 if unit == "%" else 1
    digits = f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
    return f"{digits} {unit}".rstrip()
