"""This module turns a solved instant into the variables of the results."""

from functools import partial

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.common.records import Channel, Sample
from weakscat.dynamics.channels import Report, immersion_channels, water_channels
from weakscat.planning.environment import Environment
from weakscat.planning.froude_krylov import undisturbed_pressure
from weakscat.planning.scenario import Scenario
from weakscat.planning.sleeves import dry_face_loads, hydrostatic_loads
from weakscat.remeshing import SurfaceMesh, Waterlines, interpolate
from weakscat.solver.clearances import Clearances
from weakscat.solver.divergence import largest_slope
from weakscat.solver.fluid_domain import FlowSolution
from weakscat.solver.runge_kutta import Instant

ORIGIN = np.zeros((1, 2))


class Sampler:
    """A Sampler measures the bodies, the loads, the model's validity, and the gauges (n, 2)."""

    def __init__(
        self, scenario: Scenario, environment: Environment, clearances: Clearances, gauges: Floats
    ) -> None:
        self._hulls, self._mechanism = scenario.hulls, scenario.mechanism
        self._sleeves = scenario.sleeves
        self._environment, self._clearances, self._gauges = environment, clearances, gauges
        self.labels = dict(scenario.mechanism.labels)
        if len(gauges):
            self.labels["gauge"] = [f"({x:g}, {y:g})" for x, y in gauges]

    def sample(self, mesh: SurfaceMesh, now: Instant, remeshes: int) -> Sample:
        """Return every result variable of an instant."""
        _, flow, response = now
        mechanism, loads = self._mechanism, response.loads
        if self._sleeves:
            pressure = partial(undisturbed_pressure, self._environment, now.time)
            loads = loads + dry_face_loads(self._sleeves, flow.bodies, pressure)
        hydrostatic, loads = (
            mechanism.spread(self._hydrostatic_loads(flow)),
            mechanism.spread(loads),
        )
        wetness = mechanism.spread(flow.wetness, 1.0)
        elevation = float(self._environment.wave.elevation(ORIGIN, now.time)[0])
        damping, breakers = flow.surface_rates.damping, flow.surface_rates.breakers
        beach_power = self._drain(mesh, flow, damping)
        breaking_power = self._drain(mesh, flow, breakers.damping) if breakers else 0.0
        motion = flow.states, response.accelerations, wetness
        channels = {
            **mechanism.channels(now.time, *motion, loads, self._reports(now)),
            **water_channels(hydrostatic, loads - hydrostatic, elevation),
            "beach_power": Channel((), beach_power, "W", "power absorbed by the beach"),
            "breaking_power": Channel(
                (), breaking_power, "W", "power taken from waves that would break"
            ),
            "remeshes": Channel((), remeshes, "1", "times that the mesh has been rebuilt"),
            **self._validity(mesh, flow),
            **_remainders(flow),
            **self._gauge_readings(mesh, flow),
        }
        return Sample(now.time, channels)

    def _reports(self, now: Instant) -> list[Report]:
        """Return the results of any chambers and modes."""
        (state, flow, response), mechanism, reports = now, self._mechanism, []
        if flow.columns:
            air, loads = (
                mechanism.inner.chambers(state.bodies),
                mechanism.spread(np.array(flow.air_loads)),
            )
            reports.append(
                mechanism.chambers.report(air.pressure, air.flow, air.level, loads, flow.states)
            )
        if mechanism.modes.count:
            kinematics = [*mechanism.modes.kinematics(flow.states), response.all_accelerations]
            reports.append(mechanism.modes.report(np.array(kinematics), flow.states))
        return reports

    def _hydrostatic_loads(self, flow: FlowSolution) -> Floats:
        """Return the loads on the parts below z = 0, which a hull in a crest may rise above."""
        loads = hydrostatic_loads(self._hulls, self._sleeves, flow.bodies)
        return self._environment.density * self._environment.gravity * loads

    def _drain(self, mesh: SurfaceMesh, flow: FlowSolution, damping: Floats) -> float:
        """Return how fast a damping drains the energy, density Int (g eta^2 + phi phi_n) / 2.

        The exact surface slopes, and the water that is taken off it has kinetic energy too.
        """
        perturbation, raised = flow.perturbation, flow.geometry.raised
        head, flux = (
            self._environment.gravity * perturbation.elevation,
            perturbation.normal_derivative,
        )
        if raised:
            head = head + raised.rise[2] * np.sum(flow.surface_rates.gradient**2, axis=0) / 2
            flux = flux * np.sqrt(1 + np.sum(flow.geometry.incident.slope**2, axis=1))
        drain = head * damping[0] + flux * damping[1]
        return self._environment.density * float(mesh.areas @ drain)

    def _validity(self, mesh: SurfaceMesh, flow: FlowSolution) -> dict[str, Channel]:
        """Return the measures of how far the run stretches the model."""
        spread, reference = self._mechanism.spread, flow.geometry.reference
        measures = [hull.validity(flow.geometry.placement.points) for hull in flow.hulls]
        cover_ratios, covers, cell_ratios, run_up_ratios, fractions = spread(np.array(measures)).T
        seabeds, gap_ratios = self._clearances.measure(flow.bodies)
        seabeds, gap_ratios = spread(seabeds, np.inf), spread(gap_ratios)
        body = ("body",)
        return {
            "perturbed_slope": Channel((), largest_slope(flow), "1", "largest perturbed slope"),
            "cover_ratio": Channel(
                body, cover_ratios, "1", "perturbed elevation over the water above the hull"
            ),
            "surface_clearance": Channel(body, covers, "m", "clearance to the incident surface"),
            "cell_ratio": Channel(body, cell_ratios, "1", "surface cell over the clearance"),
            "gap_ratio": Channel(body, gap_ratios, "1", "narrowest resolved gap over the gap"),
            "run_up_ratio": Channel(
                body,
                run_up_ratios,
                "1",
                "perturbed elevation at the waterline over the freeboard or draft",
            ),
            **immersion_channels(fractions, seabeds),
            "surface_offset": Channel(
                body,
                spread(np.maximum(reference.hull_offsets, reference.level_offsets)),
                "m",
                "shift of the perturbation's surface",
            ),
        }

    def _gauge_readings(self, mesh: SurfaceMesh, flow: FlowSolution) -> dict[str, Channel]:
        """Return the elevations at the gauges. A gauge that is inside a waterline reads NaN."""
        gauges, nodes = self._gauges, flow.geometry.placement.points
        if not len(gauges):
            return {}
        (perturbed,) = interpolate(mesh, nodes, flow.elevations[1][None], gauges)
        if lines := mesh.layout.waterlines:
            folded = np.abs(gauges, where=[False, self._environment.symmetric], out=gauges.copy())
            waterlines = Waterlines(nodes[mesh.waterline], lines.segments)
            perturbed[waterlines.clearance(folded) < 0] = np.nan
        total = self._environment.incident_surface.elevation(gauges, flow.geometry.time) + perturbed
        return {
            "gauge_elevation": Channel(("gauge",), total, "m", "total elevation"),
            "gauge_perturbed_elevation": Channel(("gauge",), perturbed, "m", "perturbed elevation"),
        }


def _remainders(flow: FlowSolution) -> dict[str, Channel]:
    """Return how much of the open sea's perturbation the fully nonlinear model has linearised."""
    if not (raised := flow.geometry.raised):
        return {}
    elevation = flow.perturbation.elevation
    sizes = np.abs([elevation, elevation - raised.rise[0]])
    if water := flow.geometry.enclosed:
        sizes[:, water.nodes] = 0
    whole, remainder = sizes.max(axis=1)
    return {
        "largest_perturbation": Channel((), whole, "m", "largest perturbed elevation"),
        "largest_remainder": Channel(
            (), remainder, "m", "largest distance from the nodes to the exact surface"
        ),
    }
