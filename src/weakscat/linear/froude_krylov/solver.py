"""This module marches the exact mechanism under the wetted hulls' loads and linear coefficients.

    mass a = weight + elements + air + undisturbed pressure + s^2 diffraction - s radiation(s v)

The coefficients stay on world axes, and travel with the centres of mass. The square of s is a
hull's *wetness*, which falls from 1 to 0 as it leaves the water, so that nothing acts on it in the
air. That is held through each step. Where it rises, the water that the hull newly moves is struck
at once, as in von Karman's (1929) impact, so that no entry gives a body energy.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from math import ceil
from typing import NamedTuple

import numpy as np

from weakscat.checkpoints.schema import SavedCummins, SavedSolver, SavedWetting
from weakscat.common.arrays import Floats
from weakscat.common.records import Sample
from weakscat.dynamics import Action, BodyState, Mobility, Motion
from weakscat.dynamics.channels import Report, immersion_channels, water_channels
from weakscat.errors import StoppedEarly
from weakscat.linear.coefficients.layout import owners_of
from weakscat.linear.froude_krylov.columns import WaterColumns, velocities_of
from weakscat.linear.froude_krylov.diffraction import Diffraction
from weakscat.linear.froude_krylov.incident import Incident, IncidentSampler
from weakscat.linear.froude_krylov.memory import Memory
from weakscat.linear.froude_krylov.plan import FroudeKrylovPlan
from weakscat.linear.froude_krylov.pressure import Immersion, WettedHull
from weakscat.linear.froude_krylov.scene import scene_of
from weakscat.linear.froude_krylov.substeps import StepLimits
from weakscat.planning.froude_krylov import undisturbed_pressure
from weakscat.planning.sleeves import dry_face_loads, hydrostatic_loads

MOST_SUBSTEPS = 10_000
"""A motion that needs a step divided more finely than this has diverged."""


class Forcing(NamedTuple):
    """A Forcing holds the linear water's terms at one time, for the present wetness."""

    time: float
    load: Floats  # (N,) of diffraction, and of the motions before this step
    added_mass: Floats  # (N, N)
    matrix: Floats  # takes the velocities and the radiation's states to a load, and to their rates


class Stage(NamedTuple):
    """A Stage is one state, with its bodies placed in the wave."""

    state: Floats
    bodies: tuple[BodyState, ...]
    incident: Incident
    immersions: list[Immersion]


class Response(NamedTuple):
    """A Response is what the forces make of a stage."""

    time: float
    load: Floats  # (N,) of the water, but for its added mass
    added_mass: Floats  # (N, N)
    motion: Motion
    actions: list[Action]
    mobility: Mobility  # over all N dofs
    rate: Floats  # of the state


class FroudeKrylov:
    """This solver's state is the mechanism's coordinates, and then any states of radiation."""

    def __init__(
        self, plan: FroudeKrylovPlan, threads: int | None = None, saved: SavedSolver | None = None
    ) -> None:
        self._plan, self._mechanism = plan, (mechanism := plan.mechanism)
        self.labels, self._steps = mechanism.labels, saved.steps if saved else 0
        self.scene = (lambda: scene_of(plan, self.time, self.states)) if plan.hulls else None
        earlier, wetting = (saved.cummins, saved.wetting) if saved else (None, None)
        plan.restore_fits(earlier.fits if earlier else {})
        self._memory = Memory(plan.radiation, plan.time_step)
        self._sampler, self._limits = IncidentSampler(plan), StepLimits(plan)
        self._columns = WaterColumns(plan) if plan.air.count else None

        self._probed = mechanism.initial_coordinates()
        self._size, self._first_level = len(self._probed), len(mechanism.modes.mass)
        self._owners = owners_of(plan.case)[: self._first_level]
        state = np.append(self._probed, np.zeros(self._memory.order))
        if earlier and wetting:
            state, self._probed = earlier.state, wetting.probed
            self._memory.restore(earlier.past_velocities)
        time = self._steps * plan.time_step
        self._now = self._stage(time, state, self._stage(time, self._probed).incident)
        self._diffraction = Diffraction(plan, self.states, wetting.track if wetting else None)
        self._set_wetness(self._wetness_of(self._now.immersions))
        self._response = self._respond(self._forcing(time, 1.0), self._now)

    @property
    def time(self) -> float:
        return self._response.time

    @property
    def states(self) -> tuple[BodyState, ...]:
        return self._now.bodies

    def advance(self) -> None:
        """Take one step of the classical Runge-Kutta method, or several where events need them."""
        step, share = self._plan.time_step, 0.0
        seen = self._plan.centres.seen(self.states, velocities_of(self.states))
        self._memory.begin_step(self._scales * seen, first=not self._steps)
        while share < 1:
            motion = self.states, self._response.mobility.accelerations
            longest = self._limits.longest_step(*motion, self._now.immersions, self._scales)
            if step > MOST_SUBSTEPS * longest:
                raise self._divergence()
            count = ceil((1 - share) * step / longest - 1e-6)
            until = share + (1 - share) / count if count > 1 else 1.0
            middle, end = (
                self._forcing((self._steps + each) * step, each)
                for each in ((share + until) / 2, until)
            )
            self._arrive(end.time, share := until, self._stepped(middle, end))
        self._steps += 1

    def sample(self) -> Sample:
        plan, mechanism = self._plan, self._mechanism
        time, load, added_mass, motion, actions, (accelerations, _), _ = self._response
        loads = (load - added_mass.dot(accelerations))[: plan.rigid].reshape(-1, 6)
        hulled = [self.states[index] for index in mechanism.hulled]
        if sleeves := plan.scenario.sleeves:
            pressure = partial(undisturbed_pressure, plan.environment, time)
            loads += mechanism.spread(dry_face_loads(sleeves, hulled, pressure))
            loads -= self._wetness[:, None] * self._diffraction.off_dry_faces(time)
        hydrostatic = mechanism.spread(hydrostatic_loads(plan.hulls, sleeves, hulled))
        hydrostatic *= plan.case.water.density * plan.case.water.gravity
        each = zip(plan.wetted, self._now.immersions, hulled, strict=True)
        fractions = np.array([hull.immersed_fraction(own, body) for hull, own, body in each])
        rigid = accelerations[: plan.rigid].reshape(-1, 6)
        channels = mechanism.channels_of(motion, rigid, actions, loads, list(self._reports()))
        channels |= water_channels(hydrostatic, loads - hydrostatic, self._now.incident.elevation)
        seabeds = np.array(list(map(WettedHull.seabed_clearance, plan.wetted, hulled, strict=True)))
        channels |= immersion_channels(
            mechanism.spread(fractions), mechanism.spread(seabeds, np.inf)
        )
        return Sample(time, channels)

    def save(self) -> SavedSolver:
        own = SavedCummins(self._now.state, self._memory.convolution.past, self._plan.save_fits())
        wetting = SavedWetting(self._diffraction.track, self._probed)
        return SavedSolver(self._steps, cummins=own, wetting=wetting)

    def _stepped(self, middle: Forcing, end: Forcing) -> Stage:
        """Return the stage at the end of one step, whole or divided."""
        state, dt, size = self._now.state, end.time - self.time, self._size
        settling = self._columns and self._columns.settling(
            self.time, self.states, self._response.mobility, self._jump
        )

        def settled(time: float, state: Floats) -> Floats:
            return np.append(settling(time, state[:size]), state[size:]) if settling else state

        k1 = self._response.rate
        second = self._stage(middle.time, settled(middle.time, state + dt / 2 * k1))
        k2 = self._respond(middle, second).rate
        third = self._stage(middle.time, settled(middle.time, state + dt / 2 * k2), second.incident)
        k3 = self._respond(middle, third).rate
        fourth = self._stage(end.time, settled(end.time, state + dt * k3))
        k4 = self._respond(end, fourth).rate
        state = settled(end.time, state + dt / 6 * (k1 + k4 + 2 * (k2 + k3)))
        state[:size] = self._mechanism.normalised(state[:size], end.time)
        self._probed = fourth.state[:size]
        return self._stage(end.time, state, fourth.incident)

    def _arrive(self, time: float, share: float, stage: Stage) -> None:
        """Make a stage the present one, with the wetness that it has, and any impact."""
        if share == 1:
            self._diffraction.follow(self._steps + 1, stage.bodies)
        wetness, before = self._wetness_of(stage.immersions), self._wetness
        if changed := wetness.tolist() != before.tolist():
            self._set_wetness(wetness)
        forcing = self._forcing(time, share)
        self._now, self._response = stage, self._respond(forcing, stage)
        if changed and np.any(wetness > before):
            impulse, state = self._impulse(np.maximum(wetness - before, 0)), stage.state.copy()
            state[: self._size] += self._jump(self._response.mobility.matrix.dot(impulse))
            self._now = self._stage(time, state, stage.incident)
            self._response = self._respond(forcing, self._now)

    def _stage(self, time: float, state: Floats, incident: Incident | None = None) -> Stage:
        if not state.dot(state) < 1e30:
            raise self._divergence()
        bodies = self._mechanism.states(time, state[: self._size])
        incident = incident or self._sampler.at(time, bodies)
        each = zip(self._plan.wetted, self._mechanism.hulled, incident.on_hulls, strict=True)
        return Stage(state, bodies, incident, [hull.at(bodies[n], wave) for hull, n, wave in each])

    def _divergence(self) -> StoppedEarly:
        remedy = "Shorten run.time_step, or check that no spring or damper is negative."
        return StoppedEarly(self.time, f"The motion diverges. {remedy}")

    def _respond(self, forcing: Forcing, stage: Stage) -> Response:
        mechanism, first, (state, bodies, incident, _) = self._mechanism, self._first_level, stage
        velocities, carriage = velocities_of(bodies), self._plan.centres.carriage(bodies)
        seen = carriage.matrix.dot(velocities) if carriage else velocities
        linear = forcing.matrix.dot(np.concatenate([seen, state[self._size :]]))
        load, added_mass = forcing.load - linear[: len(seen)], forcing.added_mass
        if carriage:
            load = (load - added_mass.dot(carriage.bias)).dot(carriage.matrix)
            added_mass = carriage.matrix.T.dot(added_mass).dot(carriage.matrix)
        for dofs, immersion in zip(mechanism.dofs_of_hulls, stage.immersions, strict=True):
            load[dofs] += immersion.load
        motion = mechanism.motion(forcing.time, bodies, self._wetness, incident.flow)
        actions = mechanism.act(motion)
        if self._columns:
            mobility = self._columns.mobility(actions, bodies, load, added_mass)
        else:
            mobility = mechanism.mobility_under(actions, bodies, load, added_mass)
        own, of_levels = mobility.accelerations[:first], mobility.accelerations[first:]
        rate = mechanism.coordinate_rates(state[: self._size], bodies, own, velocities[first:])
        if self._columns:
            rate = mechanism.inner.with_chambers(rate, level_rate=of_levels)
        rate = np.concatenate([rate, linear[len(velocities) :]])
        return Response(forcing.time, load, added_mass, motion, actions, mobility, rate)

    def _forcing(self, time: float, share: float) -> Forcing:
        """Return the linear water's terms at a time, which is so far into its step."""
        (past, added_mass, matrix), load = self._memory.at(share), self._diffraction.load(time)
        if self._is_leaving:
            scales = self._scales
            with_states = np.append(scales, np.ones(self._memory.order))
            load, past = scales**2 * load, scales * past
            added_mass = added_mass * np.outer(scales, scales)
            matrix = matrix * np.outer(with_states, with_states)
        return Forcing(time, load - past, added_mass, matrix)

    def _wetness_of(self, immersions: Sequence[Immersion]) -> Floats:
        pairs = zip(self._plan.wetted, immersions, strict=True)
        shares = [min(max(own.draft / hull.full_draft, 0.0), 1.0) for hull, own in pairs]
        return self._mechanism.spread(np.array(shares), 1.0)

    def _set_wetness(self, wetness: Floats) -> None:
        self._wetness, self._is_leaving = wetness, wetness.min() < 1
        self._scales = np.append(np.sqrt(wetness[self._owners]), np.ones(self._plan.air.count))

    def _impulse(self, gains: Floats) -> Floats:
        """Return the impulse (N,) of the water that the hulls strike, as their wetness rises."""
        plan, carriage = self._plan, self._plan.centres.carriage(self.states)
        velocities = plan.centres.seen(self.states, velocities_of(self.states))
        impulse, surface = np.zeros(len(velocities)), plan.environment.ramped_surface
        for hull, index, dofs in plan.each_hull():
            body, relative = self.states[index], velocities[dofs]
            centre = body.position + body.rotation.dot(hull.mesh.shape.centroid)
            relative[:3] -= surface.surface(centre[None, :2], self.time).velocity[0]
            impulse[dofs] = -gains[index] * plan.radiation.added_mass[np.ix_(dofs, dofs)] @ relative
        return impulse.dot(carriage.matrix) if carriage else impulse

    def _jump(self, change: Floats) -> Floats:
        """Return the jump in the coordinates that makes a sudden change (N,) of the velocities."""
        mechanism, first = self._mechanism, self._first_level
        jump = mechanism.jump(self._now.state[: self._size], self.states, change[:first])
        return mechanism.inner.with_chambers(jump, level_rate=change[first:])

    def _reports(self) -> Iterator[Report]:
        if (modes := self._mechanism.modes).count:
            accelerations = self._response.mobility.accelerations[: self._first_level]
            kinematics = np.array([*modes.kinematics(self.states), accelerations])
            yield modes.report(kinematics, self.states)
        if self._columns:
            yield self._columns.report(self.states)
