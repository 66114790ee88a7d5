"""This module reads Nemoh's RadiationCoefficients.tec and ExcitationForce.tec.

It also reads Nemoh.cal, if that is near.
"""

import re
from itertools import groupby, takewhile
from pathlib import Path
from typing import NamedTuple

import numpy as np

from weakscat.case import Case
from weakscat.case.text import read_text
from weakscat.common.arrays import Floats
from weakscat.errors import CaseError
from weakscat.linear.coefficients.files.stored import (
    Stored,
    beside,
    blank,
    check_bodies,
    lines_of,
    number_of,
    refuse_further,
)
from weakscat.waves import wavenumber

RADIATION, EXCITATION = "RadiationCoefficients", "ExcitationForce"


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


def read_nemoh(path: Path, case: Case) -> Stored:
    """Return the coefficients in one of Nemoh's two result files and in the other beside it."""
    refuse_further(case, ("mode", "chamber"), "Nemoh")
    is_excitation = EXCITATION.lower() in path.name.lower()
    radiation = _twin(path, EXCITATION, RADIATION) if is_excitation else path
    forces = path if is_excitation else _twin(path, RADIATION, EXCITATION)
    if radiation is None:
        raise CaseError(f"has only the excitation. Put {RADIATION}.tec beside it.")
    omega, titles, pairs = _zones(radiation)
    if not all("motion" in title.lower() for title in titles):
        raise CaseError(f"has zones that are not motions of a body. Name {RADIATION}.tec.")
    headings, waves = _waves(forces, omega, pairs.shape[2])
    stored = blank("Nemoh", omega, headings, case)

    if setup := _setup(path, len(case.bodies)):
        motions, loads, stored.centres = setup.motions, setup.loads, setup.centres
        stored.density, stored.gravity, stored.depth = setup[:3]
        k = wavenumber(omega, setup.depth, setup.gravity)
        along = setup.crest @ [np.cos(headings), np.sin(headings)]
        waves = waves * np.exp(1j * np.outer(along, k))[..., None]
    else:
        motions = loads = [(dof, 1.0) for dof in range(6 * len(case.bodies))]
    if (len(motions), len(loads)) != pairs.shape[::2]:
        raise CaseError(
            f"has {len(pairs)} motions and {pairs.shape[2]} loads, where {len(motions)} and "
            f"{len(loads)} were expected. Put the run's Nemoh.cal beside it, which names them."
        )
    (j, column), (i, row) = (map(np.array, zip(*each, strict=True)) for each in (motions, loads))
    values = pairs.transpose(3, 1, 2, 0) * np.outer(row, column)
    stored.added_mass[:, i[:, None], j], stored.damping[:, i[:, None], j] = values
    stored.excitation[..., i] = waves.swapaxes(0, 1) * row
    return stored


def _twin(path: Path, own: str, other: str) -> Path | None:
    name = re.sub(own, other, path.name, flags=re.IGNORECASE)
    return beside(path, name if name != path.name else f"{other}.tec")


def _zones(path: Path) -> tuple[Floats, list[str], Floats]:
    """Return the frequencies, the zones' titles, and their column pairs (zones, n, loads, 2)."""
    header, titles = "", []
    zones: list[list[float]] = []
    for number, line, values in lines_of(path):
        if line.lstrip(' \t"').lower().startswith("zone"):
            titles.append(line)
            zones.append([])
        elif not zones:
            header += line
        elif values is None:
            raise CaseError(
                f"line {number} of {path.name} is neither numbers nor a zone. Correct it."
            )
        else:
            zones[-1] += values  # as a stream, since long rows may be wrapped
    names = re.findall(r'"([^"]*\w[^"]*)"', header.upper().partition("VARIABLES")[2])
    width, counts = len(names), {len(zone) for zone in zones}
    stated = {int(n) for title in titles for n in re.findall(r"\bI\s*=\s*(\d{1,9})", title)}
    if width < 3 or width % 2 == 0 or not zones:
        raise CaseError(f"has no VARIABLES and zones in {path.name}. Check that it is Nemoh's.")
    rows = max(counts) // width
    if not rows or counts != {rows * width} or stated - {rows}:
        raise CaseError(f"has a zone of the wrong length in {path.name}. Check that it is whole.")
    table = np.reshape(zones, (len(zones), rows, width))
    first = table[0, :, 0]
    if not np.all(first > 0) or np.any(table[..., 0] != first):
        raise CaseError(f"needs the same positive frequencies in each zone of {path.name}.")
    if "HZ" in names[0]:
        first = 2 * np.pi * first
    elif "(S)" in names[0]:
        first = 2 * np.pi / first
    return first, titles, table[..., 1:].reshape(len(zones), rows, -1, 2)


def _waves(path: Path | None, omega: Floats, loads: int) -> tuple[Floats, Floats]:
    """Return the headings (rad), and the complex excitation (headings, n, loads)."""
    if path is None:
        return np.zeros(0), np.zeros((0, len(omega), loads))
    own, titles, pairs = _zones(path)
    if pairs.shape[1:3] != (len(omega), loads) or not np.allclose(own, omega, rtol=1e-4):
        raise CaseError(f"has other frequencies or loads than {path.name}. Take both from one run.")
    found = [re.search(r"beta\s*=\s*([-+]?\d+\.?\d*)", title, re.IGNORECASE) for title in titles]
    if not all(found):
        raise CaseError(f'has a zone with no "beta =" in {path.name}. Check that it is Nemoh\'s.')
    headings = np.radians([float(match[1]) for match in found if match])
    return headings, pairs[..., 0] * np.exp(1j * pairs[..., 1])


def _setup(path: Path, bodies: int) -> Setup | None:
    """Read Nemoh.cal from the same folder or the one above, or return None if it is in neither.

    Nemoh writes its results one folder below Nemoh.cal.
    """
    file = beside(path, "Nemoh.cal")
    if file is None and path.parent.name.lower() == "results":
        file = beside(path.parent, "Nemoh.cal")
    if file is None:
        return None
    lines = [map(number_of, line.split()) for line in read_text(file, 1_000_000).split("\n")]
    rows = [row for line in lines if (row := list(takewhile(lambda x: x is not None, line)))]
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
    return Setup(head[0], head[1], depth, head[3:], named[0], named[1], centres)
