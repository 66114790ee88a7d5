"""The higher harmonics of a regular wave or motion are absorbed close to the hulls.

A second harmonic is up to four times shorter than the first. The cells grow to suit the first, so
they cannot carry it to the beach, and would send it back to the hulls. This damping takes it while
they still can. It acts on what a field lacks of Helmholtz's equation at the first harmonic's
wavenumber, so it spares that wave, whichever way it travels.
"""

from math import pi
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, diags_array, eye_array

from weakscat.case import Case
from weakscat.remeshing import SurfaceMesh
from weakscat.waves import Band, wavenumber

STRENGTH = 0.4
"""A short wave is drained at this many times (k cell / 2)^4 sqrt(gravity / cell)."""
RISE = 0.5
"""The damping grows to that over this many lengths of the second harmonic, from the hulls."""
EXACT_RISE = 2.0
"""An exact surface makes second harmonics all about the hulls, so it needs more room for them."""
RISE_PER_NEAR_FIELD = 4
WIDEST_BAND = 1.5
"""Past this ratio of frequencies, the cells and the beach are made for short waves already."""


class HarmonicBeach(NamedTuple):
    """A HarmonicBeach drains the waves that are much shorter than those of the forcing."""

    strength: float
    spared: float  # the wavenumber (1/m) of the first harmonic
    rise: float  # m beyond the hulls and gauges

    @classmethod
    def of(
        cls, case: Case, band: Band, is_exact: bool = False, near_field: float = 0.0
    ) -> HarmonicBeach:
        """Return the damping for a band. There is none in a sea, or if the case has no beach.

        It does not spare a flow that is no wave, so it rises slowly across a ``near_field`` (m).
        """
        first, second = (
            float(wavenumber(order * band.high, case.water.depth, case.water.gravity))
            for order in (1, 2)
        )
        is_wanted = band.high < WIDEST_BAND * band.low and case.run.beach_strength != 0
        rise = (EXACT_RISE if is_exact else RISE) * 2 * pi / second
        return cls(STRENGTH * is_wanted, first, rise + RISE_PER_NEAR_FIELD * near_field)

    def drain(self, mesh: SurfaceMesh, gravity: float) -> csr_array:
        """Return the operator for the rate at which a field on this mesh is drained."""
        helmholtz = mesh.laplacian + self.spared**2 * eye_array(mesh.count)
        rates = self.strength * np.sqrt(gravity / mesh.cell)
        rates *= np.minimum(mesh.outwards / self.rise, 1) ** 2
        return mesh.drain(diags_array(mesh.cell**2 / 4) @ helmholtz, rates)
