"""This module solves for panels of which some lie on thin plates.

Panels of constant potential cannot tell a plate's two faces apart. So on a plate the unknowns are
the potentials at the corners, and those take the equations of `bem.thin_plates`. The hulls' own
Rankine terms in them do not depend on the frequency. They are found once, as a correction to what
the free-surface Green function gives at the corners' stand-off points.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import hadamard
from scipy.sparse import csr_array, diags_array, eye_array, hstack
from scipy.spatial import KDTree

from weakscat.bem import Kernel
from weakscat.bem.thin_plates import layers_at, plate_rows, stand_off_points, without_borders
from weakscat.common.arrays import Complexes, Floats, Indices
from weakscat.hulls import Mesh, classify_edges
from weakscat.linear.coefficients.panels import LID, Panels


class Correction(NamedTuple):
    """This corrects the k corners' equations, for one kind of symmetry in the mirror planes."""

    by_unknown: Floats  # (k, unknowns)
    by_velocity: Floats  # (k, panels of one share)
    kept: Indices  # the unknowns that this symmetry does not make zero


class Plates:
    """Plates has an unknown for each thick panel of the first share, and then each thin corner."""

    def __init__(self, panels: Panels) -> None:
        size = len(panels.corners) // panels.shares
        on_hulls = np.flatnonzero(panels.owners[:size] != LID)
        share = panels.welded(on_hulls)
        near = (
            KDTree(panels.plate_points - panels.middle).query(share.points)[0] < 1e-6 * panels.cell
        )
        is_thin = near[share.triangles].all(axis=1)
        nodes = np.unique(share.triangles[is_thin])
        self.thick = np.setdiff1d(np.arange(size), on_hulls[is_thin])
        """These panels keep their own equations, which come first."""

        means = _incidence(share.triangles, len(share.points)) / 3
        of_corners = eye_array(size, format="csr")[:, on_hulls[is_thin]] @ means[is_thin][:, nodes]
        self._to_panels = csr_array(
            hstack([eye_array(size, format="csr")[:, self.thick], of_corners])
        )
        weights = means.T @ diags_array(share.areas)
        to_nodes = (
            diags_array(1 / weights.sum(axis=1)) @ weights @ self._to_panels[on_hulls]
        ).toarray()
        to_nodes[nodes] = np.eye(len(nodes), self._to_panels.shape[1], len(self.thick))

        whole, origins, images = _with_images(share, panels.mirrors)
        stood_off = stand_off_points(whole, panels.cell)[nodes]
        targets = np.vstack([panels.centres[self.thick] - panels.middle, stood_off])
        for axis in panels.mirrors:
            targets = np.vstack([targets, targets * np.where(np.arange(3) == axis, -1, 1)])
        self.targets = targets + panels.middle
        """These are the points of the equations, and then their images."""

        by_potential, by_flux = _own_terms(whole, nodes, stood_off, panels.cell)
        self._corrections = []
        for kind, signs in enumerate(hadamard(panels.shares)):
            odd = [axis for bit, axis in enumerate(panels.mirrors) if kind >> bit & 1]
            is_zero = (share.points[:, odd] == 0).any(axis=1)
            folding = csr_array(
                (signs[images] * ~is_zero[origins], (np.arange(len(origins)), origins))
            )
            by_velocity = np.zeros((len(nodes), size))
            by_velocity[:, on_hulls] = -signs @ by_flux.reshape(len(nodes), len(signs), -1)
            kept = np.flatnonzero(np.r_[np.ones(len(self.thick), dtype=bool), ~is_zero[nodes]])
            self._corrections.append(
                Correction(by_potential @ folding @ to_nodes, by_velocity, kept)
            )

    def solve(
        self, kind: int, single: Complexes, double: Complexes, velocities: Complexes
    ) -> Complexes:
        """Return the panels' potentials for one kind of symmetry, given Capytaine's matrices."""
        (by_unknown, by_velocity, kept), thick = self._corrections[kind], len(self.thick)
        matrix, right_side = double @ self._to_panels, single @ velocities
        matrix[thick:] -= by_unknown
        right_side[thick:] += by_velocity @ velocities
        return self._to_panels[:, kept] @ np.linalg.solve(
            matrix[np.ix_(kept, kept)], right_side[kept]
        )


def potentials(
    panels: Panels,
    plates: Plates | None,
    single: np.ndarray,
    double: np.ndarray,
    velocities: np.ndarray,
) -> np.ndarray:
    """Return the panels' potentials, given the first share's influence in Capytaine's signs.

    The double layer at a panel's own centre includes its jump of one half.
    The parts that are even and odd in the mirror planes are solved separately.
    """
    count, signs = panels.shares, hadamard(panels.shares)
    single, double, kinds = (
        np.tensordot(signs, each.reshape(count, -1, each.shape[1]), 1)
        for each in (single, double, velocities)
    )
    if plates:
        parts = np.array(list(map(plates.solve, range(count), single, double, kinds, strict=True)))
    else:
        parts = np.linalg.solve(double, single @ kinds)
    return np.tensordot(signs / count, parts, 1).reshape(velocities.shape)


def _with_images(share: Mesh, mirrors: list[int]) -> tuple[Mesh, Indices, Indices]:
    """Return the whole mesh, and for each of its nodes the original and the number of its image."""
    origins = np.arange(len(share.points))
    images = np.zeros_like(origins)
    for bit, axis in enumerate(mirrors):
        off_plane = share.points[:, axis] != 0
        origins = np.concatenate([origins, origins[off_plane]])
        images = np.concatenate([images, images[off_plane] + 2**bit])
        share = share.with_mirror_image(axis)
    return share, origins, images


def _own_terms(mesh: Mesh, nodes: Indices, targets: Floats, cell: float) -> tuple[Floats, Floats]:
    """Return the plates' exact own terms less those of constant panels, by node and by triangle."""
    exact, unjoined = (
        plate_rows(mesh, nodes, cell, Kernel()),
        layers_at(targets, mesh.unjoined(), Kernel()),
    )
    dipoles, sources, fluxes = (
        each.reshape(len(nodes), -1, 3).sum(axis=2) for each in (*unjoined, exact.by_flux)
    )
    by_potential = exact.by_potential - dipoles @ _incidence(mesh.triangles, len(mesh.points)) / 3
    edges = classify_edges(mesh)
    return without_borders(by_potential, nodes, edges.ends[edges.open]), fluxes - sources


def _incidence(triangles: Indices, count: int) -> csr_array:
    rows = np.repeat(np.arange(len(triangles)), 3)
    return csr_array((np.ones(len(rows)), (rows, triangles.ravel())), (len(triangles), count))
