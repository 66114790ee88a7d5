"""This package turns shapes into meshes, with their mass properties and hydrostatics."""

from weakscat.hulls.edges import Edges, classify_edges
from weakscat.hulls.grading import graded, grading
from weakscat.hulls.hull import Hull
from weakscat.hulls.hydrostatics import Hydrostatics
from weakscat.hulls.mesh import Mesh, edges_of, groups_of
from weakscat.hulls.of_case import explaining_refusals, file_warnings, hulls_of
from weakscat.hulls.pressure import pressure_load
from weakscat.hulls.skin import Skin

__all__ = [
    "Edges",
    "Hull",
    "Hydrostatics",
    "Mesh",
    "Skin",
    "classify_edges",
    "edges_of",
    "explaining_refusals",
    "file_warnings",
    "graded",
    "grading",
    "groups_of",
    "hulls_of",
    "pressure_load",
]
