"""When a hull changes its regime, any water that it newly has to move is struck at once.

This is von Karman's (1929) impact: the added mass grows, the momentum is kept, and the body slows.
Where the added mass falls, as on leaving the water, the water keeps its momentum and hands nothing
back. So a change of regime never gives a body energy relative to the water.
"""

from collections.abc import Mapping

import numpy as np
from scipy.linalg import block_diag, eigh

from weakscat.bem import IN_PLANE
from weakscat.common.arrays import Floats
from weakscat.dynamics import Mechanism
from weakscat.solver.environment import Environment
from weakscat.solver.fluid_domain import FlowSolution, FluidDomain


def impulsive_added_mass(
    environment: Environment, domain: FluidDomain, flow: FlowSolution, index: int
) -> Floats:
    """Return one hull's added mass (6, 6) at infinite frequency, when phi is 0 on the surface."""
    hull, added_mass = flow.hulls[index], np.zeros((6, 6))
    unaccelerated = [each.neumann_data_rate(np.zeros(6)) for each in flow.hulls]
    data, on_surface = [0 * each for each in unaccelerated], 0 * flow.perturbation.potential
    for dof in np.flatnonzero(IN_PLANE) if environment.symmetric else range(6):
        data[index] = hull.neumann_data_rate(np.eye(6)[dof]) - unaccelerated[index]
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
    impulses, present = np.zeros((len(bodies), 6)), np.zeros((len(bodies), 6, 6))
    for index in after:
        body, rigid = bodies[index], mechanism.bodies[mechanism.hulled[index]]
        assert rigid.hull
        mass = rigid.inertia_at(body)[0]
        growths, modes = eigh(after[index] - before[index], mass)
        gained = mass @ modes @ np.diag(np.maximum(growths, 0)) @ modes.T @ mass
        relative = body.velocity.copy()
        relative[:3] -= _water_velocity(
            environment, time, body.position + body.rotation @ rigid.hull.centroid
        )
        impulses[index], present[index] = -gained @ relative, after[index]
    mobility = mechanism.hull_mobility(
        time, flow.states, 0 * impulses, block_diag(*present), flow.wetness
    )
    change = (mobility.matrix @ impulses.ravel()).reshape(-1, 6)
    # The coordinates' rates are linear in the accelerations, so they also turn a jump in velocity.
    with_it, without = (
        mechanism.coordinate_rates(coordinates, flow.states, each) for each in (change, 0 * change)
    )
    return coordinates + (with_it - without)


def _water_velocity(environment: Environment, time: float, centre: Floats) -> Floats:
    """Return the ramped incident velocity at a point, or at the surface under it if it is dry."""
    height = min(centre[2], environment.incident_surface.elevation(centre[None, :2], time)[0])
    flow = environment.wave.flow(np.array([[*centre[:2], height]]), time)
    return environment.ramp(time)[0] * flow.velocity[0]
