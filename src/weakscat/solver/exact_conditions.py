"""The exact free-surface conditions are those of `free_surface` with further terms.

The nodes lie on z = zeta = eta_i + r, where r is their `rise`, and the true surface is higher by
the small remainder e = eta_p - r. Let U = grad phi_i + grad phi_p be the whole velocity on zeta,
and B = phi_i,t + |grad phi_i|^2 / 2 + g z the incident wave's head. To first order in e,

    d(eta)/dt   = U_z - U_h . grad_h zeta - div_h (U_h e)
    d(phi_p)/dt = -B - grad phi_i . grad phi_p - |grad phi_p|^2 / 2 - e (g + DU_z/Dt)

The perturbation's part of DU_z/Dt is taken as -omega^2 r, but as no more than half of g.
The square of the flow through zeta is of second order in e, and is left out of the second. It would
feed a ripple that the nodes do not follow, until that blew up.

From each is taken what it gives with no perturbation. That is nothing for a stream-function wave,
and keeps any other wave from forcing the whole surface with the error of its own theory.
"""

from typing import NamedTuple

import numpy as np

from weakscat.common.arrays import Floats, Mask
from weakscat.remeshing import SurfaceMesh
from weakscat.solver.moving_boundary import Geometry
from weakscat.solver.rise import affordable_exactness


class ExactTerms(NamedTuple):
    """These are what the exact conditions add at n nodes."""

    rates: Floats  # (2, n) of eta_p and phi_p, at fixed points
    advection: Floats  # (2, n) the perturbation's part of the flow that carries ripples
    steepness: Floats  # (n,) the slope of the whole elevation
    affordable: Floats  # (n,) the exactness that the nodes can bear


class ExactConditions(NamedTuple):
    """ExactConditions gives the further terms on one mesh, at its nodes ``in_open_sea``.

    The scattered waves are expected to swing at the frequency ``omega``.
    """

    mesh: SurfaceMesh
    gravity: float
    omega: float
    in_open_sea: Mask

    def terms(
        self, geometry: Geometry, remainder: Floats, elevation_slope: Floats, gradient: Floats
    ) -> ExactTerms:
        """Return the terms, given e (n,), the slope (2, n) of eta_p, and grad phi_p (3, n)."""
        raised, incident, in_open_sea = geometry.raised, geometry.incident, self.in_open_sea
        assert raised
        (height, rate, exactness), slope = raised.rise, incident.slope.T
        past_nodes = incident.velocity.T[:2] - geometry.mesh_velocity
        outrunning = rate + np.sum(past_nodes * raised.slope, axis=0) - raised.incident_flux
        through = gradient[2] - np.sum(gradient[:2] * slope, axis=0) - outrunning
        through /= np.sqrt(1 + np.sum(slope**2, axis=0))
        kinetic = (np.sum(gradient**2, axis=0) - through**2) / 2
        # A node that is not exact carries phi_p with it, as it outruns the incident flow upwards.
        quadratic = exactness * kinetic + (1 - exactness) * gradient[2] * outrunning
        falling = np.clip(self.omega**2 * height, -self.gravity / 2, self.gravity / 2)
        quadratic -= exactness * falling * remainder
        advection = in_open_sea * exactness * gradient[:2]
        carried = self.mesh.divergence(advection * remainder, geometry.placement)
        rates = np.array([raised.incident_flux - carried, -raised.incident_head - quadratic])

        steepness = np.hypot(*(elevation_slope + in_open_sea * raised.incident_slope))
        froudes = np.abs(through) / np.sqrt(self.gravity * self.mesh.cell)
        affordable = affordable_exactness(steepness, froudes)
        return ExactTerms(rates * in_open_sea, advection, steepness, affordable)
