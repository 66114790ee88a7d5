"""The free surface and the wetted hulls: build them, move them, judge them, carry fields on."""

from weakscat.remeshing.layout import Layout, Sizes, support
from weakscat.remeshing.sliding import Stranded
from weakscat.remeshing.surface_mesh import Placement, SurfaceMesh
from weakscat.remeshing.transfer import SurfaceFields, interpolate, whole_plan
from weakscat.remeshing.triangulation import expected_nodes
from weakscat.remeshing.waterlines import Waterlines
from weakscat.remeshing.wetted import Wetted, WettedHull

__all__ = [
    "Layout",
    "Placement",
    "Sizes",
    "Stranded",
    "SurfaceFields",
    "SurfaceMesh",
    "Waterlines",
    "Wetted",
    "WettedHull",
    "expected_nodes",
    "interpolate",
    "support",
    "whole_plan",
]
