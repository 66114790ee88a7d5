"""This module holds the structure's part in the generalised modes of a case.

The case's M modes follow its 6 B rigid dofs. The mass that couples the two turns with the body, but
its Coriolis terms are left out. Rest is an equilibrium of every mode, since the structure is taken
to carry there whatever steady load it has.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
from scipy.linalg import eigh

from weakscat.case import Case
from weakscat.case.base import refuse
from weakscat.case.mode import modal_matrix
from weakscat.common.arrays import Floats
from weakscat.common.records import Channel
from weakscat.dynamics.channels import LOAD_UNITS, Report
from weakscat.dynamics.rigid_body import RigidBody
from weakscat.dynamics.small import cross, derivative
from weakscat.dynamics.state import BodyState

LIGHTEST = 1e-3
"""A mobility needs some mass, so a nonlinear run gives a mode this share of the water's or more."""


class Modes:
    """Modes holds the modes of all the bodies, in order. There may be none.

    Its matrices run over all 6 B + M dofs, and are zero among the rigid ones. ``mass``,
    ``stiffness`` and ``damping`` are the structure's. ``hydrostatic`` is the stiffness of still
    water (Newman 1994), and of the weight that the modes move.
    """

    def __init__(self, case: Case, bodies: Sequence[RigidBody]) -> None:
        labels, self._bodies, self._water = case.labels_of("mode"), bodies, case.water
        self.count, self.labels, self._rigid = len(labels), list(labels.values()), 6 * len(bodies)
        self.owners = np.array([index for index, _ in labels], dtype=int)
        """These are the numbers of the modes' bodies."""
        self.dofs = [
            np.r_[6 * index : 6 * index + 6, self._rigid + np.flatnonzero(self.owners == index)]
            for index in range(len(bodies))
        ]
        """These are the numbers of each body's six dofs, and then of its modes."""
        specs = [mode for body in case.bodies for mode in body.mode]
        self.start = np.reshape([(m.initial, m.initial_velocity) for m in specs], (-1, 2)).T
        self._flexible, size = sorted(set(self.owners.tolist())), self._rigid + self.count
        self.mass, self.stiffness, self.damping, self.hydrostatic = np.zeros((4, size, size))
        self._preload = np.zeros(size)
        for index in self._flexible:
            body, own = case.bodies[index], np.ix_(self.dofs[index], self.dofs[index])
            self.mass[own] = modal_matrix(body.mode, "mass", body.mode_mass)
            self.stiffness[own] = modal_matrix(body.mode, "stiffness", body.mode_stiffness)
            self.damping[own] = modal_matrix(body.mode, "damping", body.mode_damping)
            self._balance(index)
        self.lightness = np.inf
        """This is the least ratio of the structure's mass to the water's, in any blend of modes."""
        self.marched_mass = self.mass.copy()
        """This is the ``mass``, with any mode that is lighter than LIGHTEST made up to that."""
        if self.count:
            own_mass = self.marched_mass[self._rigid :, self._rigid :]
            added = self.rough_added_mass[self._rigid :, self._rigid :]
            ratios, blends = eigh(own_mass, added)
            pushes, self.lightness = added @ blends, max(ratios[0], LIGHTEST)
            own_mass += pushes * np.maximum(LIGHTEST - ratios, 0) @ pushes.T
        for index in self._flexible:
            self._check_mass(index)

    def terms(self, states: Sequence[BodyState]) -> tuple[Floats, Floats]:
        """Return the mass that the modes add at these states, and the loads (6 B + M,) they add."""
        displacement, velocity = self.kinematics(states)
        loads = self._preload - self.stiffness.dot(displacement) - self.damping.dot(velocity)
        mass = self.marched_mass.copy()
        for index in self._flexible:
            state, dofs = states[index], self.dofs[index]
            rigid, modal = slice(6 * index, 6 * index + 6), dofs[6:]
            coupling = state.rotation @ self.mass[rigid, modal].reshape(2, 3, -1)
            mass[rigid, modal] = coupling = coupling.reshape(6, -1)
            mass[modal, rigid] = coupling.T
            loads[dofs] += self._weight(index, state.rotation, state.modes[0])
        return mass, loads

    def warnings(self) -> Iterator[str]:
        """Yield a warning for each hull whose modes still water would push ever farther."""
        for index in self._flexible:
            own = np.ix_(*[self.dofs[index][6:]] * 2)
            stiffness = (self.stiffness + self.hydrostatic)[own]
            mass = (self.marched_mass + self.rough_added_mass)[own]
            squares, blends = eigh((stiffness + stiffness.T) / 2, mass)
            if squares[0] < -1e-4 * self._water.gravity / self._bodies[index].size:
                worst = self.dofs[index][6 + np.argmax(blends[:, 0] ** 2 * mass.diagonal())]
                yield (
                    f"Mode {self.labels[worst - self._rigid]} is unstable at rest: the structure's "
                    f"stiffness is {self.stiffness[worst, worst]:.3g}, and the water's is "
                    f"{self.hydrostatic[worst, worst]:.3g}. Make the structure stiffer."
                )

    def kinematics(self, states: Sequence[BodyState]) -> Floats:
        """Return the displacements and the velocities (2, 6 B + M) of bodies in these states."""
        rigid = [[state.displacement, state.velocity] for state in states]
        return np.hstack([*rigid, *(state.modes for state in states)])

    def report(self, kinematics: Floats, states: Sequence[BodyState] | None = None) -> Report:
        """Return the results for a displacement and its two rates (3, 6 B + M).

        The load on the bodies is exact if their ``states`` are given, and otherwise linear.
        """
        (displacement, velocity, acceleration), rigid = kinematics, self._rigid
        mass: Floats = self.mass
        loads = -self.stiffness.dot(displacement) - self.damping.dot(velocity)
        if states:
            mass, loads = self.terms(states)
        load = (loads - mass.dot(acceleration))[:rigid].reshape(-1, 6)
        # A mode's power includes the work of its damper's reaction on the body.
        resistance = (
            self.damping[rigid:].dot(velocity) + velocity[:rigid] @ self.damping[:rigid, rigid:]
        )
        power, each = resistance * velocity[rigid:], ("mode",)
        channels = {
            "mode_displacement": Channel(each, displacement[rigid:], "m", "coordinate of the mode"),
            "mode_velocity": Channel(each, velocity[rigid:], "m/s", "rate of that coordinate"),
            "mode_power": Channel(each, power, "W", "power absorbed in the mode"),
            "mode_force": Channel(("body", "dof"), load, LOAD_UNITS, "load of the modes' coupling"),
        }
        return Report(load, power @ np.eye(len(self._bodies))[self.owners], channels)

    @cached_property
    def rough_added_mass(self) -> Floats:
        """This is a low estimate of the modes' added mass (6 B + M, 6 B + M), for the time step.

        The water that moves with a mode is a layer as thick as its wavelength over 2 pi, but no
        thicker than the layer that gives a disc its added mass.
        """
        added = np.zeros_like(self.mass)
        for index in self._flexible:
            hull, own = self._bodies[index].hull, self.dofs[index][6:]
            assert hull and hull.modes
            mesh, shapes = hull.skin.mesh, hull.modes
            is_wet = hull.pivot[2] + mesh.points[mesh.triangles, 2].mean(axis=1) < 0
            wet_areas = mesh.areas * (is_wet + 1e-6)
            layers = 1 / np.hypot(6 / np.sqrt(wet_areas.sum()), shapes.wavenumbers)
            flows = shapes.normal_parts.mean(axis=1) * np.sqrt(layers)
            volumes = flows.T * wet_areas @ flows + np.diag(1e-9 * hull.volume * shapes.sizes**2)
            added[np.ix_(own, own)] = self._water.density * volumes
        return added

    def _weight(self, index: int, rotation: Floats, amplitudes: Floats) -> Floats:
        """Return the loads (6 + M,) of the weight that one body's modes move."""
        dofs, gravity = self.dofs[index], np.array([0, 0, -self._water.gravity])
        shifts = rotation @ self.mass[np.ix_(dofs[:3], dofs[6:])]
        return np.concatenate([np.zeros(3), cross(shifts @ amplitudes, gravity), gravity @ shifts])

    def _balance(self, index: int) -> None:
        """Find the preload that keeps one body's modes at rest, and the water's stiffness there."""
        body, dofs, hull = self._bodies[index], self.dofs[index], self._bodies[index].hull
        assert hull and hull.modes
        specific_weight = self._water.density * self._water.gravity

        def load(displacement: Floats, fine: bool = True) -> Floats:
            state, amplitudes = body.displaced_by(displacement[:6]), displacement[6:]
            buoyancy = hull.flexed_buoyancy(state.position, state.rotation, amplitudes, fine)
            return specific_weight * buoyancy + self._weight(index, state.rotation, amplitudes)

        self._preload[dofs[6:]] = -load(np.zeros(len(dofs)), fine=False)[6:]
        units = np.r_[np.repeat([body.size, 1], 3), body.size / hull.modes.sizes]
        stiffness = -derivative(load, 1e-5 * units)
        stiffness[:6, :6] = 0
        self.hydrostatic[np.ix_(dofs, dofs)] = stiffness

    def _check_mass(self, index: int) -> None:
        body, dofs, key = self._bodies[index], self.dofs[index], ("body", index, "mode_mass")
        mass = self.marched_mass[np.ix_(dofs, dofs)]
        mass[:6, :6] = body.mass_matrix
        mass /= np.sqrt(np.outer(mass.diagonal(), mass.diagonal()))
        free = np.r_[body.free, np.ones(len(dofs) - 6, dtype=bool)]
        if np.linalg.eigvalsh(mass)[0] < -1e-2:
            refuse(
                key,
                "couples the modes to the rigid dofs more than any body could: some motion would "
                "have a negative kinetic energy. Check it against the body's mass and inertia.",
            )
        if np.linalg.eigvalsh(mass[np.ix_(free, free)])[0] < 1e-7:
            refuse(key, "makes a mode the same as other free motions together. Remove that mode.")
