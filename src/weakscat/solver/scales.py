"""This module estimates the frequencies and clearances of a case, before anything is solved."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from weakscat.case import Case
from weakscat.common.arrays import Floats
from weakscat.dynamics import BodyState, Mechanism
from weakscat.hulls import Hull
from weakscat.waves import Band, IncidentWave

LARGE_STROKE = 0.1
"""At a stroke of this share of its submergence, a hull's second harmonic is 3 % of its first."""


class ExpectedClearances(NamedTuple):
    """These are one hull's clearances (m). Those to the surface count from still water."""

    surface: float  # at the start
    least_surface: float  # expected, in a trough at the top of its motion
    least_below: float  # expected, to the seabed or another hull


def expected_clearances(
    case: Case,
    hull: Hull,
    state: BodyState,
    stroke: Floats,
    free: Floats,
    wave: IncidentWave,
    gap: float,
) -> ExpectedClearances:
    """Return a hull's clearances, given its prescribed ``stroke`` (6,) and its ``gap`` to others.

    Each of the hull's extremities is taken to rise and fall by its share ``free`` of the wave.
    """
    points = hull.extremities @ state.rotation.T
    heights = state.position[2] + points[:, 2]
    lift = stroke[2] + np.abs(points[:, [1, 0]]) @ np.sin(np.minimum(stroke[3:5], np.pi / 2))
    lift += abs(state.displacement[2]) + free * wave.amplitude
    reach = np.linalg.norm(points, axis=1).max() + stroke[2] + free.max() * wave.amplitude
    top = min(np.max(heights + lift), max(hull.pivot[2], state.position[2]) + reach)
    to_seabed = np.inf if hull.stands else np.min(heights - lift) + case.water.depth
    below = min(to_seabed, gap - np.linalg.norm(stroke[:3]))
    return ExpectedClearances(-heights.max(), -top - wave.amplitude, float(below))


def lifts(mechanism: Mechanism, index: int) -> Floats:
    """Return how far each of a hull's extremities may rise, over the largest motion of any.

    Only joints and modes bring this below 1 for a body that moves: a flap's foot hardly moves.
    """
    body, linkage = mechanism.bodies[index], mechanism.linkage
    assert body.hull
    if shapes := body.hull.modes:
        rises = np.abs(shapes.at_fixed(body.hull.extremities)[..., 2]) / shapes.sizes
        return np.maximum(rises.max(axis=1), any(body.free[2:5]))
    if not any(index in (joint.first, joint.second) for joint in linkage.joints):
        return np.full(len(body.hull.extremities), 1.0 * any(body.free[2:5]))
    motions = linkage.basis[6 * index : 6 * index + 6].T[:, None]
    moves = motions[..., :3] + np.cross(motions[..., 3:], body.hull.extremities)
    largest = np.linalg.norm(moves, axis=2).max(axis=1, keepdims=True)
    return np.max(np.abs(moves[..., 2]) / (largest + 1e-300), axis=0, initial=0)


def rough_added_mass(hull: Hull, density: float) -> Floats:
    """Return the added mass (6, 6) of discs as large as the hull's silhouettes, good to a factor 2.

    A floating hull has the share of it that is wet at rest.
    """
    silhouettes = np.abs(hull.outline.area_vectors).sum(axis=0) / 2
    wet = hull.wetted_area(hull.pivot, np.eye(3)) / hull.outline.areas.sum()
    linear = 2 * density * wet * (silhouettes / np.pi) ** 1.5
    spreads = np.diag(hull.variance)
    # Turning about an axis stirs the water only as far as the section is out of round.
    angular = 0.4 * np.abs(
        (np.roll(linear, 1) - np.roll(linear, -1)) * (np.roll(spreads, 1) - np.roll(spreads, -1))
    )
    return np.diag(np.concatenate([linear, angular]))


def second_harmonic(
    case: Case, hulls: Sequence[Hull], mechanism: Mechanism, submergences: Sequence[float]
) -> float:
    """Return twice the highest frequency of any large motion, or 0 if none is large.

    How far a free body will move is not known, so it counts only at the fine resolution.
    """
    omegas = [0.0]
    if case.run.resolution == "fine" and case.wave and mechanism.any_free:
        omegas.append(case.wave.peak_omega)
    for hull, index, submergence in zip(hulls, mechanism.hulled, submergences, strict=True):
        body = mechanism.bodies[index]
        travel, turn = np.linalg.norm(np.reshape(body.prescribed_amplitude, (2, 3)), axis=1)
        stroke = travel + turn * np.linalg.norm(hull.extremities, axis=1).max()
        if stroke > LARGE_STROKE * submergence:
            omegas += body.prescribed_omegas
    return 2 * max(omegas)


def frequency_band(
    case: Case, wave: IncidentWave, mechanism: Mechanism, rates: Floats, submergence: float
) -> Band:
    """Return the frequencies of the waves that the bodies will make.

    With no wave and no prescribed motion they are the natural ones, as far as those can make
    waves: a hull stirs the surface on the scale of its ``submergence``.
    """
    omegas = [omega for body in mechanism.bodies for omega in body.prescribed_omegas]
    if wave.band:
        low, peak, high, cutoff = wave.band
        return Band(min([low, *omegas]), peak, max([high, *omegas]), max([cutoff, *omegas]))
    if not omegas:
        stirred = np.sqrt(case.water.gravity / submergence)
        natural = np.abs(rates.imag)
        omegas = list(np.clip(natural[natural > 1e-6 * stirred], stirred / 3, 1.5 * stirred))
        omegas = omegas or [stirred / 1.5, stirred]
    return Band(min(omegas), min(omegas), max(omegas), max(omegas))
