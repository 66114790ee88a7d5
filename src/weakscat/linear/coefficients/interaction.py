"""This module solves for an array of cylinders, or for one alone (Zhong 2018, chapter 2).

By Graf's addition theorem, the waves that leave one cylinder are incoming waves at the others.
Unlike Zhong, this keeps the evanescent modes too, so the cylinders may stand close together.
Excitation follows from the radiated waves by the generalised Haskind relation.
"""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag, lu_factor, lu_solve
from scipy.sparse import csr_array

from weakscat.case import Water
from weakscat.common.arrays import Complexes, Floats, Indices
from weakscat.linear.coefficients.bessel import scaled_k
from weakscat.linear.coefficients.cylinder import OuterRegion, Scatterer, WettedCylinder

MOST_DECAY = 9.0
"""An evanescent mode is left out if it decays by more than exp(-this) across every gap."""
WEAK_WAVE = 3e-3
"""An evanescent wave that is weaker than this is left out of the matrix, to be iterated on."""
PASSES = 3
MOST_RESCATTERED = 1000
MOST_NEAR_ORDERS = 16


class Family(NamedTuple):
    """A Family is a set of vertical modes with the same angular orders: travelling or evanescent.

    Its waves are arrays (modes, B x orders, 6 B), with a column for each dof's unit velocity.
    """

    modes: Indices
    orders: range


class Interaction:
    """An Interaction solves the multiple scattering among cylinders at one frequency.

    Each cylinder moves about the point of its axis at z = 0. ``places`` (B, 2) are the axes.
    ``radiation`` (6 B, 6 B) is added mass + i damping / omega.
    """

    def __init__(
        self, cylinders: Sequence[WettedCylinder], places: Floats, water: Water, omega: float
    ) -> None:
        self._region = region = OuterRegion(cylinders, water, omega)
        self._water, self._places = water, places @ [1, 1j]
        self._radii = np.array([each.radius for each in cylinders])
        self._families = families = self._chosen_families()
        highest = families[0].orders[-1]
        kinds = {each: Scatterer(each, region, highest) for each in dict.fromkeys(cylinders)}
        self._bodies = [kinds[each] for each in cylinders]

        impedance = block_diag(*(body.impedance for body in self._bodies))
        outgoing = [self._radiated(family) for family in families]
        if len(cylinders) > 1:
            graf = [self._graf(family) for family in families]
            incoming: list[Complexes] = [g @ waves for g, waves in zip(graf, outgoing, strict=True)]
            scattered = self._scattered(graf, incoming, np.abs(np.diag(impedance)))
            # By reciprocity, a dof feels an incoming wave as it radiates the opposite order.
            for felt, waves in zip(outgoing + incoming, incoming + scattered, strict=True):
                impedance -= 2 * np.pi * np.tensordot(self._opposite(felt), waves, ((0, 1), (0, 1)))
            outgoing[0] += scattered[0]
        self._far_field = self._opposite(outgoing[0])[0]
        self.radiation: Complexes = -water.density * impedance

    def excitation(self, headings: Floats) -> Complexes:
        """Return the excitation (headings, 6 B) per metre of a wave with a crest at the origin."""
        region, m, turn = (
            self._region,
            self._families[0].orders,
            np.exp(-1j * headings)[:, None, None],
        )
        x = region.modes.kappa[0] * self._radii
        phases = np.exp(1j * region.k * (self._places[:, None] * turn).real)
        at_wall = scaled_k(x, m) * np.exp(-x)[:, None]
        plane_wave = phases * (-turn) ** np.array(m) / at_wall / region.modes.values[0, 0]
        weight = self._water.density * self._water.gravity
        return 2 * np.pi * weight * plane_wave.reshape(len(headings), -1) @ self._far_field

    def _chosen_families(self) -> list[Family]:
        """Return the families of the modes that reach from one cylinder to another."""
        if len(self._radii) == 1:
            return [Family(np.array([0]), range(-1, 2))]
        pairs = np.array(list(combinations(range(len(self._radii)), 2))).T
        gaps = np.abs(np.subtract(*self._places[pairs])) - self._radii[pairs].sum(axis=0)
        # Images in two circles fall off as exp(-2 m arccosh(1 + gap / diameter)).
        rate = np.arccosh(1 + gaps / (2 * self._radii[pairs].max(axis=0))).min()
        near = int(np.clip(np.ceil(4 / rate), 2, MOST_NEAR_ORDERS))
        ka = self._region.k * self._radii.max()
        far = near + int(ka + np.cbrt(ka))
        reaching = np.count_nonzero(self._region.modes.kappa.real * gaps.min() < MOST_DECAY)
        return [
            Family(np.array([0]), range(-far, far + 1)),
            Family(np.arange(1, max(int(reaching), 2)), range(-near, near + 1)),
        ]

    def _opposite(self, waves: Complexes) -> Complexes:
        """Return the waves with each angular order m in the place of -m."""
        by_body = waves.reshape(len(waves), len(self._bodies), -1, waves.shape[2])
        return by_body[:, :, ::-1].reshape(waves.shape)

    def _radiated(self, family: Family) -> Complexes:
        """Return the waves that each dof would make with no other body there."""
        (modes, orders), count = family, len(self._bodies)
        waves = np.zeros((len(modes), count, len(orders), count, 6), complex)
        for index, body in enumerate(self._bodies):
            for m, amplitudes in body.radiated.items():
                waves[:, index, orders.index(m), index] = amplitudes[modes]
        return waves.reshape(len(modes), -1, 6 * count)

    def _graf(self, family: Family) -> Complexes:
        """Return each mode's matrix of Graf's addition theorem.

        It takes outgoing waves of order q at body j to incoming ones of order m at body i:

        K_q(kappa r_j) e^(i q theta_j) = sum over m of (-1)^m K_(q-m)(kappa L) e^(i (q-m) alpha)
        I_m(kappa r_i) e^(i m theta_i), where L e^(i alpha) leads from j to i.
        """
        kappa, m, radii = (
            self._region.modes.kappa[family.modes, None],
            np.array(family.orders),
            self._radii,
        )
        apart, shifts = ~np.eye(len(radii), dtype=bool), range(2 * m[0], 2 * m[-1] + 1)
        offsets = (self._places[:, None] - self._places)[apart]
        decay = np.exp(kappa * ((radii[:, None] + radii)[apart] - np.abs(offsets)))
        turns = np.exp(1j * np.outer(np.angle(offsets), shifts))
        terms = np.zeros((len(kappa), *apart.shape, len(shifts)), complex)
        terms[:, apart] = scaled_k(kappa * np.abs(offsets), shifts) * decay[..., None] * turns
        scales = 1 / scaled_k(kappa * radii, family.orders)
        matrix = terms[..., m - m[:, None] + shifts[-1]].swapaxes(2, 3)
        matrix = matrix.reshape(len(kappa), scales[0].size, -1)
        matrix *= ((-1.0) ** m * scales).reshape(len(kappa), -1, 1)
        return matrix * scales.reshape(len(kappa), 1, -1)

    def _transfer(self) -> csr_array:
        """Return the diffraction transfer matrix from all incoming waves to all outgoing ones.

        It couples only waves of the same body and the same angular order.
        """
        kinds, count = list(dict.fromkeys(self._bodies)), self._families[1].modes[-1] + 1
        transfers = np.array([each.transfers(count) for each in kinds])
        kind, bodies = (
            np.array([kinds.index(each) for each in self._bodies]),
            range(len(self._bodies)),
        )
        grids = [np.meshgrid(n, bodies, m, indexing="ij") for n, m in self._families]
        mode, body, order = np.hstack([np.reshape(grid, (3, -1)) for grid in grids])
        group = (order - order.min()) * len(bodies) + body
        member = csr_array((np.ones(len(group)), (np.arange(len(group)), group)))
        i, j = (member @ member.T).nonzero()
        return csr_array((transfers[kind[body[i]], abs(order[i]), mode[i], mode[j]], (i, j)))

    def _scattered(
        self, graf: list[Complexes], incoming: list[Complexes], alone: Floats
    ) -> list[Complexes]:
        """Solve scattered = transfer (incoming + graf scattered). ``alone`` scales each dof."""
        transfer, (travelling, evanescent) = self._transfer(), graf
        arriving = np.vstack([waves.reshape(-1, len(alone)) for waves in incoming])
        share = (np.abs(arriving[:, alone > 0]) ** 2 / alone[alone > 0]).max(axis=1)
        first = travelling.shape[1]
        strength = np.sqrt(2 * np.pi * share * np.abs(transfer.diagonal()))[first:]
        strong = np.argsort(-strength)[: min(np.sum(strength > WEAK_WAVE), MOST_RESCATTERED)]
        mode, wave = np.divmod(strong, evanescent.shape[1])
        among = evanescent[mode[:, None], wave[:, None], wave] * (mode[:, None] == mode)
        between, kept = block_diag(travelling[0], among), np.r_[:first, first + strong]

        again = lu_factor(np.eye(len(kept)) - transfer[kept][:, kept] @ between)
        total, scattered = np.zeros_like(arriving), [0 * waves for waves in incoming]
        for _ in range(PASSES):
            passed = [each @ waves for each, waves in zip(graf, scattered, strict=True)]
            defect = arriving + np.vstack([each.reshape(-1, len(alone)) for each in passed]) - total
            defect[kept] += between @ lu_solve(again, transfer[kept] @ defect)
            total += defect
            parts = zip(np.split(transfer @ total, [first]), incoming, strict=True)
            scattered = [part.reshape(waves.shape) for part, waves in parts]
        return scattered
