"""This module keeps a mechanism's joints together, at the start and after each step."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from math import isfinite

import numpy as np
from scipy.linalg import block_diag

from weakscat.case import DOFS, Case
from weakscat.case.base import refuse
from weakscat.case.dofs import key_for
from weakscat.common.arrays import Floats
from weakscat.dynamics.linkage import Linkage
from weakscat.dynamics.rigid_body import RigidBody
from weakscat.dynamics.rotations import gimbal_axes
from weakscat.dynamics.state import BodyState
from weakscat.dynamics.symmetry import MIRROR
from weakscat.errors import StoppedEarly

CLOSED, PARTED = 1e-12, 1e-8
"""A joint is closed to the first share of the mechanism's size, and has parted past the second."""
TURN_SHARE = 1e-3
"""At the start, a body that is dragged along turns only if moving it will not do."""
_STARTS = ("initial", "initial_velocity")
_IN_PLANE = np.array([1.0, 0, 1, 0, 1, 0])
_ACROSS, _TURNS_ACROSS = MIRROR < 0, np.outer(MIRROR, MIRROR) < 0


class Assembly:
    """An Assembly lays all the bodies' coordinates out in one vector, and closes their joints."""

    def __init__(self, case: Case, bodies: Sequence[RigidBody], linkage: Linkage) -> None:
        self._case, self._bodies, self._linkage = case, bodies, linkage
        ends = accumulate((body.coordinates.size for body in bodies), initial=0)
        self.layout = [
            (body.coordinates, slice(*span))
            for body, span in zip(bodies, pairwise(ends), strict=True)
        ]

    def states(self, time: float, coordinates: Floats) -> tuple[BodyState, ...]:
        """Return each body's pose and velocity, with its prescribed motions at that time."""
        if not all(map(isfinite, coordinates.tolist())):
            raise StoppedEarly(time, "The motion of the bodies diverged. Shorten run.time_step.")
        states = tuple([own.state(time, coordinates[part]) for own, part in self.layout])
        return (
            tuple(map(_in_plane, states, self._linkage.rest, strict=True))
            if self._linkage.is_planar
            else states
        )

    def coordinates(self, displacement: Floats, rates: Floats) -> Floats:
        """Return the coordinates of bodies that have these displacements and rates (B, 6)."""
        each = zip(self._bodies, displacement, rates, strict=True)
        return np.concatenate([body.coordinates.start(*own) for body, *own in each])

    def start(self, is_linear: bool = False) -> tuple[Floats, Floats]:
        """Return the first displacements and rates (B, 6) of the free dofs.

        They are those that the case gives, and what the joints make of the rest.
        """
        given = [[b.initial.vector, b.initial_velocity.vector] for b in self._case.bodies]
        displacement, rates = np.swapaxes(given, 0, 1)
        if not self._linkage.joints:
            return displacement, rates
        if is_linear:
            imposed = np.stack([body.imposed(0.0) for body in self._bodies], axis=1)
            matrix = self._linkage.at_rest.matrix
            for key, own, more in zip(_STARTS, (displacement, rates), imposed, strict=False):
                own -= self._least_change(key, matrix, matrix @ (own + more).ravel())
            return displacement, rates
        # The bodies are led there from rest, so that a closed loop stays on its own branch.
        share, displacement = displacement / 16, 0 * displacement
        for _ in range(16):
            displacement += share
            for _ in range(4):
                states, matrix = self._by_angles(displacement, rates)
                displacement -= self._least_change(
                    "initial", matrix, self._linkage.partings(states)
                )
        states, matrix = self._by_angles(displacement, rates)
        self._require_closed("initial", self._linkage.partings(states))
        rates -= self._least_change("initial_velocity", matrix, self._parting_rates(states))
        states, _ = self._by_angles(displacement, rates)
        self._require_closed("initial_velocity", self._parting_rates(states))
        return displacement, rates

    def closed(self, time: float, coordinates: Floats) -> Floats:
        """Return the nearest coordinates at which no joint has parted, or is parting."""
        linkage, nothing = self._linkage, np.zeros(6 * len(self._bodies))
        for _ in range(12):
            states = self.states(time, coordinates)
            partings, (matrix, inverse, _) = linkage.partings(states), linkage.constraints(states)
            if (worst := linkage.worst(partings))[1] < CLOSED:
                break
            coordinates = self.nudged(coordinates, states, -inverse.dot(partings), nothing)
        if not worst[1] < PARTED:
            raise StoppedEarly(
                time,
                f'Joint "{linkage.joints[worst[0]].name}" cannot follow the motion: the mechanism '
                "has locked. Free more dofs, or prescribe a smaller motion.",
            )
        kick = -inverse.dot(matrix.dot(np.ravel([state.velocity for state in states])))
        return self.nudged(coordinates, states, nothing, kick)

    def nudged(
        self, coordinates: Floats, states: Sequence[BodyState], move: Floats, kick: Floats
    ) -> Floats:
        """Return the coordinates after a small free move and a change of velocity, both (6 B,)."""
        moves, kicks = move.reshape(-1, 6), kick.reshape(-1, 6)
        return np.concatenate(
            [
                own.nudged(coordinates[part], states[n], moves[n], kicks[n])
                for n, (own, part) in enumerate(self.layout)
            ]
        )

    def _by_angles(self, displacement: Floats, rates: Floats) -> tuple[Sequence[BodyState], Floats]:
        """Return the states at time 0, and the joints' equations in the rates of the angles."""
        states = self.states(0.0, self.coordinates(displacement, rates))
        axes = [block_diag(np.eye(3), gimbal_axes(state.displacement[3:])) for state in states]
        return states, self._linkage.constraints(states).matrix @ block_diag(*axes)

    def _parting_rates(self, states: Sequence[BodyState]) -> Floats:
        return self._linkage.constraints(states).matrix @ np.ravel([s.velocity for s in states])

    def _least_change(self, key: str, matrix: Floats, errors: Floats) -> Floats:
        """Return the change (B, 6) that makes these errors, in free dofs that ``key`` omits."""
        is_open = [
            dof in body.free and not getattr(body, key).given(key_for(dof, dof))
            for body in self._case.bodies
            for dof in DOFS
        ]
        weights = (
            np.tile(np.repeat([self._linkage.size, TURN_SHARE], 3), len(self._bodies)) * is_open
        )
        return (weights * np.linalg.lstsq(matrix * weights, errors, rcond=1e-9)[0]).reshape(-1, 6)

    def _require_closed(self, key: str, errors: Floats) -> None:
        """Refuse a start that parts a joint by more than its typed digits explain."""
        number, error = self._linkage.worst(errors)
        if not error < 1e-3:
            refuse(
                ("joint", number),
                f'"{self._linkage.joints[number].name}" does not allow the {key} that its bodies '
                f"are given, or their prescribed motion. In {key}, leave out the dofs that should "
                "follow from the joint.",
            )


def _in_plane(state: BodyState, rest: BodyState) -> BodyState:
    """Return a state without the rounding that would take it off its plane of symmetry."""
    return state._replace(
        position=np.where(_ACROSS, rest.position, state.position),
        rotation=np.where(_TURNS_ACROSS, 0.0, state.rotation),
        displacement=state.displacement * _IN_PLANE,
        velocity=state.velocity * _IN_PLANE,
    )
