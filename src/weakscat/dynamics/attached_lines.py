"""This module gives the loads of catenaries that are attached to the bodies."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.dynamics.catenary import Catenary
from weakscat.dynamics.rigid_body import RigidBody
from weakscat.dynamics.rotations import rotation_matrix
from weakscat.dynamics.small import derivative, load_of


class AttachedLine(NamedTuple):
    """An AttachedLine is a catenary with one end on a body."""

    body: int
    pivot: Floats  # (3,) that body's centre of rotation at rest
    attachment: Floats  # (3,) on body axes
    catenary: Catenary

    def end(self, displacement: Floats) -> tuple[Floats, Floats]:
        """Return the attachment's place in the world and its arm, at displacements (B, 6)."""
        arm = rotation_matrix(displacement[self.body, 3:]).dot(self.attachment)
        return self.pivot + displacement[self.body, :3] + arm, arm


def line_loads(lines: Sequence[AttachedLine], displacement: Floats) -> tuple[Floats, Floats]:
    """Return the loads (B, 6) of the lines, and the tension at each attachment."""
    loads, tensions = np.zeros_like(displacement), np.zeros(len(lines))
    for number, line in enumerate(lines):
        place, arm = line.end(displacement)
        force = line.catenary.pull(place)
        loads[line.body] += load_of(force, arm)
        tensions[number] = np.sqrt(force.dot(force))
    return loads, tensions


def line_slopes(
    lines: Sequence[AttachedLine], bodies: Sequence[RigidBody]
) -> tuple[Floats, Floats]:
    """Return the lines' stiffness (6 B, 6 B) at rest, and the gradients of their tensions."""

    def both(displacement: Floats) -> Floats:
        return np.append(*line_loads(lines, displacement.reshape(-1, 6)))

    steps = 1e-5 * np.concatenate([np.repeat([body.size, 1.0], 3) for body in bodies])
    slopes = derivative(both, steps)
    return -slopes[: len(steps)], slopes[len(steps) :]
