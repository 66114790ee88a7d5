"""Cylinders that share the water, or one alone (Zhong 2018, chapter 2).

By Graf's addition theorem, the waves that leave one cylinder are incoming waves at the others.
Unlike Zhong, this keeps the evanescent modes too, so the cylinders may stand close together.
Excitation follows from the radiated waves by the generalised Haskind relation.
"""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
from scipy.linalg import block_diag
from scipy.sparse import csr_array
from scipy.special import kve

from weakscat.arrays import Complexes, Floats, Indices
from weakscat.case import Water
from weakscat.linear.coefficients.cylinder import Scatterer, Sea, Upright

FADED = 9.0
"""An evanescent mode is left out if it decays by more than exp(-this) across every gap."""
FAINT = 3e-4
"""An evanescent wave is felt, but not scattered again, if it is weaker than this."""
MOST_RESCATTERED = 1200
MOST_NEAR_ORDERS = 16


class Interaction:
    """At one frequency. Each cylinder moves about the point of its axis at z = 0.

    ``places`` (B, 2) are the axes. ``radiation`` (6 B, 6 B) is added mass + i damping / omega.
    """

    def __init__(
        self, cylinders: Sequence[Upright], places: Floats, water: Water, omega: float
    ) -> None:
        self._sea = sea = Sea(cylinders, water, omega)
        self._water, self._places = water, places @ [1, 1j]
        self._radii = np.array([each.radius for each in cylinders])
        kinds = {each: Scatterer(each, sea) for each in set(cylinders)}
        self._bodies = [kinds[each] for each in cylinders]
        self._highest = self._highest_orders()

        impedance = block_diag(*(body.impedance for body in self._bodies))
        outgoing = [self._radiated(n) for n in range(len(self._highest))]
        if len(cylinders) > 1:
            graf = [self._graf(n) for n in range(len(outgoing))]
            incoming = [each @ waves for each, waves in zip(graf, outgoing, strict=True)]
            scattered = self._scattered(graf, incoming, np.abs(np.diag(impedance)))
            # By reciprocity, a dof feels an incoming wave as it radiates the opposite order.
            for n, waves in enumerate(scattered):
                impedance -= 2 * np.pi * self._opposite(outgoing[n]).T @ incoming[n]
                impedance -= 2 * np.pi * self._opposite(incoming[n]).T @ waves
            outgoing[0] += scattered[0]
        self._far_field = self._opposite(outgoing[0])
        self.radiation: Complexes = -water.density * impedance

    def excitation(self, headings: Floats) -> Complexes:
        """(headings, 6 B) per metre of a wave whose crest is at the origin."""
        sea, m, turn = self._sea, self._orders(0), np.exp(-1j * headings)[:, None, None]
        x = sea.modes.kappa[0] * self._radii[:, None]
        phases = np.exp(1j * sea.k * (self._places[:, None] * turn).real)
        plane_wave = phases * (-turn) ** m / (kve(m, x) * np.exp(-x) * sea.modes.values[0, 0])
        weight = self._water.density * self._water.gravity
        return 2 * np.pi * weight * plane_wave.reshape(len(headings), -1) @ self._far_field

    def _highest_orders(self) -> list[int]:
        """For each vertical mode that reaches from one cylinder to another."""
        if len(self._radii) == 1:
            return [1]
        pairs = np.array(list(combinations(range(len(self._radii)), 2))).T
        gaps = np.abs(np.subtract(*self._places[pairs])) - self._radii[pairs].sum(axis=0)
        # Images in two circles fall off as exp(-2 m arccosh(1 + gap / diameter)).
        rate = np.arccosh(1 + gaps / (2 * self._radii[pairs].max(axis=0))).min()
        near = int(np.clip(np.ceil(4 / rate), 2, MOST_NEAR_ORDERS))
        ka = self._sea.k * self._radii.max()
        evanescent = np.count_nonzero(self._sea.modes.kappa[1:].real * gaps.min() < FADED)
        return [near + int(ka + np.cbrt(ka))] + [near] * int(evanescent)

    def _orders(self, n: int) -> Indices:
        return np.arange(-self._highest[n], self._highest[n] + 1)

    def _opposite(self, waves: Complexes) -> Complexes:
        """With each order m in the place of -m. Waves are (B x orders, 6 B)."""
        return waves.reshape(len(self._bodies), -1, waves.shape[1])[:, ::-1].reshape(waves.shape)

    def _radiated(self, n: int) -> Complexes:
        """The waves of mode n that each dof would make with no other body there."""
        count = len(self._bodies)
        waves = np.zeros((count, 2 * self._highest[n] + 1, count, 6), complex)
        for index, body in enumerate(self._bodies):
            for m, amplitudes in body.radiated.items():
                waves[index, self._highest[n] + m, index] = amplitudes[n]
        return waves.reshape(-1, 6 * count)

    def _graf(self, n: int) -> Complexes:
        """From outgoing waves of order q at body j to incoming ones of order m at body i:

        K_q(kappa r_j) e^(i q theta_j) = sum over m of (-1)^m K_(q-m)(kappa L) e^(i (q-m) alpha)
        I_m(kappa r_i) e^(i m theta_i), where L e^(i alpha) leads from j to i.
        """
        kappa, m, radii = self._sea.modes.kappa[n], self._orders(n), self._radii
        apart = ~np.eye(len(radii), dtype=bool)
        offsets = (self._places[:, None] - self._places)[apart]
        x, shifts = kappa * np.abs(offsets), np.arange(-2 * m[-1], 2 * m[-1] + 1)
        bessel = [kve(0, x), kve(1, x)]
        for order in range(1, shifts[-1]):
            bessel.append(bessel[-2] + 2 * order / x * bessel[-1])
        decay = np.exp(kappa * (radii[:, None] + radii)[apart] - x)
        terms = np.zeros((*apart.shape, len(shifts)), complex)
        turns = np.exp(1j * np.outer(np.angle(offsets), shifts))
        terms[apart] = (np.array(bessel)[np.abs(shifts)] * decay).T * turns
        at_wall = kve(m, kappa * radii[:, None])
        matrix = terms[:, :, m - m[:, None] + shifts[-1]].swapaxes(1, 2).reshape(at_wall.size, -1)
        return matrix / ((-1.0) ** m * at_wall).reshape(-1, 1) / at_wall.ravel()

    def _scattered(
        self, graf: list[Complexes], incoming: list[Complexes], alone: Floats
    ) -> list[Complexes]:
        """Solve scattered = transfer (incoming + graf scattered), for the waves that matter."""
        kinds, count = list(dict.fromkeys(self._bodies)), len(graf)
        transfers = np.array(
            [[each.transfer(m, count) for m in range(self._highest[0] + 1)] for each in kinds]
        )
        labels = [
            (n, body, kinds.index(each), m)
            for n in range(count)
            for body, each in enumerate(self._bodies)
            for m in self._orders(n)
        ]
        mode, body, kind, order = np.array(labels).T
        arriving = np.vstack(incoming)
        share = (np.abs(arriving[:, alone > 0]) ** 2 / alone[alone > 0]).max(axis=1)
        strength = np.sqrt(2 * np.pi * share * np.abs(transfers[kind, abs(order), mode, mode]))
        strength[mode == 0] = np.inf
        kept = np.argsort(-strength)[: len(graf[0]) + MOST_RESCATTERED]
        kept = np.sort(kept[strength[kept] > FAINT])

        starts = np.searchsorted(mode, np.arange(count))
        within = [kept[mode[kept] == n] - starts[n] for n in range(count)]
        between = block_diag(*(each[np.ix_(at, at)] for each, at in zip(graf, within, strict=True)))
        mode, body, kind, order = mode[kept], body[kept], kind[kept], order[kept]
        i, j = np.nonzero((body[:, None] == body) & (order[:, None] == order))
        transfer = csr_array((transfers[kind[i], abs(order[i]), mode[i], mode[j]], (i, j)))
        scattered = np.zeros_like(arriving)
        scattered[kept] = np.linalg.solve(
            np.eye(len(kept)) - transfer @ between, transfer @ arriving[kept]
        )
        return np.split(scattered, starts[1:])
