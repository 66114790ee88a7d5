"""The free surface's mesh follows control points: the submerged bodies and the waterlines' nodes.

A control path says where those points are, horizontally, and how fast they move. They are handles
that deform the mesh, and have nothing to do with collocation.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.dynamics import BodyState
from weakscat.solver.differences import History


def horizontal_positions(bodies: Sequence[BodyState]) -> Floats:
    """Return the x and y (B, 2) of the bodies' centres of rotation."""
    return np.array([body.position[:2] for body in bodies])


class StraightPath(NamedTuple):
    """Over submerged hulls alone, the control points go straight and evenly through each step.

    They need only stay near the bodies. On a straight path the mesh's own velocity is exact.
    """

    start_time: float
    start_points: Floats  # (B, 2)
    velocity: Floats  # (B, 2)
    points: Floats  # (B, 2) where they are now

    def aimed(
        self, time: float, step: float, bodies: Sequence[BodyState], accelerations: Floats
    ) -> StraightPath:
        """Return the path from here to where the bodies should be after one more ``step``."""
        velocities = np.array([body.velocity[:2] for body in bodies])
        goal = horizontal_positions(bodies) + step * velocities + step**2 / 2 * accelerations[:, :2]
        return StraightPath(time, self.points, (goal - self.points) / step, self.points)

    def continued(self, time: float, targets: Floats) -> StraightPath:
        """Return the path at a later time in the same step, wherever the ``targets`` then are."""
        return self._replace(points=self.start_points + (time - self.start_time) * self.velocity)


class TrackingPath(NamedTuple):
    """If a hull floats, the control points must lie exactly on their targets, the waterlines."""

    history: History = History()

    @property
    def points(self) -> Floats:
        """These are the control points (controls, 2) now."""
        return self.history.values[0]

    @property
    def velocity(self) -> Floats:
        """This is their velocity (controls, 2), from their last three places."""
        return self.history.rate()

    def aimed(
        self, time: float, step: float, bodies: Sequence[BodyState], accelerations: Floats
    ) -> TrackingPath:
        """Return the path unchanged, since it has no aim of its own."""
        return self

    def continued(self, time: float, targets: Floats) -> TrackingPath:
        """Return the path at a later time, on the ``targets`` (controls, 2)."""
        return TrackingPath(self.history.extended(time, targets))


ControlPath = StraightPath | TrackingPath
