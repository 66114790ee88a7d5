"""This module warns of signs that a body will not stay at rest where it is put."""

from collections.abc import Iterator, Sequence

import numpy as np

from weakscat.case import DOFS, Body
from weakscat.common.arrays import Floats
from weakscat.dynamics.rigid_body import RigidBody

NEUTRAL = 5e-3
"""A negative stiffness under this share of weight over size may be only the mesh's error."""


def center_of_mass_warnings(bodies: Sequence[RigidBody]) -> Iterator[str]:
    """Yield a warning for each body whose centre of mass lies far outside its hull."""
    for body in bodies:
        if (hull := body.hull) is None:
            continue
        reach = np.linalg.norm(hull.extremities - hull.centroid, axis=1).max()
        if (offset := np.linalg.norm(body.center_of_mass - hull.centroid)) > 2 * reach:
            yield (
                f"The centre of mass of {body.name} is {offset:.4g} m from the middle of its hull, "
                "far outside it. Give center_of_mass in metres, from the shape's origin."
            )


def instability(
    specs: Sequence[Body], bodies: Sequence[RigidBody], basis: Floats, stiffness: Floats
) -> Iterator[str]:
    """Yield a warning about the most unstable mode of ``stiffness`` (6 B, 6 B), if there is one.

    The free motions are those of ``basis`` (6 B, n). A body with a user's force is left out, since
    that force may hold it.
    """
    is_forced = np.repeat([bool(spec.force) for spec in specs], 6)
    basis = basis[:, ~basis[is_forced].any(axis=0)]
    if not basis.size:
        return
    units = [np.repeat([1 / body.size, body.size], 3) * -body.weight[2] for body in bodies]
    roots = np.sqrt(np.concatenate(units))
    motions = np.linalg.qr(roots[:, None] * basis)[0]
    values, modes = np.linalg.eig(motions.T @ (stiffness / np.outer(roots, roots)) @ motions)
    if values.real.min() < -NEUTRAL:
        index, dof = divmod(np.abs(motions @ modes[:, values.real.argmin()]).argmax(), 6)
        remedy = "Lower its center_of_mass, or add" if DOFS[dof] in ("roll", "pitch") else "Add"
        yield (
            f'Body "{bodies[index].name}" is unstable at rest in {DOFS[dof]}: its weight, buoyancy '
            f"and springs drive it away, so it has no steady response about rest. {remedy} "
            "stiffness."
        )
