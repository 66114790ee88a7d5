"""The free surface's mesh: build it, move it, judge it, and carry fields to the next one."""

from weakscat.remeshing.layout import Layout, Sizes, support
from weakscat.remeshing.surface_mesh import Placement, SurfaceMesh
from weakscat.remeshing.transfer import interpolate, whole_plan
from weakscat.remeshing.triangulation import expected_nodes

__all__ = [
    "Layout",
    "Placement",
    "Sizes",
    "SurfaceMesh",
    "expected_nodes",
    "interpolate",
    "support",
    "whole_plan",
]
