"""This module chooses the source of a case's coefficients, and caches what it computes."""

import json
from collections import OrderedDict
from collections.abc import Hashable, Mapping, Sequence

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from weakscat.case import Body, Case
from weakscat.case.base import refuse
from weakscat.common.arrays import Floats
from weakscat.hulls import Hull, hulls_of
from weakscat.linear.coefficients import grid
from weakscat.linear.coefficients.boundary_elements import BoundaryElements
from weakscat.linear.coefficients.elements import LinearElements, sectors
from weakscat.linear.coefficients.elements.mirrored import PANELS
from weakscat.linear.coefficients.expansions import Expansions
from weakscat.linear.coefficients.files import from_file
from weakscat.linear.coefficients.headings import headings_to_solve
from weakscat.linear.coefficients.layout import moving_dofs, owners_of
from weakscat.linear.coefficients.normals import deforms
from weakscat.linear.coefficients.panels import Panels
from weakscat.linear.coefficients.source import Source
from weakscat.linear.coefficients.table import Table, heading_of
from weakscat.planning.seabed import check_rest
from weakscat.waves import IncidentWave

CACHE_BYTES = 200e6

_cache: OrderedDict[Hashable, tuple[Table, str, list[str]]] = OrderedDict()


def coefficients(
    case: Case,
    omegas: Sequence[float] | None = None,
    hulls: Sequence[Hull] | None = None,
    sea: IncidentWave | None = None,
) -> xr.Dataset:
    """Return added mass, damping and excitation, in Capytaine's layout and with exp(-i omega t).

    They cover all six dofs of every body, about its centre of rotation, and then any modes and
    chambers. They are at the case's main heading or, given its short-crested ``sea``, at enough
    headings to serve that. With no ``omegas`` (rad/s), they run from near zero to where the damping
    has decayed.
    """
    wanted = None if omegas is None else checked_frequencies(omegas)
    hulls = hulls or hulls_of(case)
    jointed = {name for joint in case.joints for name in joint.bodies}
    wet = {
        n: h for n, h in zip(case.hulled, hulls, strict=True) if h.name not in jointed or is_wet(h)
    }
    if len(wet) < len(case.bodies):
        if not case.linear.coefficients:
            _require_wet(wet)
        return _with_dry_links(case, wet, omegas, sea)
    if path := case.linear.coefficients:
        return from_file(path, case, wanted, hulls, sea)
    distinct, order = (
        (None, slice(None)) if wanted is None else np.unique(wanted, return_inverse=True)
    )
    headings = headings_to_solve(sea, hulls, case.water) if sea else None
    table, name, warnings = _cached(case, distinct, hulls, headings)
    return table.rows(order).dataset(case, name, warnings, headings)


def _with_dry_links(
    case: Case, wet: Mapping[int, Hull], omegas: Sequence[float] | None, sea: IncidentWave | None
) -> xr.Dataset:
    """Return the coefficients of the ``wet`` hulls, with zeros for the other bodies."""
    owners = owners_of(case)
    size, rows = len(owners), np.flatnonzero(np.isin(owners, list(wet)))
    omega = np.linspace(0.1, 1, 10) if omegas is None else checked_frequencies(omegas)
    source, warnings = "no coefficients, since no hull is in the water", []
    headings = np.array([heading_of(case)])
    if wet:
        bodies = tuple(case.bodies[index] for index in wet)
        afloat = case.model_copy(update={"bodies": bodies})
        own = coefficients(afloat, omegas, list(wet.values()), sea)
        headings = own["wave_direction"].values
        omega, source, warnings = own["omega"].values, own.source, json.loads(own.warnings)
    added_mass, damping = np.zeros((2, len(omega), size, size))
    table = Table(omega, added_mass, damping, np.zeros((len(omega), len(headings), size), complex))
    if wet:
        _, *matrices, table.excitation[..., rows] = Table.of(own, np.s_[:])
        added_mass[:, rows[:, None], rows], damping[:, rows[:, None], rows] = matrices
    return table.dataset(case, source, warnings, headings)


def is_wet(hull: Hull) -> bool:
    """Return whether a hull reaches into the water at rest."""
    heights = hull.heights(hull.pivot, np.eye(3))
    return bool(heights.min() <= -2e-3 * np.ptp(heights))


def checked_frequencies(omegas: ArrayLike) -> Floats:
    """Return ``omegas`` as an array (n,), or raise CaseError unless all are 1e-6 to 1e4 rad/s."""
    try:
        values = np.atleast_1d(np.asarray(omegas, dtype=float))
    except TypeError, ValueError:
        values = np.zeros(0)
    if values.ndim > 1 or not len(values) or not np.all((values >= 1e-6) & (values <= 1e4)):
        refuse("omegas", "must be a list of frequencies, each between 1e-6 and 1e4 rad/s.")
    return values


def check_afloat(case: Case, hulls: Sequence[Hull]) -> None:
    """Raise CaseError if a hull is badly placed at rest, or is clear of the water there."""
    check_rest(case, hulls)
    _require_wet(dict(zip(case.hulled, hulls, strict=True)))


def _require_wet(hulls: Mapping[int, Hull]) -> None:
    for index, hull in hulls.items():
        if not is_wet(hull):
            refuse(
                ("body", index, "position"),
                "leaves the hull out of the water at rest, where linear theory has nothing to "
                "work on. Put it at its draft, and lift it with initial.",
            )


def source_of(case: Case, bodies: Sequence[Body], hulls: Sequence[Hull]) -> Source:
    """Return the method that computes the coefficients of some or all of the case's bodies."""
    setting, by_series = (case.water, heading_of(case)), Expansions.suit(bodies, hulls)
    if by_series and not any(hull.modes for hull in hulls):
        return Expansions(bodies, hulls, *setting)
    if by_series or _need_linear_elements(bodies, hulls, case.water.depth):
        return LinearElements(bodies, hulls, *setting, case.run.resolution)
    return BoundaryElements(hulls, *setting, case.run.resolution)


def _need_linear_elements(bodies: Sequence[Body], hulls: Sequence[Hull], depth: float) -> bool:
    """Return whether a hull encloses a chamber, or deforms.

    A hull whose modes only move it as a whole keeps the panels that it would have without them. So
    do thin plates, for which only those panels have equations, unless they are round.
    """
    if any(hull.enclosures for hull in hulls):
        return True
    if not any(map(deforms, hulls)):
        return False
    return sectors.suit(bodies, hulls) or not len(
        Panels.on(hulls, PANELS, depth, lids=False).plate_points
    )


def _cached(
    case: Case, omegas: Floats | None, hulls: Sequence[Hull], headings: Floats | None
) -> tuple[Table, str, list[str]]:
    placed = tuple(
        (
            body.shape,
            hull.file and hull.file.digest,
            body.position,
            body.orientation_deg,
            *hull.pivot,
            hull.stands,
            *(each.number for each in hull.neighbours),
            hull.modes and hull.modes.digest,
            tuple(each.point for each in body.chamber),
        )
        for body, hull in zip(case.bodies, hulls, strict=True)
    )
    # The held dofs of several bodies would take many times the frequencies that the others need.
    watched = moving_dofs(case)
    # So would the sloshing that a held hull with a chamber would start, if it moved.
    if (len(placed) == 1 and not hulls[0].enclosures) or not watched.any():
        watched[:] = True
    frequencies = None if omegas is None else omegas.tobytes()
    key = (
        placed,
        case.water,
        heading_of(case) if headings is None else headings.tobytes(),
        case.run.resolution,
        watched.tobytes(),
        frequencies,
    )
    if key not in _cache:
        check_afloat(case, hulls)
        source = source_of(case, case.bodies, hulls)
        if headings is not None:
            source.heading = headings
        if omegas is None:
            table, warnings = grid.whole_band(source, watched)
        else:
            table, warnings = grid.at_frequencies(source, omegas, watched)
        _cache[key] = table, source.name, source.warnings(table.omega) + warnings
    _cache.move_to_end(key)
    while len(_cache) > 256 or (len(_cache) > 1 and _bytes_held() > CACHE_BYTES):
        _cache.popitem(last=False)
    return _cache[key]


def _bytes_held() -> int:
    return sum(part.nbytes for table, _, _ in _cache.values() for part in table)
