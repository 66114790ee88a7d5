"""The nodes of a wetted hull's mesh slide over the hull as its waterline moves."""

from collections.abc import Callable

import numpy as np
from scipy.sparse import csc_array, diags_array
lazy from scipy.sparse.linalg import splu

from weakscat.common import loops
from weakscat.common.arrays import Floats, Indices, Mask
from weakscat.hulls import Edges, Mesh, Skin, classify_edges, groups_of
from weakscat.hulls.mesh import links_of, norms
from weakscat.remeshing.chines import Rounding

Height = Callable[[Floats], Floats]
"""This gives the heights above the water's surface of points (n, 3) on body axes."""

STEEP_EDGE = 0.35
"""Nodes slide along a sharp edge that is steeper than this. A flatter one stays where it is."""
CROSSING_EDGE = 0.01
"""But they do slide along one that comes out of the water, if its slope there is over this."""
FLATTEST = 0.03
"""A search for the waterline starts by taking the hull's slope to be at least this."""


class WaterlineError(Exception):
    """A waterline cannot be followed or meshed. ``body`` is its body's number, if that is known."""

    def __init__(self, body: int | None = None) -> None:
        self.body = body


class SlidingMesh:
    """A SlidingMesh keeps its border on the waterline, and its other nodes evenly below it.

    It works on body axes, in which ``up`` is the vertical. It starts from a ``mesh`` that is cut
    near the waterline, and its nodes stay on the ``skin``, which is the hull's true surface. A
    ``halved`` mesh covers only y >= 0. The ``held`` nodes, on seams and plates, do not slide. Those
    of them that are ``carried`` move as they are told, and draw their neighbours along.
    """

    def __init__(
        self,
        mesh: Mesh,
        skin: Skin,
        up: Floats,
        height: Height,
        halved: bool,
        held: Mask,
        carried: Indices,
    ) -> None:
        self._skin, self._held, self._carried = skin, held, carried
        self._triangles = np.ascontiguousarray(mesh.triangles, dtype=np.int64)
        self._held_points = mesh.points[held]
        edges, count = classify_edges(mesh, halved), len(mesh.points)
        segments = edges.ends[edges.open & ~held[edges.ends].all(axis=1)]
        self.waterline = line = np.unique(segments)
        self._on_plane = np.isin(np.arange(count), edges.ends[edges.on_plane])
        along = links_of(segments, count)
        if np.any(along.sum(axis=1)[line] + self._on_plane[line] != 2) or held[line].any():
            raise WaterlineError
        self._freedom, on_sharp_edge = _freedom(mesh, edges.ends[edges.sharp], line, up)
        corners, ridges, tangents = _crossing_edges(
            mesh, edges.ends[edges.sharp & ~edges.on_plane], line, up, height
        )
        self._freedom[ridges] = tangents[ridges, :, None] * tangents[ridges, None]
        self._freedom[held] = 0
        self._tolerance = 1e-5 * np.sqrt(mesh.areas.mean())
        self._reach = 2 * np.ptp(mesh.points, axis=0).max()

        normals = mesh.node_sums(mesh.area_vectors)[line]
        normals[self._on_plane[line], 1] = 0
        uphill = np.cross(normals, np.cross(up, normals))
        self._uphill = _unit(np.einsum("nij,nj->ni", self._freedom[line], uphill))
        self._corners = np.searchsorted(line, corners)
        self._uphill[self._corners] = tangents[corners]
        self._up, self._near = up, skin.locate(mesh.points)
        self._rounding: Rounding | None = None

        # Cutting leaves the nodes near the waterline unevenly spaced.
        neighbours = links_of(edges.ends, count)
        loose = (neighbours @ (along.sum(axis=1) > 0) > 0) & ~on_sharp_edge & ~held
        loose[line[self._on_plane[line]]] = False
        neighbours = diags_array(1.0 * (along.sum(axis=1) == 0)) @ neighbours + along
        self._anchor(mesh.points, np.zeros((count, 3)))
        for _ in range(3):
            means = neighbours @ self._anchors / neighbours.sum(axis=1)[:, None]
            points = self._anchors + loose[:, None] * (means - self._anchors) / 2
            points[line] = self._find_waterline(points[line], height)
            self._anchor(points, self._offsets)
        self._anchor(
            self._anchors, _inflation(Mesh(self._anchors, self._triangles), skin, self._near)
        )

        if not len(corners):  # or else the waterline cuts across any chine, and does not follow it
            self._round_chines(mesh, edges)

        pinned = np.abs(self._freedom).sum(axis=(1, 2)) == 0
        flat = Mesh(self._anchors, self._triangles)
        spread = np.array(
            [
                _extension(flat, edges.ends, np.concatenate([line, carried]), still).T
                for still in (pinned, pinned | self._on_plane)
            ]
        )
        self._sliders = sliders = np.flatnonzero(spread.any(axis=(0, 1)))
        self._following = self._anchors[sliders], self._freedom[sliders], spread.take(sliders, 2)
        sides = edges.uses[edges.open & ~held[edges.ends].all(axis=1), :1]
        self._giving_way = _giving_way(
            self._anchors[line],
            np.searchsorted(line, mesh.triangles[sides // 3, (sides + np.arange(2)) % 3]),
            self._corners,
            (on_sharp_edge | self._on_plane)[line],
        )
        self.mesh = Mesh(self.place(height, mesh.points[carried]), self._triangles)
        areas = self.mesh.area_vectors
        self._inverse_areas = np.ascontiguousarray(areas / np.sum(areas**2, axis=1, keepdims=True))

    def place(self, height: Height, carried: Floats, rise: Floats | None = None) -> Floats:
        """Return the nodes (n, 3), with the carried ones here.

        The waterline's nodes are at zero height, or each at its own ``rise`` (w,).
        """
        line, sliders, points = self.waterline, self._sliders, self._anchors.copy()
        self._near = self._near_anchors.copy()  # so that no place depends on those before it
        starts = anchors = points.take(line, axis=0)
        if len(corners := self._corners):
            moves = self._find_waterline(starts[corners], height, rise, corners) - starts[corners]
            starts = anchors + self._giving_way @ moves.ravel()
        waterline = self._find_waterline(starts, height, rise)
        leading = waterline - anchors
        if len(carried):
            leading = np.vstack([leading, carried - points[self._carried]])
            points[self._carried] = carried
        points[sliders] = self._onto_skin(loops.drawn_along(*self._following, leading), sliders)
        points[line] = self._rounded(waterline)
        return points + self._offsets

    def area_ratios(self, points: Floats) -> Floats:
        """Return each triangle's area over its first, which is negative once it turns over."""
        return loops.areas_along(points, self._triangles, self._inverse_areas)

    def _anchor(self, points: Floats, offsets: Floats) -> None:
        """Make each node an anchor on the skin, plus an offset that makes up for flat facets."""
        self._anchors, self._offsets = self._onto_skin(points, np.arange(len(points))), offsets
        self._anchors[self._held], self._offsets[self._held] = self._held_points, 0
        self._offsets[self._on_plane, 1] = 0
        self._near_anchors = self._near.copy()

    def _onto_skin(self, points: Floats, nodes: Indices) -> Floats:
        near = self._near[nodes]
        points = self._skin.nearest(points, near)
        self._near[nodes] = near
        points[:, 1][self._on_plane[nodes]] = 0
        return points

    def _round_chines(self, mesh: Mesh, edges: Edges) -> None:
        """Round the waterline's path over any chine that is near, but leave it where it is now."""
        line, spans = self.waterline, np.diff(mesh.points[edges.ends], axis=1)[:, 0]
        is_chine = edges.sharp & (np.abs(_unit(spans) @ self._up) <= STEEP_EDGE)
        meshed, cell = mesh.points[edges.ends[is_chine].ravel()], float(np.median(norms(spans)))
        points = self._anchors[line]
        self._rounding = Rounding.near(points, self._skin, self._up, cell, STEEP_EDGE, meshed)
        if self._rounding:
            self._rounding.ways[self._on_plane[line], 1] = 0
            self._offsets[line] -= self._rounding.moves(points, slice(None))

    def _rounded(self, points: Floats, chosen: Indices | slice = slice(None)) -> Floats:
        """Return where the waterline's ``chosen`` nodes are, given their places on the skin."""
        return points + self._rounding.moves(points, chosen) if self._rounding else points

    def _find_waterline(
        self,
        starts: Floats,
        height: Height,
        rise: Floats | None = None,
        chosen: Indices | slice = slice(None),
    ) -> Floats:
        """Return where the waterline's ``chosen`` nodes meet the water, going uphill over the skin.

        The search goes by secants, and bisects where an edge throws those out of bounds. Where
        the nearest point of the skin jumps over the water's level, a chord bridges the jump.
        """
        if not len(line := self.waterline[chosen]):
            return starts
        uphill, offsets = self._uphill[chosen], self._offsets.take(line, axis=0)
        search = loops.start_waterline_search(uphill, self._up, FLATTEST, self._reach)
        trials = starts
        for _ in range(50):
            points = self._onto_skin(trials, line)
            above = height(self._rounded(points, chosen) + offsets)
            if rise is not None:
                above = above - rise[chosen]
            is_done, trials = loops.refine_waterline_search(
                search, points, above, starts, uphill, self._tolerance
            )
            if is_done:
                break
        if not loops.finish_waterline_search(search, self._tolerance, points):
            raise WaterlineError
        return points


def _freedom(
    mesh: Mesh, sharp_edges: Indices, waterline: Indices, up: Floats
) -> tuple[Floats, Mask]:
    """Return each node's projection (3, 3) on the ways it may slide, and which are on edges."""
    count = len(mesh.points)
    tangents = _unit(mesh.points[sharp_edges[:, 1]] - mesh.points[sharp_edges[:, 0]])
    rise = tangents @ up
    sums = np.zeros((count, 3))
    np.add.at(sums, sharp_edges, (np.sign(rise)[:, None] * tangents)[:, None])
    meeting = np.bincount(sharp_edges.ravel(), minlength=count)
    steep = np.bincount(sharp_edges[np.abs(rise) > STEEP_EDGE].ravel(), minlength=count)
    at_water = np.isin(np.arange(count), waterline)
    runs_on = (meeting == steep) & (steep == 2 - at_water)
    freedom = np.where(((meeting == 0) | at_water)[:, None, None], np.eye(3), 0.0)
    freedom[runs_on] = _unit(sums[runs_on])[:, :, None] * _unit(sums[runs_on])[:, None]
    return freedom, meeting > 0


def _crossing_edges(
    mesh: Mesh, sharp_edges: Indices, waterline: Indices, up: Floats, height: Height
) -> tuple[Indices, Indices, Floats]:
    """Return the corners at which flat sharp edges leave the water, and all those edges' nodes.

    The edges' tangents (n, 3) come last. At a corner the tangent points out of the water.
    """
    count = len(mesh.points)
    meeting = np.bincount(sharp_edges.ravel(), minlength=count)
    at_water = np.isin(np.arange(count), waterline)
    nodes, others = np.vstack([sharp_edges, sharp_edges[:, ::-1]]).T
    spans = mesh.points[nodes] - mesh.points[others]
    # Where two edges meet, one of them is reversed.
    is_first = np.isin(np.arange(len(nodes)), np.unique(nodes, return_index=True)[1])
    tangents = np.zeros((count, 3))
    np.add.at(tangents, nodes, np.where(is_first, 1, -1)[:, None] * _unit(spans))
    ending = np.flatnonzero(
        at_water[nodes] & (meeting[nodes] == 1) & (np.abs(_unit(spans) @ up) <= STEEP_EDGE)
    )
    if len(ending):
        # The cut may have bent a level edge up to the water, so the side before must rise too.
        rises = (height(mesh.points[nodes]) - height(mesh.points[others])) / norms(spans)
        is_rising = rises > CROSSING_EDGE
        ending = ending[is_rising[ending] & np.isin(others[ending], nodes[is_rising])]
    runs_on = (meeting == 2) & ~at_water
    runs_on[nodes[ending]] = True
    chains = groups_of(sharp_edges[runs_on[sharp_edges].all(axis=1)], count)
    return nodes[ending], np.flatnonzero(np.isin(chains, chains[nodes[ending]])), _unit(tangents)


def _giving_way(points: Floats, segments: Indices, corners: Indices, ends: Mask) -> Floats:
    """Return the weights (w, 3, 3 corners) of the corners' moves in those of a waterline's nodes.

    The nodes from a corner to the next of the ``ends`` close up evenly along the waterline, or
    draw apart. Otherwise the corner would overrun them. The ``segments`` all run the same way.
    """
    weights = np.zeros((len(points), 3, len(corners), 3))
    for number, corner in enumerate(corners):
        weights[corner, :, number] = np.eye(3)
        for following in (dict(segments.tolist()), dict(segments[:, ::-1].tolist())):
            run = [corner]
            while run[-1] in following and (len(run) == 1 or not ends[run[-1]]):
                run.append(following[run[-1]])
            if len(run) > 2:
                steps = np.diff(points[run], axis=0)
                lengths = np.cumsum(np.linalg.norm(steps, axis=1))
                shifts = (1 - lengths[:-1, None] / lengths[-1]) * _unit(steps[:-1] + steps[1:])
                weights[run[1:-1], :, number] += shifts[:, :, None] * _unit(steps[:1])
    return weights.reshape(len(points), 3, 3 * len(corners))


def _extension(mesh: Mesh, edges: Indices, waterline: Indices, held: Mask) -> Floats:
    """Return the weights (n, w) of a harmonic field given on the waterline, and 0 where held."""
    lengths = np.linalg.norm(mesh.points[edges[:, 1]] - mesh.points[edges[:, 0]], axis=1)
    is_free, spread = ~held, np.zeros((len(held), len(waterline)))
    is_free[waterline] = False
    if count := int(is_free.sum()):
        # Each edge pulls on both its ends. The free nodes are numbered first, then the waterline's.
        numbers = np.full(len(held), count + len(waterline))
        numbers[is_free], numbers[waterline] = np.arange(count), count + np.arange(len(waterline))
        own, other = numbers[np.vstack([edges, edges[:, ::-1]])].T
        own, other, pulls = (each[own < count] for each in (own, other, np.tile(1 / lengths, 2)))
        entries = np.r_[pulls, -pulls], (np.r_[own, own], np.r_[own, other])
        laplacian = csc_array(entries, shape=(count, count + len(waterline) + 1))
        spread[is_free] = splu(laplacian[:, :count]).solve(-laplacian[:, count:-1].toarray())
    return spread


def _inflation(mesh: Mesh, skin: Skin, near: Indices) -> Floats:
    """Return moves (n, 3) that bring the facets to the skin on average, and so keep the volume."""
    corners = mesh.points[mesh.triangles]
    middles = ((corners + np.roll(corners, 1, axis=1)) / 2).reshape(-1, 3)
    gaps = (skin.nearest(middles, near[mesh.triangles.ravel()]) - middles).reshape(-1, 3, 3)
    return mesh.lifts(gaps.mean(axis=1))


def _unit(vectors: Floats) -> Floats:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-300)
