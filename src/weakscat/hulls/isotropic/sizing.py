"""How long the edges about each node should be."""

from dataclasses import replace

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.hulls.isotropic.working_mesh import WorkingMesh

TURN = np.radians(25)
"""Of the surface along one edge, so that a slender column's facets do not pass for sharp edges."""
FINEST = 1 / 3
"""Of the edge on a flat face."""
GROWTH = 0.4


def sized(draft: WorkingMesh, edge: float) -> WorkingMesh:
    """Its sizes are ``edge`` except where the surface curves tightly."""
    sizes = TURN / np.clip(_curvatures(draft), TURN / edge, TURN / (FINEST * edge))
    a, b = draft.edges.ends.T
    for _ in range(3):
        np.minimum.at(sizes, a, sizes[b] + GROWTH * draft.lengths)
        np.minimum.at(sizes, b, sizes[a] + GROWTH * draft.lengths)
    return replace(draft, sizes=sizes)


def _curvatures(draft: WorkingMesh) -> Floats:
    """The norm of the curvature tensor of Cohen-Steiner and Morvan (2003), ridges apart."""
    mesh, (ends, _, uses, _, _) = draft.mesh, draft.edges
    first, second = mesh.normals[uses.T // 3]
    along = mesh.points[np.roll(mesh.triangles, -1, axis=1)] - mesh.points[mesh.triangles]
    along = along.reshape(-1, 3)[uses[:, 0]] / draft.lengths[:, None]
    angles = np.arctan2(np.sum(np.cross(first, second) * along, 1), np.sum(first * second, 1))
    weights = (draft.edge_curves < 0) * angles * draft.lengths / 2
    terms = (weights[:, None, None] * along[:, :, None] * along[:, None]).reshape(-1, 9)
    tensors = [np.bincount(ends.ravel(), np.repeat(term, 2)) for term in terms.T]
    return np.linalg.norm(tensors, axis=0) / (mesh.node_sums(mesh.areas) / 3)
