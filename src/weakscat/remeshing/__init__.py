"""This package builds, moves and replaces the meshes of the free surface and the wetted hulls."""

from weakscat.remeshing.layout import CellSizes, Layout, support
from weakscat.remeshing.posture import Folded, Posture
from weakscat.remeshing.sliding import WaterlineError
from weakscat.remeshing.surface_mesh import Placement, SurfaceMesh
from weakscat.remeshing.transfer import SurfaceFields, interpolate, whole_surface_points
from weakscat.remeshing.triangulation import expected_nodes
from weakscat.remeshing.waterlines import Waterlines
from weakscat.remeshing.wetted import PlacedHull, Surroundings, WettedHull

__all__ = [
    "CellSizes",
    "Folded",
    "Layout",
    "PlacedHull",
    "Placement",
    "Posture",
    "SurfaceFields",
    "SurfaceMesh",
    "Surroundings",
    "WaterlineError",
    "Waterlines",
    "WettedHull",
    "expected_nodes",
    "interpolate",
    "support",
    "whole_surface_points",
]
