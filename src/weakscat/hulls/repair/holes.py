"""This module covers the holes that can be covered, and explains those that cannot."""

import numpy as np

from weakscat.common.arrays import Floats, Indices
from weakscat.hulls.faults import BadHull, counted, place
from weakscat.hulls.mesh import Mesh, norms
from weakscat.hulls.polygons import area_vector, spanned
from weakscat.hulls.repair.borders import loops_of, open_sides, upper_runs

SMALL_HOLE = 0.005
"""A hole under water is covered only up to this share of the surface's area."""
FLAT = 1e-3
"""Points count as coplanar within this share of the hull's size."""
MOST_HOLES = 500


def covered(mesh: Mesh, notes: list[str]) -> Mesh:
    """Return the mesh with its holes above water, and its small holes below, covered."""
    loops = loops_of(open_sides(mesh)[1])
    if len(loops) > MOST_HOLES:
        raise BadHull(f"has {len(loops):,} holes. Join its surfaces, and export it again.")
    points, largest = mesh.points, SMALL_HOLE * float(mesh.areas.sum())
    dry = [loop for loop in loops if points[loop, 2].min() > 0]
    wet = [loop for loop in loops if points[loop, 2].min() <= 0]
    patches = [
        patch for loop in wet if (patch := _small_hole_cover(points, loop, largest)) is not None
    ]
    if patches:
        notes.append(f"covered {counted(len(patches), 'small hole')} under water")
    if dry:
        notes.append(f"covered {counted(len(dry), 'hole')} above water")
    while dry:  # the two rims of a missing annular deck share a plane, and one cover
        first, *others = dry
        normal = area_vector(points[first])
        slack = FLAT * np.ptp(points) * np.linalg.norm(normal)
        level = [np.abs((points[o] - points[first[0]]) @ normal).max() < slack for o in others]
        patches.append(
            spanned(points, [first, *(o for o, x in zip(others, level, strict=True) if x)])
        )
        dry = [other for other, x in zip(others, level, strict=True) if not x]
    return Mesh(points, np.vstack([mesh.triangles, *patches]))


def with_base(mesh: Mesh, depth: float, notes: list[str]) -> Mesh:
    """Return the mesh with any opening closed that lies on the seabed, or under it."""
    level = -depth + FLAT * np.ptp(mesh.points[:, 2])
    if mesh.points[:, 2].min() > level:
        return mesh
    ends = open_sides(mesh)[1]
    if not (loops := loops_of(ends[mesh.points[ends, 2].max(axis=1) <= level])):
        return mesh
    notes.append("closed its bottom, which stands on the seabed")
    return Mesh(mesh.points, np.vstack([mesh.triangles, spanned(mesh.points, loops)]))


def with_deck(mesh: Mesh, notes: list[str]) -> Mesh:
    """Return the mesh with a cover on any trough, whose rim dips under water at its ends."""
    runs = [run for run, is_side in upper_runs(mesh, 0.0) if np.sum(~is_side) > 1]
    normals = [area_vector(mesh.points[run]) for run in runs]
    tops = [run for run, n in zip(runs, normals, strict=True) if abs(n[2]) > norms(n[:2])]
    if not tops:
        return mesh
    notes.append(f"covered {counted(len(tops), 'open member')} above water")
    covers = [spanned(mesh.points, [top]) for top in tops]
    return Mesh(mesh.points, np.vstack([mesh.triangles, *covers]))


def _small_hole_cover(points: Floats, loop: Indices, largest: float) -> Indices | None:
    """Return triangles that cover a hole, or None if their area would be over ``largest``.

    The corner with the shortest chord is cut off each time, which suits a winding slit. A loop of
    over 5000 nodes is not covered.
    """
    if np.linalg.norm(area_vector(points[loop])) > largest or len(loop) > 5000:
        return None
    triangles = []
    while len(loop) > 2:
        corner = int(np.argmin(norms(points[np.roll(loop, 1)] - points[np.roll(loop, -1)])))
        triangles.append(np.roll(loop, 1 - corner)[:3])
        loop = np.delete(loop, corner)
    patch = np.array(triangles)
    return patch if Mesh(points, patch).areas.sum() <= largest else None


def why_open(mesh: Mesh, sheet: Mesh) -> BadHull:
    """Return the error that best explains why a mesh is open under water.

    ``sheet`` is the part of ``mesh`` that has water on both sides.
    """
    loops = [mesh.points[loop] for loop in loops_of(open_sides(mesh)[1])]
    rim = max(loops, key=lambda loop: norms(area_vector(loop)), default=None)
    if rim is None or norms(area_vector(rim)) > 0.9 * sheet.areas.sum():
        return zero_thickness(sheet.points.mean(axis=0))
    low, high, slack = mesh.points.min(axis=0), mesh.points.max(axis=0), FLAT * np.ptp(mesh.points)
    if rim[:, 2].max() < low[2] + slack:
        return BadHull(
            f"has no bottom: it is open at z = {low[2]:.4g} m, like a pile that stands on the "
            f"seabed. If it does, hold the body and set water.depth = {-low[2]:.6g}. Otherwise "
            "close the bottom, since a wall must have a thickness."
        )
    if rim[:, 2].min() > high[2] - slack:
        return BadHull(
            f"is open at its top, which lies under water at z = {high[2]:.4g} m. If that rim is "
            f"the waterline, raise the body's position by {-high[2]:.6g} m. Otherwise close it."
        )
    return BadHull(
        f"is open under water, along a rim that passes through {place(rim[rim[:, 2].argmin()])}, "
        "so it is a sheet of zero thickness. Close it. If it is half a hull, set its symmetry "
        "flag; if it is a wetted part that lies on its side, set orientation_deg."
    )


def zero_thickness(point: Floats) -> BadHull:
    """Return the error for a plate of zero thickness near a point (3,)."""
    return BadHull(
        f"has a plate or fin of zero thickness near {place(point)}, with water on both sides. "
        "Give it a thickness, or remove it."
    )
