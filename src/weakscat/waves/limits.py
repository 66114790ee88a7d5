"""This module says where a sea is cut off, and when it is too steep, shallow or large."""

import math
from collections.abc import Iterator

import numpy as np

from weakscat.errors import CaseError
from weakscat.waves.breaking import highest_wave
from weakscat.waves.interface import Components
from weakscat.waves.irregular import Sea, variance
from weakscat.waves.modes import bound_modes, free_modes

MOST_COMPONENTS = 6000  # with bound waves, whose number is the square of this
MOST_UNEVEN_COMPONENTS = 300  # since no two of their pairs then share a frequency
MOST_LINEAR_COMPONENTS = 200_000
MOST_CROSSING_COMPONENTS = 2000  # with bound waves, which then cannot be merged
MOST_LINEAR_CROSSING_COMPONENTS = 20_000


def crest_cutoff(crest: float, depth: float, gravity: float) -> float:
    """Return the highest frequency (rad/s) of a wave that can ride on a crest this high (m).

    A harmonic field grows as exp(k z) up to the surface. Second order cancels only the first
    term of that growth, which will do up to k times crest = 2; docs/waves.md has the residuals.
    """
    k = 2 / crest
    return math.sqrt(gravity * k * math.tanh(k * depth))


def tail_cutoff(peak: float, high: float) -> float:
    """Return the frequency (rad/s) at which to end the tail of a spectrum.

    ``high`` is the frequency below which 95 % of the energy lies. About 1 % of a wind sea lies
    beyond the cutoff, in waves too short to mesh.
    """
    return max(3 * peak, 1.5 * high)


def most_components(second_order: bool, short_crested: bool) -> int:
    """Return the most components that a sea may have."""
    if short_crested:
        return MOST_CROSSING_COMPONENTS if second_order else MOST_LINEAR_CROSSING_COMPONENTS
    return MOST_COMPONENTS if second_order else MOST_LINEAR_COMPONENTS


def check_count(
    key: str, count: float, second_order: bool, remedy: str, short_crested: bool = False
) -> None:
    """Raise CaseError, naming ``wave.<key>``, if a sea would have too many components."""
    most = most_components(second_order, short_crested)
    if not count <= most:
        linear = ", or set second_order = false" if second_order else ""
        raise CaseError(
            f"wave.{key}: the sea would have {count:.6g} components, and the limit is {most}. "
            f"{remedy}{linear}."
        )


def check_spacing(components: Components) -> None:
    """Raise CaseError if a second-order sea has too many unevenly spaced components.

    Bound waves are stored by frequency, so many components must share a spacing.
    """
    omega = components.omega
    if len(omega) > MOST_UNEVEN_COMPONENTS:
        sums = np.unique(np.add.outer(omega[:MOST_UNEVEN_COMPONENTS], omega).round(11))
        if len(sums) > 10 * MOST_COMPONENTS:
            raise CaseError(
                f"wave.omega: {len(omega)} unevenly spaced components are over the limit of "
                f"{MOST_UNEVEN_COMPONENTS}. Use fewer, make them multiples of one step, or set "
                "second_order = false."
            )


def validity_warnings(sea: Sea, peak: float, depth: float, gravity: float) -> Iterator[str]:
    """Yield a warning for each way in which a sea is cut short or strains second-order theory."""
    if sea.energy_cut_off > 0.03:
        yield (
            f"{sea.energy_cut_off:.1%} of the sea's energy is left out: only components from "
            f"{sea.components.omega[0]:.3g} to {sea.components.omega[-1]:.3g} rad/s are kept."
        )
    if sea.components.omega[-1] > (safe := crest_cutoff(sea.crest, depth, gravity)):
        yield (
            f"Components above {safe:.3g} rad/s grow without bound under a crest of "
            f"{sea.crest:.3g} m. Lower wave.cutoff_omega, or leave it out."
        )
    if 2 * sea.crest > highest_wave(peak, depth, gravity):
        yield "The highest waves of this sea would break, which the incident field cannot show."
    amplitude = min(2 * math.sqrt(variance(sea.components)), sea.crest)
    typical = free_modes(Components(np.array([peak]), np.array([amplitude + 0j])), depth, gravity)
    (bound,) = bound_modes(typical, depth, gravity)
    # Past a quarter, Stokes's profile grows a second crest in its trough.
    if (share := abs(bound.elevation[0]) / amplitude) > 0.25:
        yield (
            f"The water is too shallow for this sea: the second harmonic of a typical wave is "
            f"{share:.0%} of the first, and second-order theory holds up to about 25%."
        )
