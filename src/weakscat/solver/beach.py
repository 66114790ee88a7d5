"""The beach absorbs the waves that the hulls send out, each while the cells can still carry it.

It damps the elevation and the potential alike, which shortens no wave and so reflects very little.
One part is the same for all waves, and is set for the longest. But the cells grow outwards to suit
those, and would send shorter waves back before that part had taken them. So the other part is a
diffusion, whose rate goes as the square of the wavenumber. It rises as the square of the distance,
so that every wave is absorbed within about the same number of its own lengths.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from weakscat.case import Case
from weakscat.remeshing import SurfaceMesh
from weakscat.waves import Band, group_velocity, wavenumber

STRENGTH = 0.5
"""This is the rate at the rim, over the lowest frequency of the band, in deep water."""
DIFFUSION = 0.005
"""This is the diffusivity, over the band's highest frequency and the distance squared."""
MOST_DIFFUSION = 0.1
"""It levels off at this many times sqrt(gravity cell^3), so that it does not limit the step."""


class Beach(NamedTuple):
    """A Beach holds the strengths of both parts of the damping."""

    rate: float  # 1/s at the rim
    diffusion_rate: float  # 1/s, the diffusivity over the square of the distance past its start
    diffusion_start: float  # m beyond the hulls and gauges

    @classmethod
    def of(cls, case: Case, band: Band, diffusion_start: float) -> Beach:
        """Return the beach for a band. A case that asks for a weaker one gets less of both."""
        rate = usual = STRENGTH * _passing_rate(case, band.low)
        if case.run.beach_strength is not None:
            rate = case.run.beach_strength * band.low
        diffusion_rate = min(rate / usual, 1) * DIFFUSION * _passing_rate(case, band.high)
        return cls(rate, diffusion_rate, diffusion_start)

    def diffuser(self, mesh: SurfaceMesh, gravity: float) -> csr_array:
        """Return the operator for the rate at which the diffusion drains a field on this mesh."""
        wanted = self.diffusion_rate * np.maximum(mesh.outwards - self.diffusion_start, 0) ** 2
        most = MOST_DIFFUSION * np.sqrt(gravity * mesh.cell**3)
        return mesh.diffuser(wanted * most / (wanted + most))


def _passing_rate(case: Case, omega: float) -> float:
    """Return twice the wavenumber times the group velocity, which is omega in deep water.

    In shallow water a wave's energy crosses the beach in half as many periods.
    """
    water = omega, case.water.depth, case.water.gravity
    return float(2 * wavenumber(*water) * group_velocity(*water))
