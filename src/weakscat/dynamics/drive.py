"""The heave forces that a controller commands."""

import numpy as np

from weakscat.common.arrays import Floats, Indices
from weakscat.dynamics.laws import Actions


class Drive:
    """On the ``bodies``. The command runs evenly between two ``times``, from ``forces[0]`` to [1].

    With ``max_damping`` it gives only what a damper up to that size could, so no power flows back.
    """

    def __init__(self, bodies: Indices, max_damping: Floats | None) -> None:
        self.bodies, self.max_damping = bodies, max_damping
        self.times, self.forces = np.array([0.0, 1.0]), np.zeros((2, len(bodies)))

    def force(self, time: float, rates: Floats) -> Floats:
        share = (time - self.times[0]) / (self.times[1] - self.times[0])
        return self.within_reach((1 - share) * self.forces[0] + share * self.forces[1], rates)

    def within_reach(self, forces: Floats, rates: Floats) -> Floats:
        if self.max_damping is None:
            return forces
        most = -self.max_damping * rates
        return np.clip(forces, np.minimum(most, 0), np.maximum(most, 0))

    def add_to(self, actions: Actions, time: float, velocity: Floats) -> None:
        rates = velocity[self.bodies, 2]
        actions.loads[4, self.bodies, 2] = force = self.force(time, rates)
        actions.power[self.bodies] -= force * rates
