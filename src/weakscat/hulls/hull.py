"""A body's shape, placed on the axes in which its motion is described."""

from functools import cached_property
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import ConvexHull
from scipy.spatial.transform import Rotation

from weakscat.case import Body, Box, Cylinder, HullFile, Revolved, Sphere
from weakscat.common.arrays import Floats
from weakscat.hulls.cuboid import Cuboid
from weakscat.hulls.from_file import Loaded, load_hull
from weakscat.hulls.hydrostatics import Hydrostatics, below_still_water
from weakscat.hulls.mesh import Mesh
from weakscat.hulls.pressure import pressure_load
from weakscat.hulls.revolved import SolidOfRevolution
from weakscat.hulls.skin import Skin


class Solid(Protocol):
    """A shape in its own coordinates."""

    volume: float
    centroid: Floats
    variance: Floats  # (3, 3) mean of x x' over the volume, about the centroid

    def mesh(self, cell: float) -> Mesh:
        """A closed, near-uniform mesh with outward normals and the true volume."""


def solid_of(shape: Box | Cylinder | Sphere | Revolved) -> Solid:
    if isinstance(shape, Box):
        return Cuboid(np.array(shape.size))
    if isinstance(shape, Cylinder):
        return SolidOfRevolution(np.array([[2, -1], [2, 1]]) * [shape.radius, shape.height] / 2)
    if isinstance(shape, Sphere):
        latitude = np.linspace(-np.pi / 2, np.pi / 2, 4001)
        meridian = np.column_stack([np.cos(latitude), np.sin(latitude)]).round(14)
        return SolidOfRevolution(shape.radius * meridian)
    return SolidOfRevolution(np.array(shape.profile))


class Hull:
    """A hull on body axes: parallel to the world's at rest, from the centre of rotation."""

    def __init__(self, body: Body) -> None:
        self.name = body.name
        self._solid: Solid
        self.file: Loaded | None = None
        """What was found in its file, if it has one."""
        if isinstance(body.shape, HullFile):
            self.file = load_hull(body.shape, body.position[2], body.orientation_deg)
            self._solid = self.file.solid
        else:
            self._solid = solid_of(body.shape)
        self.orientation = Rotation.from_euler("xyz", body.orientation_deg, True).as_matrix()
        self._centre = np.array(body.center_of_rotation or body.center_of_mass or (0.0, 0.0, 0.0))
        self.pivot = np.array(body.position) + self.orientation @ self._centre
        self.volume = self._solid.volume
        self.centroid = self.to_body_axes(self._solid.centroid)
        self.variance = self.orientation @ self._solid.variance @ self.orientation.T
        self.unit_inertia = np.trace(self.variance) * np.eye(3) - self.variance

    def to_body_axes(self, points: ArrayLike) -> Floats:
        """From the shape's coordinates."""
        return (np.asarray(points) - self._centre) @ self.orientation.T

    def mesh(self, cell: float) -> Mesh:
        """Closed and near-uniform, with outward normals and the true volume."""
        points, triangles = self._solid.mesh(cell)
        return Mesh(self.to_body_axes(points), triangles)

    @cached_property
    def area(self) -> float:
        if self.file:
            return self.file.solid.area
        return float(self._solid.mesh(np.sqrt(np.trace(self.variance)) / 8).areas.sum())

    @property
    def thickness(self) -> float:
        """On average, were it a plate."""
        return 2 * self.volume / self.area

    @cached_property
    def outline(self) -> Mesh:
        """A mesh fine enough for extents and hydrostatics."""
        return self.mesh(np.sqrt(self.area / 3000))

    @cached_property
    def skin(self) -> Skin:
        """The surface over which the nodes of a floating hull slide."""
        return Skin(self.mesh(np.sqrt(self.area / 12000)))

    @cached_property
    def extremities(self) -> Floats:
        """The points (n, 3) of the outline that can be farthest in some direction."""
        return self.outline.points[ConvexHull(self.outline.points).vertices]

    def heights(self, position: Floats, rotation: Floats) -> Floats:
        """Of its extremities above z = 0, with the centre of rotation at ``position``."""
        return position[2] + self.extremities @ rotation[2]

    def hydrostatics(self, position: Floats, rotation: Floats) -> Hydrostatics:
        """Of the part below z = 0."""
        if self.heights(position, rotation).max() < 0:
            return Hydrostatics(self.volume, position + rotation @ self.centroid, np.zeros((3, 3)))
        points, triangles = self.outline
        return below_still_water(Mesh(position + points @ rotation.T, triangles))

    def buoyancy(self, position: Floats, rotation: Floats) -> Floats:
        """The load (6,) on that part, over the water's weight per volume."""
        if self.heights(position, rotation).max() < 0:
            x, y, _ = rotation @ self.centroid
            return self.volume * np.array([0, 0, 1, y, -x, 0])
        arms = self.outline.points @ rotation.T
        depths = -position[2] - arms[:, 2]
        return pressure_load(arms, self.outline.triangles, depths, depths) * [0, 0, 1, 1, 1, 0]

    def wetted_area(self, position: Floats, rotation: Floats) -> float:
        """Of that part."""
        heights = (position[2] + self.outline.points @ rotation[2])[self.outline.triangles]
        wet_share = np.maximum(-heights, 0).sum(axis=1) / (np.abs(heights).sum(axis=1) + 1e-300)
        return float(self.outline.areas @ wet_share)
