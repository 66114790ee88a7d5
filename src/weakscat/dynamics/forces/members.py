"""Members are slender cylinders with the loads of Morison et al. (1950), summed strip by strip.

Across its axis, each metre of a member of diameter D and section A takes

    density A ((1 + ca) du/dt - ca dv/dt) + density cd D |u - v| (u - v) / 2

where u is the incident flow and v the member's own velocity. The nonlinear model follows the
water's particles for du/dt, and wets the member up to the incident surface. The linear models take
the flow at its place of rest, and wet it up to still water.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from math import ceil, pi
from typing import NamedTuple

import numpy as np
from scipy.linalg import null_space

from weakscat.case import Case, Member
from weakscat.common.arrays import Complexes, Floats, Indices
from weakscat.dynamics.forces.element import Action, ForceElement, Linearisation, Motion
from weakscat.dynamics.resistance import Resistance
from weakscat.dynamics.rigid_body import RigidBody
from weakscat.dynamics.state import BodyState
from weakscat.dynamics.symmetry import MIRROR
from weakscat.waves import IncidentWave, Ramp, RampedSurface, airy_velocity, wavenumber

STRIPS_PER_WAVE, FEWEST_STRIPS, MOST_STRIPS = 60, 24, 200


class Strips(NamedTuple):
    """These are the k strips of all the members, on their bodies' axes."""

    bodies: Indices  # (k,)
    centres: Floats  # (k, 3)
    spans: Floats  # (k, 3) from one end of the strip to the other
    normals: Floats  # (k, 2, 3) across the axis
    diameters: Floats  # (k,)
    cd: Floats
    ca: Floats


class Members(ForceElement):
    """A member's added mass is solved with its body's acceleration, and is not lagged."""

    key, variable, meaning = "member", "member_force", "load of all Morison members"

    def __init__(self, case: Case, bodies: Sequence[RigidBody], wave: IncidentWave) -> None:
        super().__init__(case, bodies, wave)
        self._water, self._wave, self._ramp = case.water, wave, Ramp(case.ramp_time)
        self._specs = [(n, spec) for n, body in enumerate(case.bodies) for spec in body.member]
        if self._specs:
            parts = [self._strips_of(*each) for each in self._specs]
            self._strips = Strips._make(np.concatenate(each) for each in zip(*parts, strict=True))

    def act(self, motion: Motion) -> Action:
        if motion.is_linear:
            (resistance, added), rates = self._at_rest, np.zeros(2 * len(self._strips.bodies))
            flow, flow_rate = self._linear_flow(motion.time)
        else:
            states = motion.states()
            resistance, added = self._wetted(states, motion.time)
            flow, flow_rate = self._flow(resistance, motion.time)
            spins = np.repeat(motion.velocity[self._strips.bodies, 3:], 2, axis=0)
            places = np.repeat([states[index].position for index in self._strips.bodies], 2, axis=0)
            inwards = np.cross(spins, np.cross(spins, resistance.points - places))
            rates = np.sum(inwards * resistance.directions, axis=1)
        relative = flow - resistance.transfer.dot(motion.velocity.ravel())
        speeds = np.hypot(relative, relative[resistance.partners])
        forces = resistance.inertia * flow_rate + resistance.quadratic * speeds * relative
        load = (forces - added * rates).dot(resistance.transfer).reshape(-1, 6)
        return Action(load, np.zeros(len(load)), added_mass=resistance.damping(added))

    def linearised(self) -> Linearisation:
        return Linearisation.zero(len(self.bodies))

    def act_linearly(self, motion: Motion) -> Action:
        return super().act_linearly(motion)._replace(added_mass=self.added_mass())

    def resistance(self) -> Resistance:
        return self._at_rest[0]

    def added_mass(self) -> Floats:
        resistance, added = self._at_rest
        return resistance.damping(added)

    def stiffest(self) -> Linearisation:
        speed = self._wave.amplitude * self._wave.band.peak if self._wave.band else 0.0
        damping = self.resistance().damping(2 * speed * self.resistance().quadratic)
        return self.linear_law._replace(damping=damping)

    def is_symmetric(self) -> bool:
        def described(flip: Floats | float) -> list[tuple[object, ...]]:
            rows = []
            for index, spec in self._specs:
                frame = self.bodies[index].frame
                ends = (flip * (frame.pivot + frame.to_body_axes(spec.ends))).round(7).tolist()
                rows.append((index, sorted(ends), spec.diameter, spec.cd, spec.ca))
            return sorted(rows)

        return described(1.0) == described(MIRROR)

    def lines(self, states: Sequence[BodyState]) -> Iterator[tuple[Floats, float]]:
        for index, spec in self._specs:
            ends, state = self.bodies[index].frame.to_body_axes(spec.ends), states[index]
            yield state.position + ends @ state.rotation.T, spec.diameter

    def _strips_of(self, index: int, spec: Member) -> Strips:
        frame, water, band = self.bodies[index].frame, self._water, self._wave.band
        ends = frame.to_body_axes(spec.ends)
        low, high = ends[np.argsort(ends[:, 2])]
        normals = null_space((high - low)[None]).T
        if (buried := -water.depth - (frame.pivot + low)[2]) > 0:
            low = low + (high - low) * buried / max(high[2] - low[2], buried)
        k = float(wavenumber(band.high, water.depth, water.gravity)) if band else 0.0
        waves = k * float(np.linalg.norm(high - low)) / (2 * pi)
        count = min(max(ceil(STRIPS_PER_WAVE * waves), FEWEST_STRIPS), MOST_STRIPS)
        span = (high - low) / count
        return Strips(
            np.full(count, index),
            low + np.outer(np.arange(count) + 0.5, span),
            np.tile(span, (count, 1)),
            np.tile(normals, (count, 1, 1)),
            *(np.full(count, value) for value in (spec.diameter, spec.cd, spec.ca)),
        )

    def _wetted(self, states: Sequence[BodyState], time: float | None) -> tuple[Resistance, Floats]:
        """Return the strips' wet parts, each as its two components, and their added masses.

        With no ``time`` they are wetted by still water.
        """
        strips, count = self._strips, len(self._strips.bodies)
        turns = np.array([state.rotation for state in states])[strips.bodies].transpose(0, 2, 1)
        places = np.array([state.position for state in states])[strips.bodies]
        arms, spans = ((each[:, None] @ turns)[:, 0] for each in (strips.centres, strips.spans))
        normals, lengths = strips.normals @ turns, np.linalg.norm(spans, axis=1)
        surface: Floats = np.zeros(count)
        if time is not None:
            surface = RampedSurface(self._wave, self._ramp).elevation((places + arms)[:, :2], time)
        # A strip goes under over its own rise, or over its diameter if it is level.
        heights = np.abs(spans[:, 2]) + strips.diameters * np.hypot(*normals[..., 2].T)
        heights += 1e-9 * strips.diameters  # a member under the seabed has no length left
        wet = np.clip(0.5 + (surface - places[:, 2] - arms[:, 2]) / heights, 0, 1)
        arms = arms - spans * (spans[:, 2] / heights * (1 - wet) / 2)[:, None]
        points = places + arms
        points[:, 2] = np.minimum(points[:, 2], surface)

        transfer = np.zeros((count, 2, len(states), 6))
        transfer[np.arange(count), :, strips.bodies] = np.dstack(
            [normals, np.cross(arms[:, None], normals)]
        )
        wet_mass = self._water.density * wet * lengths * strips.diameters
        displaced = wet_mass * pi * strips.diameters / 4
        resistance = Resistance.of(
            transfer.reshape(2 * count, -1),
            points=np.repeat(points, 2, axis=0),
            directions=normals.reshape(-1, 3),
            partners=np.arange(2 * count) ^ 1,
            quadratic=np.repeat(strips.cd * wet_mass / 2, 2),
            inertia=np.repeat((1 + strips.ca) * displaced, 2),
        )
        return resistance, np.repeat(strips.ca * displaced, 2)

    def _flow(self, wetted: Resistance, time: float) -> tuple[Floats, Floats]:
        """Return the ramped velocity and acceleration of the water, along each component.

        The acceleration is the gradient of phi_t + |u|^2 / 2, by a small difference.
        """
        if not self._wave.band:
            return np.zeros(len(wetted.points)), np.zeros(len(wetted.points))
        step, (ramp, ramp_rate, _) = 1e-3 * self._strips.diameters.min(), self._ramp(time)
        points = np.vstack([wetted.points + side * step * wetted.directions for side in (1, -1)])
        flow = self._wave.flow(points, time)
        heads = flow.potential_rate + ramp * np.sum(flow.velocity**2, axis=1) / 2
        ahead, behind = heads.reshape(2, -1)
        velocity = np.sum(flow.velocity.reshape(2, -1, 3).mean(axis=0) * wetted.directions, axis=1)
        return ramp * velocity, ramp * (ahead - behind) / (2 * step) + ramp_rate * velocity

    def _linear_flow(self, time: float) -> tuple[Floats, Floats]:
        omegas, amplitudes = self._wave.components
        phasors = self._ramp(time)[0] * amplitudes * np.exp(-1j * omegas * time)
        velocity, acceleration = np.array([phasors, -1j * omegas * phasors]).dot(self._airy).real
        return velocity, acceleration

    @cached_property
    def _airy(self) -> Complexes:
        at_rest, wave = self.resistance(), self._wave
        flow = airy_velocity(wave.components.omega, at_rest.points, self._water, wave.headings)
        return np.sum(flow * at_rest.directions, axis=2)

    @cached_property
    def _at_rest(self) -> tuple[Resistance, Floats]:
        return self._wetted([body.displaced_by(np.zeros(6)) for body in self.bodies], None)


ELEMENT = Members
