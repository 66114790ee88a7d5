"""The quadratic programme: the forces over the horizon that absorb the most energy."""

import numpy as np
from scipy.linalg import eigh

from weakscat.arrays import Floats
from weakscat.case import Control
from weakscat.control.plant import Plant
from weakscat.errors import CaseError
from weakscat.waves import Band

SLEW_SHARE = 0.1
"""The least penalty on slew, as a share of the power radiated in the band. It costs its square."""
SOFTNESS = 1e3
"""What passing the stroke by all of it costs, over the energy of the horizon."""
UNBOUNDED = 1e30


class Programme:
    """The force u runs evenly between times ``interval`` apart, and its work is summed exactly.

    The work on a passive plant is convex in u. A penalty on slew makes it strictly so, and covers
    what a fitted or unstable plant lacks. ``force`` is a typical one, to scale the solver.
    """

    def __init__(
        self, plant: Plant, spec: Control, band: Band, interval: float, steps: int, force: float
    ) -> None:
        try:
            from daqp import solve
        except ImportError:
            raise CaseError(
                'control: needs the solver DAQP. Install it with pip install ".[control]".'
            ) from None
        self._solve, self._force, self._spec = solve, force, spec
        self._n = n = len(plant.dofs)
        heave, rate, integral = plant.predictions(interval, steps)
        size, inputs = (steps + 1) * n, heave.shape[-1]
        means = np.concatenate([heave[:1], np.diff(integral, axis=0) / interval, heave[-1:]])
        travel = np.diff(means, axis=0).reshape(size, inputs)  # the work is u . travel
        heave, rate = heave.reshape(size, inputs), rate.reshape(size, inputs)

        # Costs are quadratic forms in the plant's inputs followed by u.
        command = np.eye(size, inputs + size, inputs)
        travel, heave, rate = (np.hstack([part, part[:, -size:]]) for part in (travel, heave, rate))
        cost = (command.T @ travel + travel.T @ command) / 2
        if spec.reactive_power:
            # Power to the grid is a P - b |P|, and |u v| is at most (u^2 / Z + Z v^2) / 2.
            loss = (1 - spec.efficiency**2) / (1 + spec.efficiency**2) * interval / 2
            sizes = np.tile(np.abs(plant.impedance(band.peak)), steps + 1)[:, None]
            cost += loss * (command.T @ (command / sizes) + rate.T @ (sizes * rate))
        slew = command[n:] - command[:-n]
        slew, free = slew.T @ slew, slice(inputs + n, None)
        lacking = -eigh(cost[free, free], slew[free, free], eigvals_only=True)[0]
        self.slew_penalty = max(2 * lacking, _least_penalty(plant, band, interval))
        cost += self.slew_penalty * slew

        scale = np.mean(np.diag(cost)[free]) * force
        self._hessian = np.ascontiguousarray(cost[free, free] * force / scale)
        self._gradient = cost[free, : free.start] / scale
        stroke = spec.max_displacement or 1.0
        limited = slice(n, None if spec.max_displacement else n)
        self._stroke = np.ascontiguousarray(heave[limited, free] * force / stroke)
        self._stroke_given = heave[limited, : free.start] / stroke
        self._next_rate = rate[n : 2 * n, : free.start]
        self._yielding = np.diag(rate[n : 2 * n, free])

    def solve(self, given: Floats, max_damping: Floats | None) -> tuple[Floats, bool]:
        """The next force (n,), and whether the stroke had to be softened.

        ``given`` holds the state, the wave's force at each time, and the present force. As in
        Zhong (2018, section 5.2), only the next force is bound to be a damper's.
        """
        most = np.full(len(self._hessian), (self._spec.max_force or UNBOUNDED) / self._force)
        least = -most
        if max_damping is not None:
            damped = -(self._next_rate @ given) / (1 / max_damping + self._yielding) / self._force
            least[: self._n] = np.clip(damped, least[: self._n], 0)
            most[: self._n] = np.clip(damped, 0, most[: self._n])
        gradient, offset = self._gradient @ given, self._stroke_given @ given
        bounds = np.r_[most, 1 - offset], np.r_[least, -1 - offset]
        forces, _, status, _ = self._solve(self._hessian, gradient, self._stroke, *bounds)
        if status < 0:
            forces = self._softened(gradient, offset, most, least)
        return self._force * np.clip(forces, least, most)[: self._n], status < 0

    def _softened(self, gradient: Floats, offset: Floats, most: Floats, least: Floats) -> Floats:
        """The stroke may be passed at each time, at a price. Failing that, there is no force."""
        count, rows = len(gradient), len(offset)
        price = SOFTNESS * (1 + abs(gradient @ np.linalg.solve(self._hessian, gradient))) / count
        hessian = np.eye(count + rows)
        hessian[:count, :count] = self._hessian
        limits = np.hstack([self._stroke, -np.eye(rows) / np.sqrt(price)])
        loose = np.full(rows, UNBOUNDED)
        bounds = np.r_[most, loose, 1 - offset], np.r_[least, -loose, -1 - offset]
        found, _, status, _ = self._solve(hessian, np.r_[gradient, 0 * loose], limits, *bounds)
        return np.nan_to_num(found[:count]) * (status > 0)


def _least_penalty(plant: Plant, band: Band, interval: float) -> float:
    """A sinusoid of velocity V radiates B V^2 / 2, and needs a force that slews at omega Z V."""
    slews = [omega * np.abs(plant.impedance(omega)).max() for omega in band[:3]]
    slew = max(*slews, band.peak**2 * np.diag(plant.mass).max() / 2)
    return float(SLEW_SHARE * plant.impedance(band.peak).real.max() / (slew**2 * interval))
