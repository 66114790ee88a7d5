"""This package turns panels, as people export them, into one closed, outward surface.

Each step adds a sentence to ``notes`` for what it changed, or raises BadHull.
"""

from math import inf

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
    return united(sewn(mesh, rim_level(mesh), notes), freeboard, depth, notes)
