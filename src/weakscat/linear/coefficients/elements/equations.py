"""This module solves Green's identity on one mesh of linear elements, at the nodes.

A pressure on enclosed water leaves a uniform phi_z - nu phi there, which acts as a layer of sources
(Lee, Newman and Nielsen 1996). That layer counts as a dof whose normal points down. Points on the
waterplanes, where the identity must give zero, remove the irregular frequencies (Schenck 1968).
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag, lu_factor, lu_solve
from scipy.sparse import csr_array

from weakscat.bem.thin_plates import merging
from weakscat.common.arrays import Complexes, Floats, Indices
from weakscat.hulls import Hull, Mesh
from weakscat.linear.coefficients.elements.rankine import Images, layers
from weakscat.linear.coefficients.elements.share import Share
from weakscat.linear.coefficients.elements.wave_term import WaveTerm
from weakscat.linear.coefficients.normals import mode_normals, rigid_normals

ABSENT = 1e-3
"""A kind of symmetry is not solved if it is under this share of every dof's motion."""
CHUNK = 100_000
"""So many pairs of a point and a triangle are integrated at a time."""
GAUSS = 0.5 + np.array([-1, 1]) / np.sqrt(12)


class Kind(NamedTuple):
    """This holds the terms, for one kind of symmetry, that do not depend on the frequency."""

    number: int
    kept: Indices  # the unknowns that it does not make zero
    double: Complexes  # (3, targets, unknowns) by the power of nu
    single: Complexes  # (3, targets, dofs)
    potentials: csr_array  # (points, unknowns) the strengths of the dipoles that make the waves
    velocities: Complexes  # (points, dofs) and of the sources
    on_hulls: Complexes  # (dofs, unknowns) this integrates a potential against each normal
    on_water: Complexes  # (dofs, targets) likewise, over the enclosed water


class Equations:
    """Equations holds the identity at the nodes, then on the waterplanes, then on the water."""

    def __init__(self, share: Share, hulls: Sequence[Hull], images: Images, depth: float) -> None:
        self._share, (firsts, ties) = share, share.ties()
        mesh, weights, groups, chambers = _with_water(share)
        places, areas = _water_points(share.water)
        targets = np.vstack([share.mesh.points[firsts], share.inside, places])
        self._targets, self._images = share.images(targets, inverse=True), share.images(targets)
        self._equations = len(firsts), len(firsts) + len(share.inside)

        count = sum(len(hull.enclosures) for hull in hulls)
        under = -1.0 * (np.repeat(share.chambers, 2, axis=1)[..., None] == np.arange(count))
        self.areas = -areas @ under.sum(axis=0)
        """These are the areas (C,) of the chambers' water, on this mesh."""
        normals = _normals(share, hulls, chambers, count)
        parts, on_corners = share.parts(normals), np.repeat(weights * mesh.areas / 3, 3)
        powers = np.einsum("c,kcd->kd", on_corners, np.abs(parts) ** 2)
        self.squared_normals = len(share.maps) * powers.sum(axis=0)
        """This is the integral (dofs,) of the square of each dof's normal."""
        least = ABSENT**2 * powers.sum(axis=0) + 1e-18 * powers.max()
        numbers = np.flatnonzero(np.any(powers > least, axis=1))

        lumped = csr_array((on_corners, (np.repeat(groups, 3), np.arange(len(on_corners)))))
        self._points = lumped @ mesh.unjoined().points / lumped.sum(axis=1)[:, None]
        self._normals = lumped @ np.repeat(mesh.normals, 3, axis=0) / lumped.sum(axis=1)[:, None]
        to_corners = merging(share.mesh.triangles.ravel(), len(share.mesh.points)).astype(float)
        to_corners.resize(len(on_corners), len(share.mesh.points))
        spread = [to_corners @ ties[number] for number in numbers]
        double, single = self._singular_terms(
            mesh, weights, images, numbers, to_corners, ties, parts
        )
        diagonal = np.arange(len(firsts))
        free_term = _free_term(share, firsts, images, depth)
        double[:, 0, diagonal, diagonal] += free_term

        self._kinds, under = [], share.parts(under)
        for row, number in enumerate(numbers):
            by_triangle = parts[number].reshape(len(weights), 3, -1)
            tests = (by_triangle + by_triangle.sum(axis=1, keepdims=True)) / 4
            tests = (
                len(share.maps) * on_corners[:, None] * tests.reshape(len(on_corners), -1).conj()
            )
            on_water = np.zeros((normals.shape[2], len(places)), complex)
            on_water[len(on_water) - count :] = len(share.maps) * under[number].conj().T * areas
            self._kinds.append(
                Kind(
                    int(number),
                    np.flatnonzero(abs(ties[number]).sum(axis=0)),
                    double[row],
                    single[row],
                    lumped @ spread[row],
                    lumped @ parts[number],
                    (spread[row].T @ tests).T,
                    on_water,
                )
            )

    def integrals(
        self, nu: float, rest: WaveTerm, incident: Callable[[Floats], Complexes]
    ) -> Complexes:
        """Return the integrals (dofs, dofs + headings) of the potentials against each normal.

        The potentials are those of a unit velocity of each dof, and then the whole of each wave,
        which is ``incident`` (n, headings) at any points (n, 3).
        """
        share, (unknowns, equations) = self._share, self._equations
        waves = share.parts(np.array([incident(each) for each in self._images]))
        total, powers = np.zeros((), complex), nu ** np.arange(3)
        for kind, single, double in zip(self._kinds, *self._smooth_terms(rest), strict=True):
            matrix = (np.tensordot(powers, kind.double, 1) + double)[:, kind.kept]
            sources = np.tensordot(powers, kind.single, 1) + single
            right = np.hstack([sources, waves[kind.number]])
            rows = np.append(kind.kept, np.arange(unknowns, equations))
            found = _least_squares(matrix[rows], right[rows])
            on_water = right[equations:] - matrix[equations:] @ found
            total = total + kind.on_hulls[:, kind.kept] @ found + kind.on_water @ on_water
        return total

    def _smooth_terms(self, rest: WaveTerm) -> tuple[list[Complexes], list[Complexes]]:
        """Return what the rest of the Green function adds to each kind's two layers."""
        (images, count, _), kinds = self._targets.shape, self._kinds
        factors = self._share.factors[[kind.number for kind in kinds]]
        singles = [np.empty_like(kind.single[0]) for kind in kinds]
        doubles = [np.empty_like(kind.double[0]) for kind in kinds]
        for rows in _chunks(count, images * len(self._points)):
            found = rest.layers(self._targets[:, rows].reshape(-1, 3), self._points, self._normals)
            found = factors @ found.reshape(2, images, -1)
            sources, dipoles = found.reshape(2, len(kinds), -1, len(self._points))
            for place, kind in enumerate(kinds):
                singles[place][rows] = sources[place] @ kind.velocities
                doubles[place][rows] = dipoles[place] @ kind.potentials
        return singles, doubles

    def _singular_terms(
        self,
        mesh: Mesh,
        weights: Floats,
        images: Images,
        numbers: Indices,
        to_corners: csr_array,
        ties: Sequence[csr_array],
        parts: Complexes,
    ) -> tuple[Complexes, Complexes]:
        """Return the ``double`` and the ``single`` of each of these kinds."""
        count, factors = self._targets.shape[1], self._share.factors[numbers]
        double = np.zeros((len(numbers), 3, count, self._equations[0]), complex)
        single = np.zeros((len(numbers), 3, count, parts.shape[2]), complex)
        chunks, weights = _chunks(count, len(weights) * len(self._targets)), np.repeat(weights, 3)
        to_nodes = csr_array(to_corners.T * weights)
        velocities = weights[:, None] * np.hstack(list(parts[numbers]))
        for rows in chunks:
            found = layers(self._targets[:, rows].reshape(-1, 3), mesh, images)
            by_node = (to_nodes @ found[1].reshape(-1, len(weights)).T).T
            by_dof = (found[0].reshape(-1, len(weights)) @ velocities.view(float)).view(complex)
            by_dof = by_dof.reshape(len(by_dof), len(numbers), -1)
            for place, number in enumerate(numbers):
                sources, dipoles = (
                    (factors[place] @ each.reshape(3, len(self._targets), -1)).reshape(
                        -1, each.shape[-1]
                    )
                    for each in (by_dof[:, place], by_node)
                )
                single[place, :, rows] = sources.reshape(3, -1, parts.shape[2])
                double[place, :, rows] = (dipoles @ ties[number]).reshape(3, -1, double.shape[3])
        return double, single


def _chunks(count: int, pairs_each: int) -> list[slice]:
    step = max(CHUNK // pairs_each, 1)
    return [slice(start, start + step) for start in range(0, count, step)]


def _least_squares(matrix: Complexes, right: Complexes) -> Complexes:
    """Solve a system that has a few more equations than unknowns, with one factorisation."""
    count, (square, further) = matrix.shape[1], np.split(matrix, [matrix.shape[1]])
    factors = lu_factor(square, check_finite=False)
    found = lu_solve(factors, right[:count], check_finite=False)
    if not len(further):
        return found
    reach = lu_solve(factors, further.T, trans=1, check_finite=False).T
    misses = right[count:] - further @ found
    shares = np.linalg.solve(np.eye(len(further)) + reach @ reach.conj().T, misses)
    return found + lu_solve(factors, reach.conj().T @ shares, check_finite=False)


def _with_water(share: Share) -> tuple[Mesh, Floats, Indices, Indices]:
    """Return the hulls' triangles and then the water's, their weights and groups, and the
    chamber (g, w) over each of the water's.
    """
    corners = share.water[:, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3)
    water = Mesh(corners, np.arange(len(corners)).reshape(-1, 3))
    kept = np.flatnonzero(water.areas > 1e-12 * share.cell**2)
    triangles = np.vstack([share.mesh.triangles, len(share.mesh.points) + water.triangles[kept]])
    return (
        Mesh(np.vstack([share.mesh.points, corners]), triangles),
        np.append(share.weights, np.ones(len(kept))),
        np.append(share.groups, share.groups.max() + 1 + kept // 2),
        share.chambers[:, kept // 2],
    )


def _water_points(water: Floats) -> tuple[Floats, Floats]:
    """Return two points of Gauss's rule along the middle of each trapezoid, and their areas."""
    a, b, c, d = water.transpose(1, 0, 2)[:, :, None]
    along, across = (c + d - a - b) / 2, b - a + GAUSS[:, None] * (c - d - b + a)
    points = (a + b) / 2 + GAUSS[:, None] * along
    return points.reshape(-1, 3), np.abs(np.cross(along, across)[..., 2]).ravel() / 2


def _normals(share: Share, hulls: Sequence[Hull], chambers: Indices, count: int) -> Floats:
    """Return the generalised normals (g, corners, dofs) on the hulls, and then on the water."""
    corners = share.images(share.mesh.unjoined().points).reshape(-1, 3, 3)
    normals, owners = (share.mesh.normals @ share.maps.mT).reshape(-1, 3), share.owners.ravel()
    pivots = np.array([hull.pivot for hull in hulls])
    at_corners = corners.reshape(-1, 3), np.repeat(normals, 3, axis=0), np.repeat(owners, 3)
    modes = mode_normals(hulls, corners, normals, owners)
    moved = np.hstack([rigid_normals(pivots, *at_corners), modes.reshape(3 * len(modes), -1)])
    pressed = -1.0 * (np.repeat(chambers, 3, axis=1)[..., None] == np.arange(count))
    pairs = zip(np.split(moved, len(share.maps)), pressed, strict=True)
    return np.array([block_diag(*pair) for pair in pairs])


def _free_term(share: Share, nodes: Indices, images: Images, depth: float) -> Floats:
    """Return the share of the space about each node that is water, with the water's images.

    A uniform double layer gives the rest, on a closed surface. The hulls' images close them at the
    waterline. Any base on the seabed is put back for this, as a fan of triangles.
    """
    points, triangles = share.mesh
    on_seabed, after = points[:, 2] < (1e-9 - 1) * depth, np.roll(triangles, -1, axis=1)
    borders, apex = on_seabed[triangles] & on_seabed[after], share.middle - [0, 0, min(depth, 1e9)]
    fan = np.column_stack([after[borders], triangles[borders], np.full(borders.sum(), len(points))])
    closed = Mesh(np.vstack([points, apex]), np.vstack([triangles, fan]))
    kept = closed.areas > 1e-12 * share.cell**2
    closed = Mesh(closed.points, closed.triangles[kept])
    weights = np.repeat(np.append(share.weights, share.weights[borders.nonzero()[0]])[kept], 3)
    mirrors = Images._make(
        part[(images.strengths[:, 0] > 0) & (images.shifts == 0)] for part in images
    )
    solid = sum(
        layers(each, closed, mirrors)[1, 0] @ weights for each in share.images(points[nodes], True)
    )
    return 1 - solid * (1 + on_seabed[nodes])
