"""After those of the rigid motions, a mechanism's coordinates hold its modes and its chambers."""

from collections.abc import Sequence

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.dynamics.chambers import Chambers
from weakscat.dynamics.modes import Modes
from weakscat.dynamics.rigid_body import RigidBody
from weakscat.dynamics.state import BodyState, ChamberState

CHAMBER_ROWS = len(ChamberState._fields)


class InnerCoordinates:
    """These are the coordinates from number ``first`` on, of which there may be none.

    They are the M modes' amplitudes, then their rates, and then the rows of a ChamberState.
    """

    def __init__(
        self, bodies: Sequence[RigidBody], modes: Modes, chambers: Chambers, first: int
    ) -> None:
        self.first, self._of_chambers = first, first + 2 * modes.count
        self.start = np.concatenate([modes.start.ravel(), np.zeros(CHAMBER_ROWS * chambers.count)])
        self._owned = [
            (
                modes.owners == index,
                body.hull.modes if body.hull else None,
                chambers.owners == index,
            )
            for index, body in enumerate(bodies)
        ]

    def chambers(self, coordinates: Floats) -> ChamberState:
        """Return the state of all the chambers."""
        return ChamberState(*coordinates[self._of_chambers :].reshape(CHAMBER_ROWS, -1))

    def with_chambers(self, coordinates: Floats, **changes: Floats) -> Floats:
        """Return the coordinates with some rows of that state replaced."""
        rows = self.chambers(coordinates)._replace(**changes)
        return np.concatenate([coordinates[: self._of_chambers], *rows])

    def added_to(self, states: tuple[BodyState, ...], coordinates: Floats) -> tuple[BodyState, ...]:
        """Return the bodies' rigid states, each with its own modes and chambers."""
        if not len(self.start):
            return states
        modes, chambers = self._modes(coordinates), np.array(self.chambers(coordinates))
        return tuple(
            state._replace(modes=modes[:, has_mode], shapes=shapes, chambers=chambers[:, has_air])
            for state, (has_mode, shapes, has_air) in zip(states, self._owned, strict=True)
        )

    def rates(self, coordinates: Floats, of_modes: Floats, level_rates: Floats | float) -> Floats:
        """Return their rates, given the modes' accelerations. The air is marched by other means."""
        pressure = self.chambers(coordinates).pressure
        none = np.zeros_like(pressure)
        of_chambers = ChamberState(none + level_rates, none, none, none, impulse=pressure)
        return np.concatenate([self._modes(coordinates)[1], of_modes, *of_chambers])

    def _modes(self, coordinates: Floats) -> Floats:
        return coordinates[self.first : self._of_chambers].reshape(2, -1)
