"""This module finds the preloads of "equilibrium", which keep the bodies where they rest."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.linalg import lstsq, null_space

from weakscat.case import DOFS
from weakscat.case.base import refuse
from weakscat.common.arrays import Floats, Mask
from weakscat.dynamics.linkage import Linkage
from weakscat.dynamics.rigid_body import RigidBody

# Anchors typed to three or four digits are neither quite symmetric nor quite in balance.
_ROUNDING = 2e-3
_TOLERANCE = 0.02
_HEAVE = DOFS.index("heave")


class UnknownPreload(NamedTuple):
    """An UnknownPreload is one that the case leaves to be found from equilibrium."""

    key: str  # of its force element in the case
    body: int
    unit_load: Floats  # (6 B,) that a preload of 1 gives at rest
    dof: int | None  # the one that it must balance; None for a line or a joint
    only_pulls: bool = False


def balance(
    bodies: Sequence[RigidBody], linkage: Linkage, given: Floats, unknowns: Sequence[UnknownPreload]
) -> tuple[Floats, list[str]]:
    """Return the values of the unknown preloads, and a warning for each load that is left over.

    ``given`` (6 B,) is the load of the preloads that are known. A take-off answers for its own dof,
    and a body's lines for the free dofs that they pull on. What that leaves open goes to hold
    tethered bodies down, and is then shared evenly. The joints carry what they can.
    """
    levers = np.array([np.repeat([1.0, body.size], 3) for body in bodies])  # moments to forces
    free = np.array([body.free for body in bodies])
    static = np.array([body.static_load for body in bodies]) / levers
    load = static + given.reshape(-1, 6) / levers
    scale = np.linalg.norm(static, axis=1) + np.linalg.norm(load, axis=1)
    load = unresisted(bodies, linkage, load * levers) / levers
    unit_loads = [unresisted(bodies, linkage, each.unit_load) / levers for each in unknowns]

    needed, wished = np.zeros((2, len(bodies), 6), dtype=bool)
    for (_, index, _, own_dof, only_pulls), unit in zip(unknowns, unit_loads, strict=True):
        if own_dof is None and not only_pulls:
            needed |= free & (np.abs(unit) > _ROUNDING * np.abs(unit).max())
        elif own_dof is None:
            needed[index] |= (free & (np.abs(unit) > _ROUNDING))[index]
            wished[index, _HEAVE] = True
        else:
            needed[index, own_dof] = True

    is_line = np.array([each.only_pulls for each in unknowns])
    preloads, taut = np.zeros(len(unknowns)), list(range(len(unknowns)))
    while taut:
        units = np.stack([unit_loads[number] for number in taut], axis=-1)
        values = _share(units, load, needed, wished & ~needed)
        tensions = np.where(is_line[taut], values, np.inf)
        if tensions.min() >= 0:
            preloads[taut] = values
            load += units @ values
            break
        taut.pop(int(tensions.argmin()))  # it would push, so it stays slack

    line_keys = {each.body: each.key for each in unknowns if each.only_pulls}
    warnings = []
    for index, body in enumerate(bodies):
        allowed = _TOLERANCE * scale[index] / 2 + 1e-4 * abs(body.weight[2])
        for dof in np.flatnonzero(free[index] & (np.abs(load[index]) > allowed)):
            value = load[index, dof] * levers[index, dof]
            left = f"{value:.3g} {'N' if dof < 3 else 'N m'} in {DOFS[dof]}"
            if needed[index, dof] and index in line_keys:
                refuse(
                    ("body", index, line_keys[index]),
                    f'no pretension gives "equilibrium": the best leaves {left}, and a line cannot '
                    "push. Change the mass or the lines, or give each pretension in newtons.",
                )
            warnings.append(
                f'Body "{body.name}" is not in equilibrium at rest: weight, buoyancy and preloads '
                f'leave {left}. Change its mass or give a preload of "equilibrium", unless it is '
                "meant to move away."
            )
    return preloads, warnings


def unresisted(bodies: Sequence[RigidBody], linkage: Linkage, load: Floats) -> Floats:
    """Return the part (B, 6) of a load at rest that the joints' reactions cannot cancel."""
    if not linkage.joints:
        return load.reshape(-1, 6)
    levers = np.concatenate([np.repeat([1.0, body.size], 3) for body in bodies])
    free = np.concatenate([body.free for body in bodies])
    motions = np.linalg.qr(levers[:, None] * linkage.basis)[0]
    left = levers * (motions @ (motions.T @ (load.ravel() / levers)))
    return np.where(free, left, load.ravel()).reshape(-1, 6)


def _share(units: Floats, load: Floats, needed: Mask, wished: Mask) -> Floats:
    """Return the least preloads that cancel the needed loads and, as far as they can, the wished.

    ``units`` (B, 6, n) holds the loads of each of n unit preloads.
    """
    sizes = np.linalg.norm(units, axis=(0, 1)) + 1e-300
    units = units / sizes
    values, spare = np.zeros(len(sizes)), np.eye(len(sizes))
    for rows in (needed, wished):
        matrix = units[rows] @ spare
        if matrix.size and np.abs(matrix).max() > _ROUNDING:
            values += spare @ lstsq(matrix, -(load + units @ values)[rows], cond=_ROUNDING)[0]
            spare = spare @ null_space(matrix, rcond=_ROUNDING)
    return values / sizes
