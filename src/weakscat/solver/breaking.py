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

from weakscat.common.arrays import Floats
from weakscat.common.loops import breaker_damping, is_breaking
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
        self._edges = np.ascontiguousarray(edges_of(mesh.flat.triangles)[0], dtype=np.int64)
        self._cells = mesh.cell
        self._cell_rates = np.sqrt(gravity / mesh.cell)

    def breakers(
        self,
        fields: tuple[Floats, Floats],
        slopes: Floats,
        limits: Floats,
        node_speeds: Floats | float = 0.0,
    ) -> Breakers | None:
        """Return the damping of the ``fields`` eta_p and phi_p, or None if nothing breaks.

        ``slopes`` (n,) are those of eta_p, or of the whole elevation on an exact surface.
        ``limits`` (n,) are the elevations that hulls allow.
        """
        if not is_breaking(fields[0], slopes, limits, BREAKING_SLOPE):
            return None
        eddy_rates = np.maximum(self._cell_rates, node_speeds / self._cells)
        rates = self._spilling, self._cell_rates, eddy_rates
        onset = slopes, limits, BREAKING_SLOPE
        return Breakers(*breaker_damping(*fields, *onset, *rates, self._areas, self._edges))
