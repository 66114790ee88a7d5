"""A hinge or a slider may carry a spring, a damper, a force limit, friction and end stops."""

from collections.abc import Sequence
from copy import copy
from math import inf, pi, sqrt
from typing import Self

import numpy as np
from scipy.linalg import block_diag

from weakscat.case import Case
from weakscat.common.arrays import Floats, Indices
from weakscat.dynamics.equilibrium import UnknownPreload
from weakscat.dynamics.forces.element import Action, ForceElement, Linearisation, Motion
from weakscat.dynamics.linkage import Linkage, Strokes
from weakscat.dynamics.resistance import Resistance
from weakscat.dynamics.rigid_body import RigidBody
from weakscat.errors import StoppedEarly
from weakscat.waves import IncidentWave

STICKING_RATE = 6.0
"""Near rest, friction is a damper that stops its joint at this many times the case's frequency.

The default time step can just follow that.
"""


class JointTakeOffs(ForceElement):
    """Each acts on its joint's coordinate. Its power counts for the joint's first body."""

    key, variable, meaning = "joints", "joint_pto_force", "load of the take-offs in joints"

    def __init__(self, case: Case, bodies: Sequence[RigidBody], wave: IncidentWave) -> None:
        super().__init__(case, bodies, wave)
        self._linkage, self._specs = Linkage(case, bodies), case.joints
        self._owners = np.array([joint.first for joint in self._linkage.joints], dtype=int)
        self._unknown = [n for n, spec in enumerate(case.joints) if spec.preload == "equilibrium"]
        self.preloads = self._column("preload")
        self._stiffness, self.damping = self._column("stiffness"), self._column("damping")
        self._limits, self._friction = self._column("max_force", inf), self._column("friction")
        self._low, self._high = np.reshape([spec.stroke for spec in case.joints], (-1, 2)).T
        self._stop_stiffness = self._column("end_stop_stiffness")
        self._steepest = self._friction_slopes(case)
        wraps = [joint.kind == "hinge" and not joint.counts_turns for joint in self._linkage.joints]
        self._wrapping = np.flatnonzero(wraps * (abs(self._stiffness) + self._stop_stiffness))

    def act(self, motion: Motion) -> Action:
        strokes, limits = motion.strokes(self._linkage), self._limits
        stroke, rate, _ = strokes
        for number in () if motion.is_linear else self._wrapping:
            if abs(stroke[number]) > 0.9 * pi:
                raise StoppedEarly(
                    motion.time,
                    f'Joint "{self._specs[number].name}" nears half a turn, past which its spring '
                    "cannot follow it. Turn the device so that its axis lies along x, y or z.",
                )
        # As in a body's take-off, the damper has what the spring leaves of a limited force.
        spring = np.clip(-self._stiffness * stroke, -limits, limits)
        both = np.clip(-self._stiffness * stroke - self.damping * rate, -limits, limits)
        stops = self._stop_stiffness * (np.clip(stroke, self._low, self._high) - stroke)
        friction = np.clip(-self._steepest * rate, -self._friction, self._friction)
        forces = self.preloads + both + stops + friction
        return action_along(strokes, self._owners, forces, (spring - both) * rate)

    def linearised(self) -> Linearisation:
        units = self._linkage.unit_loads
        stiffness, damping = (units.T * each @ units for each in (self._stiffness, self.damping))
        return Linearisation(self.preloads @ units, stiffness, damping)

    def act_linearly(self, motion: Motion) -> Action:
        stroke, rate, _ = strokes = motion.strokes(self._linkage)
        force = self._stiffness * stroke + self.damping * rate
        passed = (abs(force) > self._limits) | (stroke < self._low) | (stroke > self._high)
        warnings = tuple(
            f'Joint "{self._specs[number].name}" passes its end stops or its force limit, which '
            "linear-fd leaves out. Use linear-td."
            for number in np.flatnonzero(passed)
        )
        action = action_along(strokes, self._owners, self.preloads - force, self.damping * rate**2)
        return action._replace(warnings=warnings)

    def resistance(self) -> Resistance:
        units = self._linkage.unit_loads
        return Resistance.of(units, friction=self._friction, steepest=self._steepest)

    def resisted(self, action: Action, transfer: Floats, forces: Floats) -> Action:
        along = action.along_joints + np.array([forces, 0 * forces])
        return super().resisted(action, transfer, forces)._replace(along_joints=along)

    def stiffest(self) -> Linearisation:
        law, units = self.linearised(), self._linkage.unit_loads
        stops, friction = (
            units.T * each @ units for each in (self._stop_stiffness, self._steepest)
        )
        return Linearisation(law.preload, law.stiffness + stops, law.damping + friction)

    def is_symmetric(self) -> bool:
        return True

    def unknown_preloads(self) -> list[UnknownPreload]:
        units, owners = self._linkage.unit_loads, self._owners
        return [UnknownPreload(self.key, owners[n], units[n], dof=None) for n in self._unknown]

    def with_preloads(self, values: Floats) -> Self:
        balanced = copy(self)
        balanced.preloads = self.preloads.copy()
        balanced.preloads[self._unknown] = values
        return balanced

    def labels(self) -> dict[str, list[str]]:
        return {"joint": [spec.name for spec in self._specs]}

    def _column(self, key: str, default: float = 0.0) -> Floats:
        values = [getattr(spec, key) for spec in self._specs]
        return np.array([value if isinstance(value, float) else default for value in values])

    def _friction_slopes(self, case: Case) -> Floats:
        """Return friction over speed near rest, from the dry mass that each joint moves."""
        if not self._friction.any():
            return self._friction
        basis, size = self._linkage.basis, self._linkage.size
        mass = basis.T @ block_diag(*(body.mass_matrix for body in self.bodies)) @ basis
        gradients = self._linkage.unit_loads @ basis
        mobilities = np.diag(gradients @ np.linalg.solve(mass, gradients.T))
        omega = 2 * pi / case.period if case.period else 10 * sqrt(case.water.gravity / size)
        by_default = STICKING_RATE * omega / np.maximum(mobilities, 1e-20)
        given = self._friction / self._column("friction_speed", inf)
        return np.where(given > 0, given, by_default) * (self._friction > 0)


ELEMENT = JointTakeOffs


def action_along(strokes: Strokes, owners: Indices, forces: Floats, power: Floats) -> Action:
    """Return the action of forces (J,) along the joints, whose power counts for their owners."""
    load = forces.dot(strokes.unit_loads).reshape(-1, 6)
    by_body = np.bincount(owners, power, len(load)).astype(float)
    return Action(load, by_body, along_joints=np.array([forces, power]))
