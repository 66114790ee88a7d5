"""A floating hull bounds the water with panels, whose nodes slide over it as its waterline moves.

On a node that moves at the velocity v_node, in the incident flow u, the perturbation's pressure is

    p = -density (d(phi_p)/dt + (u - v_node) . grad phi_p + |grad phi_p|^2 / 2)

where the rate follows the node. It acts up to the surface on which the nodes lie. `froude_krylov`
adds the incident and hydrostatic pressure, and the strip from that surface to the perturbed one.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from weakscat.bem import Kernel, OffSurface, WettedGeometry, WettedLayers, WettedSurface
from weakscat.common import loops
from weakscat.common.arrays import Floats, Indices
from weakscat.common.records import Sheet
from weakscat.dynamics import BodyState
from weakscat.hulls import Mesh
from weakscat.planning.environment import Environment
from weakscat.planning.froude_krylov import FroudeKrylovMesh, Wetting
from weakscat.remeshing import PlacedHull, WaterlineError, WettedHull
from weakscat.solver.differences import History
from weakscat.solver.hull_flow.cover import Cover
from weakscat.solver.hull_flow.protocol import Validity
from weakscat.solver.regimes import ReferenceSurface
from weakscat.solver.state import State
from weakscat.solver.water_exit import exit_load


class WettedMotion(NamedTuple):
    """This is a wetted surface at one time, with rates that follow its nodes, on world axes."""

    panels: WettedGeometry
    points: History
    normals: History
    node_velocity: Floats  # (nodes, 3)
    normal_rate: Floats  # (flux nodes, 3)
    incident_velocity: Floats  # (flux nodes, 3) ramped
    incident_acceleration: Floats  # (flux nodes,) its rate, along the normal
    moves: History | None  # (nodes, M, 3) the displacements of any modes


class FloatingCondition(NamedTuple):
    """This is a floating hull's velocity relative to the ramped incident flow."""

    time: float
    body: BodyState
    motion: WettedMotion
    relative_velocity: Floats  # (flux nodes, 3)
    neumann_data: Floats  # (flux nodes,) its normal component, which is d(phi_p)/dn


class FloatingHull:
    """This is the `HullInFlow` of body ``index``, which pierces the surface at nodes ``waterline``.

    ``margin`` is that of its regime. A hull that has seams or modes is of this kind even under
    water, where it has no waterline.
    """

    def __init__(
        self,
        environment: Environment,
        index: int,
        fine_mesh: FroudeKrylovMesh,
        mesh: WettedHull,
        waterline: Indices,
        cover: Cover,
        margin: float,
        kernel: Kernel,
    ) -> None:
        self.environment, self.fine_mesh, self._index = environment, fine_mesh, index
        self.mesh, self.cover = mesh, cover
        self._margin, self.highest_wave = margin, float(np.ptp(fine_mesh.points[:, 2])) / 2
        panels = Mesh(mesh.first.points, mesh.triangles)
        self.surface = WettedSurface(
            panels, waterline, environment.symmetric, mesh.plates.thin, fine_mesh.shape.dofs - 6
        )
        self.axes = np.eye(self.surface.dofs)
        self.known_added_mass = 0 * self.axes  # the unknowns carry all of it
        self._off_surface = None
        if np.any(mesh.seam | mesh.plates.thin):
            self._off_surface = OffSurface(self.surface, mesh.seam, mesh.plates, kernel)
        if not len(waterline):
            self.highest_wave = np.inf

    def layers(self, surface_count: int) -> WettedLayers:
        return WettedLayers(self.surface, self._off_surface, surface_count)

    def place(self, body: BodyState, surface: ReferenceSurface) -> PlacedHull:
        posture = surface.postures[self._index]
        rise = None if surface.rise is None else surface.rise[self.surface.waterline]
        try:
            return self.mesh.place(surface.poses, surface.elevation, posture, rise)
        except WaterlineError:
            raise WaterlineError(self._index) from None

    def move(
        self, time: float, placed: PlacedHull, surface_points: Floats, earlier: WettedMotion | None
    ) -> WettedMotion:
        # The two meshes must share the waterline's nodes to the last digit.
        shared = surface_points.take(self.surface.waterline, axis=0)
        nodes = np.concatenate([placed.points[: self.mesh.inner_count], shared])
        geometry = self.surface.geometry(nodes, placed.pivot, placed.rotation, placed.moves)
        points, normals = (earlier.points, earlier.normals) if earlier else (History(), History())
        points = points.extended(time, nodes)
        normals = normals.extended(time, geometry.generalised_normals[:, :3].copy())
        velocity = points.rate()
        incident = self._incident_flow(time, geometry, velocity)
        moves = None
        if placed.moves is not None:
            moves = ((earlier and earlier.moves) or History()).extended(time, placed.moves)
        return WettedMotion(geometry, points, normals, velocity, normals.rate(), *incident, moves)

    def placement(self, geometry: WettedMotion, body: BodyState) -> WettedGeometry:
        return geometry.panels

    def body_condition(
        self, time: float, geometry: WettedMotion, body: BodyState
    ) -> FloatingCondition:
        points, pivot, _, generalised_normals, _ = geometry.panels
        flexing = body.modes[1] @ geometry.moves.values[0] if geometry.moves else None
        relative, normal_velocity = loops.floating_neumann_data(
            points,
            pivot,
            self.surface.flux_nodes,
            generalised_normals,
            body.velocity,
            flexing,
            geometry.incident_velocity,
        )
        return FloatingCondition(time, body, geometry, relative, normal_velocity)

    def flow(
        self,
        condition: FloatingCondition,
        unknowns: Floats,
        state: State,
        surface: ReferenceSurface,
    ) -> FloatingFlow:
        line = self.surface.waterline
        potential = np.concatenate([unknowns, state.potential.take(line)])
        # The strip ends at the deck and the keel, since water that passes them spills. It joins
        # the panels to the true surface, so it also fades out as those two part.
        draft, freeboard = surface.rooms[self._index].tolist()
        fade = max(1 - surface.hull_offsets.item(self._index) / self._margin, 0.0)
        heights = loops.waterline_heights(
            state.elevation, surface.rise, line, draft, freeboard, fade
        )
        return FloatingFlow(self, condition, potential, state.elevation, heights, surface)

    def _incident_flow(
        self, time: float, geometry: WettedGeometry, node_velocity: Floats
    ) -> tuple[Floats, Floats]:
        """Return the ramped incident velocity u at the flux nodes, and n . du/dt following them.

        For a node that moves at v_node, n . (u_t + v_node . grad u) is the slope along n of
        phi_t + v_node . u. That slope is taken by a small difference.
        """
        along_normals = self.surface.flux_nodes, geometry.generalised_normals, 1e-3 * self.mesh.cell
        places = loops.points_along_normals(geometry.points, *along_normals)
        wave = self.environment.wave.flow(places, time)
        ramp, ramp_rate, _ = self.environment.ramp(time)
        return loops.incident_flow_at_nodes(
            node_velocity, *along_normals, wave.velocity, wave.potential_rate, ramp, ramp_rate
        )


class FloatingFlow:
    """This is the `FlowOnHull` of a floating hull, on world axes.

    ``potential`` is phi_p at all its nodes, and ``elevation`` is eta_p on the free surface.
    ``run_up`` (w, 2) is as much of that as loads the hull: the rise of its panels' waterline, and
    the strip above or below it.
    """

    def __init__(
        self,
        hull: FloatingHull,
        condition: FloatingCondition,
        potential: Floats,
        elevation: Floats,
        run_up: Floats,
        reference: ReferenceSurface,
    ) -> None:
        self._hull, self._surface, self._density = hull, hull.surface, hull.environment.density
        self._run_up, self.axes, self.known_added_mass = run_up, hull.axes, hull.known_added_mass
        self._condition, self._motion = condition, condition.motion
        self._geometry, self.potential = condition.motion.panels, potential
        self._elevation, self._reference = elevation, reference

    @property
    def wetness(self) -> float:
        return self._wetting.wetness()

    def known_load(self, surface_data: Floats) -> Floats:
        surface, geometry = self._surface, self._geometry
        convective = surface.with_mirror_image(self._convective_load())
        perturbation = self._density * convective + self.load_of_surface_data(surface_data)
        load = perturbation + self._wetting.load_with_strip(
            geometry.points[surface.inner_count :], self._run_up, surface.waterline_segments
        )
        load[:6] += exit_load(self._wetting)
        return load

    def load_of_surface_data(self, surface_data: Floats) -> Floats:
        weights = self._geometry.load_weights[self._surface.inner_count :]
        return -self._density * surface_data.take(self._surface.waterline).dot(weights)

    def neumann_data_rate(self, acceleration: Floats) -> Floats:
        """Return the rate of (v - u) . n following a node, where v is the hull's velocity there."""
        motion, body = self._motion, self._condition.body
        # Any modes turn with the hull, and the nodes slide over them.
        flexing_change = body.modes[1] @ motion.moves.rate() if motion.moves else None
        return loops.floating_neumann_rate(
            motion.node_velocity,
            self._surface.flux_nodes,
            self._geometry.generalised_normals,
            motion.normal_rate,
            body.velocity,
            acceleration,
            flexing_change,
            self._condition.relative_velocity,
            motion.incident_acceleration,
        )

    def load_of_unknowns(self, unknowns: Floats) -> Floats:
        return -self._density * unknowns.dot(self._geometry.load_weights[: len(unknowns)])

    def potential_rate(self, surface_data: Floats, unknowns: Floats) -> Floats:
        """Return the rate of phi_p following all the nodes. The waterline's is the surface's."""
        return np.concatenate([unknowns, surface_data[self._surface.waterline]])

    def pressure(self, surface_data: Floats, unknowns: Floats, acceleration: Floats) -> Sheet:
        """Return the hull's fine mesh, with the perturbation's pressure from the nearest nodes."""
        wetting = self._hull.fine_mesh.at(self._condition.time, self._condition.body)
        environment, points = self._hull.environment, wetting.points
        panels = Mesh(self._geometry.points, self._surface.triangles)
        convective = panels.node_means(self._convective_pressure()[0])
        on_nodes = -self._density * (self.potential_rate(surface_data, unknowns) + convective)
        # Above the incident surface, the perturbation wets the hull only as far as it runs up.
        wet = wetting.wet_depths > -self._run_up.sum(axis=1).max(initial=0)
        folded = np.abs(points, where=[False, environment.symmetric, False], out=points.copy())
        rising, pressure = np.argsort(panels.points[:, 2]), np.zeros(len(points))
        pressure[wet] = loops.nearest_node_means(
            panels.points[rising], on_nodes[rising], folded[wet]
        )
        return wetting.sheet(pressure)

    def validity(self, surface_nodes: Floats) -> Validity:
        cover, fraction = self._hull.cover, self._wetting.immersed_fraction()
        if not (run_up := self._elevation.take(self._surface.waterline).tolist()):
            where = self._geometry.points, self._reference, surface_nodes
            return cover.validity(*where, self._elevation)._replace(immersed_fraction=fraction)
        freeboard, draft = (max(margin, cover.cell / 10) for margin in self._wetting.margins())
        ratio = max(max(run_up) / freeboard, -min(run_up) / draft, 0.0)
        return Validity(run_up_ratio=ratio, immersed_fraction=fraction)

    @cached_property
    def _wetting(self) -> Wetting:
        return self._hull.fine_mesh.half.at(self._condition.time, self._condition.body)

    def _convective_load(self) -> Floats:
        terms, load = self._convective_pressure()
        if not (moves := self._motion.moves):
            return load
        panels = Mesh(self._geometry.points, self._surface.triangles)
        forces = panels.node_sums(terms[:, None] * panels.area_vectors) / 3
        return np.concatenate([load, -np.einsum("ni,nmi->m", forces, moves.values[0])])

    def _convective_pressure(self) -> tuple[Floats, Floats]:
        """Return the terms of the pressure that hold the velocity, and their rigid load."""
        return loops.convective_pressure(
            self._geometry.points,
            self._geometry.pivot,
            self._motion.node_velocity,
            self.potential,
            self._surface.flux_nodes,
            self._surface.flux_triangles,
            self._condition.neumann_data,
            self._motion.incident_velocity,
            self._condition.relative_velocity,
            self._surface.edge_correction,
        )
