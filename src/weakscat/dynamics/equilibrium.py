"""The preloads and pretensions of "equilibrium": those that keep the bodies where they rest."""

from collections.abc import Sequence

import numpy as np
from scipy.linalg import lstsq, null_space

from weakscat.case import DOFS
from weakscat.case.base import refuse
from weakscat.common.arrays import Floats, Mask
from weakscat.dynamics.rigid_body import RigidBody
from weakscat.dynamics.take_off import TakeOff
from weakscat.dynamics.tethers import Line

# Anchors typed to three or four digits are neither quite symmetric nor quite in balance.
_ROUNDING = 2e-3
_TOLERANCE = 0.02
_HEAVE = DOFS.index("heave")


def balance(
    bodies: Sequence[RigidBody], take_offs: Sequence[TakeOff], lines: Sequence[Line]
) -> list[str]:
    """Set every preload of "equilibrium". Returns a warning for each load that is left over.

    A take-off answers for its own dof, and a body's tethers for the free dofs that they pull on.
    What that leaves open goes to hold tethered bodies down, and is then shared evenly.
    """
    levers = np.array([np.repeat([1.0, body.size], 3) for body in bodies])  # moments to forces
    free = np.array([body.free for body in bodies])
    static = np.array([body.static_load for body in bodies]) / levers
    members: list[TakeOff | Line] = [*take_offs, *lines]
    load = static + sum(member.preload * member.unit_loads for member in members) / levers

    springs = [member for member in take_offs if member.spec.preload == "equilibrium"]
    winches = [line for line in lines if line.spec.pretension == "equilibrium"]
    needed, wished = np.zeros((2, len(bodies), 6), dtype=bool)
    for spring in springs:
        needed[spring.body, spring.dof] = True
    for line in winches:
        needed[line.body] |= (free & (np.abs(line.unit_loads / levers) > _ROUNDING))[line.body]
        wished[line.body, _HEAVE] = True

    scale = np.linalg.norm(static, axis=1) + np.linalg.norm(load, axis=1)
    unknown: list[TakeOff | Line] = [*springs, *winches]
    while unknown:
        units = np.stack([member.unit_loads / levers for member in unknown], axis=-1)
        values = _share(units, load, needed, wished & ~needed)
        tensions = values[len(springs) :]
        if not tensions.size or tensions.min() >= 0:
            for member, value in zip(unknown, values, strict=True):
                member.preload = float(value)
            load += units @ values
            break
        unknown.pop(len(springs) + int(tensions.argmin()))  # it would push, so it stays slack

    warnings = []
    for index, body in enumerate(bodies):
        allowed = _TOLERANCE * scale[index] / 2 + 1e-4 * abs(body.weight[2])
        for dof in np.flatnonzero(free[index] & (np.abs(load[index]) > allowed)):
            value = load[index, dof] * levers[index, dof]
            left = f"{value:.3g} {'N' if dof < 3 else 'N m'} in {DOFS[dof]}"
            if needed[index, dof] and any(line.body == index for line in winches):
                refuse(
                    ("body", index, "tether"),
                    f'no pretension gives "equilibrium": the best leaves {left}, and a line cannot '
                    "push. Change the mass or the lines, or give each pretension in newtons.",
                )
            warnings.append(
                f'Body "{body.name}" is not in equilibrium at rest: weight, buoyancy and preloads '
                f'leave {left}. Change its mass or give a preload of "equilibrium", unless it is '
                "meant to move away."
            )
    return warnings


def _share(units: Floats, load: Floats, needed: Mask, wished: Mask) -> Floats:
    """The least preloads that cancel the needed loads and then, as far as they can, the wished.

    ``units`` (B, 6, n) holds the loads of each of n unit preloads.
    """
    sizes = np.linalg.norm(units, axis=(0, 1))
    units = units / sizes
    values, spare = np.zeros(len(sizes)), np.eye(len(sizes))
    for rows in (needed, wished):
        matrix = units[rows] @ spare
        if matrix.size and np.abs(matrix).max() > _ROUNDING:
            values += spare @ lstsq(matrix, -(load + units @ values)[rows], cond=_ROUNDING)[0]
            spare = spare @ null_space(matrix, rcond=_ROUNDING)
    return values / sizes
