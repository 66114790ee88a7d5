"""Whether a body, with all that is attached to it, is its own mirror image in y = 0."""

from collections.abc import Sequence

import numpy as np

from weakscat.case import Body, Box, Cylinder, Sphere
from weakscat.common.arrays import Floats
from weakscat.dynamics.rigid_body import RigidBody
from weakscat.dynamics.tethers import Line
from weakscat.hulls import Hull

_MIRROR = np.array([1.0, -1.0, 1.0])
_CLOSE = 1e-9


def is_symmetric(spec: Body, hull: Hull, body: RigidBody, lines: Sequence[Line]) -> bool:
    """A free sway, roll or yaw rules it out: half a domain would hide their instabilities."""
    offsets = np.array([spec.position[1], hull.pivot[1], body.center_of_mass[1]])
    return bool(
        not spec.moving & {"sway", "roll", "yaw"}
        and np.abs(offsets).max() <= _CLOSE * body.size
        and np.abs(body.inertia[1, [0, 2]]).max() <= _CLOSE * np.trace(body.inertia)
        and _faces_square(spec, hull)
        and all(force.symmetric for force in spec.force)
        and all(_count(lines, line, _MIRROR) == _count(lines, line, 1.0) for line in lines)
    )


def _faces_square(spec: Body, hull: Hull) -> bool:
    """Whether the world's y axis is normal to a plane of symmetry of the shape."""
    across = np.abs(hull.orientation[1]) > _CLOSE  # which of the shape's axes have a part along y
    if hull.file:
        return hull.file.solid.symmetric
    if isinstance(spec.shape, Sphere):
        return True
    if isinstance(spec.shape, Box):
        return bool(across.sum() == 1)
    return not across[2] or (isinstance(spec.shape, Cylinder) and not across[:2].any())


def _count(lines: Sequence[Line], model: Line, flip: Floats | float) -> int:
    """How many of the lines are the model, with its ends multiplied by ``flip``."""
    ends = flip * np.array([model.attachment, model.anchor])
    return sum(
        np.allclose([line.attachment, line.anchor], ends, rtol=0, atol=_CLOSE * model.rest_length)
        and np.allclose(_settings(line), _settings(model), rtol=1e-7, atol=0)
        for line in lines
    )


def _settings(line: Line) -> tuple[float, float, float]:
    return line.spec.stiffness, line.spec.damping, line.preload
