"""This package turns panels, as people export them, into one closed, outward surface.

Each step adds a sentence to ``notes`` for what it changed, or raises BadHull.
"""

from contextlib import suppress
from math import inf

from weakscat.hulls.faults import BadHull
from weakscat.hulls.mesh import Mesh
from weakscat.hulls.repair.parts import united
from weakscat.hulls.repair.sewing import sewn, welded
from weakscat.hulls.repair.symmetry import expanded
from weakscat.hulls.repair.waterline import rim_level, without_lid

__all__ = ["expanded", "repaired"]


def repaired(mesh: Mesh, freeboard: float | None, notes: list[str], depth: float = inf) -> Mesh:
    """Return one closed surface with outward normals, from a mesh at rest in world coordinates.

    ``freeboard`` (m) is the height of the walls that are added if it ends at the waterline. It may
    be open at the ``depth`` (m) of the seabed.
    """
    mesh = without_lid(welded(mesh, notes), notes)
    count, joined = len(notes), sewn(mesh, rim_level(mesh), notes)
    try:
        return united(joined, freeboard, depth, notes)
    except BadHull as fault:
        if joined is mesh:
            raise
        del notes[count:]
        with suppress(BadHull):  # the sewing may have caught the rims of different members
            return united(mesh, freeboard, depth, notes)
        raise fault from None
