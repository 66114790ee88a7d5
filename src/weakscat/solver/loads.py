"""The flow about one hull, and the load that it gives.

The load is found without the pressure, whose squared velocity is singular on sharp edges. On body
axes, with I the water's impulse, q the hull's charges at y, and E the ambient velocity there
(Kirchhoff's equations with Lagally's theorem; Landweber and Miloh 1980):

    force  = -dI/dt - w x I             + density Sum q E
    moment = -dK/dt - w x K - v x I     + density Sum q y x E
"""

import numpy as np

from weakscat.bem import IN_PLANE, CondensedHull
from weakscat.common.arrays import Floats
from weakscat.dynamics import BodyState
from weakscat.dynamics.small import cross, skew
from weakscat.waves import Flow


class HullFlow:
    """One hull at one instant. ``incident`` is the wave at its nodes, and ``ramp`` scales it.

    The second problem finds rates at fixed points, or else ``along_paths`` of the nodes.
    """

    def __init__(
        self,
        hull: CondensedHull,
        state: BodyState,
        incident: Flow,
        ramp: tuple[float, ...],
        along_paths: bool = False,
    ) -> None:
        self.hull, self.state, self._along_paths = hull, state, along_paths
        self.to_world = np.zeros((6, 6))
        self.to_world[:3, :3] = self.to_world[3:, 3:] = state.rotation
        self.velocity = state.velocity @ self.to_world
        self.ambient = ramp[0] * incident.potential
        self.ambient_rate = ramp[0] * incident.potential_rate + ramp[1] * incident.potential
        self._ambient_velocity = incident.velocity @ (ramp[0] * state.rotation)
        self.datum = hull.charges(self.ambient, self.velocity)
        """The charges that it has whatever the perturbation."""

    def add_perturbation(self, ambient: Floats) -> None:
        """Add the part of the ambient potential that the first problem has found."""
        self.ambient = self.ambient + ambient
        self.charges = self.datum + self.hull.scattering @ ambient
        incident = self._ambient_velocity
        self._ambient_velocity = incident + self.hull.gradient(ambient)
        self._node_velocity = self.velocity[:3] + self.hull.nodes @ skew(-self.velocity[3:])
        # From here on the rate is that at a node which moves with the hull.
        passed = incident if self._along_paths else self._ambient_velocity
        self.ambient_rate += np.einsum("ni,ni->n", self._node_velocity, passed)

    def load(self, density: float) -> tuple[Floats, Floats]:
        """The load (6,) at no acceleration, and the added mass (6, 6), both on world axes.

        They leave out the rate of the ambient perturbation, which the second problem finds.
        """
        hull, linear, spin = self.hull, self.velocity[:3], self.velocity[3:]
        impulse = hull.added_volume @ self.velocity + self.ambient @ hull.radiation
        impulse_rate = hull.added_volume @ self.velocity_rate(np.zeros(6))
        impulse_rate += self.ambient_rate @ hull.radiation
        pull = self.charges[:, None] * self._ambient_velocity
        lever = hull.nodes.T @ pull
        force = pull.sum(axis=0) - cross(spin, impulse[:3])
        moment = (lever - lever.T)[[1, 2, 0], [2, 0, 1]]
        moment -= cross(spin, impulse[3:]) + cross(linear, impulse[:3])
        load = density * (np.concatenate([force, moment]) - impulse_rate)
        if hull.symmetric:
            load *= IN_PLANE
        return self.to_world @ load, density * self.to_world @ hull.added_volume @ self.to_world.T

    def velocity_rate(self, acceleration: Floats) -> Floats:
        """The rate of the velocity's components on body axes."""
        rate = acceleration @ self.to_world
        rate[:3] -= cross(self.velocity[3:], self.velocity[:3])
        return rate

    def datum_rate(self, acceleration: Floats) -> Floats:
        """Charges whose field is the time derivative, at a fixed point, of the hull's field.

        The charges change, and they travel, which makes dipoles of them.
        """
        changing = self.hull.charges(self.ambient_rate, self.velocity_rate(acceleration))
        if self._along_paths:
            return changing
        return changing + self.hull.charges_of_dipoles(self.charges[:, None] * self._node_velocity)

    def add_perturbation_rate(self, ambient_rate: Floats, density: float) -> Floats:
        """Add what the second problem has found, and return the load that it adds."""
        self.ambient_rate += ambient_rate
        return self.to_world @ (-density * (ambient_rate @ self.hull.radiation))
