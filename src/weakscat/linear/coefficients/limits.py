"""This module estimates the added mass in very long and very short waves, on a few panels.

In those limits the free surface is a mirror, so no wave has to be solved for.
"""

from collections.abc import Sequence

import numpy as np

from weakscat.bem import Kernel
from weakscat.bem.thin_plates import layers_at
from weakscat.case import Water
from weakscat.common.arrays import Floats
from weakscat.hulls import Hull
from weakscat.linear.coefficients.panels import Panels
from weakscat.linear.coefficients.plates import Plates, potentials

PANELS = 250


def limiting_added_masses(hulls: Sequence[Hull], water: Water) -> Floats:
    """Return the added mass (2, 6 B, 6 B) of wet hulls at zero and at infinite frequency."""
    panels = Panels.on(hulls, PANELS / np.sqrt(len(hulls)), water.depth, lids=False)
    plates = Plates(panels) if len(panels.plate_points) else None
    size, targets = (
        len(panels.corners) // panels.shares,
        plates.targets if plates else panels.centres,
    )
    sources = panels.mesh.part(np.arange(size)).flipped().unjoined()
    single, double = np.zeros((2, 2, len(targets), size))
    # The seabed and the surface mirror each other without end, and the nearest images will do.
    for shift in (-1, 0, 1) if np.isfinite(water.depth) else (0,):
        for flip in (1, -1):
            images = targets * [1, 1, flip] + [0, 0, shift and 2 * shift * water.depth]
            dipole, source = (
                m.reshape(len(images), size, 3).sum(axis=2)
                for m in layers_at(images, sources, Kernel())
            )
            signs = np.array([1, flip * (-1) ** shift])[:, None, None]
            single, double = single - signs * source, double - signs * dipole
    own = plates.thick if plates else np.arange(size)
    double[:, np.arange(len(own)), own] += 0.5
    normals = panels.generalised_normals(np.array([hull.pivot for hull in hulls]))
    found = [
        potentials(panels, plates, *pair, normals) for pair in zip(single, double, strict=True)
    ]
    return -water.density * (normals.T * panels.mesh.areas) @ np.array(found)
