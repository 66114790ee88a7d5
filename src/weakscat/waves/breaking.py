"""This module estimates the height at which a wave breaks."""

import math

from weakscat.errors import CaseError
from weakscat.waves.dispersion import wavenumber


def breaking_height(wavelength: float, depth: float) -> float:
    """Return the height (m) of the highest steady wave of this length (m) in this depth (m).

    The formula is the rational fit of Fenton (1990).
    """
    ratio = wavelength / depth
    above = 0.141063 + 0.0095721 * ratio + 0.0077829 * ratio**2
    below = 1 + 0.0788340 * ratio + 0.0317567 * ratio**2 + 0.0093407 * ratio**3
    return wavelength * above / below


def highest_wave(omega: float, depth: float, gravity: float) -> float:
    """Return the approximate breaking height (m) at the frequency ``omega`` (rad/s).

    A wave at breaking is taken to be a fifth longer than a linear one.
    """
    return breaking_height(1.2 * 2 * math.pi / wavenumber(omega, depth, gravity), depth)


def check_height(key: str, height: float, peak: float, depth: float, gravity: float) -> None:
    """Raise CaseError if a wave of this height (m) and frequency (rad/s) is past breaking.

    For a sea, give a typical height and the peak frequency. The message names ``wave.<key>``.
    """
    limit = highest_wave(peak, depth, gravity)
    if height > limit:
        raise CaseError(
            f"wave.{key}: waves {height:.4g} m high with a period of {2 * math.pi / peak:.4g} s "
            f"are past breaking, which is at about {limit:.3g} m in this depth. Lower the height, "
            "and check that it is in metres."
        )
