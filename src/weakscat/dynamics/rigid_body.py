"""This module gives the mass, weight and hydrostatic stiffness of one rigid body."""

import numpy as np

from weakscat.case import DOFS, Case
from weakscat.case.base import refuse
from weakscat.case.body import inertia_matrix
from weakscat.common.arrays import Floats
from weakscat.common.loops import add_rigid_terms, mass_at_pose, points_at_pose
from weakscat.dynamics.coordinates import EulerAngles, Quaternion
from weakscat.dynamics.motions import ImposedMotion
from weakscat.dynamics.rotations import rotation_matrix
from weakscat.dynamics.small import load_of, skew
from weakscat.dynamics.state import BodyState
from weakscat.hulls import BodyFrame, Hull, Hydrostatics

NO_DISPLACEMENT = Hydrostatics(0.0, np.zeros(3), np.zeros((3, 3)))


class RigidBody:
    """A RigidBody is body ``index`` of a case, with moments about its centre of rotation.

    Its points and tensors are on body axes, which are the world's axes when the body is at rest.
    A dry link has no ``hull``.
    """

    def __init__(self, case: Case, index: int, hull: Hull | None) -> None:
        body, water = case.bodies[index], case.water
        self.name, self.hull, self._dofs = body.name, hull, 6 * index + np.arange(6)
        self.frame = frame = hull or BodyFrame(body)
        displaced = hull.hydrostatics(hull.pivot, np.eye(3)) if hull else NO_DISPLACEMENT
        if hull and body.mass is None and displaced.volume <= 1e-3 * hull.volume:
            refuse(
                ("body", index, "position"),
                "puts the body out of the water, or all but. Lower it to its draft: position is "
                "that of the shape's origin, and still water is z = 0.",
            )
        self.origin = frame.to_body_axes(np.zeros(3))
        """This is the origin of the body's shape, where drag acts."""
        self.mass = body.mass or water.density * displaced.volume
        self.center_of_mass = frame.to_body_axes(body.center_of_mass)
        self.inertia = self.mass * hull.unit_inertia if hull else np.zeros((3, 3))
        if body.inertia is not None:
            self.inertia = frame.orientation @ inertia_matrix(body.inertia) @ frame.orientation.T
        self.size = float(
            np.cbrt(hull.volume) if hull else np.sqrt(2 * np.trace(self.inertia) / self.mass)
        )
        """This is the side (m) of a cube of the hull's volume, or of a dry link's inertia."""
        offset = skew(self.center_of_mass)
        self.mass_matrix = np.block(
            [
                [self.mass * np.eye(3), -self.mass * offset],
                [self.mass * offset, self.inertia - self.mass * offset @ offset],
            ]
        )

        self.weight = np.array([0.0, 0.0, -self.mass * water.gravity])
        self._buoyancy = np.array([0.0, 0.0, water.density * water.gravity * displaced.volume])
        self._specific_weight = water.density * water.gravity
        self._center_of_buoyancy = displaced.centroid - frame.pivot
        # Heave, roll and pitch lift the waterplane's point (x, y) by these sums of 1, x and y.
        lifts = np.array([[1, 0, 0], [-frame.pivot[1], 0, 1], [frame.pivot[0], -1, 0]])
        self._waterplane = water.density * water.gravity * lifts @ displaced.waterplane @ lifts.T

        self.free = np.array([dof in body.free for dof in DOFS])
        self.imposed = imposed = ImposedMotion(case, index)
        self.prescribed_amplitude, self.prescribed_omegas = imposed.amplitude, imposed.omegas
        coordinates = Quaternion if self.free[3:].all() else EulerAngles
        self.coordinates = coordinates(body.name, frame.pivot, self.free, imposed)
        if self.free[3] and self.free[5] and self.prescribed_amplitude[4] >= np.pi / 2:
            refuse(
                ("body", index, "prescribed"),
                "takes pitch to 90 degrees, where free roll and free yaw are one and the same "
                "motion. Hold one of them, or pitch less.",
            )

    @property
    def static_load(self) -> Floats:
        """This is the load (6,) of weight and buoyancy together, at rest in still water."""
        return self.buoyancy + load_of(self.weight, self.center_of_mass)

    @property
    def buoyancy(self) -> Floats:
        """This is the load (6,) of buoyancy at rest in still water."""
        if self.hull and self.hull.stands:  # no water presses on its base
            return self._specific_weight * self.hull.buoyancy(self.hull.pivot, np.eye(3))
        return load_of(self._buoyancy, self._center_of_buoyancy)

    @property
    def hydrostatic_stiffness(self) -> Floats:
        """This stiffness (6, 6) is from the waterplane, and from buoyancy turning with the body."""
        stiffness = np.zeros((6, 6))
        stiffness[2:5, 2:5] = self._waterplane
        stiffness[3:, 3:] -= skew(self._buoyancy) @ skew(self._center_of_buoyancy)
        return stiffness

    @property
    def righting_stiffness(self) -> Floats:
        """This is the hydrostatic stiffness (6, 6) with the righting moment of the weight added."""
        stiffness = self.hydrostatic_stiffness
        stiffness[3:, 3:] -= skew(self.weight) @ skew(self.center_of_mass)
        return stiffness

    def distance_to(self, point: Floats) -> float:
        """Return the distance (m) at rest from the hull, or a dry link's centre, to a point."""
        points = self.hull.outline.points if self.hull else np.zeros((1, 3))
        return float(np.linalg.norm(self.frame.pivot + points - point, axis=1).min())

    def displaced_by(self, displacement: Floats, velocity: Floats | None = None) -> BodyState:
        """Return the state at a displacement (6,), with the freedom that the body has at rest."""
        return BodyState(
            self.name,
            self.frame.pivot + displacement[:3],
            rotation_matrix(displacement[3:]),
            displacement,
            np.zeros(6) if velocity is None else velocity,
            np.eye(6)[:, self.free],
            np.zeros(6),
        )

    def mass_at(self, state: BodyState) -> Floats:
        """Return the mass matrix (6, 6) on world axes."""
        return mass_at_pose(self.mass_matrix, state.rotation)

    def add_terms(self, state: BodyState, mass: Floats, loads: Floats) -> None:
        """Add the body's own terms to the ``mass`` (N, N) and the ``loads`` (N,) of a mechanism.

        Its loads are the weight, the centrifugal force and the gyroscopic moment.
        """
        own = self._dofs, self.mass_matrix, self.weight, self.center_of_mass
        add_rigid_terms(*own, state.rotation, state.velocity, mass, loads)

    def origin_at(self, state: BodyState) -> Floats:
        """Return where the shape's origin is in the world, as points (1, 3)."""
        return points_at_pose(self.origin[None], state.position, state.rotation)
