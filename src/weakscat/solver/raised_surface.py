"""This module lifts the free surface's nodes by their rise, and finds the incident wave there."""

from typing import NamedTuple

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.planning.environment import Environment
from weakscat.remeshing import Placement, SurfaceMesh
from weakscat.solver.differences import History
from weakscat.solver.rise import RisePath
from weakscat.waves import Surface


class Raised(NamedTuple):
    """This is the rise of the n nodes at one time, and what it changes in the incident wave."""

    path: RisePath
    rise: Floats  # (3, n) r, its rate following the nodes, and their exactness
    slope: Floats  # (2, n) of r
    history: History  # of r, for rates that must agree with the backward differences of matrices
    incident_slope: Floats  # (2, n) of eta_i alone
    incident_flux: Floats  # (n,) the change in phi_i,z - grad_h phi_i . grad_h eta_i
    incident_head: Floats  # (n,) the change in phi_i,t + |grad phi_i|^2 / 2 + g z


def raised_surface(
    environment: Environment,
    mesh: SurfaceMesh,
    placement: Placement,
    incident: Surface,
    path: RisePath,
    time: float,
    earlier: Raised | None,
) -> tuple[Raised, Surface]:
    """Return the rise at a time, and the ``incident`` surface with the nodes' slope and flow."""
    height, rate, _ = rise = path.at(time)
    slope = mesh.gradient(height, placement)
    wave, gravity = environment.incident_surface, environment.gravity
    potential_rate, change = wave.change_over(placement.points, incident.elevation, height, time)
    flux = change[:, 2] - np.einsum("ni,ni->n", change[:, :2], incident.slope)
    kinetic = np.einsum("ni,ni->n", change, incident.velocity + change / 2)
    history = (earlier.history if earlier else History()).extended(time, height)
    raised = Raised(
        path,
        rise,
        slope,
        history,
        incident.slope.T,
        flux,
        potential_rate + kinetic + gravity * height,
    )
    return raised, incident._replace(
        elevation_rate=incident.elevation_rate + rate,
        slope=incident.slope + slope.T,
        velocity=incident.velocity + change,
    )
