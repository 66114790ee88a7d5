"""This module closes the meshes of linear codes, which end at still water and may have a lid."""

import numpy as np

from weakscat.hulls.faults import BadHull, counted
from weakscat.hulls.mesh import Mesh, norms
from weakscat.hulls.polygons import area_vector, spanned
from weakscat.hulls.repair.borders import loops_of, open_sides, upper_runs

AT_WATER = 1e-3
"""A vertex within this share of the draft of z = 0 is on the waterline."""
NO_FREEBOARD = 0.05
"""An open hull that rises by less than this share of its draft has only its wetted surface."""


def rim_level(mesh: Mesh) -> float:
    """Return the level z above which open edges are the waterline of a wetted-only mesh.

    For any other mesh it is infinite.
    """
    draft, top = -float(mesh.points[:, 2].min()), mesh.points[:, 2].max()
    return -AT_WATER * draft if -AT_WATER * draft < top < NO_FREEBOARD * draft else np.inf


def without_lid(mesh: Mesh, notes: list[str]) -> Mesh:
    """Return a wetted-only mesh without the level panels that lie in z = 0."""
    lid = np.all(np.abs(mesh.points[mesh.triangles, 2]) < -rim_level(mesh), axis=1)
    lid &= np.abs(mesh.normals[:, 2]) > 0.99
    if not lid.any():
        return mesh
    notes.append(f"dropped a lid of {counted(int(lid.sum()), 'triangle')} that lay in z = 0")
    return mesh.part(~lid)


def with_freeboard(mesh: Mesh, freeboard: float | None, notes: list[str]) -> Mesh:
    """Return the mesh with upright walls added, from an open waterline up to a level deck.

    By default the walls rise by the draft, kept between a quarter of the waterplane's width and the
    whole of it. That width is four times the area over the perimeter.
    """
    ends = open_sides(mesh)[1]
    loops = loops_of(ends[mesh.points[ends, 2].min(axis=1) > rim_level(mesh)])
    is_side = [np.ones(len(loop), bool) for loop in loops]
    if not loops:  # a member that ends on others has only stretches of waterline
        for run, its_sides in upper_runs(mesh, rim_level(mesh)):
            if norms(area_vector(mesh.points[run])) > AT_WATER * mesh.areas.sum():
                loops.append(run)
                is_side.append(its_sides)
    if not loops:
        return mesh
    count = len(mesh.points)
    plan = mesh.points * [1, 1, 0]
    deck = spanned(plan, loops)
    a, b = np.concatenate(loops), np.concatenate([np.roll(loop, -1) for loop in loops])
    width = 4 * Mesh(plan, deck).areas.sum() / norms(plan[b] - plan[a]).sum()
    height = freeboard or float(np.clip(-mesh.points[:, 2].min(), width / 4, width))
    if height <= mesh.points[:, 2].max() - rim_level(mesh):
        raise BadHull("already reaches about as high as this. Raise it.", "freeboard")
    notes.append(
        f"added a freeboard of {height:.3g} m, with upright walls and a level deck, since the "
        "panels end at the waterline (shape.freeboard sets it)"
    )
    a, b = a[np.concatenate(is_side)], b[np.concatenate(is_side)]
    walls = np.hstack([[a, b, b + count], [a, b + count, a + count]]).T
    triangles = np.vstack([mesh.triangles, walls, deck + count])
    points = np.vstack([mesh.points, plan + np.array([0, 0, height])])
    return Mesh(points, triangles).part(np.arange(len(triangles)))
