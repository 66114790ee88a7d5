"""This module places a body's shape on the axes in which its motion is described."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple, Protocol

import numpy as np
from scipy.spatial import ConvexHull

from weakscat.case import Body, Box, Cylinder, HullFile, Revolved, Sphere
from weakscat.common.arrays import Floats, Indices
from weakscat.common.loops import heights_at_pose, points_at_pose
from weakscat.hulls.cuboid import Cuboid
from weakscat.hulls.enclosures import OUTSIDE, Enclosure, Enclosures, enclosed_share
from weakscat.hulls.frame import BodyFrame
from weakscat.hulls.hydrostatics import Hydrostatics, below_still_water
from weakscat.hulls.mesh import Mesh, edges_of
from weakscat.hulls.mode_shapes import ModeShapes
from weakscat.hulls.polyhedron import Polyhedron
from weakscat.hulls.pressure import generalised_load, pressure_load
from weakscat.hulls.revolved import SolidOfRevolution
from weakscat.hulls.seabed import ON_SEABED, cut_at_seabed
from weakscat.hulls.skin import Skin
from weakscat.hulls.warnings import USUAL_SIZES
lazy from weakscat.hulls.from_file import LoadedHull, load_hull

SKIN_CELLS = 12000
TUBE_SHARE = 0.2
"""A hull is a tube if this share of the area within its waterline is water."""


class Solid(Protocol):
    """A Solid is a shape in its own coordinates, with its volume moments and a mesher."""

    volume: float
    centroid: Floats
    variance: Floats  # (3, 3) mean of x x' over the volume, about the centroid

    def mesh(self, cell: float) -> Mesh:
        """Return a closed, near-uniform mesh with outward normals and the true volume."""


@lru_cache(8)
def solid_of(shape: Box | Cylinder | Sphere | Revolved) -> Solid:
    """Return the solid of a shape that does not come from a file. Equal shapes share one."""
    if isinstance(shape, Box):
        return Cuboid(np.array(shape.size))
    if isinstance(shape, Cylinder):
        return SolidOfRevolution(np.array([[2, -1], [2, 1]]) * [shape.radius, shape.height] / 2)
    if isinstance(shape, Sphere):
        latitude = np.linspace(-np.pi / 2, np.pi / 2, 4001)
        meridian = np.column_stack([np.cos(latitude), np.sin(latitude)]).round(14)
        return SolidOfRevolution(shape.radius * meridian)
    return SolidOfRevolution(np.array(shape.profile))


@lru_cache(8)
def _outermost(points: bytes) -> Indices:
    """Return the vertices of the convex hull of points (n, 3), which identical hulls find once."""
    return ConvexHull(np.frombuffer(points).reshape(-1, 3)).vertices


class Neighbour(NamedTuple):
    """A Neighbour is a hull that touches another. What is within ``reach`` (m) of it is dry."""

    number: int  # among the hulls of the case
    hull: Hull
    reach: float


class Hull(BodyFrame):
    """A Hull is a body's shape on body axes, with its meshes and hydrostatics.

    The methods place the hull by ``position`` (3,), the centre of rotation in world coordinates
    (m), and ``rotation`` (3, 3), its rotation from rest. A held hull is given the ``depth`` (m),
    and is cut there.

    Attributes
    ----------
    volume : float
        The whole volume (m^3), wet or dry.
    centroid : ndarray, shape (3,)
        The centroid of that volume (m), on body axes.
    variance : ndarray, shape (3, 3)
        The second moments of the volume about its centroid, over the volume (m^2).
    unit_inertia : ndarray, shape (3, 3)
        The inertia of a uniform solid about its centroid, over its mass (m^2).
    """

    def __init__(self, body: Body, depth: float = np.inf) -> None:
        super().__init__(body)
        assert body.shape
        self._solid: Solid
        self.file: LoadedHull | None = None
        """This holds the solid, repairs and warnings of the hull's file, or None if it has none."""
        if isinstance(body.shape, HullFile):
            self.file = load_hull(body.shape, body.position[2], body.orientation_deg, depth)
            self._solid = self.file.solid
        else:
            self._solid = solid_of(body.shape)
        slack = 1e-6 if isinstance(body.shape, Cylinder) else ON_SEABED  # its base is exact
        self.stands = depth < np.inf and self._stand_on(-depth - body.position[2], slack)
        """This is True if the hull stands on the seabed, so that its base is dry."""
        self.neighbours: list[Neighbour] = []
        """These are the hulls that it touches, and that joints keep it touching."""
        self.modes: ModeShapes | None = None
        """These are its generalised modes, or None if it is rigid."""
        self.enclosures: Sequence[Enclosure] = ()
        """This is the water under each of its air chambers."""
        self.volume = self._solid.volume
        self.centroid = self.to_body_axes(self._solid.centroid)
        self.variance = self.orientation @ self._solid.variance @ self.orientation.T
        self.unit_inertia = np.trace(self.variance) * np.eye(3) - self.variance

    def mesh(self, cell: float) -> Mesh:
        """Return a closed mesh on body axes, with nodes about ``cell`` (m) apart.

        It is near-uniform, and has outward normals and the true volume.
        """
        points, triangles = self._solid.mesh(cell)
        return Mesh(self.to_body_axes(points), triangles)

    @cached_property
    def area(self) -> float:
        """Return the area (m^2) of the whole surface, wet or dry."""
        if isinstance(self._solid, Polyhedron):
            return self._solid.area
        return float(self._solid.mesh(np.sqrt(np.trace(self.variance)) / 8).areas.sum())

    @property
    def thickness(self) -> float:
        """Return the mean thickness (m) of the hull taken as a plate: twice volume over area."""
        return 2 * self.volume / self.area

    @cached_property
    def outline(self) -> Mesh:
        """Return a mesh on body axes that is fine enough for extents and hydrostatics."""
        return self.mesh(np.sqrt(self.area / 3000))

    @cached_property
    def skin(self) -> Skin:
        """Return the finely meshed surface over which the nodes of a floating hull slide."""
        return Skin(self.mesh(np.sqrt(self.area / SKIN_CELLS)))

    def true_skin(self) -> Mesh:
        """Return the skin's mesh in shape coordinates, with its nodes on the shape as it was given.

        There a user's function can tell one face from another by its coordinates.
        """
        solid, cell = self._solid, np.sqrt(self.area / SKIN_CELLS)
        if isinstance(solid, SolidOfRevolution):
            return solid.inscribed(cell)
        mesh = solid.mesh(cell)
        if isinstance(solid, Polyhedron):
            # Among a file's long facets the search can go astray. The node then stays as it is.
            feet = Skin(solid.surface).project(mesh.points)
            is_found = np.linalg.norm(feet - mesh.points, axis=1, keepdims=True) < 0.1 * cell
            return Mesh(np.where(is_found, feet, mesh.points), mesh.triangles)
        return mesh

    @cached_property
    def coarse_skin(self) -> Skin:
        """Return the outline as a surface on which to find nearest points."""
        return Skin(self.outline)

    @cached_property
    def exposed_triangles(self) -> Indices:
        """Return the triangles of the outline that water may press on: all but a dry base."""
        return self._exposed(self.outline)

    def _exposed(self, mesh: Mesh) -> Indices:
        heights, triangles = mesh.points[:, 2], mesh.triangles
        is_base = heights[triangles].max(axis=1) < heights.min() + self.base_tolerance
        return triangles[~is_base] if self.stands else triangles

    @property
    def base_tolerance(self) -> float:
        """Return the height (m) above its lowest point within which a standing hull is dry."""
        return 3 * ON_SEABED * float(np.ptp(self.extremities[:, 2]))

    @property
    def has_seams(self) -> bool:
        """Return whether the wetted surface ends on the seabed or on another hull."""
        return self.stands or bool(self.neighbours)

    @property
    def is_always_panelled(self) -> bool:
        """Return whether the hull's wetted shape varies under water, so it is never condensed."""
        return self.has_seams or self.modes is not None

    @cached_property
    def needs_fine_panels(self) -> bool:
        """Return whether the hull is a tube, has chambers, or has modes that need more panels.

        Enclosed water resonates sharply, and the load on a mode that bends is a small difference.
        Any mode keeps a submerged hull from being condensed, for which its mesh is far finer.
        """
        is_under = self.heights(self.pivot, np.eye(3)).max() < 0
        if self.enclosures or (self.modes and (is_under or self.modes.deform)):
            return True
        at_rest = Mesh(self.pivot + self.outline.points, self.outline.triangles)
        return not self.neighbours and enclosed_share(at_rest) > TUBE_SHARE

    @property
    def dofs(self) -> int:
        """Return the number of its rigid dofs and modes together."""
        return 6 + (self.modes.count if self.modes else 0)

    def chamber_at(self, points: Floats) -> Indices:
        """Return the chamber (n,) on whose walls each point (n, 3) of the hull lies, or -1."""
        if isinstance(self.enclosures, Enclosures):
            return self.enclosures.at(points)
        return np.full(len(points), OUTSIDE)

    @cached_property
    def extremities(self) -> Floats:
        """Return the vertices (n, 3) of the outline's convex hull, on body axes."""
        return self.outline.points[_outermost(self.outline.points.tobytes())]

    def heights(self, position: Floats, rotation: Floats) -> Floats:
        """Return the heights (n,) of the extremities above z = 0, in m."""
        return position[2] + self.extremities @ rotation[2]

    def height_range(self, position: Floats, rotation: Floats) -> tuple[float, float]:
        """Return the least and the greatest of those heights."""
        return heights_at_pose(self.extremities, position, rotation)

    def hydrostatics(self, position: Floats, rotation: Floats) -> Hydrostatics:
        """Return the volume, centre of buoyancy and waterplane of the part below z = 0."""
        if self.heights(position, rotation).max() < 0:
            return Hydrostatics(self.volume, position + rotation @ self.centroid, np.zeros((3, 3)))
        points, triangles = self.outline
        return below_still_water(Mesh(position + points @ rotation.T, triangles))

    def buoyancy(self, position: Floats, rotation: Floats) -> Floats:
        """Return the hydrostatic load (6,) on the part below z = 0, divided by rho g.

        It is the force on world axes, then the moment about the centre of rotation.
        """
        if self.height_range(position, rotation)[1] < 0 and not self.stands:
            x, y, _ = rotation.dot(self.centroid).tolist()
            return self.volume * np.array([0.0, 0.0, 1.0, y, -x, 0.0])
        arms = points_at_pose(self.outline.points, np.zeros(3), rotation)
        depths = -position[2] - arms[:, 2]
        return pressure_load(arms, self.exposed_triangles, depths, depths) * [0, 0, 1, 1, 1, 0]

    @cached_property
    def outline_moves(self) -> Floats:
        """Return the modes (n, M, 3) at the outline's nodes, as weights for the pressure's work.

        The load on a mode that bends is a small difference, which the error of interpolating the
        mode between nodes would swamp. So each node's value is lessened by that error's local mean.
        """
        assert self.modes
        mesh, moves = self.outline, self.modes.at_fixed(self.outline.points)
        if not self.modes.deform:
            return moves
        ends, sides = edges_of(mesh.triangles)
        errors = moves[ends].mean(axis=1) - self.modes.at(mesh.points[ends].mean(axis=1))
        sums = mesh.node_sums(mesh.areas[:, None, None] * errors[sides].mean(axis=1))
        return moves - sums / mesh.node_sums(mesh.areas)[:, None, None]

    def flexed_buoyancy(
        self, position: Floats, rotation: Floats, amplitudes: Floats, fine: bool = False
    ) -> Floats:
        """Return the same (6 + M,) with the modes at these amplitudes, and then their loads.

        If ``fine``, they are summed on the skin, which follows the modes exactly as they are kept.
        """
        assert self.modes
        mesh = self.skin.mesh if fine else self.outline
        moves = self.modes.at_fixed(mesh.points) @ rotation.T
        arms = mesh.points @ rotation.T + amplitudes @ moves
        depths = -position[2] - arms[:, 2]
        weights = moves if fine else self.outline_moves @ rotation.T
        return generalised_load(arms, weights, self._exposed(mesh), depths, depths)

    def wetted_area(self, position: Floats, rotation: Floats) -> float:
        """Return the approximate area (m^2) of the surface below z = 0."""
        heights = (position[2] + self.outline.points @ rotation[2])[self.outline.triangles]
        wet_share = np.maximum(-heights, 0).sum(axis=1) / (np.abs(heights).sum(axis=1) + 1e-300)
        return float(self.outline.areas @ wet_share)

    def _stand_on(self, level: float, slack: float) -> bool:
        """Return whether the shape reaches a level of its upright axes, and cut it there."""
        size = np.sqrt(np.trace(self._solid.variance))
        if self._solid.centroid @ self.orientation[2] - level > 10 * size:
            return False
        surface = self.file.solid.surface if self.file else self._solid.mesh(size / 20)
        if self.file and np.ptp(surface.points, axis=0).max() > USUAL_SIZES[1]:
            return False  # it is likelier to be in millimetres, and is refused with that advice
        heights = surface.points @ self.orientation[2]
        if (gap := (heights.min() - level) / np.ptp(heights)) < -ON_SEABED:
            self._solid = cut_at_seabed(surface, self.orientation, level)
        return bool(gap < slack)
