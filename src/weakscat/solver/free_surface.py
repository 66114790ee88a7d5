"""The free-surface conditions, linearised about the incident wave on its own surface."""

from typing import NamedTuple

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.waves import Surface


class Perturbation(NamedTuple):
    """On the incident surface. Slopes (2, n) are horizontal gradients taken along that surface."""

    elevation: Floats
    potential: Floats
    elevation_slope: Floats
    potential_slope: Floats
    normal_derivative: Floats


def perturbation_rates(
    incident: Surface, perturbed: Perturbation, gravity: float
) -> tuple[Floats, Floats, Floats]:
    """d(eta_p)/dt, d(phi_p)/dt and d(phi_p)/dz, all at a fixed point, with no beach."""
    slope, flow, flow_dz = incident.slope.T, incident.velocity.T, incident.velocity_dz.T
    stretch = 1 + _dot(slope, slope)
    rise = np.sqrt(stretch) * perturbed.normal_derivative  # phi_z - grad_h phi . grad_h eta_i
    vertical = (rise + _dot(slope, perturbed.potential_slope)) / stretch
    horizontal = perturbed.potential_slope - vertical * slope

    elevation_rate = (
        rise
        - _dot(flow, perturbed.elevation_slope)
        + perturbed.elevation * (flow_dz[2] - _dot(flow_dz, slope))
    )
    apparent_gravity = gravity + incident.potential_dzt + _dot(flow_dz, flow) + flow_dz[2] * flow[2]
    potential_rate = (
        -apparent_gravity * perturbed.elevation - _dot(flow, horizontal) - flow[2] * vertical
    )
    return elevation_rate, potential_rate, vertical


def _dot(a: Floats, b: Floats) -> Floats:
    """Of the horizontal parts of two fields of vectors."""
    return a[0] * b[0] + a[1] * b[1]
