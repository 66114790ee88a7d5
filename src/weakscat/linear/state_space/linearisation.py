"""This module forms the fit's normal equations, at a small part of the cost of its Jacobian.

Let x_k be the rows of the response X, and t_a those of the identity and of -L^T X. The impedance
changes by x_k t_a^T + t_a x_k^T with entry (k, a) of [G L], and by multiples of x_k x_k^T with the
own damping and the tuning of oscillator k. Products of such changes are products of those rows.
"""

import numpy as np

from weakscat.common.arrays import Complexes, Floats
from weakscat.linear.state_space.oscillators import FASTEST, Oscillators
from weakscat.linear.state_space.target import Target


def normal_equations(model: Oscillators, target: Target) -> tuple[Floats, Floats]:
    """Return J^T J and J^T misfit for the Jacobian J, with the constant mass eliminated."""
    response = model.respond(target.s)
    identity = np.tile(np.eye(target.dofs), (len(target.s), 1, 1))
    t = np.concatenate([identity, -response.strokes], axis=1) * target.sides[:, None]
    x = response.alone[..., None] * (np.hstack([model.gains, model.shared]) @ t)
    spring = 2 * model.natural**2 * (1 - model.natural / FASTEST) / target.s[:, None]
    multiples = -np.stack([np.broadcast_to(2 * model.own, spring.shape), spring], axis=1)

    pulled = x @ target.misfit(response.impedance).conj()
    slope = np.r_[
        2 * (pulled @ t.mT).real.sum(axis=0).ravel(),
        (multiples * (pulled * x).sum(axis=2)[:, None]).real.sum(axis=0).ravel(),
    ]
    # The matrix only steers the step, so single precision serves.
    x, t, multiples, inertia = (z.astype(np.complex64) for z in (x, t, multiples, target.inertia))
    along = _along_masses(x, t, multiples, inertia)
    matrix = _products(x, t, multiples)
    matrix -= along.T @ along
    return matrix, slope


def _products(x: Complexes, t: Complexes, multiples: Complexes) -> Floats:
    """Return J^T J, the product of each parameter's change of the impedance with each other's.

    x is (n, N, m), t is (n, m + r, m) and multiples is (n, 2, N).
    """
    count, width = x.shape[1], t.shape[1]
    xx, tt, xt = x.conj() @ x.mT, t.conj() @ t.mT, x.conj() @ t.mT
    straight = _summed(xx, 2 * tt).reshape(count, count, width, width).transpose(0, 2, 1, 3)
    parts = np.concatenate([xt.real, xt.imag]).reshape(-1, count * width)
    crossed = (2 * (parts.T @ parts)).reshape(count, width, count, width).transpose(0, 3, 2, 1)
    rows = (straight + crossed).reshape(count * width, -1)
    mixed, singles = (np.empty((size, 2, count), rows.dtype) for size in (len(rows), 2 * count))
    for k in range(count):
        own = multiples[:, :, k, None]
        found = _summed(xx[:, :, k], xt[:, k, :, None].conj() * own.mT)
        mixed[..., k] = 2 * found.reshape(-1, 2)
        singles[..., k] = _summed(multiples.conj() * xx[:, None, :, k] ** 2, own)
    mixed, singles = mixed.reshape(len(rows), -1), singles.reshape(2 * count, -1)
    return np.block([[rows, mixed], [mixed.T, singles]])


def _along_masses(x: Complexes, t: Complexes, multiples: Complexes, inertia: Complexes) -> Floats:
    """Return the part (m^2, parameters) of each change that a constant mass could make."""
    dofs, count, width = x.shape[2], x.shape[1], t.shape[1]
    rows, singles = [], []
    for i in range(dofs):
        mass = inertia[:, i, None].conj()
        rows.append(_summed(x[..., i], mass * t).reshape(count, width, dofs))
        both = (multiples * x[:, None, :, i])[..., None] * (mass * x)[:, None]
        singles.append(both.real.sum(axis=0).reshape(-1, dofs))
    halves = np.array(rows).reshape(dofs, -1, dofs).transpose(0, 2, 1)
    whole = [halves + halves.transpose(1, 0, 2), np.array(singles).transpose(0, 2, 1)]
    return np.concatenate(whole, axis=2).reshape(dofs**2, -1)


def _summed(u: Complexes, v: Complexes) -> Floats:
    """Return the real part of the outer product of flattened u and v, summed over frequencies."""
    u, v = u.reshape(len(u), -1), v.reshape(len(v), -1)
    return np.concatenate([u.real, u.imag]).T @ np.concatenate([v.real, -v.imag])
