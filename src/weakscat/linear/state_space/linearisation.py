"""The normal equations of the misfit, at a small part of the cost of its Jacobian.

Let x_k be the rows of the response X, and t_a those of the identity and of -L^T X. The impedance
changes by x_k t_a^T + t_a x_k^T with entry (k, a) of [G L], and by multiples of x_k x_k^T with the
own damping and the tuning of oscillator k. Products of such changes are products of those rows.
"""

import numpy as np

from weakscat.arrays import Complexes, Floats, Indices
from weakscat.linear.state_space.oscillators import FASTEST, Oscillators
from weakscat.linear.state_space.target import Target


def normal_equations(
    model: Oscillators, target: Target, response: Complexes, chosen: Indices
) -> tuple[Floats, Floats]:
    """J^T J and J^T misfit for the ``chosen`` oscillators, with the constant mass eliminated."""
    s, count, dofs = target.s, len(chosen), target.dofs
    misfit = target.misfit(model.gains.T @ response)
    x = response[:, chosen] * target.sides[:, None]
    t = np.concatenate([np.tile(np.eye(dofs), (len(s), 1, 1)), -model.shared.T @ response], axis=1)
    t *= target.sides[:, None]
    natural, width = model.natural[chosen], t.shape[1]
    spring = 2 * natural**2 * (1 - natural / FASTEST) / s[:, None]
    rates = -np.stack([np.broadcast_to(2 * model.own[chosen], spring.shape), spring], axis=1)

    xx, tt, xt = x.conj() @ x.mT, t.conj() @ t.mT, x.conj() @ t.mT
    rows = _summed(xx, tt).reshape(count, count, width, width).transpose(0, 2, 1, 3)
    rows = rows + _summed(xt, xt.conj()).reshape((count, width) * 2).transpose(0, 3, 2, 1)
    right = (xt.conj()[:, :, :, None] * rates.mT[:, :, None]).reshape(len(s), count, -1)
    mixed = (xx.transpose(2, 1, 0).copy() @ right.transpose(1, 0, 2)).real
    mixed = 2 * mixed.reshape(count, count, width, 2).transpose(1, 2, 3, 0).reshape(-1, 2 * count)
    squares = xx**2
    singles = np.block(
        [
            [np.einsum("nk,nkl,nl->kl", u.conj(), squares, v).real for v in rates.swapaxes(0, 1)]
            for u in rates.swapaxes(0, 1)
        ]
    )
    matrix = np.block([[2 * rows.reshape(count * width, -1), mixed], [mixed.T, singles]])

    pulled = x @ misfit.conj()
    slope = np.r_[
        2 * (pulled @ t.mT).real.sum(axis=0).ravel(),
        (rates * (pulled * x).sum(axis=2)[:, None]).real.sum(axis=0).ravel(),
    ]

    masses = []
    for i, j in zip(*np.triu_indices(dofs), strict=True):
        first, second = (target.inertia[:, i, j, None].conj() * x[..., k] for k in (i, j))
        of_rows = _summed(first, t[..., j]) + _summed(second, t[..., i])
        of_singles = (rates * (first * x[..., j])[:, None]).real.sum(axis=0)
        masses.append(np.sqrt(1 + (i != j)) * np.r_[of_rows.ravel(), of_singles.ravel()])
    along = np.array(masses)
    matrix -= along.T @ along
    return matrix, slope


def _summed(u: Complexes, v: Complexes) -> Floats:
    """The real part of the outer product of the flattened u and v, summed over frequencies."""
    u, v = u.reshape(len(u), -1), v.reshape(len(v), -1)
    return np.vstack([u.real, u.imag]).T @ np.vstack([v.real, -v.imag])
