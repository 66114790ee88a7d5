"""This module reads a mode from a file of displacements at points, and carries it onto a hull."""

from pathlib import Path

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.hulls.faults import BadHull
from weakscat.hulls.mesh import Mesh
from weakscat.hulls.point_data import on_surface, read_cloud


def read_mode(path: Path, field: str | None, surface: Mesh) -> Floats:
    """Return a file's displacements (n, 3) at the points of a hull's closed, fine ``surface``.

    Both are in shape coordinates. ``field`` names the array, if the file has several. A fault
    raises BadHull with the key "file" or "field", in words that follow the file's name.
    """
    try:
        cloud = read_cloud(path, field)
        displacements = on_surface(cloud, surface)
    except BadHull as fault:
        raise BadHull(str(fault), "field" if fault.key == "field" else "file") from None
    if np.abs(displacements).max() < 1e-9 * np.abs(cloud.values).max():
        raise BadHull(
            "moves only points that are not on the hull, so the water would not feel it. Export "
            "a mode that moves the hull's surface.",
            "file",
        )
    return displacements
