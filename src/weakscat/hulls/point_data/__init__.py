"""This package reads displacements at scattered points, and interpolates them onto a hull."""

from weakscat.hulls.point_data.interpolation import on_surface
from weakscat.hulls.point_data.reading import read_cloud

__all__ = ["on_surface", "read_cloud"]
