"""When a hull changes its regime, any water that it newly has to move is struck at once.

This is von Karman's (1929) impact: the added mass grows, the momentum is kept, and the body slows.
Where the added mass falls, as on leaving the water, the water keeps its momentum and hands nothing
back. So a change of regime never gives a body energy relative to the water.
"""

from collections.abc import Mapping

import numpy as np
from scipy.linalg import block_diag, eigh

from weakscat.bem import in_plane
from weakscat.common.arrays import Floats
from weakscat.dynamics import Mechanism
from weakscat.planning.environment import Environment
from weakscat.solver.fluid_domain import FlowSolution, FluidDomain


def impulsive_added_mass(
    environment: Environment, domain: FluidDomain, flow: FlowSolution, index: int
) -> Floats:
    """Return one hull's added mass matrix at infinite frequency, when phi is 0 on the surface."""
    hull, dofs = flow.hulls[index], len(flow.hulls[index].axes)
    added_mass = np.zeros((dofs, dofs))
    unaccelerated = [each.neumann_data_rate(np.zeros(len(each.axes))) for each in flow.hulls]
    data, on_surface = [0 * each for each in unaccelerated], 0 * flow.perturbation.potential
    for dof in np.flatnonzero(in_plane(dofs)) if environment.symmetric else range(dofs):
        data[index] = hull.neumann_data_rate(np.eye(dofs)[dof]) - unaccelerated[index]
        unknowns = domain.problem.solve("impulse", on_surface, data).on_hulls[index]
        added_mass[:, dof] = hull.known_added_mass[:, dof] - hull.load_of_unknowns(unknowns)
    return (added_mass + added_mass.T) / 2


def after_impact(
    environment: Environment,
    mechanism: Mechanism,
    flow: FlowSolution,
    coordinates: Floats,
    before: Mapping[int, Floats],
    after: Mapping[int, Floats],
) -> Floats:
    """Return the coordinates once hulls' added masses have gone from ``before`` to ``after``."""
    time, bodies = flow.geometry.time, flow.bodies
    present = [0 * hull.axes for hull in flow.hulls]
    impulses = [np.zeros(len(each)) for each in present]
    for index in after:
        body, rigid = bodies[index], mechanism.bodies[mechanism.hulled[index]]
        assert rigid.hull
        # This mass only says which motions count as gaining water, so a rough one serves for modes.
        own = mechanism.dofs_of_hulls[index][6:]
        of_modes = (mechanism.modes.mass + mechanism.modes.rough_added_mass)[np.ix_(own, own)]
        mass = block_diag(rigid.mass_at(body), of_modes)
        growths, motions = eigh(after[index] - before[index], mass)
        gained = mass @ motions @ np.diag(np.maximum(growths, 0)) @ motions.T @ mass
        centre = body.position + body.rotation @ rigid.hull.centroid
        relative = np.concatenate([body.velocity, body.modes[1]])
        relative[:3] -= _water_velocity(environment, time, centre)
        impulses[index], present[index] = -gained @ relative, after[index]
    impulse = np.concatenate(impulses)
    mobility = mechanism.hull_mobility(
        time, flow.states, 0 * impulse, block_diag(*present), flow.wetness
    )
    return coordinates + mechanism.jump(coordinates, flow.states, mobility.matrix @ impulse)


def _water_velocity(environment: Environment, time: float, centre: Floats) -> Floats:
    """Return the ramped incident velocity at a point, or at the surface under it if it is dry."""
    height = min(centre[2], environment.incident_surface.elevation(centre[None, :2], time)[0])
    flow = environment.wave.flow(np.array([[*centre[:2], height]]), time)
    return environment.ramp(time)[0] * flow.velocity[0]
