"""Moorings are quasi-static catenaries, which have no inertia and feel no drag."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from math import dist, inf

import numpy as np

from weakscat.case import Case
from weakscat.case.base import refuse
from weakscat.common.arrays import Floats
from weakscat.common.records import Channel
from weakscat.dynamics.attached_lines import AttachedLine, line_loads, line_slopes
from weakscat.dynamics.catenary import Catenary
from weakscat.dynamics.forces.element import Action, ForceElement, Linearisation, Motion
from weakscat.dynamics.rigid_body import RigidBody
from weakscat.dynamics.state import BodyState
from weakscat.dynamics.symmetry import MIRROR
from weakscat.waves import IncidentWave

MOST_STRAIN = 0.05
"""A line that would be stretched by more than this at rest is too short."""


class Moorings(ForceElement):
    """Each line takes at once the shape that its attachment's place gives it."""

    key, variable, meaning = "mooring", "mooring_force", "load of all catenary lines"

    def __init__(self, case: Case, bodies: Sequence[RigidBody], wave: IncidentWave) -> None:
        super().__init__(case, bodies, wave)
        places = [(n, k) for n, body in enumerate(case.bodies) for k in range(len(body.mooring))]
        self._labels = [f"{bodies[index].name}.{place}" for index, place in places]
        self._lines = [_line(case, bodies[index], index, place) for index, place in places]
        self._rest, self._travel = np.zeros((len(bodies), 6)), wave.amplitude

    def act(self, motion: Motion) -> Action:
        loads, tensions = line_loads(self._lines, motion.displacement)
        return Action(loads, np.zeros(len(loads)), tensions)

    def linearised(self) -> Linearisation:
        law = Linearisation.zero(len(self.bodies))
        if not self._lines:
            return law
        return law._replace(preload=self._at_rest[0].ravel(), stiffness=self._slopes[0])

    def act_linearly(self, motion: Motion) -> Action:
        tensions = self._at_rest[1] + self._slopes[1].dot(motion.displacement.ravel())
        return super().act_linearly(motion)._replace(details=tensions)

    def stiffest(self) -> Linearisation:
        """Return the law with every anchor drawn away by two amplitudes of the wave."""
        drawn = []
        for line in self._lines:
            away = (line.catenary.anchor - line.end(self._rest)[0]) * [1, 1, 0]
            away *= 2 * self._travel / (np.linalg.norm(away) or 1.0)
            catenary = line.catenary._replace(anchor=line.catenary.anchor + away)
            drawn.append(line._replace(catenary=catenary))
        return self.linear_law._replace(stiffness=line_slopes(drawn, self.bodies)[0])

    def is_symmetric(self) -> bool:
        def rows(flip: Floats | float) -> Floats:
            each = ((line.body, line.end(self._rest)[0], line.catenary) for line in self._lines)
            return np.array([[n, *flip * end, *flip * c.anchor, *c[:3]] for n, end, c in each])

        own, size = rows(1.0), 1e-6 * min(line.catenary.length for line in self._lines)
        same, mirrored = (
            np.isclose(own[:, None], rows(flip), 1e-7, size).all(axis=2).sum(axis=1)
            for flip in (1.0, MIRROR)
        )
        return bool(np.all(same == mirrored))

    def labels(self) -> dict[str, list[str]]:
        return {"mooring": self._labels}

    def channels(self, action: Action) -> dict[str, Channel]:
        return tension_channel(action)

    def lines(self, states: Sequence[BodyState]) -> Iterator[tuple[Floats, float]]:
        displacement = np.array([state.displacement for state in states])
        for line in self._lines:
            yield line.catenary.shape(line.end(displacement)[0]), self.bodies[line.body].size / 40

    @cached_property
    def _at_rest(self) -> tuple[Floats, Floats]:
        return line_loads(self._lines, self._rest)

    @cached_property
    def _slopes(self) -> tuple[Floats, Floats]:
        return line_slopes(self._lines, self.bodies)


ELEMENT = Moorings


def tension_channel(action: Action) -> dict[str, Channel]:
    """Return the variable of the tensions that are an action's details."""
    assert action.details is not None
    return {"mooring_tension": Channel(("mooring",), action.details, "N", "tension at the body")}


def _line(case: Case, body: RigidBody, index: int, place: int) -> AttachedLine:
    spec, frame = case.bodies[index].mooring[place], body.frame
    attachment, anchor = frame.to_body_axes(spec.attachment), np.array(spec.anchor)
    if (distance := dist(frame.pivot + attachment, anchor)) > (1 + MOST_STRAIN) * spec.length:
        refuse(
            ("body", index, "mooring", place, "length"),
            f"is {spec.length:g} m, too short to reach the anchor, which is {distance:.4g} m from "
            f"the attachment. A line may be stretched by up to {MOST_STRAIN:.0%} at rest. Lengthen "
            "it; the anchor is in world coordinates and the attachment in the shape's.",
        )
    lower_end = min(anchor[2], (frame.pivot + attachment)[2])
    seabed = lower_end if case.water.depth == inf else -case.water.depth
    catenary = Catenary(spec.length, spec.weight, spec.axial_stiffness, anchor, seabed)
    return AttachedLine(index, frame.pivot, attachment, catenary)
