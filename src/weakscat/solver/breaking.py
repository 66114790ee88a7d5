"""Potential flow cannot break, so the scattered wave is damped locally where it would.

A wave breaks when it is too steep, or too high for a hull: higher than the water over a submerged
one, or than half the height of one that floats. Both start an eddy viscosity, as in Tian, Perlin
and Choi (2010), whose size follows the cell. A wave that is too high also loses its excess, in
about a tenth of the peak period. One that is too steep loses height at the cell's own rate, which
also quells the ripples that grow where a fast flow leaves a waterline. Where the nodes
outrun the cell's own waves, as when water closes over a tilted deck, the viscosity keeps pace.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from weakscat.common.arrays import Floats
from weakscat.hulls import edges_of
from weakscat.remeshing import SurfaceMesh

BREAKING_SLOPE = np.tan(np.radians(30))
"""This is the slope at the crest of Stokes's highest wave. Damping is full at 1.5 times this."""
SPILLING_RATE = 2.0
"""An excess of elevation decays at this many times the peak frequency."""


class Breakers(NamedTuple):
    """These are the places where the scattered wave is breaking, and what that takes from it."""

    rates: Floats  # (n,) the fastest decay (1/s) that the damping gives at each node
    damping: Floats  # (2, n) of the rates of eta_p and phi_p


class Breaking:
    """Breaking damps the perturbation on one mesh, only ever where it is past a limit."""

    def __init__(self, mesh: SurfaceMesh, gravity: float, peak_omega: float) -> None:
        self._areas, self._spilling = mesh.areas, SPILLING_RATE * peak_omega
        self._ends = ends = edges_of(mesh.flat.triangles)[0]
        signs, rows = np.tile([1.0, -1.0], len(ends)), np.repeat(np.arange(len(ends)), 2)
        self._differences = csr_array((signs, (rows, ends.ravel())))
        self._sums = csr_array(self._differences.T)
        self._cells = mesh.cell
        self._cell_rates = np.sqrt(gravity / mesh.cell)

    def breakers(
        self, fields: Floats, slopes: Floats, limits: Floats, node_speeds: Floats | float = 0.0
    ) -> Breakers | None:
        """Return the damping of eta_p and phi_p (2, n), or None if nothing breaks.

        ``slopes`` (n,) are those of eta_p, or of the whole elevation on an exact surface.
        ``limits`` (n,) are the elevations that hulls allow.
        """
        elevation, height = fields[0], np.abs(fields[0])
        if slopes.max() <= BREAKING_SLOPE and np.all(height <= limits):
            return None
        excess, damping = np.maximum(height - limits, 0), np.zeros_like(fields)
        too_steep = np.clip(2 * (slopes / BREAKING_SLOPE - 1), 0, 1)
        damping[0] = self._spilling * np.copysign(excess, elevation)
        damping[0] += too_steep * self._cell_rates * elevation

        viscosity = np.maximum(too_steep, np.minimum(2 * excess / (height + 1e-300), 1))
        rates = np.maximum(self._cell_rates, node_speeds / self._cells)
        # On equilateral triangles, the roughest field decays at nine times the rate of one edge.
        conductances = (rates * self._areas)[self._ends].min(axis=1) / 9
        conductances *= viscosity[self._ends].max(axis=1)
        for loss, field in zip(damping, fields, strict=True):
            loss += self._sums @ (conductances * (self._differences @ field)) / self._areas
        return Breakers(viscosity * rates + too_steep / 2 * self._cell_rates, damping)
