"""Shapes as meshes, with their mass properties and hydrostatics."""

from weakscat.hulls.grading import graded
from weakscat.hulls.hull import Hull
from weakscat.hulls.hydrostatics import Hydrostatics
from weakscat.hulls.mesh import Mesh, edges_of

__all__ = ["Hull", "Hydrostatics", "Mesh", "edges_of", "graded"]
