"""This module gives the smooth rest of the free-surface Green function, at one frequency.

With f = (k + nu) / (k - nu - (k + nu) exp(-2 k h)), that function is (Wehausen and Laitone 1960)

    G = 1 / r + 1 / r'' + Sum Int f exp(-k v) J0(k R) dk

over v = -(z + z'), 4 h + z + z' and 2 h +- (z - z'). Turning the path of integration by 45 degrees
leaves the outgoing wave, and an integrand that decays in both R and v, on which the trapezoid rule
in log k converges exponentially. The rest is tabulated so, and interpolated by cubics. Capytaine's
own table is too rough for enclosed water, since a thin wall magnifies its errors.
"""

import numba
import numpy as np
from scipy.special import hankel1

from weakscat.common.arrays import Complexes, Floats
from weakscat.linear.coefficients.elements.rankine import Images

STEP = 0.12
"""The table's step is this share of the distance, or of a radian of the wave if that is less."""
PATH_STEP = 0.25
"""This is the step in log k. It leaves an error of exp(-pi^2 / (2 PATH_STEP))."""


class WaveTerm:
    """A WaveTerm is the Green function for wavenumber ``k``, less the ``images``.

    It covers points up to ``width`` apart in plan, and down to ``draft``. It follows nothing
    finer than ``least``. All are in m.
    """

    def __init__(
        self, k: float, depth: float, images: Images, width: float, draft: float, least: float
    ) -> None:
        self._k, self._least = k, least
        trial = least * np.expm1(np.linspace(0, np.log1p(2 * width / least), 50_000))
        places = np.log1p(trial / least) + k * trial
        count = int((np.log1p(width / least) + k * width) / STEP) + 3
        radii = np.interp(STEP * (np.arange(count) + 0.5), places, trial)
        heights = least * np.expm1(STEP * np.arange(int(np.log1p(2 * draft / least) / STEP) + 4))

        logs = np.arange(
            np.log(1e-9 * min(k, 1 / (width + draft))), np.log(30 / radii[0]), PATH_STEP
        )
        path, nu = np.exp(logs + 0.25j * np.pi), k * np.tanh(k * depth)
        echoes, echo = (np.exp(-2 * min(depth, 1e12) * each) for each in (path, k))
        strengths = PATH_STEP * path * (path + nu) / (path - nu - (path + nu) * echoes)
        residue = (k + nu) / (1 - echo + 2 * min(depth, 1e12) * (k + nu) * echo)
        rates, strengths = np.append(path, k), np.append(strengths, 1j * np.pi * residue)

        above = (images.flips < 0) & (images.shifts >= 0)
        known = images.strengths[above] @ nu ** np.arange(3)
        taken = PATH_STEP * path * (np.exp(-np.outer(path, images.shifts[above])) @ known)
        terms = [[(strengths - np.append(taken, 0), 0.0, 1)]]
        if depth < np.inf:
            heights = heights[: np.searchsorted(heights, 2 * depth) + 2]
            terms[0].append((strengths, 4 * depth, -1))
            terms.append([(strengths, 2 * depth, sign) for sign in (1, -1)])
        waves = hankel1(0, np.outer(radii, rates)), -rates * hankel1(1, np.outer(radii, rates))
        tables = np.array([_table(each, rates, heights, *waves) for each in terms])
        self._tables = tables / (-4 * np.pi)

    def layers(self, targets: Floats, points: Floats, normals: Floats) -> Complexes:
        """Return the single and double layers (2, targets, points) of -G / (4 pi) by unit area."""
        found = np.zeros((2, len(targets), len(points)), complex)
        _add(found, targets, points, normals, self._tables, self._k, self._least)
        return found


def _table(
    terms: list[tuple[Complexes, float, int]],
    rates: Complexes,
    heights: Floats,
    waves: Complexes,
    slopes: Complexes,
) -> Complexes:
    """Return a sum and its derivatives in R and v, (radii, heights, 3). The pole comes last."""
    values = rises = np.zeros((len(rates), len(heights)), complex)
    for strengths, start, sign in terms:
        # Two depths are never so far apart that the floor would matter.
        distances = np.maximum(start + sign * heights, start / 4)
        term = strengths[:, None] * np.exp(-np.outer(rates, distances))
        values, rises = values + term, rises - sign * rates[:, None] * term
    pairs = (waves, values), (slopes, values), (waves, rises)
    return np.dstack([(a[:, :-1] @ b[:-1]).real + a[:, -1:] * b[-1] for a, b in pairs])


@numba.njit(cache=True, fastmath=True)
def _add(
    found: Complexes,
    targets: Floats,
    points: Floats,
    normals: Floats,
    tables: Complexes,
    k: float,
    least: float,
) -> None:
    across, down = np.empty(4), np.empty(4)
    for i, j in np.ndindex(len(targets), len(points)):
        x, y = points[j, 0] - targets[i, 0], points[j, 1] - targets[i, 1]
        radius = np.sqrt(x * x + y * y) + 1e-9 * least
        place = (np.log(1 + radius / least) + k * radius) / STEP - 0.5
        row = _stencil(place, tables.shape[1], across)
        outward = (x * normals[j, 0] + y * normals[j, 1]) / radius
        for term in range(len(tables)):
            height = points[j, 2] + (1 - 2 * term) * targets[i, 2]
            column = _stencil(np.log(1 + abs(height) / least) / STEP, tables.shape[2], down)
            upward = normals[j, 2] if term and height > 0 else -normals[j, 2]
            value = by_radius = by_height = 0j
            for a in range(4):
                for b in range(4):
                    weight = across[a] * down[b]
                    value += weight * tables[term, row + a, column + b, 0]
                    by_radius += weight * tables[term, row + a, column + b, 1]
                    by_height += weight * tables[term, row + a, column + b, 2]
            found[0, i, j] += value
            found[1, i, j] += outward * by_radius + upward * by_height


@numba.njit(cache=True, inline="always")
def _stencil(place: float, count: int, weights: Floats) -> int:
    """Fill in the weights of the cubic through four entries, and return the first one's number."""
    first = min(max(int(place) - 1, 0), count - 4)
    t = place - first
    weights[0], weights[1] = (1 - t) * (2 - t) * (3 - t) / 6, t * (2 - t) * (3 - t) / 2
    weights[2], weights[3] = t * (t - 1) * (3 - t) / 2, t * (t - 1) * (t - 2) / 6
    return first
