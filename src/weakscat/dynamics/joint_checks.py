"""This module refuses a mechanism that cannot move as its case asks."""

from collections.abc import Sequence

import numpy as np

from weakscat.case import Case
from weakscat.case.base import refuse
from weakscat.common.arrays import Floats
from weakscat.dynamics.assembly import Assembly
from weakscat.dynamics.linkage import Linkage
from weakscat.dynamics.rigid_body import RigidBody
from weakscat.errors import StoppedEarly

FREE_MORE = 'Free the dofs that it needs, as free = "all" does, or check its point and axis.'
TRIAL_MOVE = 0.02
"""A mechanism must be able to go this far from its start, in radians or in its own size."""


def check_mobility(
    case: Case, bodies: Sequence[RigidBody], linkage: Linkage, assembly: Assembly, start: Floats
) -> None:
    """Raise CaseError if a joint is locked, or forbids a prescribed motion."""
    times = np.linspace(0, case.ramp_time + (case.period or 0.0), 7) * 1.01
    imposed = np.transpose([np.concatenate([body.imposed(t)[0] for body in bodies]) for t in times])
    followed = linkage.following @ imposed
    for motion in followed.T:
        number, error = linkage.worst(linkage.at_rest.matrix @ motion)
        if error > 1e-6 * np.abs(followed.T / linkage.units).max():
            name = case.joints[number].name
            refuse(("joint", number), f'"{name}" does not allow the prescribed motion. {FREE_MORE}')

    # Finite moves show more than small ones. A level arm whose surge is held locks as it swings,
    # and the slider of a crank at dead centre does move.
    states, strokes = (
        assembly.states(0.0, start),
        [np.abs(linkage.unit_loads @ followed).max(axis=1)],
    )
    for motion in linkage.constraints(states).freedom.T:
        moved = assembly.nudged(start, states, TRIAL_MOVE * motion, 0 * motion)
        try:
            closed = assembly.states(0.0, assembly.closed(0.0, moved))
        except StoppedEarly:
            number, _ = linkage.worst(linkage.partings(assembly.states(0.0, moved)))
            name = case.joints[number].name
            refuse(("joint", number), f'"{name}" locks as soon as it moves. {FREE_MORE}')
        strokes.append(
            abs(linkage.strokes(closed).displacement - linkage.strokes(states).displacement)
        )

    for number, (spec, stroke) in enumerate(zip(case.joints, np.max(strokes, axis=0), strict=True)):
        is_asked = spec.has_take_off or any(b.free for b in case.bodies if b.name in spec.bodies)
        if spec.has_coordinate and is_asked and stroke < 1e-9:
            refuse(
                ("joint", number),
                f'"{spec.name}" cannot move: held dofs or other joints lock it. {FREE_MORE}',
            )
