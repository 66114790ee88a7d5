"""Under a chamber the free surface has the air's pressure on it, and the incident wave is shut out.

So the conditions there are linearised about the water's own mean level z = zeta, and only its
sloshing is taken as small. Let eta = zeta + e be the elevation, and U = u + grad phi_p the whole
velocity, of which u is the incident wave's. The column as a whole moves at W: sideways with its
walls, and upwards with its level. To first order in e and U - W,

    d(eta)/dt   = U_z - W_h . grad_h eta
    d(phi_p)/dt = -g eta - p / density - d(phi_i)/dt - W . U + |W|^2 / 2

The column's own acceleration is not added to g, so there are no Faraday waves.
The state's ``elevation`` holds e on these nodes, and zeta is one of the mechanism's coordinates.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from weakscat.common.arrays import Floats, Indices
from weakscat.dynamics import BodyState, ChamberState
from weakscat.hulls import OUTSIDE, Hull, Mesh, edges_of, groups_of
from weakscat.planning.environment import Environment
from weakscat.solver.differences import History
from weakscat.solver.meshes import Meshes
from weakscat.solver.regimes import ReferenceSurface
from weakscat.waves import Surface


class EnclosedGeometry(NamedTuple):
    """This is the water in C chambers at one time, on their k nodes. The wave is ramped."""

    nodes: Indices  # (k,) among all those of the free surface
    levels: History  # (C,) of the reference surface
    areas: Floats  # (C, k) of the nodes, with any mirror images
    places: Floats  # (k, 2)
    incident_potential: Floats  # (k,)
    incident_pressure: Floats  # (k,) over the density, with the hydrostatic part
    incident_velocity: Floats  # (k, 3)


class Columns(NamedTuple):
    """This is how the water in C chambers moves as a whole."""

    level_rates: Floats  # (C,)
    inflow: Floats  # (C,) the volume that it takes from the air each second
    unit_loads: Floats  # (C, 6) of a unit pressure, on each chamber's own body


class EnclosedWater:
    """EnclosedWater is the part of one mesh of the free surface that lies under chambers.

    A chamber has no nodes while its hull is in the air or under water.
    """

    def __init__(self, environment: Environment, hulls: Sequence[Hull], meshes: Meshes) -> None:
        self._environment, self._hulls, mesh = environment, hulls, meshes.surface
        self.owners = np.repeat(np.arange(len(hulls)), [len(hull.enclosures) for hull in hulls])
        """These are the numbers of the chambers' hulls."""
        pools = groups_of(edges_of(mesh.flat.triangles)[0], mesh.count)
        chamber_of_pool = np.full(pools.max() + 1, OUTSIDE)
        for index, wetted in meshes.wetted.items():
            inside = wetted.chambers != OUTSIDE
            beside = pools[meshes.waterline_nodes(index)[inside]]
            chamber_of_pool[beside] = np.searchsorted(self.owners, index) + wetted.chambers[inside]
        chamber_of_pool[pools[mesh.beach.argmax()]] = OUTSIDE
        self.nodes: Indices = np.flatnonzero(chamber_of_pool[pools] != OUTSIDE)
        self.chambers: Indices = chamber_of_pool[pools[self.nodes]]
        """This gives the chamber of each of those nodes."""
        own = mesh.flat.triangles[np.isin(mesh.flat.triangles[:, 0], self.nodes)]
        self._triangles = np.searchsorted(self.nodes, own)
        self._members = (1 + environment.symmetric) * np.eye(len(self.owners))[:, self.chambers]

    def move(
        self,
        time: float,
        reference: ReferenceSurface,
        places: Floats,
        earlier: EnclosedGeometry | None,
    ) -> EnclosedGeometry:
        """Return the geometry on a reference surface, with all the nodes at ``places`` (n, 2)."""
        environment, levels = self._environment, np.concatenate(reference.levels)
        points = np.column_stack([places[self.nodes], levels[self.chambers]])
        wave, ramp = environment.wave.flow(points, time), environment.ramp(time)[0]
        mesh, velocity = Mesh(points, self._triangles), ramp * wave.velocity
        head = ramp * wave.potential_rate + np.sum(velocity**2, axis=1) / 2
        return EnclosedGeometry(
            self.nodes,
            (earlier.levels if earlier else History()).extended(time, levels),
            self._members * mesh.node_sums(mesh.areas / 3) if len(points) else self._members,
            points[:, :2],
            ramp * wave.potential,
            -head - environment.gravity * points[:, 2],
            velocity,
        )

    def in_place_of(self, incident: Surface, geometry: EnclosedGeometry) -> Surface:
        """Return the incident surface, with the level water in its place at the enclosed nodes."""
        fields = Surface(*map(np.array, incident))
        for field in fields:
            field[self.nodes] = 0
        fields.elevation[self.nodes] = geometry.levels.values[0][self.chambers]
        fields.elevation_rate[self.nodes] = geometry.levels.rate()[self.chambers]
        fields.velocity[self.nodes] = geometry.incident_velocity
        return fields

    def over_reference(
        self, geometry: EnclosedGeometry, elevation: Floats, air: ChamberState
    ) -> Floats:
        """Return the state's elevation (n,), counted everywhere from the reference surface."""
        raised = elevation.copy()
        raised[self.nodes] += (air.level - geometry.levels.values[0])[self.chambers]
        return raised

    def columns(
        self, time: float, geometry: EnclosedGeometry, flux: Floats, bodies: Sequence[BodyState]
    ) -> Columns:
        """Return the motion of the water, given the normal derivative (n,) of phi_p."""
        rising = geometry.areas @ (flux[self.nodes] + geometry.incident_velocity[:, 2])
        areas, own = geometry.areas.sum(axis=1), [bodies[index] for index in self.owners.tolist()]
        pivots = np.array([body.position[:2] for body in own])
        x, y = (geometry.areas @ geometry.places - areas[:, None] * pivots).T
        loads = np.zeros((len(areas), 6))
        loads[:, 2:5] = np.transpose([areas, 0 * y if self._environment.symmetric else y, -x])
        level_rates = np.divide(rising, areas, out=np.zeros(len(areas)), where=areas > 0)
        for number in np.flatnonzero(areas == 0).tolist():
            level_rates[number] = self._rate_without_water(time, number, own[number])
        with_roofs = np.sum(loads * [body.velocity for body in own], axis=1)
        return Columns(level_rates, rising - with_roofs, loads)

    def further_rates(
        self,
        geometry: EnclosedGeometry,
        gradient: Floats,
        elevation_slope: Floats,
        column_velocity: Floats,
        pressure: Floats,
    ) -> Floats:
        """Return the terms (2, k) that the conditions of the open sea leave out.

        Given are grad phi_p (3, k), the slope (2, k) of e, W (3, k), and the air's pressure (C,).
        """
        past_column = geometry.incident_velocity.T - column_velocity
        of_elevation = past_column[2] + np.sum(past_column[:2] * elevation_slope, axis=0)
        of_potential = np.sum(past_column * (gradient + past_column / 2), axis=0)
        of_potential += geometry.incident_pressure
        of_potential -= pressure[self.chambers] / self._environment.density
        return np.array([of_elevation, of_potential])

    def _rate_without_water(self, time: float, number: int, body: BodyState) -> float:
        """Return the rate at which an unmeshed chamber's level follows the incident surface."""
        hull, place = (
            self._hulls[self.owners[number]],
            number - self.owners.searchsorted(self.owners[number]),
        )
        sea = self._environment.incident_surface.surface(body.position[None, :2], time)
        lag = sea.elevation[0] - ChamberState(*body.chambers).level[place]
        return float(
            sea.elevation_rate[0] + lag * np.sqrt(self._environment.gravity / np.sqrt(hull.area))
        )
