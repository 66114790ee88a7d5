"""The Newton-Euler equations of one body, about a centre of rotation that moves with it."""

import numpy as np

from weakscat.case import DOFS, Case
from weakscat.case.base import refuse
from weakscat.case.body import inertia_matrix
from weakscat.common.arrays import Floats
from weakscat.dynamics.coordinates import Gimballed, Tumbling
from weakscat.dynamics.motions import ImposedMotion
from weakscat.dynamics.small import load_of, skew, solve
from weakscat.dynamics.state import BodyState
from weakscat.hulls import Hull


class RigidBody:
    """Body ``index`` of a case. Points and tensors are on the hull's body axes."""

    def __init__(self, case: Case, index: int, hull: Hull) -> None:
        body, water = case.bodies[index], case.water
        displaced = hull.hydrostatics(hull.pivot, np.eye(3))
        if body.mass is None and displaced.volume <= 1e-3 * hull.volume:
            refuse(
                ("body", index, "position"),
                "puts the body out of the water, or all but. Lower it to its draft: position is "
                "that of the shape's origin, and still water is z = 0.",
            )
        self.name = body.name
        self.size = float(np.cbrt(hull.volume))
        self.mass = body.mass or water.density * displaced.volume
        self.center_of_mass = hull.to_body_axes(body.center_of_mass)
        self.inertia = self.mass * hull.unit_inertia
        if body.inertia is not None:
            self.inertia = hull.orientation @ inertia_matrix(body.inertia) @ hull.orientation.T
        offset = skew(self.center_of_mass)
        self.mass_matrix = np.block(
            [
                [self.mass * np.eye(3), -self.mass * offset],
                [self.mass * offset, self.inertia - self.mass * offset @ offset],
            ]
        )

        self.weight = np.array([0.0, 0.0, -self.mass * water.gravity])
        self._buoyancy = np.array([0.0, 0.0, water.density * water.gravity * displaced.volume])
        self._center_of_buoyancy = displaced.centroid - hull.pivot
        # Heave, roll and pitch lift the waterplane's point (x, y) by these sums of 1, x and y.
        lifts = np.array([[1, 0, 0], [-hull.pivot[1], 0, 1], [hull.pivot[0], -1, 0]])
        self._waterplane = water.density * water.gravity * lifts @ displaced.waterplane @ lifts.T

        self.free = np.array([dof in body.free for dof in DOFS])
        self.imposed = imposed = ImposedMotion(case, index)
        self.prescribed_amplitude, self.prescribed_omegas = imposed.amplitude, imposed.omegas
        coordinates = Tumbling if self.free[3:].all() else Gimballed
        self.coordinates = coordinates(body.name, hull.pivot, self.free, imposed)
        if self.free[3] and self.free[5] and self.prescribed_amplitude[4] >= np.pi / 2:
            refuse(
                ("body", index, "prescribed"),
                "takes pitch to 90 degrees, where free roll and free yaw are one and the same "
                "motion. Hold one of them, or pitch less.",
            )

    @property
    def static_load(self) -> Floats:
        """Weight and buoyancy together (6,), at rest in still water."""
        return self.buoyancy + load_of(self.weight, self.center_of_mass)

    @property
    def buoyancy(self) -> Floats:
        """(6,) at rest in still water."""
        return load_of(self._buoyancy, self._center_of_buoyancy)

    @property
    def hydrostatic_stiffness(self) -> Floats:
        """(6, 6), from the waterplane and from the buoyancy turning with the body."""
        stiffness = np.zeros((6, 6))
        stiffness[2:5, 2:5] = self._waterplane
        stiffness[3:, 3:] -= skew(self._buoyancy) @ skew(self._center_of_buoyancy)
        return stiffness

    @property
    def righting_stiffness(self) -> Floats:
        """(6, 6), with the weight turning too."""
        stiffness = self.hydrostatic_stiffness
        stiffness[3:, 3:] -= skew(self.weight) @ skew(self.center_of_mass)
        return stiffness

    def mobility(
        self, time: float, state: BodyState, load: Floats, added_mass: Floats
    ) -> tuple[Floats, Floats]:
        """``(a0, mobility)``, such that a further load f gives the acceleration a0 + mobility @ f.

        The body also feels its weight and ``load - added_mass @ acceleration``. The reactions
        of holds and prescribed motions do no work on the free dofs, so they drop out.
        """
        freedom, imposed = state.freedom, state.imposed_acceleration
        if not freedom.size:
            return imposed, np.zeros((6, 6))
        turn = np.zeros((6, 6))
        turn[:3, :3] = turn[3:, 3:] = state.rotation
        mass = turn.dot(self.mass_matrix).dot(turn.T)

        # Of the momentum that the spin carries, the linear part turns into a centrifugal force
        # and the angular part into a gyroscopic moment.
        spin = state.velocity[3:]
        whirl = mass[:, 3:].dot(spin).reshape(2, 3).dot(skew(spin)).ravel()
        weight = load_of(self.weight, state.rotation.dot(self.center_of_mass))

        total = mass + added_mass
        mobility = freedom.dot(solve(freedom.T.dot(total).dot(freedom), freedom.T))
        return imposed + mobility.dot(load + weight + whirl - total.dot(imposed)), mobility
