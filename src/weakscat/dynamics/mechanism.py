"""The mechanism is all the bodies of a case with the forces on them, as one system."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeVar

import numpy as np
from scipy.linalg import block_diag

from weakscat.case import DOFS, Case
from weakscat.common.arrays import Floats
from weakscat.common.loops import accelerations_under, constrained_mobility
from weakscat.common.records import Channel
from weakscat.dynamics.assembly import Assembly
from weakscat.dynamics.chambers import Chambers
from weakscat.dynamics.channels import LOAD_UNITS, Report, body_channels
from weakscat.dynamics.equilibrium import balance
from weakscat.dynamics.forces import element_kinds
from weakscat.dynamics.forces.element import Action, ForceElement, Linearisation, Motion
from weakscat.dynamics.forces.joint_take_offs import JointTakeOffs
from weakscat.dynamics.inner_coordinates import InnerCoordinates
from weakscat.dynamics.joint_checks import check_mobility
from weakscat.dynamics.joint_loads import JointLoads
from weakscat.dynamics.linkage import Linkage
from weakscat.dynamics.modes import Modes
from weakscat.dynamics.rigid_body import RigidBody
from weakscat.dynamics.small import block_diagonal, joined
from weakscat.dynamics.stability import center_of_mass_warnings, instability
from weakscat.dynamics.state import BodyState
from weakscat.dynamics.symmetry import is_symmetric
from weakscat.hulls import Hull
from weakscat.waves import IncidentWave, Ramp

Element = TypeVar("Element", bound=ForceElement)


class Mobility(NamedTuple):
    """A Mobility says how the whole mechanism answers a further load f.

    Its N dofs are the 6 B rigid ones, and then the modes. Their accelerations are
    ``accelerations + matrix @ f``.
    """

    accelerations: Floats  # (N,) with no further load
    matrix: Floats  # (N, N), the inverse of the mass within the free motions

    def under(self, further_loads: Floats) -> Floats:
        """Return the accelerations (N,) under further loads."""
        return accelerations_under(self.accelerations, self.matrix, further_loads.ravel())


class Mechanism:
    """A Mechanism moves B bodies under their weight, joints, force elements and given loads.

    The free motion of all the bodies is one flat vector of *coordinates*, which holds both
    displacements and velocities. A stage of a time step turns the coordinates into `states`, finds
    the accelerations from the `mobility` under the water's pressure, and takes `coordinate_rates`.
    The coordinates end with those of any modes and chambers.
    The ``hulls`` are those of the bodies that are not dry links.
    """

    def __init__(self, case: Case, hulls: Sequence[Hull], wave: IncidentWave) -> None:
        self._wave, self._ramp, self.hulled = wave, Ramp(case.ramp_time), case.hulled
        hull_of = dict(zip(self.hulled, hulls, strict=True))
        self.bodies = tuple(RigidBody(case, n, hull_of.get(n)) for n in range(len(case.bodies)))
        self.modes, self.chambers = Modes(case, self.bodies), Chambers(case, self.bodies)
        self.dofs_of_hulls = [self.modes.dofs[index] for index in self.hulled]
        """These are the numbers of each hull's six dofs, and then of its modes."""
        self.hull_dofs = np.concatenate([np.empty(0, int), *self.dofs_of_hulls])
        self._hulls_have_all_dofs = np.array_equal(self.hull_dofs, range(len(self.modes.mass)))
        self.free = np.concatenate([body.free for body in self.bodies])
        """This mask (6 B,) marks the dofs that are neither held nor prescribed."""
        self.any_free = bool(self.free.any() or self.modes.count)
        self.linkage = linkage = Linkage(case, self.bodies)
        self.assembly = Assembly(case, self.bodies, linkage)
        self._start = self.assembly.coordinates(*self.assembly.start())
        if case.joints:
            self._start = self.assembly.closed(0.0, self._start)
            check_mobility(case, self.bodies, linkage, self.assembly, self._start)
        self.inner = InnerCoordinates(self.bodies, self.modes, self.chambers, len(self._start))
        self._start = np.concatenate([self._start, self.inner.start])

        unbalanced = [kind(case, self.bodies, wave) for kind in element_kinds()]
        self._all_elements, self.warnings = _in_equilibrium(self.bodies, linkage, unbalanced)
        self.elements = [element for element in self._all_elements if element.is_present]
        """These are the force elements that the case has."""
        in_flow = {index for element in self.elements for index in element.bodies_in_flow()}
        self.in_flow = sorted(in_flow) if wave.band else []
        """These are the numbers of the bodies at whose origins the elements feel the wave."""
        self._absent_channels = self._channels_of_absent_elements()
        self.static_load = np.ravel([body.static_load for body in self.bodies])
        """This is the load (6 B,) at rest of weight, buoyancy and the preloads."""
        self.static_load += sum(element.linear_law.preload for element in self.elements)
        self.righting = block_diag(*(body.righting_stiffness for body in self.bodies))
        """This is the stiffness of weight and buoyancy, and of the steady loads in the joints."""
        self.joint_loads = None
        if case.joints:
            preloads = self.element(JointTakeOffs).preloads
            self.joint_loads = JointLoads(linkage, self.static_load, preloads)
            self.righting += self.joint_loads.stiffness

        self.warnings += center_of_mass_warnings(self.bodies)
        stiffness = self.linearised().stiffness
        self.warnings += instability(case.bodies, self.bodies, linkage.basis, stiffness)
        self.warnings += self.modes.warnings()
        self.labels = {"body": [body.name for body in self.bodies], "dof": list(map(str, DOFS))}
        for dim, part in (("chamber", self.chambers), ("mode", self.modes)):
            self.labels |= {dim: part.labels} if part.count else {}
        for element in self.elements:
            for dim, labels in element.labels().items():
                self.labels[dim] = self.labels.get(dim, []) + labels
            self.warnings += element.warnings()
        self.symmetric = all(
            map(is_symmetric, case.bodies, self.bodies, linkage.moves, strict=True)
        ) and all(element.is_symmetric() for element in self.elements)

    def element(self, kind: type[Element]) -> Element:
        """Return the force element of a kind, even if the case has none of it."""
        return next(element for element in self._all_elements if isinstance(element, kind))

    def initial_coordinates(self) -> Floats:
        """Return the coordinates at the start of the run."""
        return self._start.copy()

    def states(self, time: float, coordinates: Floats) -> tuple[BodyState, ...]:
        """Return each body's pose and velocity, with its prescribed motions at that time."""
        return self.inner.added_to(self.assembly.states(time, coordinates), coordinates)

    def hull_states(self, time: float, coordinates: Floats) -> tuple[BodyState, ...]:
        """Return the states of the bodies that have hulls, which are all that the water knows."""
        return self.of_hulls(self.states(time, coordinates))

    def of_hulls(self, states: tuple[BodyState, ...]) -> tuple[BodyState, ...]:
        """Return the states without those of the dry links."""
        if len(self.hulled) == len(states):
            return states
        return tuple(states[index] for index in self.hulled)

    def spread(self, of_hulls: Floats, fill: float = 0.0) -> Floats:
        """Return values (hulls, ...) as values (B, ...), with ``fill`` for the dry links."""
        if len(of_hulls) == len(self.bodies):
            return of_hulls
        values = np.full((len(self.bodies), *np.shape(of_hulls)[1:]), fill)
        values[self.hulled] = of_hulls
        return values

    def mass_at_rest(self) -> Floats:
        """Return the mass (6 B, 6 B) of the bodies, with the added mass of the force elements."""
        rigid = block_diag(*(body.mass_matrix for body in self.bodies))
        return rigid + sum(element.added_mass() for element in self.elements)

    def external_loads(
        self, time: float, states: Sequence[BodyState], wetness: Floats | None = None
    ) -> Floats:
        """Return the load (B, 6) of all force elements: neither weight nor the water's pressure."""
        return self.total_load(self.act(self.motion(time, states, wetness)))

    def motion(
        self,
        time: float,
        states: Sequence[BodyState],
        wetness: Floats | None,
        flow: Floats | None = None,
    ) -> Motion:
        """Return what the elements are told, with the water's ``flow`` (B, 3) if that is known."""
        wetness = np.ones(len(states)) if wetness is None else wetness
        flow = self._flow_at_origins(time, states, wetness) if flow is None else flow
        displacement = joined([state.displacement for state in states]).reshape(-1, 6)
        velocity = joined([state.velocity for state in states]).reshape(-1, 6)
        return Motion(time, displacement, velocity, flow, wetness, lambda: states)

    def act(self, motion: Motion) -> list[Action]:
        """Return what each of the ``elements`` does in this motion."""
        return [element.act(motion) for element in self.elements]

    def total_load(self, actions: Sequence[Action]) -> Floats:
        """Return the sum (B, 6) of the elements' loads."""
        total = actions[0].load if actions else np.zeros((len(self.bodies), 6))
        for action in actions[1:]:
            total = total + action.load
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

        The water's load is ``water_loads - added_mass @ accelerations``, with shapes (N,) and
        (N, N). Weight and the force elements are added here. The reactions of joints, holds and
        prescribed motions do no work in the free motions, so they drop out. ``wetness`` is that of
        `Motion`, and is 1 by default.
        """
        actions = self.act(self.motion(time, states, wetness))
        return self.mobility_under(actions, states, water_loads, added_mass)

    def mobility_under(
        self,
        actions: Sequence[Action],
        states: Sequence[BodyState],
        water_loads: Floats,
        added_mass: Floats,
    ) -> Mobility:
        """Return that `mobility`, given what the force elements do."""
        imposed = joined([state.imposed_acceleration for state in states])
        if not self.any_free:
            return Mobility(imposed, np.zeros_like(added_mass))
        mass, loads, rigid = added_mass.copy(), water_loads.flatten(), slice(len(imposed))
        on_rigid = loads[rigid]
        for action in actions:
            on_rigid += action.load.ravel()
            if action.added_mass is not None:
                mass[rigid, rigid] += action.added_mass
        self._add_rigid_terms(states, mass, loads)
        imposed, freedom = self.linkage.allowed(states, imposed)
        if count := self.modes.count:
            modal_mass, modal_loads = self.modes.terms(states)
            mass, loads = mass + modal_mass, loads + modal_loads
            imposed = np.concatenate([imposed, np.zeros(count)])
            freedom = block_diagonal([freedom, np.eye(count)])
        is_regular, accelerations, matrix = constrained_mobility(mass, loads, imposed, freedom)
        if not is_regular:
            raise np.linalg.LinAlgError("The mechanism has a free motion with no mass.")
        return Mobility(accelerations, matrix)

    def hull_mobility(
        self,
        time: float,
        states: Sequence[BodyState],
        water_loads: Floats,
        added_mass: Floats,
        wetness: Floats,
    ) -> Mobility:
        """Return the `mobility` for water terms, and further loads, on the ``hull_dofs`` alone."""
        if self._hulls_have_all_dofs:
            return self.mobility(time, states, water_loads, added_mass, wetness)
        size, dofs = len(self.modes.mass), self.hull_dofs
        loads, whole = np.zeros(size), np.zeros((size, size))
        loads[dofs], whole[dofs[:, None], dofs] = water_loads, added_mass
        found = self.mobility(time, states, loads, whole, self.spread(wetness, 1.0))
        return found._replace(matrix=found.matrix[:, dofs])

    def coordinate_rates(
        self,
        coordinates: Floats,
        states: Sequence[BodyState],
        accelerations: Floats,
        level_rates: Floats | float = 0.0,
    ) -> Floats:
        """Return the time derivative of the coordinates, given the accelerations (N,).

        ``level_rates`` (C,) are those of the water in the chambers.
        """
        rates = [
            own.rate(coordinates[part], states[index], accelerations[6 * index : 6 * index + 6])
            for index, (own, part) in enumerate(self.assembly.layout)
        ]
        if len(self.inner.start):
            rates.append(
                self.inner.rates(coordinates, accelerations[len(self.free) :], level_rates)
            )
        return joined(rates)

    def jump(self, coordinates: Floats, states: Sequence[BodyState], change: Floats) -> Floats:
        """Return the jump in the coordinates that makes a sudden change (N,) of the velocities."""
        # The coordinates' rates are linear in the accelerations, so they also turn such a change.
        with_it, without = (self.coordinate_rates(coordinates, states, k * change) for k in (1, 0))
        return with_it - without

    def normalised(self, coordinates: Floats, time: float = 0.0) -> Floats:
        """Return the coordinates after a step: unit quaternions, turns counted, joints closed."""
        rigid, inner = coordinates[: self.inner.first], coordinates[self.inner.first :]
        if self.joint_loads:
            rigid = self.assembly.closed(time, rigid)
        of_bodies = [own.normalised(rigid[part]) for own, part in self.assembly.layout]
        return np.concatenate([*of_bodies, inner])

    def linearised(self) -> Linearisation:
        """Return the elements' law about rest, with the stiffness of weight and buoyancy."""
        return self._righting().plus(*(element.linear_law for element in self.elements))

    def stiffest(self) -> Linearisation:
        """Return the same law with every element at its stiffest, to choose the time step by."""
        return self._righting().plus(*(element.stiffest() for element in self.elements))

    def channels(
        self,
        time: float,
        states: Sequence[BodyState],
        accelerations: Floats,
        wetness: Floats | None = None,
        water_loads: Floats | float = 0.0,
        reports: Sequence[Report] = (),
    ) -> dict[str, Channel]:
        """Return the result variables of the bodies, the joints and the elements at one instant."""
        motion = self.motion(time, states, wetness)
        return self.channels_of(motion, accelerations, self.act(motion), water_loads, reports)

    def channels_of(
        self,
        motion: Motion,
        accelerations: Floats,
        actions: Sequence[Action],
        water_loads: Floats | float,
        reports: Sequence[Report] = (),
    ) -> dict[str, Channel]:
        """Return those variables, given what the elements do, and all the water's loads (B, 6).

        The ``reports`` are those of any chambers and modes.
        """
        actions = [action.accelerated(accelerations) for action in actions]
        power, external = np.zeros(len(self.bodies)), self.total_load(actions)
        of_elements = dict(self._absent_channels)
        for report in reports:
            power, external = power + report.power, external + report.load
            of_elements |= report.channels
        for element, action in zip(self.elements, actions, strict=True):
            power += action.power
            for name, channel in _element_channels(element, action).items():
                if earlier := of_elements.get(name):  # two kinds of line share one dimension
                    channel = channel._replace(value=np.append(earlier.value, channel.value))
                of_elements[name] = channel
        if self.joint_loads:
            states = self.linkage.rest if motion.is_linear else motion.states()
            mass, loads = (
                np.zeros((external.size,) * 2),
                np.ascontiguousarray(water_loads + external),
            )
            self._add_rigid_terms(states, mass, loads.ravel())
            if motion.is_linear:
                turns = zip(self.bodies, motion.displacement, strict=True)
                loads -= [(b.righting_stiffness - b.hydrostatic_stiffness).dot(x) for b, x in turns]
            unbalanced = mass.dot(accelerations.ravel()) - loads.ravel()
            of_elements |= self.joint_loads.channels(motion, actions, unbalanced)
        kinematics = np.array([motion.displacement, motion.velocity, accelerations])
        return body_channels(kinematics, external, power) | of_elements

    def _flow_at_origins(self, time: float, states: Sequence[BodyState], wetness: Floats) -> Floats:
        """Return the ramped wave's velocity (B, 3), at the wet bodies whose elements feel it."""
        flow = np.zeros((len(states), 3))
        if which := [index for index in self.in_flow if wetness[index]]:
            origins = joined([self.bodies[index].origin_at(states[index]) for index in which])
            velocities = self._ramp(time)[0] * self._wave.flow(origins, time).velocity
            for row, index in enumerate(which):
                flow[index] = velocities[row]
        return flow

    def _add_rigid_terms(self, states: Sequence[BodyState], mass: Floats, loads: Floats) -> None:
        for body, state in zip(self.bodies, states, strict=True):
            body.add_terms(state, mass, loads)

    def _righting(self) -> Linearisation:
        return Linearisation.zero(len(self.bodies))._replace(stiffness=self.righting)

    def _channels_of_absent_elements(self) -> dict[str, Channel]:
        """Return zeros for their loads, so that every result has the same variables."""
        nothing = Action(np.zeros((len(self.bodies), 6)), np.zeros(len(self.bodies)))
        absent = [e for e in self._all_elements if e.is_always_reported and not e.is_present]
        return {
            name: zero for each in absent for name, zero in _element_channels(each, nothing).items()
        }


def _element_channels(element: ForceElement, action: Action) -> Mapping[str, Channel]:
    load = Channel(("body", "dof"), action.load, LOAD_UNITS, element.meaning)
    return {element.variable: load, **element.channels(action)}


def _in_equilibrium(
    bodies: Sequence[RigidBody], linkage: Linkage, elements: Sequence[ForceElement]
) -> tuple[list[ForceElement], list[str]]:
    """Return the elements with their unknown preloads found, and warnings of any load left over."""
    unknowns = [element.unknown_preloads() for element in elements]
    given = np.sum([element.linearised().preload for element in elements], axis=0)
    values, warnings = balance(bodies, linkage, given, [each for own in unknowns for each in own])
    shares = np.split(values, np.cumsum([len(own) for own in unknowns])[:-1])
    return [each.with_preloads(own) for each, own in zip(elements, shares, strict=True)], warnings
