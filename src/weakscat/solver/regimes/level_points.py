"""This module finds where on a hull a waterline could appear, vanish, split or merge.

By Morse's theory that happens only at the peaks, pits and saddles of the hull's height. A face
that is nearly level counts too, since a waterline would race across it.
"""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from weakscat.common.arrays import Mask
from weakscat.hulls import LEVEL_COSINE
from weakscat.planning.froude_krylov import Wetting


def sides_to_keep(wetting: Wetting) -> tuple[Mask, Mask]:
    """Return the points of the fine mesh that a floating regime keeps wet, and those kept dry.

    A level face stays whole, on the side where most of it is. The lowest point is always wet and
    the highest always dry, so that there is a waterline.
    """
    triangles, depths, count = wetting.hull.triangles, wetting.depths, len(wetting.depths)
    heights, upwards = wetting.points[:, 2], wetting.hull.normals @ wetting.body.rotation[2]
    lowest, highest = heights.argmin(), heights.argmax()
    wet, dry = np.zeros((2, count), dtype=bool)
    for facing in (1, -1):
        faces = triangles[facing * upwards > LEVEL_COSINE]
        ends = faces.ravel(), np.roll(faces, 1, axis=1).ravel()
        links = coo_array((np.ones(faces.size), ends), shape=(count, count))
        patch = connected_components(links, directed=False)[1]
        is_wet = np.bincount(patch, depths) > 0
        is_wet[patch[highest if facing > 0 else lowest]] = facing < 0
        on_face = np.isin(np.arange(count), faces)
        wet |= on_face & is_wet[patch]
        dry |= on_face & ~is_wet[patch]

    # An ordinary point has a lower and a higher neighbour in exactly two of its triangles.
    ranks = np.argsort(np.argsort(heights, kind="stable"))
    middles = np.take_along_axis(triangles, np.argsort(ranks[triangles], axis=1), axis=1)[:, 1]
    is_critical = (np.bincount(middles, minlength=count) != 2) & ~wet & ~dry
    is_wet = depths > 0
    is_wet[lowest], is_wet[highest] = True, False
    return wet | (is_critical & is_wet), dry | (is_critical & ~is_wet)
