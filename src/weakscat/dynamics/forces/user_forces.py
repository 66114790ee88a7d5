"""A user's forces are Python functions ``f(t, state)``."""

from collections.abc import Sequence

import numpy as np

from weakscat.case import Case
from weakscat.case.base import refuse
from weakscat.dynamics.forces.element import Action, ForceElement, Linearisation, Motion
from weakscat.dynamics.rigid_body import RigidBody
from weakscat.dynamics.state import BodyState
from weakscat.dynamics.user_functions import called, numbers_from
from weakscat.waves import IncidentWave

_WANTED = "six numbers: the force, then the moment about the centre of rotation"


class UserForces(ForceElement):
    """Nothing is known of a user's function but what it returns, so it cannot shorten the step."""

    key, variable, meaning = "force", "user_force", "load from the user's functions"
    is_always_reported = True

    def __init__(self, case: Case, bodies: Sequence[RigidBody], wave: IncidentWave) -> None:
        super().__init__(case, bodies, wave)
        self._forces = [
            (index, force, ("body", index, "force", place))
            for index, body in enumerate(case.bodies)
            for place, force in enumerate(body.force)
        ]

    def act(self, motion: Motion) -> Action:
        time, states = motion.time, motion.states()
        loads, power = np.zeros((len(states), 6)), np.zeros(len(states))
        for index, force, key in self._forces:
            state = states[index]
            # A function that changes its argument in place must not move the body.
            copy = BodyState._make(x.copy() if isinstance(x, np.ndarray) else x for x in state)
            load = numbers_from(called(force.function, time, copy), (6,), key, time, _WANTED)
            loads[index] += load
            if force.take_off:
                power[index] -= load @ state.velocity
        return Action(loads, power)

    def linearised(self) -> Linearisation:
        return Linearisation.zero(len(self.bodies))

    def require_steady_state(self) -> None:
        refuse(("body", self._forces[0][0], "force"), "cannot be linearised. Use linear-td.")

    def is_symmetric(self) -> bool:
        return all(force.symmetric for _, force, _ in self._forces)


ELEMENT = UserForces
