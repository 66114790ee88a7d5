"""This module reads the text database of AQWA-LINE, the .AH1 file, for one body or several.

It starts with the counts of bodies, headings and frequencies, and then lists the last two. Each
section after that has a keyword, and records that start with their indices. Values are in the
model's own units, about each body's centre of gravity. A phase is a lag behind the wave there.
"""

import math
from pathlib import Path

import numpy as np

from weakscat.case import Case
from weakscat.common.arrays import Floats
from weakscat.errors import CaseError
from weakscat.linear.coefficients.files.lines import lines_of, words_of
from weakscat.linear.coefficients.files.stored import (
    EXTREMES,
    Stored,
    blank,
    check_bodies,
    is_moderate,
    levers,
    refuse_further,
)
from weakscat.linear.coefficients.files.units import length_unit
from weakscat.waves import wavenumber

_COUNTS = ""  # the section before the first keyword
_REMEDY = "Check that it is whole, and is AQWA's .AH1."


def read_aqwa(path: Path, case: Case) -> Stored:
    """Return the coefficients in an .AH1 file, in SI units."""
    refuse_further(case, ("mode", "chamber"), "AQWA")
    sections = _sections(path)
    bodies, headings, omega = _counts(sections[_COUNTS])
    check_bodies(bodies, len(case.bodies))
    depth, density, gravity = _water(sections["GENERAL"])
    unit, warnings = length_unit(gravity, case)

    limits = {"ADDEDMASS_LF": 0.0, "ADDEDMASS_HF": math.inf}
    limits = {name: value for name, value in limits.items() if name in sections}
    stored = blank("AQWA", np.r_[omega, *limits.values()], headings, case)
    stored.depth, stored.gravity, stored.warnings = unit * depth, unit * gravity, warnings
    # In tonnes or slugs the density is another number, for what may be the same water.
    stored.density = density if unit == 1 and density > 100 else case.water.density
    n, size = len(omega), 6 * bodies
    lever = levers(unit, case)[:size]
    mass = stored.density / density * unit**3
    scale = mass * np.outer(lever, lever)
    for matrix, name in (stored.added_mass, "ADDEDMASS"), (stored.damping, "DAMPING"):
        matrix[:n, :size, :size] = scale * _matrices(sections, name, bodies, (n,), warnings)
    for row, name in enumerate(limits, n):
        stored.added_mass[row, :size, :size] = scale * _matrices(sections, name, bodies, (), [])

    stored.centres = np.full((len(case.bodies), 3), np.nan)
    stored.centres[:bodies] = centres = unit * _records(sections, "COG", (bodies,), 3)
    if not np.all(np.abs(centres) < EXTREMES[1]):
        raise CaseError(f"does not give each body's centre of gravity under COG. {_REMEDY}")
    if "FORCERAO" not in sections:
        stored.headings, stored.excitation = headings[:0], stored.excitation[:, :0]
        return stored
    moduli, lags = np.split(_records(sections, "FORCERAO", (bodies, len(headings), n), 12), 2, -1)
    along = centres[:, :2] @ [np.cos(headings), np.sin(headings)]
    arrival = along[..., None, None] * wavenumber(omega, stored.depth, stored.gravity)[:, None]
    forces = moduli * np.exp(1j * (np.radians(lags) + arrival))
    stored.excitation[:n, :, :size] = (
        mass * lever * forces.transpose(2, 1, 0, 3).reshape(n, -1, size)
    )
    if np.abs(arrival).max() > 0.01:
        warnings.append(
            "AQWA's phases are taken to refer to the wave at each body's centre of gravity, and "
            "were carried to the origin."
        )
    return stored


def _sections(path: Path) -> dict[str, list[float]]:
    """Return the numbers under each keyword as a stream, since long rows are wrapped."""
    sections: dict[str, list[float]] = {_COUNTS: []}
    numbers = sections[_COUNTS]
    for number, line, values in lines_of(path, remarks=("*",)):
        if values:
            numbers += values
        elif sections[_COUNTS]:  # titles may come first
            if (keyword := " ".join(words_of(line)).upper()) in sections:
                raise CaseError(f"has a section for the second time on line {number}. {_REMEDY}")
            numbers = sections[keyword] = []
    for keyword in "GENERAL", "COG", "ADDEDMASS", "DAMPING":
        if keyword not in sections:
            raise CaseError(f"has no section {keyword}. {_REMEDY}")
    return sections


def _counts(numbers: list[float]) -> tuple[int, Floats, Floats]:
    """Return the number of bodies, the headings (rad) and the frequencies (rad/s)."""
    bodies, headings, frequencies = counts = [*numbers, 0.0, 0.0, 0.0][:3]
    is_whole = all(count >= 1 and count.is_integer() for count in counts)
    if not is_whole or len(numbers) != 3 + headings + frequencies:
        raise CaseError(
            "does not start with its counts of bodies, headings and frequencies, and then that "
            f"many of each. {_REMEDY}"
        )
    degrees, omega = np.split(np.array(numbers[3:]), [int(headings)])
    if not np.all(np.abs(degrees) <= 720) or not is_moderate(omega):
        raise CaseError(f"lists a heading or a frequency that cannot be one. {_REMEDY}")
    return int(bodies), np.radians(degrees), omega


def _water(numbers: list[float]) -> list[float]:
    """Return the depth, density and gravity. Newer files put the body's number before them."""
    is_numbered = len(numbers) > 3 and numbers[0] == 1 and numbers[3] > 3  # or it is a symmetry
    water = numbers[is_numbered:][:3]
    if len(water) < 3 or not is_moderate(water):
        raise CaseError(f"has no positive depth, density and gravity under GENERAL. {_REMEDY}")
    return water


def _matrices(
    sections: dict[str, list[float]],
    name: str,
    bodies: int,
    rest: tuple[int, ...],
    warnings: list[str],
) -> Floats:
    """Return the matrices (..., 6 B, 6 B) of a section, which has one block for two bodies."""
    blocks = _records(sections, name, (bodies, bodies, *rest), 36, paired=True)
    unlinked = np.isnan(blocks).reshape(bodies, bodies, -1).all(axis=2) & ~np.eye(
        bodies, dtype=bool
    )
    blocks[unlinked] = 0
    if unlinked.any():
        warnings.append(
            "The file of coefficients has no interaction between some of its bodies, so they do "
            "not feel each other's waves."
        )
    blocks = blocks.reshape(bodies, bodies, -1, 6, 6)
    return blocks.transpose(2, 0, 3, 1, 4).reshape(*rest, 6 * bodies, 6 * bodies)


def _records(
    sections: dict[str, list[float]],
    name: str,
    shape: tuple[int, ...],
    width: int,
    paired: bool = False,
) -> Floats:
    """Return a section's values (*shape, width), placed by the indices that start each record.

    Every record must be there, but that two ``paired`` bodies may have none at all.
    """
    numbers, length = sections[name], len(shape) + width
    records = np.reshape(numbers[: len(numbers) // length * length], (-1, length))
    indices = records[:, : len(shape)]
    counts, values = np.zeros(shape, int), np.full((*shape, width), np.nan)
    if len(numbers) % length == 0 and np.all(
        (indices >= 1) & (indices <= shape) & (indices % 1 == 0)
    ):
        places = tuple(indices.T.astype(int) - 1)
        np.add.at(counts, places, 1)
        values[places] = records[:, len(shape) :]
    if paired:
        counts[~counts.reshape(*shape[:2], -1).any(axis=2) & ~np.eye(shape[0], dtype=bool)] = 1
    if np.any(counts != 1):
        raise CaseError(
            f"does not have {math.prod(shape)} numbered records of {width} values under {name}. "
            f"{_REMEDY}"
        )
    return values
