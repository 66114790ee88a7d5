"""This module computes the coefficients of any hulls without chambers by a panel method.

It solves Green's identity with Capytaine's free-surface influence matrices.
"""

from collections.abc import Sequence

import numpy as np

from weakscat.case import Water
from weakscat.common.arrays import Complexes, Floats
from weakscat.hulls import Hull
from weakscat.linear.coefficients.green import capytaine_module, green_function
from weakscat.linear.coefficients.normals import mode_normals
from weakscat.linear.coefficients.panels import LID, Panels
from weakscat.linear.coefficients.plates import Plates, potentials
from weakscat.linear.coefficients.source import PanelSource, plane_waves
from weakscat.waves import wavenumber

PANELS = {"coarse": 300, "default": 1000, "fine": 2500}
"""One smooth hull has this many panels at each resolution. Several hulls have fewer each."""
DEEP_CLEARANCE = 6.0
"""A seabed is left out if it is this many times both 1 / k and the hulls' size below them."""


class BoundaryElements(PanelSource):
    """BoundaryElements solves the radiation and diffraction problems on flat panels."""

    tolerance, few, most = 5e-3, 16, 60
    precision = 1e-2

    def __init__(
        self, hulls: Sequence[Hull], water: Water, heading: float, resolution: str
    ) -> None:
        super().__init__(hulls, water, heading)
        capytaine = capytaine_module()
        self._panels = panels = Panels.on(
            hulls, PANELS[resolution] / np.sqrt(len(hulls)), water.depth
        )
        self.name = f"Capytaine {capytaine.__version__}, {len(panels.corners)} panels"
        self.check_memory(len(panels.corners), 80 * len(panels.corners) ** 2 / panels.shares)
        points, triangles = panels.mesh
        self._whole, self._share = (
            capytaine.Mesh(points, chosen, auto_clean=False, auto_check=False)
            for chosen in (triangles, triangles[: len(triangles) // panels.shares])
        )
        self._plates = Plates(panels) if len(panels.plate_points) else None
        modes = mode_normals(hulls, panels.corners, panels.mesh.normals, panels.owners)
        self._normals = np.hstack([panels.generalised_normals(self.pivots), modes.mean(axis=1)])
        self.resolve(panels.wave_cell, float(panels.corners[..., 2].max()))

    def at_headings(self, omega: float, headings: Floats) -> tuple[Complexes, Complexes]:
        water, panels, dofs = self.water, self._panels, len(self.levers)
        k, normals = wavenumber(omega, water.depth, water.gravity), panels.mesh.normals
        incident, through = plane_waves(panels.centres, normals, k, water.depth, headings)
        through[panels.owners == LID] = 0
        found = self._potentials(k, np.hstack([self._normals, -through]))
        found[:, dofs:] += incident
        loads: Complexes = -water.density * (self._normals.T * panels.mesh.areas) @ found
        return (loads[:, :dofs] + loads[:, :dofs].T) / 2, water.gravity * loads[:, dofs:].T

    def _potentials(self, k: float, velocities: Complexes) -> Complexes:
        """Return the potentials for the given normal velocities, both (panels, problems)."""
        depth = self.water.depth
        clearance = depth + self._panels.corners[..., 2].min()
        if k * clearance > DEEP_CLEARANCE and clearance > DEEP_CLEARANCE * self.sizes.max():
            depth = np.inf  # which is four times as fast
        single, double = green_function().evaluate(
            self._plates.targets if self._plates else self._whole,
            self._share,
            water_depth=depth,
            wavenumber=k,
            adjoint_double_layer=False,
        )
        return potentials(self._panels, self._plates, single, double, velocities)
