"""A hull's wetted surface depends on its modes and on its chambers' levels, as on its pose."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from weakscat.bem import Pose
from weakscat.common.arrays import Floats, Indices
from weakscat.common.loops import places_and_heights
from weakscat.hulls import OUTSIDE, Hull, Mesh, ModeShapes
from weakscat.remeshing.sliding import Height

Elevation = Callable[[Floats], Floats]
"""This gives the elevation of the water's surface above points (n, 2)."""
_UNKNOWN = np.empty(0, int)


class Posture(NamedTuple):
    """A Posture holds the amplitudes (M,) of a hull's modes, and its chambers' levels (C,)."""

    amplitudes: Floats = np.empty(0)
    levels: Floats = np.empty(0)

    def height(
        self, hull: Hull, pose: Pose, elevation: Elevation, chambers: Indices = _UNKNOWN
    ) -> Height:
        """Return the height over the water of points of the undeformed hull.

        ``chambers`` are those of a waterline's nodes, and save a search when it is asked for whole.
        """

        def height(points: Floats) -> Floats:
            flexed = points + self.amplitudes @ hull.modes.at(points) if hull.modes else points
            places, heights = places_and_heights(pose.place(flexed))
            water = elevation(places)
            if len(self.levels):
                within = chambers if len(chambers) == len(points) else hull.chamber_at(points)
                water = np.where(within == OUTSIDE, water, self.levels[within])
            return heights - water

        return height


PLAIN = Posture()


class Folded(Exception):
    """The modes of the hull of this ``number`` have turned a part of it inside out."""

    def __init__(self, number: int) -> None:
        self.number = number


class Flexure:
    """A Flexure displaces the ``mesh`` of hull ``number`` by its modes. Its nodes may ``slide``."""

    def __init__(
        self, number: int, shapes: ModeShapes, mesh: Mesh, halved: bool, slide: bool
    ) -> None:
        self._number, self._shapes, self._triangles = number, shapes, mesh.triangles
        self._near, self._on_plane = (
            shapes.skin.locate(mesh.points),
            halved & (mesh.points[:, 1] == 0),
        )
        self._fixed_moves = None if slide else shapes.at(mesh.points, self._near)

    def __call__(self, nodes: Floats, amplitudes: Floats) -> tuple[Floats, Floats]:
        """Return the displaced nodes (n, 3), and the modes (n, M, 3) there, on body axes."""
        moves = (
            self._shapes.at(nodes, self._near) if self._fixed_moves is None else self._fixed_moves
        )
        moves[self._on_plane, :, 1] = 0
        flexed = nodes + amplitudes @ moves
        before, after = (Mesh(each, self._triangles).area_vectors for each in (nodes, flexed))
        if np.any(np.sum(before * after, axis=1) <= 0):
            raise Folded(self._number)
        return flexed, moves
