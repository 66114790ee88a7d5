"""This module reads a hull from a file, places it, repairs it and checks it."""

import hashlib
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.spatial.transform import Rotation

from weakscat.case import HullFile
from weakscat.case.geo_script import files_read_by
from weakscat.hulls import warnings
from weakscat.hulls.edges import classify_edges
from weakscat.hulls.faults import BadHull
from weakscat.hulls.files import LINEAR_CODES, check_file, read_panels
from weakscat.hulls.files.units import metres_in_unit
from weakscat.hulls.mesh import Mesh
from weakscat.hulls.polyhedron import Polyhedron
from weakscat.hulls.repair import expanded, repaired

SIZES = (1e-4, 1e4)
"""A hull's size must lie between these limits (m), as for the other shapes."""
PLAIN_NODES, MOST_NODES = 750, 5000
"""A plain hull has PLAIN_NODES at a usual cell size; details may force up to MOST_NODES."""


class LoadedHull(NamedTuple):
    """A LoadedHull is the solid from a hull file, with the repairs made and the warnings raised."""

    solid: Polyhedron
    repairs: tuple[str, ...]  # clauses, such as "sewed 3 T-junctions"
    warnings: tuple[str, ...]  # sentences that follow "The hull"
    digest: bytes  # the SHA-256 of the file, and of each that it draws in


def load_hull(
    shape: HullFile, height: float, orientation_deg: tuple[float, ...], depth: float = np.inf
) -> LoadedHull:
    """Return the repaired solid of a hull file, or raise BadHull.

    Repairs depend on where the water is, and so on the ``height`` (m) of the shape's origin and on
    its orientation, and on the ``depth`` (m) of any seabed that it may stand on.
    """
    check_file(shape.path)
    digest = b"".join(map(_digest, [shape.path, *files_read_by(shape.path)]))
    return _load(shape, height, orientation_deg, depth, digest)


def _digest(path: Path) -> bytes:
    with suppress(OSError), path.open("rb") as file:  # the reader says what is wrong
        return hashlib.file_digest(file, "sha256").digest()
    return b""


@lru_cache(8)
def _load(
    shape: HullFile, height: float, angles: tuple[float, ...], depth: float, digest: bytes
) -> LoadedHull:
    panels = read_panels(shape.path, dict(shape.parameters))
    repairs = list(panels.notes)
    scale = metres_in_unit(panels.gravity, shape.scale, repairs)
    points, triangles = expanded(panels.mesh, panels.mirrors, repairs)
    size = scale * float(np.ptp(points, axis=0).max())
    if not SIZES[0] <= size <= SIZES[1]:
        raise BadHull(
            f"is {size:.4g} m across, and a hull must be from 0.1 mm to 10 km. Set scale to the "
            "metres in one of its units: 0.001 for millimetres.",
            "scale",
        )
    if scale * np.abs(points).max() > 1e4 * size:
        raise BadHull("lies over 10,000 times its size from its origin. Move it there.")
    orientation, lift = Rotation.from_euler("xyz", angles, True).as_matrix(), np.eye(3)[2] * height
    placed = Mesh(scale * points @ orientation.T + lift, triangles)
    surface = repaired(placed, shape.freeboard, repairs, depth)
    raised = any("freeboard" in repair for repair in repairs)
    if shape.freeboard and not raised:
        raise BadHull("does not end at the waterline, so this is not used. Remove it.", "freeboard")

    solid = Polyhedron(Mesh(surface.points - lift, surface.triangles), orientation)
    _check_detail(solid)
    if abs(change := solid.volume / surface.volume - 1) > 1e-5:
        repairs.append(f"made it exactly symmetric, which changed its volume by {change:.3%}")
    found = warnings.about_units(size)
    if not any(angles):
        found += warnings.about_attitude(solid.surface, solid.centroid, solid.variance)
    if shape.path.suffix.lower() in LINEAR_CODES and not raised:
        found += warnings.about_lid(surface)
    return LoadedHull(solid, tuple(repairs), tuple(found), digest)


def _check_detail(solid: Polyhedron) -> None:
    """Raise BadHull if sharp details force too many nodes on even a coarse mesh.

    Remeshing keeps sharp edges, so a rough or intricate surface cannot be made coarse.
    """
    if classify_edges(solid.surface).sharp.sum() < PLAIN_NODES:
        return
    nodes = len(solid.mesh(np.sqrt(solid.area / PLAIN_NODES)).points)
    if nodes > MOST_NODES:
        raise BadHull(
            f"has so many small sharp details that its coarse mesh needs {nodes:,} nodes, and the "
            f"limit is {MOST_NODES:,}. Remove bolts, ribs and roughness, and export it again."
        )
