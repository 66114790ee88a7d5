"""The free-surface conditions are linearised in the perturbation, about the incident wave.

They hold on the incident surface z = eta_i, and are Tran's (2021) equations 3.55 and 3.54 without
the terms in the incident wave alone. With grad_h the horizontal gradient, and nu the beach:

    d(eta_p)/dt = phi_p,z - grad_h phi_p . grad_h eta_i - grad_h phi_i . grad_h eta_p
                  + eta_p (phi_i,zz - grad_h phi_i,z . grad_h eta_i) - nu eta_p
    d(phi_p)/dt = -eta_p (g + phi_i,zt + grad phi_i,z . grad phi_i) - grad phi_i . grad phi_p
                  - nu phi_p

These are partial derivatives. The nodes move, so `SurfaceRates.at_nodes` adds their velocity.
`FreeSurface` also adds a smoother, and a condition where surface flows out from under a hull.
Under a chamber the conditions have the further terms of `enclosed_water`, and in the fully
nonlinear model they have those of `exact_conditions`.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import diags_array

from weakscat.common.arrays import Floats
from weakscat.common.loops import (
    highest_among,
    horizontal_lengths,
    perturbation_slopes,
    rates_at_moving_nodes,
    rates_at_rising_nodes,
    sparse_product_of_two,
    undo_waterline_inflow,
    weak_scatterer_rates,
)
from weakscat.common.sparse import by_rows
from weakscat.remeshing import SurfaceMesh
from weakscat.solver.breaking import Breakers, Breaking
from weakscat.solver.enclosed_water import Columns, EnclosedWater
from weakscat.solver.exact_conditions import ExactConditions
from weakscat.solver.moving_boundary import Geometry
from weakscat.solver.numerics import Numerics
from weakscat.solver.state import State
from weakscat.waves import Surface


class Perturbation(NamedTuple):
    """This is the perturbation at the n nodes of the free surface.

    A slope is the horizontal gradient of the values on that surface, so it includes their change
    with its height.
    """

    elevation: Floats  # (n,) eta_p
    potential: Floats  # (n,) phi_p
    slopes: Floats  # (2, 2, n) of eta_p and of phi_p, along x and y
    normal_derivative: Floats  # (n,) of phi_p, out of the water


class SurfaceRates(NamedTuple):
    """These are the time derivatives of the perturbation on the free surface."""

    at_rising_nodes: Floats  # (2, n) of eta_p and phi_p, at nodes that only rise and fall
    slopes: Floats  # (2, 2, n) of both, which a node that also moves sideways climbs
    potential_at_fixed_points: Floats  # (n,) the partial derivative of phi_p
    damping: Floats  # (2, n) what the beach and the smoother have taken from the rates
    breakers: Breakers | None  # what breaking has taken from them, if anything
    gradient: Floats  # (3, n) of phi_p
    advection: Floats  # (2, n) the horizontal flow that carries ripples
    affordable: Floats | None  # (n,) the exactness that the nodes can bear, if they rise

    def at_nodes(self, mesh_velocity: Floats) -> tuple[Floats, Floats]:
        """Return both rates (n,) following nodes that have this horizontal velocity (2, n)."""
        return rates_at_moving_nodes(self.at_rising_nodes, self.slopes, mesh_velocity)


def perturbation_rates(
    incident: Surface, perturbation: Perturbation, gravity: float
) -> tuple[Floats, Floats]:
    """Return the rates (2, n) of eta_p and phi_p at fixed points, undamped, and grad phi_p."""
    wave = incident.slope, incident.velocity, incident.velocity_dz, incident.potential_dzt
    elevation, _, slopes, normal_derivative = perturbation
    return weak_scatterer_rates(*wave, gravity, elevation, slopes, normal_derivative)


class FreeSurface:
    """A FreeSurface applies the conditions on one mesh, with its beach and its smoother.

    It also damps the perturbation where that would break, and switches it off over a dry hull.
    ``highest_waves`` (B,) are those that each hull can hold beside it.
    """

    def __init__(
        self,
        mesh: SurfaceMesh,
        gravity: float,
        numerics: Numerics,
        highest_waves: Floats,
        enclosed: EnclosedWater | None = None,
    ) -> None:
        self._mesh, self._gravity, self._enclosed = mesh, gravity, enclosed
        self._in_open_sea = ~np.isin(np.arange(mesh.count), enclosed.nodes if enclosed else [])
        self._exact = ExactConditions(mesh, gravity, numerics.band.peak, self._in_open_sea)
        self._drain = by_rows(
            mesh.smoother(numerics.smoothing * np.sqrt(gravity / mesh.cell))
            + diags_array(numerics.beach_rate * mesh.beach**2)
            + numerics.beach.diffuser(mesh, gravity)
            + numerics.harmonic_beach.drain(mesh, gravity)
        )
        self._open_waterline = 1.0 * self._in_open_sea[mesh.waterline]
        self._breaking = Breaking(mesh, gravity, numerics.band.peak)
        self._over_hulls = np.flatnonzero((mesh.from_hulls < 3 * mesh.cell).any(axis=0))
        beside = mesh.from_hulls < np.array(mesh.layout.sizes.surface_cells)[:, None]
        self._highest = np.where(beside, highest_waves[:, None], np.inf).min(axis=0)

    def perturbation(
        self, geometry: Geometry, state: State, normal_derivative: Floats
    ) -> Perturbation:
        """Return the state's fields with their slopes, and the normal derivative that was found."""
        fields = state.elevation, state.potential
        slopes = perturbation_slopes(
            *fields, self._mesh.flat_gradient, geometry.placement.inverse_jacobian
        )
        return Perturbation(*fields, slopes, normal_derivative)

    def rates(
        self,
        geometry: Geometry,
        perturbation: Perturbation,
        columns: Columns | None = None,
        pressure: Floats | None = None,
    ) -> SurfaceRates:
        """Return the rates that the kinematic and dynamic conditions give.

        Any chambers have these ``columns`` of water, and this air ``pressure`` (C,).
        """
        incident, raised, affordable = geometry.incident, geometry.raised, None
        elevation, potential, slopes, _ = linearised = perturbation
        if raised:
            linearised = perturbation._replace(elevation=elevation - raised.rise[0])
        undamped, gradient = perturbation_rates(incident, linearised, self._gravity)
        advection, steepness = incident.velocity.T[:2], horizontal_lengths(slopes[0])
        speeds = horizontal_lengths(geometry.mesh_velocity) if len(self._mesh.waterline) else 0.0
        if raised:
            further, own_flow, steepness, affordable = self._exact.terms(
                geometry, linearised.elevation, slopes[0], gradient
            )
            undamped, advection = undamped + further, advection + own_flow
            speeds = np.maximum(speeds, horizontal_lengths(advection - geometry.mesh_velocity))
            # The rate of the rise follows the nodes already.
            slopes = np.array([slopes[0], slopes[1] - gradient[2] * raised.slope])
        if water := self._enclosed:
            assert geometry.enclosed and columns and pressure is not None
            own = water.nodes
            column = np.vstack(
                [geometry.mesh_velocity[:, own], columns.level_rates[water.chambers]]
            )
            undamped[:, own] += water.further_rates(
                geometry.enclosed, gradient[:, own], slopes[0][:, own], column, pressure
            )
            potential = potential.copy()
            potential[own] += geometry.enclosed.incident_potential  # the whole flow is damped
        damping = sparse_product_of_two(self._drain, elevation, potential)
        limits, dryness = self._limits(geometry, elevation)
        breakers = self._breaking.breakers((elevation, potential), steepness, limits, speeds)
        losses = damping + breakers.damping if breakers else damping

        # A node rises and falls with the incident surface, through the gradient of phi_p. Where
        # the reference surface is moved from that one, it simply carries phi_p with it.
        at_nodes, at_fixed_points = rates_at_rising_nodes(
            undamped, losses, gradient, incident.elevation_rate
        )
        if len(self._mesh.waterline):
            self._undo_inflow(geometry, slopes, at_nodes)

        if dryness is not None:
            # Over a dry hull the water is a fiction. It has no waves of its own, and no weight.
            # Both conditions are switched off alike, which neither makes energy nor takes it.
            at_nodes -= dryness * (at_nodes + losses)
            slopes = (1 - dryness) * slopes
            at_fixed_points *= 1 - dryness
        return SurfaceRates(
            at_nodes, slopes, at_fixed_points, damping, breakers, gradient, advection, affordable
        )

    def _limits(self, geometry: Geometry, elevation: Floats) -> tuple[Floats, Floats | None]:
        """Return the greatest elevation (n,) that the hulls allow, and the dryness (n,) if any."""
        near, reference = self._over_hulls, geometry.reference
        highest = highest_among(elevation, near)
        if highest <= reference.least_cover and not reference.is_lifted:
            return self._highest, None
        covers, dryness = np.full(len(elevation), np.inf), np.zeros(len(elevation))
        covers[near], dryness[near] = reference.covers(geometry.placement.points[near], highest)
        return np.minimum(self._highest, covers), dryness if dryness.any() else None

    def _undo_inflow(self, geometry: Geometry, slopes: Floats, rates: Floats) -> None:
        """Take the advection of surface from under a hull out of the ``rates`` at its waterline.

        Where the incident flow leaves a waterline, there is no surface upstream. The slopes across
        the waterline then lie downstream, and would feed ripples. So new surface takes the values
        on the waterline instead. An exact node needs none of this, since no flow leaves it.
        """
        line, waterlines = self._mesh.waterline, self._mesh.layout.waterlines
        assert waterlines
        normals = waterlines.normals(geometry.placement.points.take(line, axis=0))
        shares = self._open_waterline
        if geometry.raised:
            shares = shares * (1 - geometry.raised.rise[2, line])
        flow = geometry.incident.velocity
        undo_waterline_inflow(flow, geometry.mesh_velocity, slopes, line, normals, shares, rates)
