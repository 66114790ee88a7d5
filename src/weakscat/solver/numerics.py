"""Every numerical choice, derived from the hulls, the wave and the depth.

Only ratios of lengths and of times enter, so a Froude-scaled case gets the scaled mesh and step.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, pi, sqrt

import numpy as np
from scipy.spatial.distance import pdist

from weakscat.arrays import Floats
from weakscat.case import Case
from weakscat.dynamics import BodyState, Mechanism
from weakscat.hulls import Hull
from weakscat.remeshing import Sizes
from weakscat.solver import scales
from weakscat.waves import Band, IncidentWave, wavenumber
import os, json

T = dict(
    cc=0.7,
    cw=14,
    g=0.2,
    sg=0.1,
    far=7,
    sh=9,
    bw=1.75,
    al=0.5,
    sm=0.3,
    tol=1e-4,
    spp=24,
    hc=0.8,
    fine=1000,
    mg=0.25,
    st=4.0,
)
T.update(json.loads(os.environ.get("WS_TUNE", "{}")))

FINENESS = {"coarse": 1.4, "default": 1.0, "fine": 0.7}
"""The factor on every cell and on the step."""

RK4_STABILITY = 2.6
"""The step times the fastest rate, below which RK4 is stable in the whole left half-plane."""


@dataclass(frozen=True)
class Numerics:
    band: Band
    sizes: Sizes
    hull_cells: tuple[tuple[float, float], ...]  # for each hull: of its nodes, of its self problem
    beach_rate: float  # 1/s at the rim
    smoothing: float  # the decay rate of cell-sized ripples, over sqrt(gravity / cell)
    tolerance: float  # of GMRES
    time_step: float
    stable_step: float


def choose_numerics(
    case: Case,
    hulls: Sequence[Hull],
    wave: IncidentWave,
    mechanism: Mechanism,
    states: Sequence[BodyState],
    gaps: Floats,
) -> Numerics:
    run, water, fineness = case.run, case.water, FINENESS[case.run.resolution]
    rooms = [
        scales.clearances(
            case, hull, state, body.prescribed_amplitude, body.free[2:5].any(), wave, gap
        )
        for hull, state, body, gap in zip(hulls, states, mechanism.bodies, gaps, strict=True)
    ]
    added_masses = [scales.rough_added_mass(hull, water.density) for hull in hulls]
    submergence = min(
        room.surface + np.cbrt(hull.volume) / 2 for room, hull in zip(rooms, hulls, strict=True)
    )
    rates = scales.natural_rates(mechanism, added_masses)
    band = scales.frequency_band(case, wave, mechanism, rates, submergence)
    long, short = (_wavelength(case, omega, water.depth) for omega in (band.low, band.high))

    far_cell = run.far_cell or fineness * min(long / T["far"], 2 * water.depth)
    surface_cells = tuple(
        run.surface_cell or min(fineness * _surface_cell(case, hull, room, band), far_cell)
        for hull, room in zip(hulls, rooms, strict=True)
    )
    far_cell = max(far_cell, *surface_cells)
    sizes = Sizes(
        surface_cells,
        growth=fineness * T["g"],
        short_wave_cell=max(
            far_cell if run.far_cell else fineness * short / T["sh"], *surface_cells
        ),
        slow_growth=fineness * T["sg"],
        far_cell=far_cell,
        margin=_margin(case, states, mechanism, long),
        beach_width=(run.beach_wavelengths or T["bw"] / sqrt(fineness)) * long,
    )
    hull_cells = tuple(
        (
            run.hull_cell or fineness * _hull_cell(hull, room, short, cell / fineness),
            fineness * sqrt(hull.area / T["fine"]),
        )
        for hull, room, cell in zip(hulls, rooms, surface_cells, strict=True)
    )

    beach_rate = (T["al"] if run.beach_strength is None else run.beach_strength) * band.low
    fastest = max(
        _fastest_ripple(case, wave, states, min(surface_cells)),
        beach_rate,
        *np.abs(scales.natural_rates(mechanism, [mass / 2 for mass in added_masses])),
    )
    stable_step = RK4_STABILITY / fastest
    step = min(fineness * _accurate_step(band, states), min(fineness, 1) * stable_step)
    if case.period:
        step = case.period / ceil(case.period / step - 1e-6)
    return Numerics(
        band,
        sizes,
        hull_cells,
        beach_rate,
        T["sm"],
        T["tol"] * fineness**2,
        run.time_step or step,
        stable_step,
    )


def _wavelength(case: Case, omega: float, depth: float) -> float:
    return 2 * pi / float(wavenumber(omega, depth, case.water.gravity))


def _surface_cell(case: Case, hull: Hull, room: scales.Clearances, band: Band) -> float:
    """The hull's field varies on the surface over about its clearance, and waves shorten above it."""
    clearance = max(room.least_surface, room.surface / 4)
    shoaled = _wavelength(case, band.high, (room.surface + clearance) / 2)
    return max(min(T["cc"] * clearance, shoaled / T["cw"]), sqrt(hull.area / 4000))


def _hull_cell(
    hull: Hull, room: scales.Clearances, wavelength: float, surface_cell: float
) -> float:
    """The nodes sample fields that come from the surface, the seabed's image and other hulls."""
    cell = min(surface_cell / T["cc"] * T["hc"], room.least_below, wavelength / 12)
    return float(np.clip(cell, sqrt(hull.area / 1200), sqrt(hull.area / 120)))


def _margin(
    case: Case, states: Sequence[BodyState], mechanism: Mechanism, wavelength: float
) -> float:
    """Waves between distant bodies and gauges also need their first Fresnel zone undamped."""
    places = [*(state.position[:2] for state in states), *case.output.gauges]
    span = pdist(places).max(initial=0)
    stroke = max(np.hypot(*body.prescribed_amplitude[:2]) for body in mechanism.bodies)
    return float(max(T["mg"] * wavelength, sqrt(wavelength * span) / 2, 2.5 * stroke))


def _fastest_ripple(
    case: Case, wave: IncidentWave, states: Sequence[BodyState], cell: float
) -> float:
    """The frequency of the shortest wave that the mesh holds, as the flow sweeps it past."""
    speed = max(np.hypot(*state.velocity[:2]) for state in states)
    if wave.band:
        depth_factor = np.tanh(
            2 * pi * case.water.depth / _wavelength(case, wave.band.peak, case.water.depth)
        )
        speed += 2 * wave.amplitude * wave.band.peak / depth_factor
    return sqrt(T["st"] * case.water.gravity / cell) + 1.5 * speed / cell


def _accurate_step(band: Band, states: Sequence[BodyState]) -> float:
    """Steps in a period: of the peak, of the highest frequency that matters, and of a spin."""
    spin = max(np.linalg.norm(state.velocity[3:]) for state in states)
    return 2 * pi / max(T["spp"] * band.peak, 16 * band.high, 8 * band.cutoff, 48 * spin)
