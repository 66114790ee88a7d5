"""This module models radiation as N oscillators of unit mass, driven by the velocity v of m dofs.

    q'' + D q' + K q = G v,   load = -G^T q',   D = diag(own^2 + floor) + L L^T,   K diagonal

The work done on them is the rise of (q'.q' + q.K q) / 2 plus the loss q'.D q'. So any values of the
parameters give a model that is stable, passive, reciprocal, strictly proper and zero at the origin.
Frequencies are in units of the data's highest, and s = -i omega.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.special import expit

from weakscat.common.arrays import Complexes, Floats

FASTEST = 1.5
"""No natural frequency is higher than this multiple of the data's highest frequency."""


class Response(NamedTuple):
    """A Response holds the effect of a unit velocity of each dof, at n frequencies.

    X stands for the rates of the oscillators.
    """

    impedance: Complexes  # (n, m, m) G^T X
    strokes: Complexes  # (n, r, m) L^T X, the rates of the shared dampers
    alone: Complexes  # (n, N) the mobilities without shared dampers: X = alone (G - L strokes)


@dataclass(frozen=True)
class Oscillators:
    """Oscillators holds the parameters G, D and K of q'' + D q' + K q = G v."""

    gains: Floats  # G, (N, m)
    shared: Floats  # L, (N, r): dampers that join the oscillators
    own: Floats  # (N,)
    tuning: Floats  # (N,) the logit of the natural frequency over the fastest
    floor: float

    def __len__(self) -> int:
        return len(self.own)

    @property
    def natural(self) -> Floats:
        return FASTEST * expit(self.tuning)

    @property
    def parameters(self) -> Floats:
        return np.r_[np.hstack([self.gains, self.shared]).ravel(), self.own, self.tuning]

    def at(self, parameters: Floats) -> Oscillators:
        """Return a model of the same size with these ``parameters``."""
        rows, own, tuning = np.split(parameters, [-2 * len(self), -len(self)])
        gains, shared = np.hsplit(rows.reshape(len(self), -1), [self.gains.shape[1]])
        return replace(self, gains=gains, shared=shared, own=own, tuning=tuning)

    def respond(self, s: Complexes) -> Response:
        """Solve (s + D + K / s) X = G by Woodbury's identity."""
        rows, dofs = np.hstack([self.gains, self.shared]), self.gains.shape[1]
        alone = 1 / (s[:, None] + self.own**2 + self.floor + self.natural**2 / s[:, None])
        i, j = np.triu_indices(width := rows.shape[1])
        pairs, ports = rows[:, i] * rows[:, j], np.empty((len(s), width, width), complex)
        parts = np.vstack([alone.real, alone.imag]) @ pairs
        ports[:, i, j] = ports[:, j, i] = parts[: len(s)] + 1j * parts[len(s) :]
        across = ports[:, dofs:, :dofs]
        joint = np.eye(width - dofs) + ports[:, dofs:, dofs:]
        strokes = np.asarray(np.linalg.solve(joint, across), complex)
        return Response(ports[:, :dofs, :dofs] - across.mT @ strokes, strokes, alone)

    def impedance(self, s: Complexes) -> Complexes:
        return self.respond(s).impedance

    def realisation(self) -> tuple[Floats, Floats]:
        """Return the matrices a and b for the state (K^1/2 q, q'); c is b^T.

        Half the square of that state is the energy.
        """
        spring = np.diag(self.natural)
        damper = np.diag(self.own**2 + self.floor) + self.shared @ self.shared.T
        a = np.block([[np.zeros_like(spring), spring], [-spring, -damper]])
        return a, np.vstack([np.zeros_like(self.gains), self.gains])
