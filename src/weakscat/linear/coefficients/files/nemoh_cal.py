"""This module reads Nemoh.cal, which names the water, the dofs and the headings of a run."""

from collections.abc import Sequence
from itertools import groupby, takewhile
from pathlib import Path
from typing import NamedTuple

import numpy as np

from weakscat.case.coefficient_files import MOST_SETTINGS_BYTES
from weakscat.case.text import read_text
from weakscat.common.arrays import Floats
from weakscat.errors import CaseError
from weakscat.linear.coefficients.files.lines import number_of, words_of
from weakscat.linear.coefficients.files.stored import check_bodies


class Setup(NamedTuple):
    """A Setup holds what Nemoh.cal says.

    Each motion and load is a dof's number and the sign of its axis.
    """

    density: float
    gravity: float
    depth: float
    crest: Floats  # (2,) where the wave's phase is zero
    motions: list[tuple[int, float]]
    loads: list[tuple[int, float]]
    centres: Floats  # (B, 3)
    directions: tuple[float, ...]  # the count, the first and the last (degrees), or nothing


def read_setup(file: Path, bodies: int) -> Setup:
    """Return what Nemoh.cal says, for a case of so many bodies, or raise CaseError."""
    rows = list(filter(None, map(_numbers, read_text(file, MOST_SETTINGS_BYTES).split("\n"))))
    lists = [np.array(list(group), float) for n, group in groupby(rows, len) if n == 7]
    head = np.array([value for row in rows[:4] for value in row], float)
    if len(head) != 5 or not np.all(head[:2] > 0) or np.isnan(head).any() or not lists:
        raise CaseError(
            f"has a {file.name} that cannot be understood. Correct it, or move it away."
        )
    check_bodies((len(lists) + 1) // 2, bodies)
    named: tuple[list[tuple[int, float]], ...] = ([], [])
    centres = np.full((bodies, 3), np.nan)
    for index, entries in enumerate(lists):
        body = index // 2
        for kind, axis, centre in zip(entries[:, 0], entries[:, 1:4], entries[:, 4:], strict=True):
            if kind == 2 and np.isnan(centres[body, 0]):
                centres[body] = centre
            elsewhere = kind == 2 and not np.allclose(centre, centres[body])
            if kind not in (1, 2) or sorted(np.abs(axis)) != [0, 0, 1] or elsewhere:
                raise CaseError(
                    f"has, by {file.name}, a slanted dof or two centres on one body. Use motions "
                    "along x, y and z, about one point."
                )
            dof = 6 * body + 3 * (int(kind) - 1) + int(np.abs(axis).argmax())
            named[index % 2].append((dof, axis.sum()))
    depth = head[2] if head[2] > 0 else np.inf
    return Setup(head[0], head[1], depth, head[3:], named[0], named[1], centres, _directions(rows))


def _numbers(line: str) -> list[float]:
    """Return the numbers that start a line. The rest of it is a remark."""
    values = map(number_of, words_of(line.partition("!")[0]))
    return [value or 0.0 for value in takewhile(lambda value: value is not None, values)]


def _directions(rows: Sequence[list[float]]) -> tuple[float, ...]:
    """Return the row that follows the frequencies, the first long one after the last body."""
    last = max(index for index, row in enumerate(rows) if len(row) == 7)
    load_cases = [row for row in rows[last + 1 :] if len(row) >= 3]
    return tuple(load_cases[1][:3]) if len(load_cases) > 1 else ()
