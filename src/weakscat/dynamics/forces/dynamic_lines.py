"""Dynamic lines have inertia and drag. MoorDyn solves them, one time step ahead of the bodies.

MoorDyn cannot be taken back for the stages of a step. So before each step its coupled ends are led
along a smooth path to where they should come, and the stages read the forces that this gave.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.spatial.transform import Rotation
lazy from scipy.interpolate import CubicHermiteSpline

from weakscat.case import Case
from weakscat.case.base import refuse
from weakscat.common.arrays import Floats
from weakscat.common.records import Channel
from weakscat.dynamics.attached_lines import AttachedLine, line_slopes
from weakscat.dynamics.catenary import Catenary
from weakscat.dynamics.forces.element import Action, ForceElement, Linearisation, Motion
from weakscat.dynamics.forces.moorings import tension_channel
from weakscat.dynamics.moordyn_limits import option
from weakscat.dynamics.moordyn_system import MoorDynSystem
from weakscat.dynamics.rigid_body import RigidBody
from weakscat.dynamics.small import load_of
from weakscat.dynamics.state import BodyState
from weakscat.errors import StoppedEarly
from weakscat.waves import IncidentWave

SUBSTEPS = 16
"""The path of a step is given to MoorDyn in this many straight pieces."""
LAG_STIFFNESS = 9.0
"""The step is that of lines this many times as stiff, since their forces come from a prediction."""


class Carrier(NamedTuple):
    """A Carrier is a coupled point or a coupled body of the file, on a body of the case."""

    body: int
    arm: Floats  # (3,) on body axes
    attitude: Rotation | None  # at rest, if it is a body

    def coordinates(self, state: BodyState, ahead: float = 0.0) -> Floats:
        """Return its coordinates, once the body has coasted for a short time ``ahead``."""
        turn = Rotation.from_rotvec(ahead * state.velocity[3:]) * Rotation.from_matrix(
            state.rotation
        )
        place = state.position + ahead * state.velocity[:3] + turn.apply(self.arm)
        if self.attitude is None:
            return place
        return np.concatenate([place, (turn * self.attitude).as_euler("XYZ")])


class DynamicLines(ForceElement):
    """About rest, and so in the frequency domain, each line is taken as a catenary."""

    key, variable, meaning = "moordyn", "moordyn_force", "load of all dynamic lines"
    has_state = True

    def __init__(self, case: Case, bodies: Sequence[RigidBody], wave: IncidentWave) -> None:
        super().__init__(case, bodies, wave)
        if not case.moordyn:
            return
        self._file, self._depth = case.moordyn.file, case.water.depth
        self._system = system = MoorDynSystem(self._file)
        self._carriers = _carriers(case.moordyn.bodies, bodies, system.carried)
        self._rest = [body.displaced_by(np.zeros(6)) for body in bodies]
        forces = system.settle(np.concatenate(system.carried))
        tensions = system.tensions()
        self._catenaries, self._ends = self._as_catenaries()
        self._at_rest = self._knot(forces, tensions)
        self._times: Floats = np.zeros(1)
        self._knots = self._at_rest[None]

    def act(self, motion: Motion) -> Action:
        values = np.array([np.interp(motion.time, self._times, each) for each in self._knots.T])
        return self._action(motion.states(), values)

    def linearised(self) -> Linearisation:
        law = Linearisation.zero(len(self.bodies))
        if not self.is_present:
            return law
        preload = self._action(self._rest, self._at_rest).load.ravel()
        return law._replace(preload=preload, stiffness=self._slopes[0])

    def act_linearly(self, motion: Motion) -> Action:
        tensions = self._at_rest[-len(self._ends) :].copy()
        tensions[list(self._catenaries)] += self._slopes[1].dot(motion.displacement.ravel())
        sentence = "linear-fd takes MoorDyn's lines as catenaries, with no inertia or drag."
        return super().act_linearly(motion)._replace(details=tensions, warnings=(sentence,))

    def require_steady_state(self) -> None:
        if self._system.has_free_parts or len(self._catenaries) < len(self._ends):
            refuse(
                "moordyn",
                "has joined lines, floats or rods, which only act in time. Use linear-td.",
            )

    def stiffest(self) -> Linearisation:
        return self.linear_law._replace(stiffness=LAG_STIFFNESS * self.linear_law.stiffness)

    def is_symmetric(self) -> bool:
        return True  # this is asked only if no body can leave the plane, whatever pulls on it

    def warnings(self) -> Iterator[str]:
        given = option(self._system.text, "WtrDpth", "depth")
        if given and np.isfinite(self._depth) and abs(given / self._depth - 1) > 1e-3:
            yield f"{self._file.name} is for a depth of {given:g} m, not {self._depth:g} m."

    def labels(self) -> dict[str, list[str]]:
        return {"mooring": [f"moordyn.{number + 1}" for number in range(len(self._ends))]}

    def channels(self, action: Action) -> dict[str, Channel]:
        return tension_channel(action)

    def lines(self, states: Sequence[BodyState]) -> Iterator[tuple[Floats, float]]:
        diameter = max(self.bodies[carrier.body].size for carrier in self._carriers) / 40
        return ((nodes, diameter) for nodes in self._system.shapes())

    def start(self, states: Sequence[BodyState], saved: Mapping[str, Floats]) -> None:
        self._system = system = MoorDynSystem(self._file)
        if saved:
            self._times, self._knots = saved["times"], saved["knots"]
            self._led_to, self._past = saved["led_to"], saved["past"]
            system.restore(self._led_to[0], saved["state"].astype(np.int64, copy=False))
            return
        self._led_to = self._motion(states)
        self._past = np.empty((0, *self._led_to.shape))
        self._knots = self._knot(system.settle(self._led_to[0]), system.tensions())[None]

    def begin_step(self, time: float, step: float, states: Sequence[BodyState]) -> None:
        now = self._motion(states)
        goal = np.array([now[0] + step * now[1], now[1]])
        for before in self._past:  # the cubic through the last step goes on through this one
            cubic = CubicHermiteSpline([-step, 0], *np.stack([before, now], axis=1))
            goal = np.array([cubic(step), cubic(step, 1)])
        self._times = np.linspace(time, time + step, SUBSTEPS + 1)
        ends = np.stack([self._led_to, goal], axis=1)
        path, knots = (
            CubicHermiteSpline(self._times[[0, -1]], *ends)(self._times),
            [self._knots[-1]],
        )
        for start, place, move in zip(self._times, path, np.diff(path, axis=0), strict=False):
            forces = self._system.step(place, move * SUBSTEPS / step, start, step / SUBSTEPS)
            if not np.isfinite(forces).all():
                raise StoppedEarly(
                    time, f"MoorDyn's lines diverge. Shorten dtM in {self._file.name}."
                )
            knots.append(self._knot(forces, self._system.tensions()))
        self._knots, self._led_to, self._past = np.array(knots), goal, now[None]

    def save(self) -> dict[str, np.ndarray]:
        own = {
            "times": self._times,
            "knots": self._knots,
            "led_to": self._led_to,
            "past": self._past,
        }
        return own | {"state": self._system.save()}

    def _motion(self, states: Sequence[BodyState]) -> Floats:
        """Return the coupled coordinates and their rates (2, k)."""
        behind, now, ahead = (
            np.concatenate([each.coordinates(states[each.body], lead) for each in self._carriers])
            for lead in (-1e-4, 0.0, 1e-4)
        )
        return np.array([now, (ahead - behind) / 2e-4])

    def _knot(self, forces: Floats, tensions: Floats) -> Floats:
        return np.concatenate([forces, tensions[np.arange(len(tensions)), self._ends]])

    def _action(self, states: Sequence[BodyState], knot: Floats) -> Action:
        loads = np.zeros((len(states), 6))
        for body, arm, attitude in self._carriers:
            own, knot = np.split(knot, [3 if attitude is None else 6])
            loads[body] += load_of(own[:3], states[body].rotation.dot(arm))
            loads[body, 3 : len(own)] += own[3:]
        return Action(loads, np.zeros(len(states)), knot)

    def _as_catenaries(self) -> tuple[dict[int, AttachedLine], list[int]]:
        """Return the lines that have one end on a body, by number, and each line's upper end.

        Which end goes with which body shows when each body is moved by an amount of its own.
        """
        system, unit = self._system, 1e-4
        before, properties = system.shapes(), list(system.properties())
        pairs = zip(system.carried, self._carriers, strict=True)
        moved = np.concatenate(
            [own + unit * (1 + c.body) * np.eye(len(own))[0] for own, c in pairs]
        )
        system.step(moved, 0 * moved, 0.0, 1e-9)
        catenaries, upper_ends = {}, []
        for number, (nodes, after) in enumerate(zip(before, system.shapes(), strict=True)):
            ends, owners = (
                nodes[[0, -1]],
                np.round((after - nodes)[[0, -1], 0] / unit).astype(int) - 1,
            )
            upper_ends.append(end := int(owners[1] >= owners[0]))
            if owners.min() < 0 <= owners.max():
                (length, weight, stiffness), pivot = (
                    properties[number],
                    self._rest[owners[end]].position,
                )
                weight, seabed = max(weight, 1e-9 * stiffness / length), float(nodes[:, 2].min())
                catenary = Catenary(length, weight, stiffness, ends[1 - end], seabed)
                catenaries[number] = AttachedLine(owners[end], pivot, ends[end] - pivot, catenary)
        return catenaries, upper_ends

    @cached_property
    def _slopes(self) -> tuple[Floats, Floats]:
        return line_slopes(list(self._catenaries.values()), self.bodies)


ELEMENT = DynamicLines


def _carriers(
    names: Sequence[str], bodies: Sequence[RigidBody], carried: Sequence[Floats]
) -> list[Carrier]:
    if len(names) not in (0, 1, len(carried)):
        refuse(
            ("moordyn", "bodies"),
            f"has {len(names)} names, but the file has {len(carried)} coupled bodies and points. "
            "Give one name for each, or one for all.",
        )
    pivots, carriers = np.array([body.frame.pivot for body in bodies]), []
    for number, own in enumerate(carried):
        index = int(np.argmin([body.distance_to(own[:3]) for body in bodies]))
        if names:
            index = [body.name for body in bodies].index(names[number % len(names)])
        attitude = Rotation.from_euler("XYZ", own[3:]) if len(own) > 3 else None
        carriers.append(Carrier(index, own[:3] - pivots[index], attitude))
    return carriers
