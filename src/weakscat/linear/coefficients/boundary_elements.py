"""This module computes the coefficients of any hulls by a panel method.

It solves Green's identity with Capytaine's free-surface influence matrices.
"""

from collections.abc import Sequence

import numpy as np

from weakscat.case import Water
from weakscat.case.base import refuse
from weakscat.common.arrays import Complexes, Floats
from weakscat.hulls import Hull
from weakscat.linear.coefficients.green import capytaine_module, green_function
from weakscat.linear.coefficients.panels import LID, Panels
from weakscat.linear.coefficients.plates import Plates, potentials
from weakscat.linear.coefficients.source import Source
from weakscat.waves import wavenumber

PANELS = {"coarse": 300, "default": 1000, "fine": 2500}
"""One smooth hull has this many panels at each resolution. Several hulls have fewer each."""
MOST_BYTES = 4e9
SHORTEST_WAVE = 5.0
"""The shortest wave that the panels resolve is this many panel sides long."""
DEEP_CLEARANCE = 6.0
"""A seabed is left out if it is this many times both 1 / k and the hulls' size below them."""


class BoundaryElements(Source):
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
        if (needed := 80 * len(panels.corners) ** 2 / panels.shares) > MOST_BYTES:
            refuse(
                ("linear", "coefficients"),
                f"is left out, and the {len(panels.corners):,} panels of these hulls would need "
                f'{needed / 1e9:.0f} GB. Give a file, or set run.resolution = "coarse".',
            )
        points, triangles = panels.mesh
        self._whole, self._share = (
            capytaine.Mesh(points, chosen, auto_clean=False, auto_check=False)
            for chosen in (triangles, triangles[: len(triangles) // panels.shares])
        )
        self._plates = Plates(panels) if len(panels.plate_points) else None
        self._normals = panels.generalised_normals(self.pivots)
        k = 2 * np.pi / (SHORTEST_WAVE * panels.wave_cell)
        self.highest = np.sqrt(water.gravity * k * np.tanh(k * water.depth))

    def at_headings(self, omega: float, headings: Floats) -> tuple[Complexes, Complexes]:
        water, panels, dofs = self.water, self._panels, len(self.levers)
        k, normals = wavenumber(omega, water.depth, water.gravity), panels.mesh.normals
        incident, through = _plane_waves(panels.centres, normals, k, water.depth, headings)
        through[panels.owners == LID] = 0
        found = self._potentials(k, np.hstack([self._normals, -through]))
        found[:, dofs:] += incident
        loads = -water.density * (self._normals.T * panels.mesh.areas) @ found
        return (loads[:, :dofs] + loads[:, :dofs].T) / 2, water.gravity * loads[:, dofs:].T

    def warnings(self, omegas: Floats) -> list[str]:
        k = wavenumber(self.highest, self.water.depth, self.water.gravity)
        felt = np.exp(2 * k * self._panels.corners[..., 2].max()) > 0.01
        if not felt or omegas.max() <= self.highest:
            return []
        return [
            f"Waves above {self.highest:.3g} rad/s are too short for the panels, so their "
            'coefficients are rough. If they matter, set run.resolution = "fine".'
        ]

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
            diagonal_term_in_double_layer=not self._plates,
        )
        return potentials(self._panels, self._plates, single, double, velocities)


def _plane_waves(
    points: Floats, normals: Floats, k: float, depth: float, headings: Floats
) -> tuple[Complexes, Complexes]:
    """Return the pressure head (n, headings) of unit-amplitude waves, and its normal derivative."""
    along, z = np.array([np.cos(headings), np.sin(headings)]), points[:, 2:]
    phase = np.exp(1j * k * points[:, :2] @ along) / (1 + np.exp(-2 * k * depth))
    direct, image = phase * np.exp(k * z), phase * np.exp(-k * (z + 2 * depth))
    slope = 1j * (normals[:, :2] @ along) * (direct + image) + normals[:, 2:] * (direct - image)
    return direct + image, k * slope
