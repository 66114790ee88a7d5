"""This module finds the water that a hull encloses, and the walls that stand about it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import minimum_spanning_tree

from weakscat.common.arrays import Floats, Indices, Mask
from weakscat.hulls.mesh import Mesh, edges_of, groups_of
from weakscat.hulls.skin import Skin

OUTSIDE = -1
LEVEL_COSINE = np.cos(np.radians(15))
"""A face is level if its normal has a larger vertical component than this."""


class NoEnclosure(Exception):
    """Point ``place`` cannot have a chamber over it. The message says why."""

    def __init__(self, place: int, cause: str) -> None:
        super().__init__(cause)
        self.place = place


class Enclosure(NamedTuple):
    """An Enclosure is a part of the still-water surface that one hull surrounds.

    Its waterline stays on the walls while its level is above the ``floor`` and below the
    ``ceiling``, which are points on body axes.
    """

    waterline: Floats  # (s, 2, 2) segments in the world's plan at rest, with the water on the left
    area: float
    centre: Floats  # (2,)
    lip: Floats  # (k, 3) where its walls end under water, and air would escape
    floor: Floats  # (k, 3) the lip, and any level face under water
    ceiling: Floats  # (k, 3) the top of the walls, and any level face above water

    def contains(self, places: Floats) -> Mask:
        """Return which of the places (n, 2) lie on this water at rest."""
        return np.abs(_turns(self.waterline, places).sum(axis=1)) > 0.5


class Enclosures(Sequence[Enclosure]):
    """Enclosures holds the water about each of some ``places`` (k, 2) in the world's plan.

    The hull's ``skin`` is on body axes, whose origin is at ``pivot``. Each point of it belongs to
    the waterline from which the water would first reach it, rising or falling. So a chamber's walls
    end at its lip, and at their top.
    """

    def __init__(self, skin: Skin, pivot: Floats, places: Floats) -> None:
        self._skin, mesh = skin, Mesh(pivot + skin.mesh.points, skin.mesh.triangles)
        edges, sides = edges_of(mesh.triangles)
        segments, cut = _waterline(mesh, edges, sides)
        loop_of_edge = groups_of(cut, len(edges))
        loops, owner_of_edge = loop_of_edge[cut[:, 0]], np.full(len(edges), OUTSIDE)
        for place, point in enumerate(places):
            own = np.isin(loop_of_edge, _loops_about(place, point, segments, loops))
            if np.any(owner_of_edge[own] != OUTSIDE):
                raise NoEnclosure(place, "lies in the same water as an earlier chamber's.")
            owner_of_edge[own] = place
        seeds = np.unique(cut)
        self._owners = _watershed(mesh.points[:, 2], edges, seeds, owner_of_edge[seeds])
        self._all = [
            self._enclosure(place, segments[owner_of_edge[cut[:, 0]] == place], mesh, edges)
            for place in range(len(places))
        ]

    def __len__(self) -> int:
        return len(self._all)

    def __getitem__(self, place: int) -> Enclosure:  # type: ignore[override]
        return self._all[place]

    def at(self, points: Floats) -> Indices:
        """Return the enclosure (n,) on whose walls each point of the hull lies, or OUTSIDE."""
        nodes, shares = self._skin.shares(points)
        return self._owners[nodes[np.arange(len(nodes)), shares.argmax(axis=1)]]

    def _enclosure(self, place: int, waterline: Floats, mesh: Mesh, edges: Indices) -> Enclosure:
        inside, is_wet, points = (
            self._owners == place,
            mesh.points[:, 2] < 0,
            self._skin.mesh.points,
        )
        ends = edges[inside[edges[:, 0]] != inside[edges[:, 1]]]
        # Of an edge that leaves the walls, the end that is farther from the waterline counts.
        farther = np.abs(mesh.points[ends, 2]).argmax(axis=1)
        on_border = np.isin(np.arange(len(points)), ends[np.arange(len(ends)), farther])
        if not np.any(on_border & is_wet):
            raise NoEnclosure(place, "lies in water that has no opening to the sea.")
        level = mesh.triangles[np.abs(mesh.normals[:, 2]) > LEVEL_COSINE]
        is_limit = on_border | (inside & np.isin(np.arange(len(points)), level))
        is_limit[np.where(inside, mesh.points[:, 2], -np.inf).argmax()] = True
        areas = _swept_areas(waterline)
        return Enclosure(
            waterline,
            float(areas.sum()),
            areas @ waterline.sum(axis=1) / (3 * areas.sum()),
            lip=points[on_border & is_wet],
            floor=points[is_limit & is_wet],
            ceiling=points[is_limit & ~is_wet],
        )


def enclosed_share(mesh: Mesh) -> float:
    """Return the share that is water, of the area within a hull's outer waterline at z = 0."""
    edges, sides = edges_of(mesh.triangles)
    segments, cut = _waterline(mesh, edges, sides)
    areas = np.bincount(groups_of(cut, len(edges))[cut[:, 0]], _swept_areas(segments))
    return float(areas[areas > 0].sum() / (1e-300 - areas[areas < 0].sum()))


def _waterline(mesh: Mesh, edges: Indices, sides: Indices) -> tuple[Floats, Indices]:
    """Return the segments (s, 2, 2) that z = 0 cuts, and the edges (s, 2) on which they end."""
    is_wet = (mesh.points[:, 2] < 0)[mesh.triangles]
    after = np.roll(is_wet, -1, axis=1)
    cut = np.column_stack([sides[is_wet & ~after], sides[~is_wet & after]])
    a, b = mesh.points[edges[cut]].transpose(2, 0, 1, 3)
    return (a + (b - a) * a[..., 2:] / (a[..., 2:] - b[..., 2:]))[..., :2], cut


def _swept_areas(segments: Floats) -> Floats:
    (ax, ay), (bx, by) = segments.transpose(1, 2, 0)
    return (ax * by - ay * bx) / 2


def _turns(segments: Floats, places: Floats) -> Floats:
    """Return the share (n, s) of a whole turn that each segment makes about each place."""
    ends = segments @ [1, 1j] - (places @ [1, 1j])[:, None, None]
    return np.angle(ends[..., 1] * ends[..., 0].conj()) / (2 * np.pi)


def _loops_about(place: int, point: Floats, segments: Floats, loops: Indices) -> list[int]:
    """Return the loop of waterline that encloses the water at a point, and those of its islands."""
    areas = np.bincount(loops, _swept_areas(segments))

    def smallest_about(spot: Floats, but: int = -1) -> int | None:
        turns = np.bincount(loops, _turns(segments, spot[None])[0])
        about = [loop for loop in np.flatnonzero(np.abs(turns) > 0.5).tolist() if loop != but]
        return min(about, key=lambda loop: abs(areas[loop]), default=None)

    shore = smallest_about(point)
    if shore is None or areas[shore] < 0:
        where = "outside the hull's waterline" if shore is None else "within the hull itself"
        remedy = "Move it into water that the hull surrounds at z = 0."
        if not np.any(areas > 0):
            remedy = "This hull surrounds no water at z = 0: check its shape and its position."
        raise NoEnclosure(place, f"lies in no enclosed water, but {where}. {remedy}")
    islands = np.flatnonzero(areas < 0).tolist()
    return [shore, *(i for i in islands if smallest_about(segments[loops == i][0, 0], i) == shore)]


def _watershed(heights: Floats, edges: Indices, seeds: Indices, owners: Indices) -> Indices:
    """Return the owner of each node, given those of the edges ``seeds`` that cross the waterline.

    A minimum spanning tree joins each node to the seed that it reaches with the least climb.
    """
    count, first = len(heights), np.full(len(heights), OUTSIDE)
    first[edges[seeds]] = owners[:, None]
    starts = np.unique(edges[seeds])
    links = np.vstack([edges, np.column_stack([starts, np.full(len(starts), count)])])
    climbs = np.r_[2 + np.abs(heights[edges]).max(axis=1), np.ones(len(starts))]
    tree = minimum_spanning_tree(coo_array((climbs, tuple(links.T)), (count + 1,) * 2).tocsr())
    basins = groups_of(np.transpose(tree[:count, :count].nonzero()), count)
    owner_of_basin = np.full(count, OUTSIDE)
    owner_of_basin[basins[starts]] = first[starts]
    return owner_of_basin[basins]
