"""A submerged hull acts on the flow as point sources at its nodes (see `bem.condensation`).

The *ambient* potential is e = ramp phi_i + e_p. The first problem finds e_p, which is the field of
the free surface, of the other hulls, and of every image in the seabed.

The load is found without the pressure, whose squared velocity is singular on sharp edges. Let
I = -density Int phi n dS be the water's impulse, with phi the total potential and n out of the
hull, and let K be its moment. Let v and Omega be the hull's velocities, and q the sources at the
nodes y. On body axes, Kirchhoff's equations with Lagally's theorem (Landweber and Miloh 1980) give

    force  = -dI/dt - Omega x I             + density Sum q grad e
    moment = -dK/dt - Omega x K - v x I     + density Sum q y x grad e

The Froude-Krylov force is part of dI/dt. Lagally's term has a plus sign, as the outflow is -q.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from weakscat.bem import IN_PLANE, CondensedHull, CondensedLayers, Pose
from weakscat.common.arrays import Floats
from weakscat.common.loops import (
    bernoulli_pressure,
    dipoles_of_moving_sources,
    kirchhoff_lagally_load,
    load_at_point,
    load_of_ambient_rate,
    mass_at_pose,
    rate_following_hull,
    rate_on_turning_axes,
    seen_from_hull,
)
from weakscat.common.records import Sheet
from weakscat.dynamics import BodyState
from weakscat.planning.environment import Environment
from weakscat.planning.froude_krylov import FroudeKrylovMesh, Wetting
from weakscat.remeshing import PlacedHull
from weakscat.solver.hull_flow.cover import Cover
from weakscat.solver.hull_flow.protocol import Validity
from weakscat.solver.regimes import ReferenceSurface
from weakscat.solver.state import State
from weakscat.solver.water_exit import exit_load


class SubmergedCondition(NamedTuple):
    """This is the hull's motion and the ramped incident wave at its m nodes, on body axes."""

    time: float
    body: BodyState
    axes: Floats  # (6, 6) from body axes to the world's
    velocity: Floats  # (6,)
    incident: Floats  # (m,) the potential
    incident_rate: Floats  # (m,) its rate at fixed points
    incident_velocity: Floats  # (m, 3)
    neumann_data: Floats  # (m,) as strengths of the sources that keep the water out of the hull


@dataclass(frozen=True)
class SubmergedHull:
    """This is a `HullInFlow` under the reference surface, whose panels move rigidly with it."""

    environment: Environment
    index: int  # of its body
    fine_mesh: FroudeKrylovMesh
    condensed: CondensedHull
    cover: Cover
    rates_follow_nodes: bool  # in the second problem, as they do if any other hull floats
    highest_wave = np.inf  # the depth over the hull limits it instead

    @cached_property
    def added_mass(self) -> Floats:
        """This is the added mass (6, 6) in unbounded water, on body axes."""
        return self.environment.density * self.condensed.added_volume

    @cached_property
    def buoyancy(self) -> Floats:
        """This is the force (3,) of buoyancy."""
        weight = self.environment.density * self.environment.gravity
        return np.array([0, 0, weight * self.fine_mesh.shape.volume])

    @cached_property
    def load_factors(self) -> Floats:
        """These (6,) are the density, or zero for a load that cancels between mirror images."""
        return self.environment.density * (IN_PLANE if self.condensed.symmetric else np.ones(6))

    def layers(self, surface_count: int) -> CondensedLayers:
        return CondensedLayers(self.condensed)

    def place(self, body: BodyState, surface: ReferenceSurface) -> PlacedHull:
        return PlacedHull.without_waterline(body.position)

    def move(self, time: float, placed: PlacedHull, surface_points: Floats, earlier: None) -> None:
        """Return nothing, since the body's pose is all the geometry that a rigid mesh has."""

    def placement(self, geometry: None, body: BodyState) -> Pose:
        return Pose(body.position, body.rotation)

    def body_condition(self, time: float, geometry: None, body: BodyState) -> SubmergedCondition:
        wave = self.environment.wave.flow(body.place(self.condensed.nodes), time)
        ramp, ramp_rate, _ = self.environment.ramp(time)
        axes, velocity, incident, rate, flow = seen_from_hull(
            body.rotation, body.velocity, *wave, ramp, ramp_rate
        )
        sources = self.condensed.sources(incident, velocity)
        return SubmergedCondition(time, body, axes, velocity, incident, rate, flow, sources)

    def flow(
        self,
        condition: SubmergedCondition,
        unknowns: Floats,
        state: State,
        surface: ReferenceSurface,
    ) -> SubmergedFlow:
        return SubmergedFlow(self, condition, unknowns, state.elevation, surface)


class SubmergedFlow:
    """This is the `FlowOnHull` of a submerged hull, on body axes.

    ``found`` (m,) is e_p on the hull, and ``elevation`` (n,) is eta_p on the free surface.
    """

    def __init__(
        self,
        hull: SubmergedHull,
        condition: SubmergedCondition,
        found: Floats,
        elevation: Floats,
        surface: ReferenceSurface,
    ) -> None:
        self._hull, self._condensed, self._density = hull, hull.condensed, hull.environment.density
        self._time, self._body, self._elevation = condition.time, condition.body, elevation
        self._surface = surface
        self.axes, self._velocity = condition.axes, condition.velocity
        self.ambient = condition.incident + found
        self._ambient_velocity = condition.incident_velocity + hull.condensed.gradient(found)
        self._sources = hull.condensed.sources(self.ambient, self._velocity)

        # The impulse needs the rate of e following the nodes. A rate at fixed points becomes that
        # by adding the node's velocity times the gradient, as is done here for all that needs it.
        gradient = (
            condition.incident_velocity if hull.rates_follow_nodes else self._ambient_velocity
        )
        self.known_ambient_rate = rate_following_hull(
            hull.condensed.nodes, self._velocity, condition.incident_rate, gradient
        )
        """The second problem's unknowns add to this, to give the rate of e following the nodes."""

    @property
    def known_added_mass(self) -> Floats:
        """This is the added mass in unbounded water. The unknowns add that of the boundaries."""
        return mass_at_pose(self._hull.added_mass, self._body.rotation)

    @property
    def wetness(self) -> float:
        return self._wetting.wetness() if self._wetting else 1.0

    def known_load(self, surface_data: Floats) -> Floats:
        hull, own, rotation = self._hull, self._condensed, self._body.rotation
        response = own.nodes, own.added_volume, own.sources_per_velocity, hull.load_factors
        flow = self._sources, self.ambient, self.known_ambient_rate, self._ambient_velocity
        load = kirchhoff_lagally_load(*response, rotation, self._velocity, *flow)
        load += load_at_point(hull.buoyancy, hull.fine_mesh.shape.centroid, rotation)
        # That has the undisturbed wave's pressure all round the hull, so a dry part's is taken off.
        if wetting := self._wetting:
            load += exit_load(wetting) - wetting.load_on_dry_part()
        return load

    def load_of_surface_data(self, surface_data: Floats) -> Floats:
        return np.zeros(6)

    def neumann_data_rate(self, acceleration: Floats) -> Floats:
        """Return the rate of the sources. Seen from fixed points, they move and so add dipoles."""
        rate = self._condensed.sources(self.known_ambient_rate, self._velocity_rate(acceleration))
        if self._hull.rates_follow_nodes:
            return rate
        dipoles = dipoles_of_moving_sources(self._condensed.nodes, self._velocity, self._sources)
        return rate + self._condensed.sources_of_dipoles(dipoles)

    def load_of_unknowns(self, unknowns: Floats) -> Floats:
        per_velocity = self._condensed.sources_per_velocity
        return load_of_ambient_rate(unknowns, per_velocity, self._density, self._body.rotation)

    def pressure(self, surface_data: Floats, unknowns: Floats, acceleration: Floats) -> Sheet:
        """Return Bernoulli's pressure, whose integral only tends to the load as cells shrink."""
        hull, mesh, gravity = (
            self._condensed,
            self._condensed.pressure_mesh,
            self._hull.environment.gravity,
        )
        ambient_rate = self.known_ambient_rate + unknowns
        potential = hull.total_potential(self.ambient, self._velocity)
        rate = hull.total_potential(ambient_rate, self._velocity_rate(acceleration))
        dynamic = self._density * bernoulli_pressure(
            mesh.points, mesh.triangles, potential, rate, self._velocity
        )
        points = self._body.position + mesh.points @ self._body.rotation.T
        pressure = dynamic - self._density * gravity * points[:, 2]
        wetted = np.ones(len(points))
        if self._wetting:
            wetted *= (pressure > 0) | (self._hull.fine_mesh.depths(self._time, points) > 0)
        fields = {
            "pressure": wetted * pressure,
            "dynamic_pressure": wetted * dynamic,
            "wetted": wetted,
        }
        return Sheet(points, mesh.triangles, fields)

    def validity(self, surface_nodes: Floats) -> Validity:
        nodes = self._body.place(self._condensed.nodes)
        measures = self._hull.cover.validity(nodes, self._surface, surface_nodes, self._elevation)
        return measures._replace(
            immersed_fraction=self._wetting.immersed_fraction() if self._wetting else 1.0
        )

    @cached_property
    def _wetting(self) -> Wetting | None:
        """This is how the hull is really wetted, if it is near enough the surface to be dry."""
        if not self._surface.hull_offsets[self._hull.index]:
            return None
        return self._hull.fine_mesh.half.at(self._time, self._body)

    def _velocity_rate(self, acceleration: Floats) -> Floats:
        """Return the rate of the velocity's components on body axes, which turn with the hull."""
        return rate_on_turning_axes(self._body.rotation, self._velocity, acceleration)
