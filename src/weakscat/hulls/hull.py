"""This module places a body's shape on the axes in which its motion is described."""

from functools import cached_property
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import ConvexHull
from scipy.spatial.transform import Rotation

from weakscat.case import Body, Box, Cylinder, HullFile, Revolved, Sphere
from weakscat.common.arrays import Floats
from weakscat.hulls.cuboid import Cuboid
from weakscat.hulls.from_file import LoadedHull, load_hull
from weakscat.hulls.hydrostatics import Hydrostatics, below_still_water
from weakscat.hulls.mesh import Mesh
from weakscat.hulls.pressure import pressure_load
from weakscat.hulls.revolved import SolidOfRevolution
from weakscat.hulls.skin import Skin


class Solid(Protocol):
    """A Solid is a shape in its own coordinates, with its volume moments and a mesher."""

    volume: float
    centroid: Floats
    variance: Floats  # (3, 3) mean of x x' over the volume, about the centroid

    def mesh(self, cell: float) -> Mesh:
        """Return a closed, near-uniform mesh with outward normals and the true volume."""


def solid_of(shape: Box | Cylinder | Sphere | Revolved) -> Solid:
    """Return the solid of a shape that does not come from a file."""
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
    """A Hull is a body's shape on body axes, with its meshes and hydrostatics.

    Body axes start at the centre of rotation, and at rest are parallel to the world's. The methods
    place the hull by ``position`` (3,), the centre of rotation in world coordinates (m), and
    ``rotation`` (3, 3), its rotation from rest.

    Attributes
    ----------
    orientation : ndarray, shape (3, 3)
        The rotation from the shape's axes to body axes.
    pivot : ndarray, shape (3,)
        The centre of rotation at rest (m), in world coordinates.
    volume : float
        The whole volume (m^3), wet or dry.
    centroid : ndarray, shape (3,)
        The centroid of that volume (m), on body axes.
    variance : ndarray, shape (3, 3)
        The second moments of the volume about its centroid, over the volume (m^2).
    unit_inertia : ndarray, shape (3, 3)
        The inertia of a uniform solid about its centroid, over its mass (m^2).
    """

    def __init__(self, body: Body) -> None:
        self.name = body.name
        self._solid: Solid
        self.file: LoadedHull | None = None
        """This holds the solid, repairs and warnings of the hull's file, or None if it has none."""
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
        """Return points (..., 3) on body axes, given them in shape coordinates."""
        return (np.asarray(points) - self._centre) @ self.orientation.T

    def mesh(self, cell: float) -> Mesh:
        """Return a closed mesh on body axes, with nodes about ``cell`` (m) apart.

        It is near-uniform, and has outward normals and the true volume.
        """
        points, triangles = self._solid.mesh(cell)
        return Mesh(self.to_body_axes(points), triangles)

    @cached_property
    def area(self) -> float:
        """Return the area (m^2) of the whole surface, wet or dry."""
        if self.file:
            return self.file.solid.area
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
        return Skin(self.mesh(np.sqrt(self.area / 12000)))

    @cached_property
    def extremities(self) -> Floats:
        """Return the vertices (n, 3) of the outline's convex hull, on body axes."""
        return self.outline.points[ConvexHull(self.outline.points).vertices]

    def heights(self, position: Floats, rotation: Floats) -> Floats:
        """Return the heights (n,) of the extremities above z = 0, in m."""
        return position[2] + self.extremities @ rotation[2]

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
        if self.heights(position, rotation).max() < 0:
            x, y, _ = rotation @ self.centroid
            return self.volume * np.array([0, 0, 1, y, -x, 0])
        arms = self.outline.points @ rotation.T
        depths = -position[2] - arms[:, 2]
        return pressure_load(arms, self.outline.triangles, depths, depths) * [0, 0, 1, 1, 1, 0]

    def wetted_area(self, position: Floats, rotation: Floats) -> float:
        """Return the approximate area (m^2) of the surface below z = 0."""
        heights = (position[2] + self.outline.points @ rotation[2])[self.outline.triangles]
        wet_share = np.maximum(-heights, 0).sum(axis=1) / (np.abs(heights).sum(axis=1) + 1e-300)
        return float(self.outline.areas @ wet_share)
