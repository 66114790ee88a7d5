"""The form of the model: N oscillators of unit mass, driven by the velocity v of m dofs.

    q'' + D q' + K q = G v,   load = -G^T q',   D = diag(own^2 + floor) + L L^T,   K diagonal

The work done on them is the rise of (q'.q' + q.K q) / 2 plus the loss q'.D q'. So any values of the
parameters give a model that is stable, passive, reciprocal, strictly proper and zero at the origin.
Frequencies are in units of the data's highest, and s = -i omega.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import expit

from weakscat.arrays import Complexes, Floats, Indices

FASTEST = 1.5
"""No natural frequency is higher."""


@dataclass(frozen=True)
class Oscillators:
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

    def places(self, chosen: Indices) -> Indices:
        """Where the ``chosen`` oscillators are among the parameters."""
        count, width = len(self), self.gains.shape[1] + self.shared.shape[1]
        rows = width * chosen[:, None] + np.arange(width)
        return np.r_[rows.ravel(), count * width + chosen, count * (width + 1) + chosen]

    def at(self, parameters: Floats) -> "Oscillators":
        rows, own, tuning = np.split(parameters, [-2 * len(self), -len(self)])
        gains, shared = np.hsplit(rows.reshape(len(self), -1), [self.gains.shape[1]])
        return replace(self, gains=gains, shared=shared, own=own, tuning=tuning)

    def response(self, s: Complexes) -> Complexes:
        """(n, N, m) q' for unit v, which is (s + D + K / s)^-1 G, by Woodbury's identity."""
        alone = 1 / (s[:, None] + self.own**2 + self.floor + self.natural**2 / s[:, None])
        driven, damped = alone[..., None] * self.gains, alone[..., None] * self.shared
        joint = np.eye(self.shared.shape[1]) + self.shared.T @ damped
        return driven - damped @ np.linalg.solve(joint, self.shared.T @ driven)

    def impedance(self, s: Complexes) -> Complexes:
        return self.gains.T @ self.response(s)

    def realisation(self) -> tuple[Floats, Floats]:
        """a and b for the state (K^1/2 q, q'), half of whose square is the energy. c is b^T."""
        spring = np.diag(self.natural)
        damper = np.diag(self.own**2 + self.floor) + self.shared @ self.shared.T
        a = np.block([[np.zeros_like(spring), spring], [-spring, -damper]])
        return a, np.vstack([np.zeros_like(self.gains), self.gains])
