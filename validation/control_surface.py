"""The flux of energy through surfaces in the water about a held hull, in a steady state."""

import numpy as np
from numpy.polynomial.legendre import leggauss
from scipy.interpolate import CubicSpline

import weakscat as ws
from weakscat.bem import Kernel, Mirrors
from weakscat.bem.influence import Influence
from weakscat.hulls import Mesh
from weakscat.remeshing import interpolate

ANGLES, LEVELS, GAP = 12, 12, 0.03


class ControlSurface:
    """`record` is called at even steps over whole periods, and `inward_flux` gives each one's.

    The flow must be symmetric in y.
    """

    def __init__(self, simulation: ws.Simulation, radius: float) -> None:
        self._solver, self._plan, self._radius = simulation._solver, simulation.plan, radius
        angles = (np.arange(ANGLES) + 0.5) * np.pi / ANGLES
        self._outwards = np.column_stack([np.cos(angles), np.sin(angles)])
        nodes, weights = leggauss(LEVELS)
        self._shares, self._weights, self._records = (nodes + 1) / 2, weights / 2, []

    def _rate(self, values: np.ndarray) -> np.ndarray:
        omegas = 2 * np.pi * np.fft.rfftfreq(len(values), self._plan.time_step)
        return np.fft.irfft(1j * omegas * np.fft.rfft(values.T), len(values)).T

    def _perturbation(self, points: np.ndarray) -> np.ndarray:
        """The perturbation potential at points (..., 3) in the water, by Green's identity."""
        flow, boundary = self._solver.now.flow, self._solver._epoch.stepper.boundary
        mesh, surface, wetted = boundary.mesh, boundary.hulls[0].surface, flow.geometry.hulls[0]
        on_hull = boundary.hulls[0].body_condition(self._solver.time, wetted, flow.bodies[0])
        on_surface = flow.perturbation.normal_derivative, flow.perturbation.potential
        sheets = [
            (
                Mesh(flow.geometry.surface_points, mesh.flat.triangles),
                *(field - mesh.bias @ field for field in on_surface),
            ),
            (
                Mesh(wetted.panels.points[surface.flux_nodes], surface.flux_triangles),
                surface.flux_layer @ on_hull.neumann_data,
                surface.potential_layer @ flow.hulls[0].potential,
            ),
        ]
        targets = Mirrors(self._plan.environment.depth, True).with_all(points.reshape(-1, 3))
        total = np.zeros(targets.shape[1])
        for sheet, sources, dipoles in sheets:
            layers = Influence(targets, sheet, Kernel(reaches=(6.0, 30.0)))
            total += layers.single @ sources - layers.double @ dipoles
        return total.reshape(points.shape[:-1])


class Section(ControlSurface):
    """This is a level disc across a tube, through which the flux is upwards."""

    def __init__(self, simulation: ws.Simulation, radius: float, height: float) -> None:
        super().__init__(simulation, radius)
        places = radius * np.sqrt(self._shares)[:, None] * self._outwards[:, None]
        self._points = np.dstack([places, np.full(places.shape[:2], height)])

    def record(self) -> None:
        step = np.array([0, 0, GAP * self._radius])
        lower, middle, upper = (self._perturbation(self._points + k * step) for k in (-1, 0, 1))
        wave = self._plan.environment.wave.flow(self._points.reshape(-1, 3), self._solver.time)
        rising = wave.velocity[:, 2].reshape(middle.shape) + (upper - lower) / (2 * step[2])
        self._records.append((middle, wave.potential_rate.reshape(middle.shape), rising))

    def inward_flux(self) -> np.ndarray:
        potential, incident_rate, rising = map(np.array, zip(*self._records, strict=True))
        flux = (incident_rate + self._rate(potential)) * rising @ self._weights
        return -self._plan.environment.density * np.pi * self._radius**2 * flux.mean(axis=1)


class Cylinder(ControlSurface):
    """This stands about the hull, from the seabed to the surface."""

    def record(self) -> None:
        environment, time = self._plan.environment, self._solver.time
        places, flow = self._radius * self._outwards, self._solver.now.flow
        mesh, nodes = self._solver._epoch.meshes.surface, flow.geometry.placement.points
        elevation, raised = flow.perturbation.elevation, flow.geometry.raised
        fields = np.array([elevation, raised.rise[0] if raised else 0 * elevation])
        run_up, rise = interpolate(mesh, nodes, fields, places)
        level = environment.wave.elevation(places, time) + rise  # of the surface's nodes
        heights = level[:, None] - np.outer(level + environment.depth, self._shares)
        points = np.dstack([np.repeat(places[:, None], LEVELS, axis=1), heights])
        outwards = np.pad(self._outwards, [(0, 0), (0, 1)])[:, None] * GAP * self._radius
        inner, middle, outer = (self._perturbation(points + k * outwards) for k in (-1, 0, 1))
        wave = environment.wave.flow(points.reshape(-1, 3), time)
        radial = np.sum(
            wave.velocity.reshape(points.shape)[..., :2] * self._outwards[:, None], axis=2
        )
        radial += (outer - inner) / (2 * GAP * self._radius)
        self._records.append(
            (level, run_up - rise, middle, wave.potential_rate.reshape(heights.shape), radial)
        )

    def inward_flux(self) -> np.ndarray:
        level, run_up, potential, incident_rate, radial = map(
            np.array, zip(*self._records, strict=True)
        )
        environment, depths = self._plan.environment, level + self._plan.environment.depth
        # The points rise and fall, so their own motion is taken out of the potential's rate.
        upward = -CubicSpline(self._shares, potential, axis=2)(self._shares, 1) / depths[..., None]
        rising = self._rate(level)[..., None] * (1 - self._shares)
        flux = (incident_rate + self._rate(potential) - rising * upward) * radial
        in_strip = CubicSpline(self._shares, flux, axis=2)(0) * run_up
        columns = depths * (flux @ self._weights) + in_strip
        return environment.density * 2 * np.pi * self._radius * columns.mean(axis=1)
