"""The boundary of the water is the free surface and the hulls. This module moves their meshes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.spatial.transform import Rotation

from weakscat.bem import Configuration
from weakscat.common.arrays import Floats
from weakscat.dynamics import BodyState, ChamberState
from weakscat.planning.environment import Environment
from weakscat.remeshing import Placement, WaterlineError
from weakscat.solver.control_path import (
    ControlPath,
    StraightPath,
    TrackingPath,
    horizontal_positions,
)
from weakscat.solver.enclosed_water import EnclosedGeometry, EnclosedWater
from weakscat.solver.hull_flow import HullInFlow
from weakscat.solver.meshes import Mesher, Meshes
from weakscat.solver.raised_surface import Raised, raised_surface
from weakscat.solver.regimes import ReferenceSurface
from weakscat.solver.rise import RisePath, aimed, clipped
from weakscat.waves import Surface

REMESH_AREA_RATIO = 1.8
"""The meshes are rebuilt before the next step once a hull's cell has grown or shrunk this much."""
ABORT_AREA_RATIO, ABORT_STRAIN = 3.0, 0.7
"""A step is given up, and tried again on new meshes, if a waterline deforms them past these."""


@dataclass(frozen=True)
class Geometry:
    """A Geometry is the whole boundary of the water at one time, and how fast it is moving."""

    time: float
    control_path: ControlPath
    placement: Placement  # of the free surface's nodes, horizontally
    mesh_velocity: Floats  # (2, n) the horizontal velocity of those nodes
    reference: ReferenceSurface
    incident: Surface  # the ramped wave on its own surface, but with the reference surface's slope
    incident_elevation: Floats  # (n,) the wave's own, which `incident` has only outside chambers
    surface_points: Floats  # (n, 3) the nodes, lying on the reference surface
    hulls: tuple[Any, ...]  # what each hull's `move` returned
    area_ratio: float  # the most that any cell of a hull has grown or shrunk
    enclosed: EnclosedGeometry | None  # if the case has chambers
    raised: Raised | None  # in the fully nonlinear model


class MovingBoundary:
    """A MovingBoundary deforms one set of meshes to follow the bodies and the incident wave."""

    def __init__(
        self, environment: Environment, mesher: Mesher, meshes: Meshes, hulls: Sequence[HullInFlow]
    ) -> None:
        self._environment, self._mesher, self._regimes = environment, mesher, meshes.regimes
        self.mesh, self.hulls = meshes.surface, hulls
        self.has_panels = bool(meshes.wetted)
        """This is True if a hull's own panels bound the water: it floats, or has seams or modes."""
        self.enclosed = None
        """This is the water under the chambers, if the case has any."""
        if any(hull.enclosures for hull in mesher.hulls):
            self.enclosed = EnclosedWater(environment, mesher.hulls, meshes)

    def first_geometries(
        self, time: float, bodies: Sequence[BodyState], step: float, rise: Floats | None = None
    ) -> list[tuple[Geometry, Sequence[BodyState]]]:
        """Return the geometries that start these meshes, with their bodies, the latest last.

        The rates of a waterline are backward differences, which need two earlier geometries.
        Those come from running the bodies back, by a fraction of a ``step``, at their velocity.
        In the fully nonlinear model the nodes have a ``rise`` (3, n).
        """
        rising = None
        if rise is not None:  # a new regime may have less room for it
            reference = self._mesher.reference_surface(self._regimes, time, bodies)
            room = self._room(reference, self.mesh.flat.points[:, :2], rise[0])
            rising = RisePath.through(time, clipped(rise, room))
        if not self.has_panels:
            positions = horizontal_positions(bodies)
            at_rest = StraightPath(0.0, positions, np.zeros_like(positions), positions)
            return [(self._move(at_rest, rising, None, time, bodies), bodies)]
        path: ControlPath = TrackingPath()
        geometry = None
        first: list[tuple[Geometry, Sequence[BodyState]]] = []
        for lag in (step / 4, step / 8, 0.0):
            earlier = [_coasted(body, -lag) for body in bodies]
            geometry = self._move(path, rising, geometry, time - lag, earlier)
            path = geometry.control_path
            first.append((geometry, earlier))
        return first

    def aim(
        self, geometry: Geometry, step: float, bodies: Sequence[BodyState], accelerations: Floats
    ) -> Geometry:
        """Return the same geometry, with the mesh velocity at which it sets off on a new step."""
        path = geometry.control_path.aimed(geometry.time, step, bodies, accelerations)
        if path is geometry.control_path:
            return geometry
        return replace(geometry, control_path=path, mesh_velocity=self.mesh.follow(path.velocity))

    def aim_rise(
        self,
        geometry: Geometry,
        time: float,
        bodies: Sequence[BodyState],
        wanted: Floats,
        omega: float,
    ) -> Geometry:
        """Return the same geometry, with a rise that sets off after what is ``wanted`` (3, n).

        The step ends at this ``time``, with these ``bodies``. The waves' frequency is ``omega``.
        """
        assert geometry.raised
        step, places = time - geometry.time, geometry.placement.points
        reference = self._mesher.reference_surface(self._regimes, time, bodies)
        smooth = wanted - (self.mesh.roughness @ wanted.T).T
        smooth[2] = self.mesh.eroded(wanted[2])
        room = self._room(
            reference,
            places + step * geometry.mesh_velocity.T,
            np.abs(smooth[0]) + step * np.abs(smooth[1]),
        )
        rise = geometry.raised.rise
        path = RisePath(time, step, rise, aimed(rise, smooth, room, omega, step))
        return with_rise_path(geometry, path)

    def move(self, earlier: Geometry, time: float, bodies: Sequence[BodyState]) -> Geometry:
        """Return the geometry at a later time. Raise WaterlineError if it deforms too far."""
        rising = earlier.raised.path if earlier.raised else None
        return self._move(earlier.control_path, rising, earlier, time, bodies)

    def configuration(self, geometry: Geometry, bodies: Sequence[BodyState]) -> Configuration:
        """Return the places of the panels, on which to assemble the influence matrices."""
        each = zip(self.hulls, geometry.hulls, bodies, strict=True)
        placements = [hull.placement(own, body) for hull, own, body in each]
        return Configuration(geometry.surface_points, placements)

    def needs_remeshing(
        self, geometry: Geometry, bodies: Sequence[BodyState], footprints: Floats
    ) -> bool:
        """Return whether any mesh has deformed too far, with the hulls over these footprints."""
        return geometry.area_ratio > REMESH_AREA_RATIO or self.mesh.needs_remeshing(
            horizontal_positions(bodies), footprints, geometry.placement
        )

    def _room(self, reference: ReferenceSurface, places: Floats, rise: Floats) -> Floats:
        """Return how far (2, n) nodes at ``places`` may fall and rise, if they want this rise."""
        room = reference.room(places, 3 * np.abs(rise).max())
        if self.enclosed:
            room[:, self.enclosed.nodes] = 0
        return room

    def _move(
        self,
        path: ControlPath,
        rising: RisePath | None,
        earlier: Geometry | None,
        time: float,
        bodies: Sequence[BodyState],
    ) -> Geometry:
        """Cut the hulls at the reference surface, and then let the free surface follow them."""
        rise = rising.at(time)[0] if rising else None
        reference = self._mesher.reference_surface(self._regimes, time, bodies, rise)
        placed = [
            hull.place(body, reference) for hull, body in zip(self.hulls, bodies, strict=True)
        ]
        waterlines = [hull.waterline for hull in placed]
        targets = self.mesh.control_points(horizontal_positions(bodies), waterlines)
        path = path.continued(time, targets)
        placement = self.mesh.place(path.points)
        area_ratios = [hull.area_ratio for hull in placed]
        if (area_ratio := max(area_ratios)) > ABORT_AREA_RATIO:
            raise WaterlineError(area_ratios.index(area_ratio))
        if self.has_panels and placement.strain > ABORT_STRAIN:
            raise WaterlineError

        incident = self._environment.incident_surface.surface(placement.points, time)
        points = np.concatenate([placement.points, incident.elevation[:, None]], axis=1)
        enclosed, raised, elevation = None, None, incident.elevation
        if rising:
            raised, incident = raised_surface(
                self._environment,
                self.mesh,
                placement,
                incident,
                rising,
                time,
                earlier.raised if earlier else None,
            )
            points[:, 2] += raised.rise[0]
        if reference.is_moved:
            points[:, 2] += (offset := reference.offset(placement.points))
            slope = incident.slope + self.mesh.gradient(offset, placement).T
            incident = incident._replace(slope=slope)
        if water := self.enclosed:
            enclosed = water.move(
                time, reference, placement.points, earlier.enclosed if earlier else None
            )
            incident = water.in_place_of(incident, enclosed)
            points[water.nodes, 2] = incident.elevation[water.nodes]
        each = zip(
            self.hulls, placed, earlier.hulls if earlier else [None] * len(placed), strict=True
        )
        hulls = tuple(hull.move(time, where, points, before) for hull, where, before in each)
        velocity = self.mesh.follow(path.velocity)
        return Geometry(
            time,
            path,
            placement,
            velocity,
            reference,
            incident,
            elevation,
            points,
            hulls,
            area_ratio,
            enclosed,
            raised,
        )


def with_rise_path(geometry: Geometry, path: RisePath) -> Geometry:
    """Return the same geometry, from which the nodes will rise along a path."""
    assert geometry.raised
    return replace(geometry, raised=geometry.raised._replace(path=path))


def _coasted(body: BodyState, duration: float) -> BodyState:
    """Return the state of a body that has gone on at its present velocity for a time."""
    travel = duration * body.velocity
    turn = Rotation.from_rotvec(travel[3:]).as_matrix()
    air = ChamberState(*body.chambers)
    return body._replace(
        position=body.position + travel[:3],
        rotation=turn @ body.rotation,
        modes=np.array([[1, duration], [0, 1]]) @ body.modes,
        chambers=np.array(air._replace(level=air.level + duration * air.level_rate)),
    )
