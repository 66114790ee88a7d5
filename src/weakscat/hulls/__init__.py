"""This package turns shapes into meshes, with their mass properties and hydrostatics."""

from weakscat.hulls.edges import Edges, classify_edges
from weakscat.hulls.enclosures import LEVEL_COSINE, OUTSIDE, Enclosure
from weakscat.hulls.frame import BodyFrame
from weakscat.hulls.grading import graded, grading, split_edges
from weakscat.hulls.hull import Hull, Neighbour
from weakscat.hulls.hydrostatics import Hydrostatics
from weakscat.hulls.mesh import Mesh, edges_of, groups_of
from weakscat.hulls.mode_shapes import ModeShapes
from weakscat.hulls.of_case import explaining_refusals, file_warnings, hulls_of
from weakscat.hulls.pressure import generalised_load, pressure_load
from weakscat.hulls.sharpening import SHARPEST, sharpening
from weakscat.hulls.skin import Skin
from weakscat.hulls.thin import mean_normals, plate_nodes, thin_nodes, with_collar

__all__ = [
    "LEVEL_COSINE",
    "OUTSIDE",
    "SHARPEST",
    "BodyFrame",
    "Edges",
    "Enclosure",
    "Hull",
    "Hydrostatics",
    "Mesh",
    "ModeShapes",
    "Neighbour",
    "Skin",
    "classify_edges",
    "edges_of",
    "explaining_refusals",
    "file_warnings",
    "generalised_load",
    "graded",
    "grading",
    "groups_of",
    "hulls_of",
    "mean_normals",
    "plate_nodes",
    "pressure_load",
    "sharpening",
    "split_edges",
    "thin_nodes",
    "with_collar",
]
