"""The exact free-surface conditions are those of `free_surface` with further terms.

The nodes lie on z = zeta = eta_i + r, where r is their `rise`, and the true surface is higher by
the small remainder e = eta_p - r. Let U = grad phi_i + grad phi_p be the whole velocity on zeta,
and B = phi_i,t + |grad phi_i|^2 / 2 + g z the incident wave's head. To first order in e,

    d(eta)/dt   = U_z - U_h . grad_h zeta - div_h (U_h e)
    d(phi_p)/dt = -B - grad phi_i . grad phi_p - |grad phi_p|^2 / 2 - e (g + DU_z/Dt)

The square of the flow through zeta is of second order in e, and is left out of the second. It would
feed a ripple that the nodes do not follow, until that blew up.

From each is taken what it gives with no perturbation. That is nothing for a stream-function wave,
and keeps any other wave from forcing the whole surface with the error of its own theory.
"""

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
    incident_head: Floats  # (n,) the change in B


def raised_surface(
    environment: Environment,
    mesh: SurfaceMesh,
    placement: Placement,
    incident: Surface,
    path: RisePath,
    time: float,
    earlier: Raised | None,
) -> tuple[Raised, Surface]:
    """Return the rise at a time, and the ``incident`` surface with zeta's slope, rate and flow."""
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


def further_rates(
    raised: Raised,
    mesh: SurfaceMesh,
    placement: Placement,
    incident: Surface,
    mesh_velocity: Floats,
    remainder: Floats,
    gradient: Floats,
) -> tuple[Floats, Floats]:
    """Return the terms (2, n) that the weak-scatterer conditions lack, given grad phi_p (3, n).

    The speed (n,) of the flow through the nodes' surface comes second.
    """
    (_, rate, exactness), slope = raised.rise, incident.slope.T
    past_nodes = incident.velocity.T[:2] - mesh_velocity
    outrunning = rate + np.sum(past_nodes * raised.slope, axis=0) - raised.incident_flux
    through = gradient[2] - np.sum(gradient[:2] * slope, axis=0) - outrunning
    through /= np.sqrt(1 + np.sum(slope**2, axis=0))
    kinetic = (np.sum(gradient**2, axis=0) - through**2) / 2
    # A node that is not exact carries phi_p with it, as it outruns the incident flow upwards.
    quadratic = exactness * kinetic + (1 - exactness) * gradient[2] * outrunning
    carried = mesh.divergence(exactness * remainder * gradient[:2], placement)
    return np.array([raised.incident_flux - carried, -raised.incident_head - quadratic]), through
