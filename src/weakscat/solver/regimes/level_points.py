"""This module finds where on a hull a waterline could appear, vanish, split or merge.

By Morse's theory that happens only at the peaks, pits and saddles of the hull's height. A face
that is nearly level counts too, since a waterline would race across it.
"""

import numpy as np

from weakscat.common.arrays import Mask
from weakscat.hulls import LEVEL_COSINE, groups_of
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
        patch = groups_of(np.vstack([faces[:, :2], faces[:, 1:]]), count)
        is_wet = np.bincount(patch, depths) > 0
        is_wet[patch[highest if facing > 0 else lowest]] = facing < 0
        on_face = np.bincount(faces.ravel(), minlength=count) > 0
        wet |= on_face & is_wet[patch]
        dry |= on_face & ~is_wet[patch]

    # An ordinary point has a lower and a higher neighbour in exactly two of its triangles.
    order = np.argsort(heights, kind="stable")
    a, b, c = np.argsort(order)[triangles.T]
    middles = order[np.clip(a, np.minimum(b, c), np.maximum(b, c))]
    is_critical = (np.bincount(middles, minlength=count) != 2) & ~wet & ~dry
    is_wet = depths > 0
    is_wet[lowest], is_wet[highest] = True, False
    return wet | (is_critical & is_wet), dry | (is_critical & ~is_wet)
