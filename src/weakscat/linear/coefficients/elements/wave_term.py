"""This module gives the smooth rest of the free-surface Green function, at one frequency.

With f = (k + nu) / (k - nu - (k + nu) exp(-2 k h)), that function is (Wehausen and Laitone 1960)

    G = 1 / r + 1 / r'' + Sum Int f exp(-k v) J0(k R) dk

over v = -(z + z'), 4 h + z + z' and 2 h +- (z - z'). Turning the path of integration by 45 degrees
leaves the outgoing wave, and an integrand that decays in both R and v, on which the trapezoid rule
in log k converges exponentially. The rest is tabulated so, and interpolated by cubics. Capytaine's
own table is too rough for enclosed water, since a thin wall magnifies its errors.
"""

import numpy as np
from scipy.special import hankel1

from weakscat.common.arrays import Complexes, Floats
from weakscat.common.loops import wave_term_layers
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
        return wave_term_layers(targets, points, normals, self._tables, self._k, self._least, STEP)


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
