"""This module linearises the air in the chambers.

The motions x sweep a volume G x into the chambers, and the pressures p put the load -G' p on them.
With c the air's compliance and R the turbine's coefficient, the outflow q obeys

    c dp/dt = G dx/dt - q,    p = R q
"""

import numpy as np

from weakscat.case import Case
from weakscat.case.base import refuse
from weakscat.common.arrays import Complexes, Floats
from weakscat.dynamics.chambers import SHUT, Chambers
from weakscat.dynamics.resistance import Resistance


class LinearAir:
    """LinearAir holds the C chambers of a case that has so many ``modes``. There may be none."""

    def __init__(self, case: Case, chambers: Chambers, modes: int) -> None:
        self._case, self._chambers, self.count = case, chambers, chambers.count
        blocks = -chambers.unit_loads, np.zeros((self.count, modes)), np.diag(chambers.areas)
        self.sweep = np.hstack(blocks)
        """This matrix (C, N) is G."""
        self.compliances, self.linear = chambers.compliances, chambers.linear
        self.is_linear = not chambers.quadratic.any()
        self._square_law = Resistance.of(np.eye(self.count), quadratic=chambers.quadratic)

    def require_steady_state(self) -> None:
        """Raise CaseError if a turbine is a Python function."""
        for index, place in self._case.labels_of("chamber"):
            if self._case.bodies[index].chamber[place].function:
                refuse(
                    ("body", index, "chamber", place, "function"),
                    "has no steady state in the frequency domain. Use linear-td, or give the "
                    "turbine's linear and quadratic coefficients.",
                )

    def equivalent_turbines(self, flows: Complexes, together: bool) -> Floats:
        """Return the linear turbines that take the same mean power from these outflows (n, C).

        The n frequencies act ``together``, or else each alone.
        """
        return self.linear + self._square_law.equivalent_slopes(flows, together)

    def stiffness(self, omega: float, turbines: Floats | Complexes) -> Complexes:
        """Return the air's complex stiffness (N, N) at one frequency, with linear turbines (C,)."""
        impedances = turbines / (1 - 1j * omega * self.compliances * turbines)
        return self.sweep.T * (-1j * omega * impedances) @ self.sweep

    def mean_pressures(self) -> Floats:
        """Return the steady pressures (C, N) of a unit of each dof. Only shut chambers have any."""
        return ((self.linear >= SHUT) / self.compliances)[:, None] * self.sweep

    def solve(
        self,
        omega: Floats,
        matrix: Complexes,
        loads: Complexes,
        turbines: np.ndarray,
        on: Floats,
        imposed: Complexes,
    ) -> tuple[Complexes, Complexes]:
        """Return the motions (n, N) and the outflows (n, C) at n frequencies.

        ``matrix`` (n, N, N) is the dynamic stiffness without the air. The motions are ``imposed``
        plus some sum of the columns of the basis ``on``. The outflows are unknowns of their own,
        so that a shut turbine costs no digits.
        """
        sweep, size, rate = self.sweep @ on, on.shape[1], -1j * omega[:, None]
        whole = np.zeros((len(omega), size + self.count, size + self.count), complex)
        whole[:, :size, :size] = on.T @ matrix @ on
        whole[:, :size, size:] = sweep.T * turbines[..., None, :]
        whole[:, size:, :size] = -rate[..., None] * sweep
        whole[:, size:, size:] = (1 + rate * self.compliances * turbines)[:, None] * np.eye(
            self.count
        )
        loads = loads - (matrix @ imposed[..., None])[..., 0]
        right = np.hstack([loads @ on, rate * imposed @ self.sweep.T])
        found = np.linalg.solve(whole, right[..., None])[..., 0]
        return imposed + found[:, :size] @ on.T, found[:, size:]
