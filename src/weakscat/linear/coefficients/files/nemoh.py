"""This module reads Nemoh's RadiationCoefficients.tec and ExcitationForce.tec.

It also reads Nemoh.cal, if that is near.
"""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from weakscat.case import Case
from weakscat.case.coefficient_files import RADIATION, nemoh_files
from weakscat.common.arrays import Floats
from weakscat.errors import CaseError
from weakscat.linear.coefficients.files.lines import lines_of, number_of
from weakscat.linear.coefficients.files.nemoh_cal import Setup, read_setup
from weakscat.linear.coefficients.files.stored import Stored, blank, refuse_further
from weakscat.waves import wavenumber

_BETA = re.compile(r"beta\s*=\s*([-+]?\d+\.?\d*(?:E[-+]?\d+)?|\*+)", re.IGNORECASE)


def read_nemoh(path: Path, case: Case) -> Stored:
    """Return the coefficients in one of Nemoh's two result files and in the other beside it."""
    refuse_further(case, ("mode", "chamber"), "Nemoh")
    radiation, forces, _, control = nemoh_files(path)
    if radiation is None:
        raise CaseError(f"has only the excitation. Put {RADIATION}.tec beside it.")
    omega, titles, pairs = _zones(radiation)
    if not all("motion" in title.lower() for title in titles):
        raise CaseError(f"has zones that are not motions of a body. Name {RADIATION}.tec.")
    setup = read_setup(control, len(case.bodies)) if control else None
    headings, waves = _waves(forces, omega, pairs.shape[2], setup)
    stored = blank("Nemoh", omega, headings, case)

    if setup:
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
    names = re.findall(r'"([^"]{0,99}\w[^"]{0,99})"', header.upper().partition("VARIABLES")[2])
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


def _waves(
    path: Path | None, omega: Floats, loads: int, setup: Setup | None
) -> tuple[Floats, Floats]:
    """Return the headings (rad), and the complex excitation (headings, n, loads)."""
    if path is None:
        return np.zeros(0), np.zeros((0, len(omega), loads))
    own, titles, pairs = _zones(path)
    if pairs.shape[1:3] != (len(omega), loads) or not np.allclose(own, omega, rtol=1e-4):
        raise CaseError(f"has other frequencies or loads than {path.name}. Take both from one run.")
    found = [_BETA.search(title) for title in titles]
    if not all(found):
        raise CaseError(f'has a zone with no "beta =" in {path.name}. Check that it is Nemoh\'s.')
    headings = np.array([number_of(match[1]) for match in found if match], float)
    if np.isnan(headings).any():
        headings = _unstarred(headings, setup.directions if setup else (), path)
    return np.radians(headings), pairs[..., 0] * np.exp(1j * pairs[..., 1])


def _unstarred(headings: Floats, directions: Sequence[float], path: Path) -> Floats:
    """Return the headings (degrees), of which Fortran wrote stars for those of -100 and below.

    They are evenly spaced, so Nemoh.cal's ``directions`` give them, or else any two that are known.
    """
    zones, (known,) = np.arange(len(headings)), np.nonzero(~np.isnan(headings))
    even = np.full(len(headings), np.nan)
    if len(directions) == 3 and directions[0] == len(headings):
        even = np.linspace(directions[1], directions[2], len(headings))
    elif len(known) > 1:
        first, last = known[[0, -1]]
        even = headings[first] + (zones - first) * (headings[last] - headings[first]) / (
            last - first
        )
    if not np.isfinite(even).all() or np.any(np.abs(even - headings) > 0.01):
        raise CaseError(
            f"has stars for a heading in {path.name}, and no Nemoh.cal that lists the same "
            "headings. Put the run's own beside it, or write each heading in place of its stars."
        )
    return even
