"""The mechanism is all the bodies of a case with the forces on them, as one system."""

from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple, TypeVar

import numpy as np

from weakscat.case import DOFS, Case
from weakscat.common.arrays import Floats
from weakscat.common.records import Channel
from weakscat.dynamics.channels import LOAD_UNITS, body_channels
from weakscat.dynamics.equilibrium import balance
from weakscat.dynamics.forces import element_kinds
from weakscat.dynamics.forces.element import Action, ForceElement, Linearisation, Motion
from weakscat.dynamics.rigid_body import RigidBody
from weakscat.dynamics.small import block_diagonal, solve
from weakscat.dynamics.stability import center_of_mass_warnings, instability
from weakscat.dynamics.state import BodyState
from weakscat.dynamics.symmetry import is_symmetric
from weakscat.errors import StoppedEarly
from weakscat.hulls import Hull
from weakscat.waves import IncidentWave, Ramp

Element = TypeVar("Element", bound=ForceElement)


class Mobility(NamedTuple):
    """A Mobility says how the whole mechanism answers a further load f on its 6 B dofs.

    The accelerations are then ``accelerations + matrix @ f``.
    """

    accelerations: Floats  # (B, 6) with no further load
    matrix: Floats  # (6 B, 6 B), the inverse of the mass within the free motions

    def under(self, further_loads: Floats) -> Floats:
        """Return the accelerations (B, 6) under further loads (B, 6)."""
        return self.accelerations + (self.matrix @ further_loads.ravel()).reshape(-1, 6)


class Mechanism:
    """A Mechanism moves B rigid bodies under their weight, their force elements and given loads.

    The free motion of all the bodies is one flat vector of *coordinates*, which holds both
    displacements and velocities. A stage of a time step turns the coordinates into `states`, finds
    the accelerations from the `mobility` under the water's pressure, and takes `coordinate_rates`.
    """

    def __init__(self, case: Case, hulls: Sequence[Hull], wave: IncidentWave) -> None:
        self._specs, self._wave, self._ramp = case.bodies, wave, Ramp(case.ramp_time)
        self.bodies = tuple(RigidBody(case, index, hull) for index, hull in enumerate(hulls))
        self.free = np.concatenate([body.free for body in self.bodies])
        """This mask (6 B,) marks the dofs that are neither held nor prescribed."""
        self.any_free = bool(self.free.any())
        ends = accumulate((body.coordinates.size for body in self.bodies), initial=0)
        self._layout = [
            (body.coordinates, slice(*span))
            for body, span in zip(self.bodies, pairwise(ends), strict=True)
        ]

        unbalanced = [kind(case, self.bodies, wave) for kind in element_kinds()]
        self._all_elements, self.warnings = _in_equilibrium(self.bodies, unbalanced)
        self.elements = [element for element in self._all_elements if element.is_present]
        """These are the force elements that the case has."""
        in_flow = {index for element in self.elements for index in element.bodies_in_flow()}
        self._in_flow = sorted(in_flow) if wave.band else []
        self._absent_channels = self._channels_of_absent_elements()

        self.warnings += center_of_mass_warnings(hulls, self.bodies)
        self.warnings += instability(case.bodies, self.bodies, self.linearised().stiffness)
        self.labels = {"body": [body.name for body in self.bodies], "dof": list(map(str, DOFS))}
        for element in self.elements:
            self.labels |= element.labels()
        self.symmetric = all(map(is_symmetric, case.bodies, self.bodies)) and all(
            element.is_symmetric() for element in self.elements
        )

    def element(self, kind: type[Element]) -> Element:
        """Return the force element of a kind, even if the case has none of it."""
        return next(element for element in self._all_elements if isinstance(element, kind))

    def initial_coordinates(self) -> Floats:
        """Return the coordinates at the start of the run."""
        return np.concatenate(
            [
                body.coordinates.start(
                    np.array(spec.initial.vector), np.array(spec.initial_velocity.vector)
                )
                for body, spec in zip(self.bodies, self._specs, strict=True)
            ]
        )

    def states(self, time: float, coordinates: Floats) -> tuple[BodyState, ...]:
        """Return each body's pose and velocity, with its prescribed motions at that time."""
        if not np.isfinite(coordinates).all():
            raise StoppedEarly(time, "The motion of the bodies diverged. Shorten run.time_step.")
        return tuple(own.state(time, coordinates[part]) for own, part in self._layout)

    def external_loads(
        self, time: float, states: Sequence[BodyState], wetness: Floats | None = None
    ) -> Floats:
        """Return the load (B, 6) of all force elements: neither weight nor the water's pressure."""
        return self.total_load(self.act(self._motion(time, states, wetness)))

    def act(self, motion: Motion) -> list[Action]:
        """Return what each of the ``elements`` does in this motion."""
        return [element.act(motion) for element in self.elements]

    def total_load(self, actions: Sequence[Action]) -> Floats:
        """Return the sum (B, 6) of the elements' loads."""
        total = np.zeros((len(self.bodies), 6))
        for action in actions:
            total += action.load
        return total

    def mobility(
        self,
        time: float,
        states: Sequence[BodyState],
        water_loads: Floats,
        added_mass: Floats,
        wetness: Floats | None = None,
    ) -> Mobility:
        """Solve Newton's and Euler's equations for all the bodies together.

        The water's load is ``water_loads - added_mass @ accelerations``, with shapes (B, 6) and
        (6 B, 6 B). Weight and the force elements are added here. The reactions of holds and of
        prescribed motions do no work in the free motions, so they drop out. ``wetness`` is that of
        `Motion`, and is 1 by default.
        """
        loads = water_loads + self.external_loads(time, states, wetness)
        imposed = np.array([state.imposed_acceleration for state in states])
        if not self.any_free:
            return Mobility(imposed, np.zeros_like(added_mass))
        masses = []
        for body, state, load in zip(self.bodies, states, loads, strict=True):
            mass, inertial_load = body.inertia_at(state)
            load += body.weight_at(state)
            load += inertial_load
            masses.append(mass)
        mass = block_diagonal(masses) + added_mass
        freedom = block_diagonal([state.freedom for state in states])
        matrix = freedom.dot(solve(freedom.T.dot(mass).dot(freedom), freedom.T))
        free = matrix.dot(loads.ravel() - mass.dot(imposed.ravel()))
        return Mobility(imposed + free.reshape(-1, 6), matrix)

    def coordinate_rates(
        self, coordinates: Floats, states: Sequence[BodyState], accelerations: Floats
    ) -> Floats:
        """Return the time derivative of the coordinates, given the accelerations (B, 6)."""
        return np.concatenate(
            [
                own.rate(coordinates[part], states[index], accelerations[index])
                for index, (own, part) in enumerate(self._layout)
            ]
        )

    def normalised(self, coordinates: Floats) -> Floats:
        """Return the coordinates after a step, with unit quaternions and whole turns counted."""
        return np.concatenate([own.normalised(coordinates[part]) for own, part in self._layout])

    def linearised(self) -> Linearisation:
        """Return the elements' law about rest, with the stiffness of weight and buoyancy."""
        return self._righting().plus(*(element.linearised() for element in self.elements))

    def stiffest(self) -> Linearisation:
        """Return the same law with every element at its stiffest, to choose the time step by."""
        return self._righting().plus(*(element.stiffest() for element in self.elements))

    def channels(
        self,
        time: float,
        states: Sequence[BodyState],
        accelerations: Floats,
        wetness: Floats | None = None,
    ) -> dict[str, Channel]:
        """Return the result variables of the bodies and the force elements at one instant."""
        motion = self._motion(time, states, wetness)
        kinematics = np.array([motion.displacement, motion.velocity, accelerations])
        return self.channels_of(kinematics, self.act(motion))

    def channels_of(self, kinematics: Floats, actions: Sequence[Action]) -> dict[str, Channel]:
        """Return those variables from the displacement, velocity and acceleration (3, B, 6)."""
        power = np.zeros(len(self.bodies))
        of_elements = dict(self._absent_channels)
        for element, action in zip(self.elements, actions, strict=True):
            power += action.power
            of_elements |= _element_channels(element, action)
        return body_channels(kinematics, self.total_load(actions), power) | of_elements

    def _motion(self, time: float, states: Sequence[BodyState], wetness: Floats | None) -> Motion:
        flow = np.zeros((len(states), 3))
        wetness = np.ones(len(states)) if wetness is None else wetness
        if which := [index for index in self._in_flow if wetness[index]]:
            arms = [states[index].rotation.dot(self.bodies[index].origin) for index in which]
            origins = np.array([states[index].position for index in which]) + arms
            flow[which] = self._ramp(time)[0] * self._wave.flow(origins, time).velocity
        displacement = np.array([state.displacement for state in states])
        velocity = np.array([state.velocity for state in states])
        return Motion(time, displacement, velocity, flow, wetness, lambda: states)

    def _righting(self) -> Linearisation:
        stiffness = block_diagonal([body.righting_stiffness for body in self.bodies])
        return Linearisation.zero(len(self.bodies))._replace(stiffness=stiffness)

    def _channels_of_absent_elements(self) -> dict[str, Channel]:
        """Return zeros for their loads, so that every result has the same variables."""
        nothing = Action(np.zeros((len(self.bodies), 6)), np.zeros(len(self.bodies)))
        absent = [element for element in self._all_elements if not element.is_present]
        return {
            name: zero for each in absent for name, zero in _element_channels(each, nothing).items()
        }


def _element_channels(element: ForceElement, action: Action) -> Mapping[str, Channel]:
    load = Channel(("body", "dof"), action.load, LOAD_UNITS, element.meaning)
    return {element.variable: load, **element.channels(action)}


def _in_equilibrium(
    bodies: Sequence[RigidBody], elements: Sequence[ForceElement]
) -> tuple[list[ForceElement], list[str]]:
    """Return the elements with their unknown preloads found, and warnings of any load left over."""
    unknowns = [element.unknown_preloads() for element in elements]
    given = np.sum([element.linearised().preload for element in elements], axis=0)
    values, warnings = balance(bodies, given, [each for own in unknowns for each in own])
    shares = np.split(values, np.cumsum([len(own) for own in unknowns])[:-1])
    return [each.with_preloads(own) for each, own in zip(elements, shares, strict=True)], warnings
