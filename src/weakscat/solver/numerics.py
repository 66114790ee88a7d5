"""This module derives the cells, the beach and the time step from the hulls, wave and depth.

Only ratios of lengths and of times enter, so a Froude-scaled case gets the scaled mesh and step.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from math import pi, sqrt
from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import pdist

from weakscat.bem import Compression, Kernel
from weakscat.case import Case
from weakscat.common.arrays import Floats
from weakscat.dynamics import BodyState, Mechanism
from weakscat.hulls import Hull
from weakscat.planning.scenario import Scenario
from weakscat.planning.time_step import (
    CELL_SCALE,
    RK4_STABILITY,
    STEPS_PER_PERIOD,
    count_stages,
    fitted_to_period,
    natural_rates,
    sampling_omega,
)
from weakscat.remeshing import CellSizes
from weakscat.solver import scales
from weakscat.solver.beach import Beach
from weakscat.solver.harmonic_beach import HarmonicBeach
from weakscat.waves import Band, IncidentWave, wavenumber

# The free surface, at the default resolution.
CELL_PER_CLEARANCE = 0.7  # over a hull
CELLS_PER_SHOALED_WAVE = 14  # over a hull, where the shortest wave of the band is shorter still
CELLS_PER_SHORT_WAVE = 7  # near the hulls
CELLS_PER_EXACT_HARMONIC = 9  # there, if a waterline feels the second harmonic of an exact surface
CELLS_PER_LONG_WAVE = 6  # where the beach starts
RIM_COARSENING = 0.8  # from there to its rim; less at coarse, where the cells could not bear it
GROWTH, SLOW_GROWTH = 0.19, 0.125
HARMONIC_GROWTH = 0.07  # faster, and the cells scatter some per cent of a second harmonic back
MARGIN_PER_WIDTH = 0.35
LEAST_MARGIN, MOST_MARGIN = 0.25, 0.6  # in wavelengths
BEACH_WAVELENGTHS = 1.5
SMOOTHING = 0.3

# Hulls.
HULL_CELL_PER_CLEARANCE = 0.8
SELF_PROBLEM_CELLS = (1000, 2500)  # the fewest and the most, before grading
SELF_CELLS_BESIDE_GAP = 3500  # the most, where a gap is narrower than the hull's nodes are apart
SELF_CELLS_PER_WAVE = 50
WETTED_CELLS = 330  # on a floating hull, before grading
FINE_WETTED_CELLS = 700  # on a hull that needs fine panels, which is graded less
WETTED_CELLS_PER_WAVE = 14
ENCLOSED_CELLS = 25  # on the water in a chamber
CELLS_PER_MODE_WAVE = 14
WORTH_REFINING = 0.7  # the cell at the surface over the planned one, for a hull that rises

# Solving and stepping.
TOLERANCE = 1e-4  # the relative residual of GMRES
MOST_DENSE_NODES = 4000
"""With more nodes the far field is compressed, unless the case says otherwise."""
LIGHTNESS_BORNE = 10
"""If a mode moves more than this many times its own mass of water, the residual is made less."""
FINE_REACHES = (3.0, 8.0)
"""With fine panels the exact integrals reach farther, since their errors leak through a wall."""
RIPPLE_WAVENUMBER = 4.0
"""This is the highest wavenumber that the mesh holds, times its cell."""


class HullCells(NamedTuple):
    """These are the lengths (m) of the cells on one hull."""

    nodes: float  # between the nodes that it has in the integral equation
    self_problem: float = 0.0  # on the finer mesh of its self problem, if it is submerged


class Cells(NamedTuple):
    """These are the lengths (m) of all the cells that one hull needs, whatever its regime."""

    surface: float  # on the free surface, over the hull or beside it
    wetted: float  # on the hull, when it floats
    condensed: HullCells  # on the hull, when it is submerged


@dataclass(frozen=True)
class Numerics:
    """These are the numerical choices for one case."""

    band: Band
    sizes: CellSizes
    hull_cells: tuple[HullCells, ...]  # in the regime in which each hull starts
    near_surface: tuple[Cells, ...]  # for each hull, once it has come to the surface
    beach: Beach
    harmonic_beach: HarmonicBeach
    smoothing: float  # the decay rate of cell-sized ripples, over sqrt(gravity / cell)
    tolerance: float  # of GMRES
    time_step: float
    stable_step: float
    stages: int  # of a step
    fineness: float  # the resolution's factor on every length
    compression: Compression
    reaches: tuple[float, float] = Kernel.reaches  # of the kernel's rules

    @property
    def beach_rate(self) -> float:
        """This is the beach's rate (1/s) at the rim."""
        return self.beach.rate

    def cells_of(self, index: int, near_surface: bool) -> Cells:
        """Return a hull's cells at the surface, or else those planned for it under water."""
        cells = self.near_surface[index]
        if near_surface:
            return cells
        return cells._replace(
            surface=self.sizes.surface_cells[index], condensed=self.hull_cells[index]
        )

    @property
    def settings(self) -> dict[str, float]:
        """These are the choices besides the step, under the names that the results give them."""
        return {
            "surface_cell": min(self.sizes.surface_cells),
            "far_cell": self.sizes.far_cell,
            "cell_growth": self.sizes.growth,
            "hull_cell": min(cells.nodes for cells in self.hull_cells),
            "beach_start": self.sizes.margin,
            "beach_width": self.sizes.beach_width,
            "beach_rate": self.beach_rate,
            "smoothing": self.smoothing,
            "tolerance": self.tolerance,
            "stages": self.stages,
        }


def choose_numerics(
    scenario: Scenario, floating: Collection[int], is_exact: bool = False
) -> Numerics:
    """Return the cells, the beach and the time step. ``floating`` numbers the bodies that float.

    An exact free surface makes second harmonics of any wave, which the cells must then carry.
    """
    case, hulls, wave, mechanism = scenario.case, scenario.hulls, scenario.wave, scenario.mechanism
    states, gaps = scenario.start, scenario.contacts.gaps(scenario.start)
    run, water, fineness = case.run, case.water, CELL_SCALE[case.run.resolution]
    clearances = [
        scales.expected_clearances(
            case,
            hull,
            state,
            mechanism.bodies[n].prescribed_amplitude,
            scales.lifts(mechanism, n),
            wave,
            gap,
        )
        for n, hull, state, gap in zip(mechanism.hulled, hulls, states, gaps, strict=True)
    ]
    added_masses = [scales.rough_added_mass(hull, water.density) for hull in hulls]
    submergences = [
        max(expected.surface, 0) + np.cbrt(hull.volume) / 2
        for expected, hull in zip(clearances, hulls, strict=True)
    ]
    rates = natural_rates(mechanism, added_masses)
    band = scales.frequency_band(case, wave, mechanism, rates, min(submergences))
    long, short = (_wavelength(case, omega, water.depth) for omega in (band.low, band.high))

    far_cell = run.far_cell or fineness * min(long / CELLS_PER_LONG_WAVE, 2 * water.depth)
    wetted_cells = {
        i: min(filter(None, (run.hull_cell, run.surface_cell)), default=0)
        or min(fineness * _wetted_cell(hull, states[i], clearances[i], short), far_cell)
        for i, hull in enumerate(hulls)
        if i in floating or hull.is_always_panelled
    }
    surface_cells = tuple(
        run.surface_cell
        or (wetted_cells[index] if index in floating else 0)
        or min(fineness * _surface_cell(case, hull, expected, band), far_cell)
        for index, (hull, expected) in enumerate(zip(hulls, clearances, strict=True))
    )
    far_cell = max(far_cell, *surface_cells)
    harmonic = scales.second_harmonic(case, hulls, mechanism, submergences)
    if is_exact:
        harmonic = max(harmonic, 2 * band.peak)
    carried = _wavelength(case, max(band.high, harmonic), water.depth)
    per_wave = CELLS_PER_EXACT_HARMONIC if is_exact and floating else CELLS_PER_SHORT_WAVE
    usual_beach = BEACH_WAVELENGTHS / sqrt(fineness) + _near_field(hulls, long) / long
    sizes = CellSizes(
        surface_cells,
        growth=fineness * GROWTH,
        short_wave_cell=max(
            far_cell if run.far_cell else fineness * carried / per_wave, *surface_cells
        ),
        slow_growth=fineness * (HARMONIC_GROWTH if harmonic else SLOW_GROWTH),
        far_cell=far_cell,
        margin=_margin(case, hulls, states, mechanism, long),
        beach_width=(run.beach_wavelengths or usual_beach) * long,
        rim_coarsening=0.0 if run.far_cell else RIM_COARSENING / max(fineness, 1) ** 2,
    )
    hull_cells = tuple(
        HullCells(wetted_cells[index])
        if index in wetted_cells
        else HullCells(
            run.hull_cell or fineness * _hull_cell(hull, expected, short, cell / fineness),
            _self_problem_cell(hull, expected, short, fineness),
        )
        for index, (hull, expected, cell) in enumerate(
            zip(hulls, clearances, surface_cells, strict=True)
        )
    )

    near_surface = tuple(
        _cells_at_surface(case, hull, expected, short, far_cell, cell, planned)
        for hull, expected, cell, planned in zip(
            hulls, clearances, surface_cells, hull_cells, strict=True
        )
    )

    beach = Beach.of(case, band, _margin(case, hulls, states, mechanism, short))
    fastest = max(
        _fastest_ripple(case, wave, states, min(surface_cells)),
        beach.rate,
        *np.abs(natural_rates(mechanism, [mass / 2 for mass in added_masses])),
    )
    stable_step = RK4_STABILITY / fastest
    step = min(fineness * _accurate_step(band, states), min(fineness, 1) * stable_step)
    if case.period:
        step = fitted_to_period(step, case)
    elif not wave.band and rates.imag.any():  # a free decay may ring too fast to make waves
        step = min(step, fineness * 2 * pi / (STEPS_PER_PERIOD * float(rates.imag.max())))
    return Numerics(
        band,
        sizes,
        hull_cells,
        near_surface,
        beach,
        HarmonicBeach.of(case, band, is_exact, _near_field(hulls, short)),
        SMOOTHING,
        TOLERANCE * fineness**2 * min(LIGHTNESS_BORNE * mechanism.modes.lightness, 1),
        run.time_step or step,
        stable_step,
        count_stages(case, rates, band, step / fineness),
        fineness,
        _compression(case, wave, mechanism),
        FINE_REACHES if any(hull.needs_fine_panels for hull in hulls) else Kernel.reaches,
    )


def _compression(case: Case, wave: IncidentWave, mechanism: Mechanism) -> Compression:
    most_dense = {"dense": np.inf, "compressed": 0, None: MOST_DENSE_NODES}[case.run.far_field]
    stroke = max(body.prescribed_amplitude[2] for body in mechanism.bodies)
    return Compression(most_dense, 2 * (wave.amplitude + stroke))


def _wavelength(case: Case, omega: float, depth: float) -> float:
    return 2 * pi / float(wavenumber(omega, depth, case.water.gravity))


def _surface_cell(case: Case, hull: Hull, expected: scales.ExpectedClearances, band: Band) -> float:
    """Return the cell over a submerged hull, whose field there varies over its clearance.

    Waves also shorten in the shallow water above it.
    """
    clearance = max(expected.least_surface, expected.surface / 4)
    shoaled = _wavelength(case, band.high, (expected.surface + clearance) / 2)
    cell = min(CELL_PER_CLEARANCE * clearance, shoaled / CELLS_PER_SHOALED_WAVE)
    return max(cell, sqrt(hull.area / 4000))


def _hull_cell(
    hull: Hull, expected: scales.ExpectedClearances, wavelength: float, surface_cell: float
) -> float:
    """Return the spacing of nodes that sample the fields of surface, seabed and other hulls."""
    clearance = surface_cell / CELL_PER_CLEARANCE
    cell = min(HULL_CELL_PER_CLEARANCE * clearance, expected.least_below, wavelength / 12)
    return float(np.clip(cell, sqrt(hull.area / 1200), sqrt(hull.area / 120)))


def _wetted_cell(
    hull: Hull, state: BodyState, expected: scales.ExpectedClearances, wavelength: float
) -> float:
    """Return the cell of a floating hull, whose panels carry its own field and the waves'."""
    area = max(
        hull.wetted_area(state.position, state.rotation), hull.wetted_area(hull.pivot, np.eye(3))
    )
    area = max(area, hull.area / 20) if area else hull.area / 2  # it rests in the air
    if hull.stands and any(other.hull.area > 2 * hull.area for other in hull.neighbours):
        area *= 2  # it is only the base of a larger hull
    gap = max(expected.least_below, sqrt(area / 1500))
    if hull.modes:
        bending = 2 * pi / (CELLS_PER_MODE_WAVE * float(hull.modes.wavenumbers.max()) + 1e-300)
        gap = min(gap, max(bending, sqrt(area / 1500)))
    for water in hull.enclosures:
        gap = min(gap, max(sqrt(water.area / ENCLOSED_CELLS), sqrt(area / 1500)))
    cells = FINE_WETTED_CELLS if hull.needs_fine_panels else WETTED_CELLS
    return min(sqrt(area / cells), wavelength / WETTED_CELLS_PER_WAVE, gap)


def _cells_at_surface(
    case: Case,
    hull: Hull,
    expected: scales.ExpectedClearances,
    wavelength: float,
    far_cell: float,
    surface_cell: float,
    planned: HullCells,
) -> Cells:
    """Return a hull's cells at the surface, given those planned for the regime it starts in.

    A hull that starts submerged would float with about half of its area wet. Its planned cells
    are kept unless those of that floating hull are much finer.
    """
    run, scale = case.run, CELL_SCALE[case.run.resolution]
    wetted = planned.nodes
    if planned.self_problem:
        half_wet = min(sqrt(hull.area / 2 / WETTED_CELLS), wavelength / WETTED_CELLS_PER_WAVE)
        wetted = min(filter(None, (run.hull_cell, run.surface_cell)), default=0) or min(
            scale * half_wet, far_cell
        )
        if run.surface_cell or wetted > WORTH_REFINING * surface_cell:
            return Cells(surface_cell, wetted, planned)
        surface_cell = wetted
    nodes = run.hull_cell or scale * _hull_cell(hull, expected, wavelength, surface_cell / scale)
    return Cells(
        surface_cell,
        wetted,
        HullCells(nodes, _self_problem_cell(hull, expected, wavelength, scale)),
    )


def _self_problem_cell(
    hull: Hull, expected: scales.ExpectedClearances, wavelength: float, fineness: float
) -> float:
    """Return the finer cell of a self problem. Twice this must follow wave, thickness and gap.

    A slender hull also needs a dozen facets around it on that coarser mesh, or they count as edges.
    """
    largest, least = (sqrt(hull.area / count) for count in SELF_PROBLEM_CELLS)
    thickness = hull.thickness if hull.thickness > 0.7 * least else np.inf  # or it is a plate
    by_gap = max(expected.least_below / 2, sqrt(hull.area / SELF_CELLS_BESIDE_GAP))
    cell = min(max(min(wavelength / SELF_CELLS_PER_WAVE, thickness), least), by_gap, largest)
    radius = 2 * sqrt(np.linalg.eigvalsh(hull.variance)[1])
    slender = min(fineness, 1) * max(0.3 * radius, largest / 2)
    return min(fineness * cell, slender)


def _margin(
    case: Case,
    hulls: Sequence[Hull],
    states: Sequence[BodyState],
    mechanism: Mechanism,
    wavelength: float,
) -> float:
    """Return the width of undamped water, which covers the first Fresnel zone between bodies."""
    least = LEAST_MARGIN * wavelength + _near_field(hulls, wavelength)
    places = [*(state.position[:2] for state in states), *case.output.gauges]
    span = pdist(places).max(initial=0)
    stroke = max(np.hypot(*body.prescribed_amplitude[:2]) for body in mechanism.bodies)
    return float(max(least, sqrt(wavelength * span) / 2, 2.5 * stroke))


def _near_field(hulls: Sequence[Hull], wavelength: float) -> float:
    """Return how much farther the damping keeps from a hull that is wide beside the wave.

    It would otherwise draw energy from a flow that radiates none. The beach is wider by as much.
    """
    width = max(np.ptp(hull.extremities[:, :2], axis=0).max() for hull in hulls)
    share = np.clip(MARGIN_PER_WIDTH * width / wavelength, LEAST_MARGIN, MOST_MARGIN)
    return float((share - LEAST_MARGIN) * wavelength)


def _fastest_ripple(
    case: Case, wave: IncidentWave, states: Sequence[BodyState], cell: float
) -> float:
    """Return the rate of the shortest wave on the finest cell, in the fastest flow expected."""
    speed = max(np.hypot(*state.velocity[:2]) for state in states)
    if wave.band:
        depth_factor = np.tanh(
            2 * pi * case.water.depth / _wavelength(case, wave.band.peak, case.water.depth)
        )
        speed += 2 * wave.amplitude * wave.band.peak / depth_factor
    return float(ripple_rate(case.water.gravity, np.array(cell), speed))


def ripple_rate(gravity: float, cells: Floats, speeds: Floats) -> Floats:
    """Return the frequency of the shortest wave that cells hold, as a flow sweeps it past them."""
    # A gradient is fitted over many neighbours, so it sees no wavenumber above about 1.5 a cell.
    return np.sqrt(RIPPLE_WAVENUMBER * gravity / cells) + 1.5 * speeds / cells


def _accurate_step(band: Band, states: Sequence[BodyState]) -> float:
    spin = max(float(np.linalg.norm(state.velocity[3:])) for state in states)
    return 2 * pi / max(sampling_omega(band), 48 * spin)
