"""This module finds the excitation at any heading from that at a few.

The incident wave's phase at each dof is taken out first, and what is left turns slowly.
"""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy.interpolate import CubicSpline

from weakscat.case import Water
from weakscat.common.arrays import Complexes, Floats, Indices, Mask
from weakscat.hulls import Hull
from weakscat.linear.coefficients.layout import places_of
from weakscat.waves import IncidentWave, wavenumber

SAME = 1e-3
"""Headings that differ by less than this (rad) are one, since files give few digits."""
WIDEST = math.radians(30)
"""No wider gap is bridged, or half as much again between headings that are even all round."""


def headings_to_solve(sea: IncidentWave, hulls: Sequence[Hull], water: Water) -> Floats:
    """Return the sea's own headings if they are few, or else enough evenly all round.

    What is scattered a distance r from a dof reaches it with harmonics in heading up to about k r.
    """
    places, own = places_of(hulls), np.unique(sea.headings)
    reach = max(
        np.hypot(*(places - hull.pivot[:2]).T).max() + np.hypot(*hull.outline.points.T[:2]).max()
        for hull in hulls
    )
    turns = reach * wavenumber(sea.components.omega[-1], water.depth, water.gravity)
    count = 8 * math.ceil((turns + 2 * turns ** (1 / 3) + 2) / 4)
    return own if len(own) <= count else np.linspace(0, 2 * math.pi, count, endpoint=False)


def phases(omegas: Floats, headings: Floats | float, places: Floats, water: Water) -> Complexes:
    """Return the incident wave's phase factor (..., N) at places (N, 2). The waves broadcast."""
    k = wavenumber(omegas, water.depth, water.gravity)
    return np.exp(1j * np.stack([k * np.cos(headings), k * np.sin(headings)], axis=-1) @ places.T)


def at_own_headings(
    excitation: Complexes,
    known: Floats,
    omegas: Floats,
    headings: Floats,
    places: Floats,
    water: Water,
    widest: float = WIDEST,
) -> Complexes:
    """Return the excitation (m, N) of m waves, from that (m, h, N) at the ``known`` headings."""
    weights, _ = interpolation(known, headings, widest)
    found = np.zeros((len(omegas), len(places)), complex)
    for column in np.flatnonzero(weights.any(axis=0)):
        slow = excitation[:, column] / phases(omegas, known[column], places, water)
        found += weights[:, column, None] * slow
    return found * phases(omegas, headings, places, water)


def turns_between(known: Floats, wanted: Floats) -> Floats:
    """Return the angle (m, h), from 0 to pi, between each wanted heading and each known one."""
    return np.abs(np.angle(np.exp(1j * (wanted[:, None] - known))))


def in_order(known: Floats) -> Indices:
    """Return the indices of the headings from 0 round to 2 pi, less any that repeat another."""
    order = np.argsort(angles := known % (2 * math.pi))
    return order[np.diff(angles[order], append=angles[order[0]] + 2 * math.pi) > 1e-9]


def interpolation(known: Floats, wanted: Floats, widest: float = WIDEST) -> tuple[Floats, Mask]:
    """Return the weights (m, h) that interpolate to the wanted headings, and where they can.

    Elsewhere the weights pick the nearest known heading.
    """
    turns = turns_between(known, wanted)
    weights, covered = np.eye(len(known))[turns.argmin(axis=1)], turns.min(axis=1) < SAME
    if covered.all():
        return weights, covered
    order = in_order(known)
    angles, between = known[order] % (2 * math.pi), np.flatnonzero(turns.min(axis=1) > 1e-9)
    gaps, each = np.diff(angles, append=angles[0] + 2 * math.pi), np.eye(len(known))[order]
    if np.ptp(gaps) < SAME and gaps[0] < 1.5 * widest + SAME:  # a Fourier series
        harmonics = np.arange(-(len(order) // 2), len(order) // 2 + 1)
        known_terms, terms = (
            np.exp(1j * np.outer(a, harmonics)) for a in (angles, wanted[between])
        )
        weights[between], covered[:] = (terms @ np.linalg.pinv(known_terms)).real @ each, True
        return weights, covered
    ends = np.flatnonzero(gaps > widest + SAME)
    arcs = [np.arange(len(order) + 1)]
    if len(ends):
        arcs = [np.arange(a, b) + 1 for a, b in pairwise([*ends, ends[0] + len(order)])]
    for arc in (arc for arc in arcs if len(arc) > 2):
        laps, rows = np.divmod(arc, len(order))
        nodes = angles[rows] + 2 * math.pi * laps
        spline = CubicSpline(nodes, each[rows], bc_type="not-a-knot" if len(ends) else "periodic")
        along = nodes[0] + (wanted[between] - nodes[0]) % (2 * math.pi)
        inside = along <= nodes[-1]
        weights[between[inside]], covered[between[inside]] = spline(along[inside]), True
    return weights, covered
