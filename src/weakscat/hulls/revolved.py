"""This module meshes solids of revolution about z: cylinders, spheres and users' profiles."""

from functools import lru_cache
from itertools import pairwise

import numpy as np

from weakscat.common.arrays import Floats, Indices
from weakscat.hulls.edges import SHARP_ANGLE
from weakscat.hulls.mesh import Mesh

THIN = 1.6
"""A wall is thin below this many cells."""


class SolidOfRevolution:
    """A SolidOfRevolution is swept about the z axis by ``profile``, (n, 2) points (r, z).

    An open profile is closed along the axis.
    """

    def __init__(self, profile: Floats) -> None:
        self.profile = _outline(np.asarray(profile, dtype=float))
        self.volume = self._integral(2, 0)
        height = self._integral(2, 1) / self.volume
        self.centroid = np.array([0.0, 0.0, height])
        radial = self._integral(4, 0) / 4 / self.volume
        self.variance = np.diag([radial, radial, self._integral(2, 2) / self.volume - height**2])
        self._kept_mesh = lru_cache(8)(self._inscribed)

    def _integral(self, r_power: int, z_power: int) -> float:
        """Return pi times the integral of r^r_power z^z_power dz along the profile."""
        nodes, weights = np.polynomial.legendre.leggauss(3)
        step = np.diff(self.profile, axis=0)
        r, z = (self.profile[:-1] + step * (nodes[:, None, None] + 1) / 2).transpose(2, 0, 1)
        return float(np.pi * weights / 2 @ (r**r_power * z**z_power) @ step[:, 1])

    def mesh(self, cell: float) -> Mesh:
        """Return a mesh of rings of nodes about ``cell`` (m) apart, with the true volume."""
        mesh = self.inscribed(cell)
        scale = np.cbrt(self.volume / mesh.volume)
        return Mesh(self.centroid + scale * (mesh.points - self.centroid), mesh.triangles)

    def inscribed(self, cell: float) -> Mesh:
        """Return that mesh with its nodes on the true surface, and so with a little less volume."""
        points, triangles = self._kept_mesh(cell)
        return Mesh(points.copy(), triangles.copy())

    def _inscribed(self, cell: float) -> Mesh:
        stations = _resample(self.profile, cell)
        is_loop = np.array_equal(self.profile[0], self.profile[-1])
        rings = [
            _quarter_ring(r, z, sides)
            for (r, z), sides in zip(stations, _sides(stations, cell), strict=True)
        ][: -1 if is_loop else None]
        ends = np.cumsum([len(ring) for ring in rings])
        numbers = np.split(np.arange(ends[-1]), ends[:-1])
        if is_loop:
            numbers.append(numbers[0])
        triangles = np.vstack([_stitch(lower, upper) for lower, upper in pairwise(numbers)])
        return Mesh(np.vstack(rings), triangles).with_mirror_image(0).with_mirror_image(1)


def _outline(profile: Floats) -> Floats:
    """Return the profile's outer part, anticlockwise: from axis to axis, or a closed loop."""
    if not np.array_equal(profile[0], profile[-1]):
        profile = np.vstack([profile[0] * [0, 1], profile, profile[-1] * [0, 1]])
    loop = profile[np.any(profile != np.roll(profile, 1, axis=0), axis=1)]
    if np.sum(loop[:, 0] * (np.roll(loop[:, 1], -1) - np.roll(loop[:, 1], 1))) < 0:
        loop = loop[::-1]
    on_axis = loop[:, 0] == 0
    if not on_axis.any():
        start = np.argmax(_turns(np.vstack([loop[-1], loop, loop[0]])))
        loop = np.roll(loop, -start, axis=0)
        return np.vstack([loop, loop[0]])
    loop = np.roll(loop, -np.argmax(on_axis & ~np.roll(on_axis, -1)), axis=0)
    return loop[: 2 + np.argmax(loop[1:, 0] == 0)]


def _turns(line: Floats) -> Floats:
    """Return the angle (rad) through which a polyline turns at each inner point."""
    direction = np.diff(line[:, 0] + 1j * line[:, 1])
    return np.abs(np.angle(direction[1:] / direction[:-1]))


def _resample(profile: Floats, cell: float) -> Floats:
    """Return stations (r, z) about ``cell`` apart along a profile, with one on every corner."""
    corners = [0, *(1 + np.flatnonzero(_turns(profile) > SHARP_ANGLE)), len(profile) - 1]
    arcs = [_resample_arc(profile[first : last + 1], cell) for first, last in pairwise(corners)]
    return np.vstack([arcs[0][:1], *(arc[1:] for arc in arcs)])


def _resample_arc(arc: Floats, cell: float) -> Floats:
    """Return even stations on a smooth arc, pushed out to restore the area that chords cut off."""
    line = arc[:, 0] + 1j * arc[:, 1]
    length = np.concatenate([[0], np.cumsum(np.abs(np.diff(line)))])
    # On a wide band with nodes only at its edges, harmonic interpolation swings wildly.
    least = max(int(np.ceil(_turns(arc).sum() / SHARP_ANGLE * 1.2)), 2 if length[-1] > cell else 1)
    count = max(round(length[-1] / cell), least)
    at = np.linspace(0, length[-1], count + 1)
    stations = np.interp(at, length, line)
    chords = np.diff(stations)
    swept = np.concatenate([[0], np.cumsum((line[:-1].conj() * line[1:]).imag)]) / 2
    cut_off = np.diff(np.interp(at, length, swept)) - (stations[:-1].conj() * stations[1:]).imag / 2
    push = -1j * chords * cut_off / np.abs(chords) ** 2
    stations[1:-1] += (push[:-1] + push[1:]) / 2
    for end in (0, -1):
        if stations[end].real == 0:
            stations[end] += 1j * push[end].imag
    return np.column_stack([stations.real, stations.imag])


def _sides(stations: Floats, cell: float) -> Indices:
    """Return the number of sides of the quarter ring at each station.

    A steep wall needs three, since there an octagon's corners would pass for sharp edges. The two
    faces of a thin wall get the same number, or the flow would leak between their unlike panels.
    """
    (radii, heights), (across, up) = stations.T, np.diff(stations, axis=0).T
    climbs = np.pad(np.sign(up) * (np.abs(up) > np.abs(across)), 1)
    is_steep, facing = (climbs[:-1] != 0) | (climbs[1:] != 0), np.sign(climbs[:-1] + climbs[1:])
    thickness = radii - radii[:, None]
    is_behind = (facing[:, None] < 0) & (facing > 0) & (thickness > 0) & (thickness < THIN * cell)
    is_behind &= np.abs(heights - heights[:, None]) < cell
    girths = np.pi / 2 * (radii + np.max(thickness * is_behind, axis=1))
    return np.maximum(np.round(girths / cell).astype(int), 2 + is_steep)


def _quarter_ring(radius: float, height: float, count: int) -> Floats:
    """Return the nodes from +x to +y of a polygon that has the circle's area."""
    if radius == 0:
        return np.array([[0.0, 0.0, height]])
    angle = np.pi / 2 / count
    y = radius * np.sqrt(angle / np.sin(angle)) * np.sin(angle * np.arange(count + 1))
    return np.column_stack([y[::-1], y, np.full(count + 1, height)])


def _stitch(lower: Indices, upper: Indices) -> Indices:
    """Return the triangles between two arcs of nodes, advancing along whichever lags behind."""
    middles = [(np.arange(len(arc) - 1) + 0.5) / max(len(arc) - 1, 1) for arc in (lower, upper)]
    on_lower = np.argsort(np.concatenate(middles), kind="stable") < len(lower) - 1
    i, j = np.cumsum(on_lower), np.cumsum(~on_lower)
    return np.column_stack(
        [lower[i - on_lower], np.where(on_lower, lower[i], upper[j]), upper[j - ~on_lower]]
    )
