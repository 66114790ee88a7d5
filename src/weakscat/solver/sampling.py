"""The result variables of one instant."""

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.common.records import Channel, Sample
from weakscat.dynamics.channels import water_channels
from weakscat.remeshing import SurfaceMesh, Waterlines, interpolate
from weakscat.solver.plan import Plan
from weakscat.solver.validity import validity_channels
from weakscat.solver.water import Instant

ORIGIN = np.zeros((1, 2))


def sample_of(plan: Plan, mesh: SurfaceMesh, now: Instant, remeshes: int) -> Sample:
    time, hydrostatic = now.frame.time, _hydrostatic(plan, now)
    hydrodynamic = now.loads - hydrostatic
    elevation = float(plan.wave.elevation(ORIGIN, time)[0])
    channels = plan.mechanism.channels(time, now.states, now.accelerations)
    channels |= water_channels(hydrostatic, hydrodynamic, elevation) | {
        "beach_power": Channel(
            (), _beach_power(plan, mesh, now), "W", "power absorbed by the beach"
        ),
        "remeshes": Channel((), remeshes, "1", "times that the mesh has been rebuilt"),
    }
    return Sample(time, channels | validity_channels(plan, mesh, now) | _gauges(plan, mesh, now))


def _hydrostatic(plan: Plan, now: Instant) -> Floats:
    """On the part below z = 0, which is less than the whole when a hull rides up in a crest."""
    pairs = zip(plan.hulls, now.states, strict=True)
    loads = np.array([hull.buoyancy(state.position, state.rotation) for hull, state in pairs])
    return plan.case.water.density * plan.case.water.gravity * loads


def _beach_power(plan: Plan, mesh: SurfaceMesh, now: Instant) -> float:
    """The rate at which damping drains the perturbation's energy, Int (g eta^2 + phi phi_n) / 2."""
    water, perturbed = plan.case.water, now.perturbed
    drain = water.gravity * perturbed.elevation * now.damping[0]
    drain += perturbed.normal_derivative * now.damping[1]
    return water.density * float(mesh.areas @ drain)


def _gauges(plan: Plan, mesh: SurfaceMesh, now: Instant) -> dict[str, Channel]:
    if not len(plan.gauges):
        return {}
    nodes = now.frame.placement.points
    (perturbed,) = interpolate(mesh, nodes, now.perturbed.elevation[None], plan.gauges)
    if lines := mesh.layout.waterlines:
        places = np.abs(plan.gauges, where=[False, plan.symmetric], out=plan.gauges.copy())
        perturbed[Waterlines(nodes[mesh.waterline], lines.segments).clearance(places) < 0] = np.nan
    total = plan.surface.elevation(plan.gauges, now.frame.time) + perturbed
    return {
        "gauge_elevation": Channel(("gauge",), total, "m", "total elevation"),
        "gauge_perturbed_elevation": Channel(("gauge",), perturbed, "m", "perturbed elevation"),
    }
