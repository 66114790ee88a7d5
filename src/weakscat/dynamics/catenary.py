"""This module solves an elastic catenary over a level seabed that has no friction.

A line has the horizontal tension H all along it. Where its vertical tension is V, it has come
V / w of its unstretched length from its lowest point, with w its weight per metre. From there it
has gone

    across  (H / w) asinh(V / H) + H V / (w EA)
    and up  (sqrt(H^2 + V^2) - H) / w + V^2 / (2 w EA)

(Irvine 1981). The span grows with H, so one search for H serves from slack to taut.
"""

from math import hypot
from typing import NamedTuple

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.common.loops import catenary_curve, catenary_tensions


class Catenary(NamedTuple):
    """A Catenary is a uniform line, from an anchor to an attachment."""

    length: float  # unstretched (m)
    weight: float  # in water (N/m)
    axial_stiffness: float  # EA (N)
    anchor: Floats  # (3,)
    seabed: float  # its z

    def pull(self, attachment: Floats) -> Floats:
        """Return the line's force (3,) on its attachment, which is at this point of the world."""
        heading, horizontal, _, vertical, _ = self._solved(attachment)
        return -np.array([*horizontal * heading, vertical])

    def shape(self, attachment: Floats, count: int = 60) -> Floats:
        """Return ``count`` points along the line, from the anchor to the attachment."""
        heading, horizontal, at_anchor, _, laid = self._solved(attachment)
        along = np.linspace(0, self.length, count)
        lying = np.clip(along + at_anchor / self.weight, 0, laid)
        tensions = at_anchor + self.weight * (along - lying)
        across, up = catenary_curve(horizontal, tensions, *self[:3])
        left = np.hypot(*(attachment - self.anchor)[:2]) - (across[-1] - across[0])
        across += left * lying / (laid or 1.0)  # a slack line lies in folds
        offsets = np.column_stack([np.outer(across, heading), up])
        return self.anchor + offsets - offsets[0]

    def _solved(self, attachment: Floats) -> tuple[Floats, float, float, float, float]:
        offset = attachment[:2] - self.anchor[:2]
        span = hypot(*offset.tolist())
        heights = max(self.anchor[2] - self.seabed, 0.0), max(attachment[2] - self.seabed, 0.0)
        horizontal, at_anchor, at_attachment, laid = catenary_tensions(span, *heights, *self[:3])
        return offset / (span or 1.0), horizontal, at_anchor, at_attachment, laid
