"""This module turns a list of components, a spectrum or a record into a sea's free waves."""

import math
from collections.abc import Callable

import numpy as np

from weakscat.case.sea_files.tabulated_spectrum import TabulatedSpectrum
from weakscat.case.waves import ComponentsWave, RecordWave, SpectrumWave
from weakscat.common.arrays import Floats
from weakscat.errors import CaseError
from weakscat.waves import limits, spreading
from weakscat.waves.breaking import check_height
from weakscat.waves.interface import Components
from weakscat.waves.irregular import IrregularWave, Sea, central_band, variance
from weakscat.waves.spectra import LOWEST, energy_below, frequency_holding, random_sea

SeaSpec = ComponentsWave | SpectrumWave | RecordWave


def irregular_wave(spec: SeaSpec, depth: float, gravity: float) -> IrregularWave:
    """Return the incident wave of a list of components, a spectrum or a record."""
    peak = spec.peak_omega
    if spec.cutoff_omega is not None and spec.cutoff_omega < peak:
        raise CaseError(
            f"wave.cutoff_omega: {spec.cutoff_omega:g} rad/s would cut off the peak of the sea, at "
            f"{peak:.3g} rad/s. Raise it, or leave it out."
        )
    match spec:
        case ComponentsWave():
            sea = _sea_from_components(spec, depth, gravity)
        case SpectrumWave() if spec.table:
            sea = _sea_from_table(spec, spec.table, depth, gravity)
        case SpectrumWave():
            sea = _sea_from_jonswap(spec, depth, gravity)
        case RecordWave():
            sea = _sea_from_record(spec, depth, gravity)
    sea = sea._replace(
        warnings=(*sea.warnings, *limits.validity_warnings(sea, peak, depth, gravity))
    )
    heading = math.radians(spec.main_heading_deg)
    return IrregularWave(sea, peak, heading, spec.second_order, depth, gravity)


def _sea_from_components(spec: ComponentsWave, depth: float, gravity: float) -> Sea:
    degrees = np.broadcast_to(spec.heading_deg, len(spec.omega))
    turns = (degrees - spec.main_heading_deg).round(9) % 360
    limits.check_count("omega", len(spec.omega), spec.second_order, "Use fewer", turns.any())
    listed = np.multiply(spec.amplitude, np.exp(1j * np.radians(spec.phase_deg or 0.0)))
    # Two waves of one frequency and heading are one wave; as a pair they would resonate.
    _, same, row = np.unique(np.round(spec.omega, 9), return_index=True, return_inverse=True)
    _, first, line = np.unique(row + 1j * turns.round(9), return_index=True, return_inverse=True)
    amplitude = np.bincount(line, listed.real) + 1j * np.bincount(line, listed.imag)
    present = np.abs(amplitude) > 1e-12 * max(spec.amplitude)
    if not present.any():
        raise CaseError(
            "wave.phase_deg: the components cancel. For calm water, leave out the wave."
        )
    whole = Components(np.array(spec.omega)[same][row][first][present], amplitude[present])
    hs, in_phase = 4 * math.sqrt(variance(whole)), float(np.abs(amplitude).sum())
    crest = max(min(hs, in_phase), _highest_at_origin(whole, spec.peak_omega))
    check_height("amplitude", min(hs, 2 * in_phase), spec.peak_omega, depth, gravity)
    cutoff = spec.cutoff_omega or limits.crest_cutoff(crest, depth, gravity)
    kept = _between(whole, 0.0, cutoff)
    headings = np.radians(np.where(turns, degrees, spec.main_heading_deg))[first][present]
    headings = headings[: len(kept.omega)]
    if spec.second_order and not np.ptp(headings):
        limits.check_spacing(kept)
    lost, dropped = 1 - variance(kept) / variance(whole), len(whole.omega) - len(kept.omega)
    warning = (
        f"{dropped} of the wave's components, above {cutoff:.3g} rad/s, are too short to ride a "
        f"crest of {crest:.3g} m and are left out. wave.cutoff_omega sets this limit."
    )
    warnings = (warning,) if dropped and spec.cutoff_omega is None else ()
    return Sea(kept, crest, lost, {"kind": spec.kind}, warnings, headings=headings)


def _sea_from_jonswap(spec: SpectrumWave, depth: float, gravity: float) -> Sea:
    hs, peak, gamma = spec.hs or math.nan, spec.peak_omega, spec.peak_enhancement
    check_height("hs", hs, peak, depth, gravity)
    band = LOWEST * peak, peak * frequency_holding(0.95, gamma)
    sea = _sea_from_spectrum(
        spec, hs, lambda omega: energy_below(omega / peak, gamma), band, depth, gravity
    )
    return sea._replace(figures={"kind": spec.kind, "spectrum": spec.spectrum} | sea.figures)


def _sea_from_table(
    spec: SpectrumWave, table: TabulatedSpectrum, depth: float, gravity: float
) -> Sea:
    check_height("file", table.hs, table.peak_omega, depth, gravity)
    # As in a record, what lies far below the sea's band is not free waves.
    band = min(table.omega_holding(0.05), table.peak_omega) / 2, table.omega_holding(0.95)
    sea = _sea_from_spectrum(spec, table.hs, table.share_below, band, depth, gravity)
    figures = {"kind": spec.kind, "spectrum": "file", **table.figures}
    figures |= {"file_hs": table.hs, "file_energy_period": table.energy_period}
    if table.directions:
        heading, spread = map(math.degrees, table.directions.mean_and_spread())
        figures |= {"file_coming_from_deg": (270 - heading) % 360, "file_spread_deg": spread}
    return sea._replace(figures=figures | sea.figures, warnings=table.warnings)


def _sea_from_spectrum(
    spec: SpectrumWave,
    hs: float,
    share_below: Callable[[Floats], Floats],
    band: tuple[float, float],
    depth: float,
    gravity: float,
) -> Sea:
    """Return the sea, with random phases, of the cumulative spectrum ``share_below``.

    ``band`` runs from the lowest frequency to keep, to that below which 95 % of the energy lies.
    """
    crest = hs  # the highest of about three thousand crests, by Rayleigh's distribution
    tail = limits.tail_cutoff(spec.peak_omega, band[1])
    cutoff = spec.cutoff_omega or min(limits.crest_cutoff(crest, depth, gravity), tail)
    period, spreads = spec.repeat_period, spec.is_short_crested
    if spreads and not spec.given("repeat_period"):  # which suits the ocean, and not a tank
        excess = cutoff * period / (2 * math.pi * limits.most_components(spec.second_order, True))
        period /= 2 ** max(math.ceil(math.log2(excess)), 0)
    count = cutoff * period // (2 * math.pi)
    remedy = "Shorten the repeat period"
    limits.check_count("repeat_period", count, spec.second_order, remedy, spreads)
    kept = random_sea(hs, share_below, spec.seed, period, band[0], cutoff)
    if not len(kept.omega):
        raise CaseError(
            f"wave: the spectrum has no energy below {cutoff:.3g} rad/s, where it is cut off. "
            "Lower its height, or raise wave.cutoff_omega."
        )
    figures: dict[str, float | int | str] = {"seed": spec.seed, "repeat_period": period}
    sea = Sea(kept, crest, max(1 - variance(kept) / (hs / 4) ** 2, 0.0), figures)
    if not spreads:
        return sea
    # The directions are shared out up to the tail, so that the cutoff does not change them.
    omega, amplitude = random_sea(hs, share_below, spec.seed, period, band[0], max(cutoff, tail))
    harmonics = np.rint(omega * period / (2 * math.pi)).astype(int)
    places = spreading.quantiles(harmonics, np.abs(amplitude) ** 2 * (omega <= tail), spec.seed)
    return sea._replace(headings=_headings(spec, kept.omega, places[: len(kept.omega)], period))


def _headings(spec: SpectrumWave, omega: Floats, quantiles: Floats, period: float) -> Floats:
    """Return the headings (rad) of harmonics of ``period`` that lie at these quantiles."""
    main = math.radians(spec.main_heading_deg)
    if not (spec.table and (directions := spec.table.directions)):
        return main + spreading.cosine_turns(quantiles, spec.spreading or 0.0)
    # A harmonic that straddles two bands goes with the one that gives it half its energy.
    ends = (spec.table.share_below(omega + side * math.pi / period) for side in (-1, 1))
    below = spec.table.share_below(spec.table.edges)[1:-1]
    bands = np.searchsorted(below, np.add(*ends) / 2)
    turn = main - directions.mean_and_spread()[0]
    return turn + spreading.tabulated_headings(quantiles, bands, directions)


def _sea_from_record(spec: RecordWave, depth: float, gravity: float) -> Sea:
    from weakscat.waves.bridge import bridged
    from weakscat.waves.measured import elevation_history, free_waves

    record, peak = bridged(spec.record), spec.peak_omega
    level = float(record.elevation.mean())
    eta = spec.record.elevation - level
    whole, step = Components(*record.fourier_series()), 2 * math.pi / record.duration
    crest = float(np.abs(eta).max())
    check_height("file", max(crest, math.sqrt(8 * eta.var())), peak, depth, gravity)
    # Far below the sea's band a record holds tide, drift and set-down, none of them free waves.
    low, high = central_band(_between(whole, peak / 5, math.inf))
    cutoff = spec.cutoff_omega or min(
        limits.crest_cutoff(crest, depth, gravity), limits.tail_cutoff(peak, high)
    )
    kept = _between(whole, min(low, peak) / 2, cutoff)
    limits.check_count("file", len(kept.omega), spec.second_order, "Cut the record shorter")
    free = free_waves(kept, step, depth, gravity) if spec.second_order else kept
    realised = elevation_history(free, record, spec.second_order, depth, gravity)[: len(eta)]
    error = float(np.linalg.norm(realised - eta) / np.linalg.norm(eta))
    figures: dict[str, float | int | str] = {
        "kind": spec.kind,
        "repeat_period": record.duration,
        "mean_level_removed": level,
        "record_error": error,
    }
    warning = (
        "The record holds fewer than three of its dominant waves. If that is a tide or a drift, "
        "take it out of the record."
    )
    warnings = (warning,) if peak * spec.record.duration < 3 * 2 * math.pi else ()
    return Sea(free, crest, error**2, figures, warnings, float(eta.var() / record.elevation.var()))


def _between(components: Components, low: float, high: float) -> Components:
    kept = (components.omega >= low) & (components.omega <= high)
    if not kept.any():
        raise CaseError(
            f"wave: every component is above {high:.3g} rad/s, too short for the height of its "
            "crests. Lower the amplitudes."
        )
    return Components(components.omega[kept], components.amplitude[kept])


def _highest_at_origin(components: Components, peak: float) -> float:
    """Return the highest value (m) of the envelope at the origin in the first 300 periods.

    It reveals components that are phased to focus.
    """
    turn, wave = np.exp(-1j * components.omega / peak), components.amplitude.copy()
    highest = 0.0
    for _ in range(round(300 * 2 * math.pi)):
        highest = max(highest, abs(complex(wave.sum())))
        wave *= turn
    return float(highest)
