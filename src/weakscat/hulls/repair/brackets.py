"""This module joins an open shell, such as a bracket in a corner, whose rim lies on solids.

No flat cap would close it, but the solids do.
"""

from collections.abc import Sequence

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.hulls.mesh import Mesh, norms
from weakscat.hulls.repair.borders import open_sides
from weakscat.hulls.repair.contacts import without_cracks
from weakscat.hulls.repair.outside import NEGLIGIBLE_AREA, exposed_after_cutting
from weakscat.hulls.repair.sewing import GAPS, side_by_side


def closed_by(shells: Sequence[Mesh], solids: Sequence[Mesh], size: float) -> Mesh | None:
    """Return the outer surface of shells and the solids that they meet, or None if it leaks."""
    shell = side_by_side(shells)
    margin = GAPS[-1] * size
    low, high = shell.points.min(axis=0) - margin, shell.points.max(axis=0) + margin
    hosts = [s for s in solids if np.all((s.points.min(0) < high) & (s.points.max(0) > low))]
    for gap in GAPS if len(open_sides(shell)[0]) else ():
        widened = Mesh(shell.points + gap * size * _beyond_rim(shell), shell.triangles)
        exposure = exposed_after_cutting(side_by_side([widened, *hosts]))
        areas = exposure.mesh.areas * (exposure.parents < len(shell.triangles))
        sheet, skin = exposure.front & exposure.back, exposure.front != exposure.back
        # Where a rim ends flush with a corner, what was added to it sticks out.
        added = widened.areas.sum() - shell.areas.sum()
        if (
            areas[skin].any()
            and areas[sheet].sum() < max(added, 0) + NEGLIGIBLE_AREA * areas[skin].sum()
        ):
            return without_cracks(exposure.solid)
    return None


def _beyond_rim(shell: Mesh) -> Floats:
    """Return the direction (n, 3) in which the shell would go on, at each node of its rim."""
    places, ends = open_sides(shell)
    faces, corners = np.divmod(places, 3)
    start, end = (shell.points[shell.triangles[faces, (corners + k) % 3]] for k in (0, 1))
    outwards = np.cross(end - start, shell.area_vectors[faces])
    sums = np.zeros_like(shell.points)
    np.add.at(sums, ends, (outwards / (norms(outwards)[:, None] + 1e-300))[:, None])
    return sums
