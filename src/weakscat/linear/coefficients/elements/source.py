"""This module computes coefficients on two meshes of linear elements, and extrapolates.

A chamber's dof is the mean level of its water, on which the air presses as on a piston without
mass. The water is still free to slosh, since the problem that is solved is that of a uniform
pressure. But the added mass and the damping stay smooth through the resonance of the column.
"""

from collections.abc import Sequence

import numpy as np

from weakscat.case import Body, Water
from weakscat.common.arrays import Complexes, Floats
from weakscat.hulls import Hull
from weakscat.linear.coefficients.elements import sectors
from weakscat.linear.coefficients.elements.equations import Equations
from weakscat.linear.coefficients.elements.mirrored import mirrored
from weakscat.linear.coefficients.elements.rankine import LINE_START, Images
from weakscat.linear.coefficients.elements.wave_term import WaveTerm
from weakscat.linear.coefficients.layout import further_owners
from weakscat.linear.coefficients.source import SHORTEST_WAVE, PanelSource, plane_waves
from weakscat.planning.time_step import CELL_SCALE
from weakscat.waves import group_velocity, wavenumber

UNRESOLVED = 3.0
"""Above this many times the highest resolved frequency, the hulls make and feel no waves."""


class LinearElements(PanelSource):
    """LinearElements suits chambers and flexible hulls, for which constant panels are too rough."""

    precision = 1e-2

    def __init__(
        self,
        bodies: Sequence[Body],
        hulls: Sequence[Hull],
        water: Water,
        heading: float,
        resolution: str,
    ) -> None:
        super().__init__(hulls, water, heading)
        if sectors.suit(bodies, hulls):
            shares = sectors.sectors(bodies[0], hulls[0], water.depth, CELL_SCALE[resolution])
            self.tolerance, self.few, self.most = 1e-3, 40, 100
        else:
            shares = mirrored(hulls, water.depth, CELL_SCALE[resolution])
            self.tolerance, self.few, self.most = 3e-3, 16, 80
        coarse, fine = shares
        count = round(fine.weights.sum()) * len(fine.maps)
        self.name = f"linear boundary elements, {count // 4} and {count} triangles"
        self.check_memory(count, 100 * len(fine.maps) * len(fine.mesh.points) ** 2)
        whole = fine.images(fine.mesh.points).reshape(-1, 3)
        self._areas = np.array([each.area for hull in hulls for each in hull.enclosures])
        self.sloshes, draft = bool(len(self._areas)), -whole[:, 2].min()
        # In short waves a level is the small difference of two heads, which magnifies its error.
        lips = [-hull.pivot[2] - each.lip[:, 2].max() for hull in hulls for each in hull.enclosures]
        column = 2 * np.pi * np.cbrt(fine.cell**2 * max(lips, default=0)) / SHORTEST_WAVE
        self.resolve(max(fine.cell, column), float(whole[:, 2].max()))

        self._images = Images.of(water.depth, coarse.cell)
        width = float(np.hypot(*np.ptp(whole[:, :2], axis=0)))
        self._extent = 1.02 * width, float(draft), LINE_START * coarse.cell
        self._equations = [Equations(each, hulls, self._images, water.depth) for each in shares]
        # These are about as large as the added masses, and never zero.
        lengths = self.sizes[np.append(np.repeat(np.arange(len(hulls)), 6), further_owners(hulls))]
        areas = self._equations[1].squared_normals + 1e-3 * (self.levers * lengths) ** 2
        self._dampers = 1j * water.density * np.diag(lengths * areas)

    def at_headings(self, omega: float, headings: Floats) -> tuple[Complexes, Complexes]:
        if omega > UNRESOLVED * self.highest:
            radiation, excitation = self._solved(UNRESOLVED * self.highest, headings)
            return radiation.real + 0j, 0 * excitation
        if not len(self._areas):
            return self._solved(omega, headings)
        # A deep column radiates less than the error of its added mass. But the wave that it makes
        # is known well from the wave that moves it, by Haskind's relation.
        water, setting = self.water, (omega, self.water.depth, self.water.gravity)
        k, levels = wavenumber(*setting), np.s_[-len(self._areas) :]
        around = np.linspace(0, 2 * np.pi, int(k * self._extent[0]) + 12, endpoint=False)
        radiation, excitation = self._solved(omega, np.append(headings, around))
        excitation, all_round = np.split(excitation, [len(headings)])
        flux = 4 * water.density * water.gravity * group_velocity(*setting) * len(around)
        implied = k / (flux * omega) * (all_round.conj().T @ all_round[:, levels]).real
        radiation.imag[:, levels], radiation.imag[levels] = implied, implied.T
        return radiation, excitation

    def _solved(self, omega: float, headings: Floats) -> tuple[Complexes, Complexes]:
        water, dofs = self.water, len(self.levers)
        k, nu = wavenumber(omega, water.depth, water.gravity), omega**2 / water.gravity
        rest, found = WaveTerm(k, water.depth, self._images, *self._extent), []

        def incident(points: Floats) -> Complexes:
            return plane_waves(points, 0 * points, k, water.depth, headings)[0]

        for equations in self._equations:
            loads = -equations.integrals(nu, rest, incident)
            # The level is the layer's own displacement, and the head that the water then has.
            heads, scales, levels = np.zeros(dofs), np.ones(loads.shape[1]), dofs - len(self._areas)
            heads[levels:] = nu / equations.areas
            loads = np.linalg.solve(np.eye(dofs) + loads[:, :dofs] * heads, loads)
            # The column keeps its period, though the mesh does not quite have its area.
            scales[levels:dofs] = np.sqrt(self._areas / equations.areas)
            found.append(water.density * scales[:dofs, None] * loads * scales)
        # Either sign of the dampers would leave a little false damping, of its own sign.
        first, second = (_extrapolated(found[0], found[1], s * self._dampers) for s in (1, -1))
        loads = (first + second) / 2
        return (loads[:, :dofs] + loads[:, :dofs].T) / 2, water.gravity * loads[:, dofs:].T


def _extrapolated(coarse: Complexes, fine: Complexes, dampers: Complexes) -> Complexes:
    """Return the loads (dofs, dofs + headings) for cells of no size, by Richardson's rule.

    The rule is applied to how the hulls would move against strong ``dampers``. That is smooth
    where water sloshes, whereas the loads would have a peak from each mesh.
    """
    dofs = len(dampers)
    rough, close = (
        np.linalg.solve(loads[:, :dofs] + dampers, np.hstack([dampers, loads[:, dofs:]]))
        for loads in (coarse, fine)
    )
    moved = (4 * close - rough) / 3
    whole = dampers @ np.linalg.inv(moved[:, :dofs])
    return np.hstack([whole - dampers, whole @ moved[:, dofs:]])
