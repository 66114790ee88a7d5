"""The source for any hulls: Green's identity with Capytaine's free-surface influence matrices."""

import logging
from collections.abc import Sequence
from functools import cache
from types import ModuleType
from typing import Any

import numpy as np
from scipy.linalg import hadamard

from weakscat.arrays import Complexes, Floats
from weakscat.case import Water
from weakscat.case.base import refuse
from weakscat.hulls import Hull
from weakscat.linear.coefficients.panels import Panels
from weakscat.linear.coefficients.source import Source
from weakscat.linear.coefficients.table import Table
from weakscat.waves import wavenumber

PANELS = {"coarse": 250, "default": 550, "fine": 1500}
"""On one hull, before grading. Several hulls have fewer each."""
MOST_BYTES = 4e9
SHORTEST_WAVE = 5.0
"""In sides of a panel."""
UNFELT = 6.0
"""A seabed is left out if it is this many times 1 / k, and the hulls' size, below them."""


class BoundaryElements(Source):
    tolerance, few, most = 5e-3, 16, 80

    def __init__(
        self, hulls: Sequence[Hull], water: Water, heading: float, resolution: str
    ) -> None:
        super().__init__(hulls, water, heading)
        capytaine = _capytaine()
        self._panels = panels = Panels.on(hulls, PANELS[resolution] / np.sqrt(len(hulls)))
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
        centres, normals = panels.centres, panels.mesh.normals
        self._normals = np.hstack(
            [
                (panels.owners == index)[:, None]
                * np.hstack([normals, np.cross(centres - pivot, normals)])
                for index, pivot in enumerate(self.pivots)
            ]
        )
        k = 2 * np.pi / (SHORTEST_WAVE * panels.cell)
        self.highest = np.sqrt(water.gravity * k * np.tanh(k * water.depth))

    def solve(self, omega: float) -> Table:
        water, panels = self.water, self._panels
        k = wavenumber(omega, water.depth, water.gravity)
        incident, gradient = _plane_wave(panels.centres, k, water.depth, self.heading)
        through = np.sum(gradient * panels.mesh.normals, axis=1) * (panels.owners >= 0)
        potentials = self._potentials(k, np.column_stack([self._normals, -through]))
        potentials[:, -1] += incident
        loads = -water.density * (self._normals.T * panels.mesh.areas) @ potentials
        radiation = (loads[:, :-1] + loads[:, :-1].T) / 2
        return Table.at_one(omega, radiation, water.gravity * loads[:, -1])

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
        """From normal velocities (panels, problems), one kind of mirror symmetry at a time."""
        count, depth = self._panels.shares, self.water.depth
        size = len(velocities) // count
        clearance = depth + self._panels.corners[..., 2].min()
        if k * clearance > UNFELT and clearance > UNFELT * self.sizes.max():
            depth = np.inf  # which is four times as fast
        matrices = _green_function().evaluate(
            self._whole,
            self._share,
            water_depth=depth,
            wavenumber=k,
            adjoint_double_layer=False,
        )
        signs = hadamard(count)
        single, double = (np.tensordot(signs, m.reshape(count, size, size), 1) for m in matrices)
        kinds = np.tensordot(signs, velocities.reshape(count, size, -1), 1)
        parts = np.linalg.solve(double, single @ kinds)
        return np.tensordot(signs / count, parts, 1).reshape(velocities.shape)


def _plane_wave(
    points: Floats, k: float, depth: float, heading: float
) -> tuple[Complexes, Complexes]:
    """The pressure head (n,) of a wave of unit amplitude, and its gradient (n, 3)."""
    along, z = np.array([np.cos(heading), np.sin(heading)]), points[:, 2]
    phase = np.exp(1j * k * points[:, :2] @ along) / (1 + np.exp(-2 * k * depth))
    direct, image = phase * np.exp(k * z), phase * np.exp(-k * (z + 2 * depth))
    return direct + image, k * np.column_stack(
        [1j * np.outer(direct + image, along), direct - image]
    )


def _capytaine() -> ModuleType:
    root = logging.getLogger()
    handlers, level = root.handlers[:], root.level
    try:
        import capytaine
    except ImportError:
        refuse(
            ("linear", "coefficients"),
            "is left out, and only upright cylinders can be solved without Capytaine. Install it "
            'with pip install "weakscat[linear]", or give a Capytaine, WAMIT or Nemoh file.',
        )
    root.handlers[:] = handlers  # its import sets up logging for the whole program
    root.setLevel(level)
    return capytaine


@cache
def _green_function() -> Any:
    """The default decomposition draws random numbers, and fails below k h = 0.1."""
    return _capytaine().Delhommeau(finite_depth_prony_decomposition_method="fortran")
