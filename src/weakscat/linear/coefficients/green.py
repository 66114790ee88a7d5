"""Capytaine, imported when it is needed, and its Green function made good in long waves."""

import logging
from functools import cache
from types import ModuleType
from typing import Any

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.errors import CaseError

LONG = 2.0
"""The k h below which the seabed's images are fitted here."""


def capytaine_module() -> ModuleType:
    root = logging.getLogger()
    handlers, level = root.handlers[:], root.level
    try:
        import capytaine
    except ImportError:
        raise CaseError(
            "The linear models need Capytaine for any hull but an upright cylinder. Install it "
            "with pip install capytaine, or name a Capytaine, WAMIT or Nemoh file in "
            "linear.coefficients."
        ) from None
    root.handlers[:] = handlers  # its import sets up logging for the whole program
    root.setLevel(level)
    return capytaine


@cache
def green_function() -> Any:
    """Of Capytaine's two fits of the seabed's images, one draws random numbers and refuses
    k h < 0.1. The other is repeatable, but puts the added mass in heave 14 % out there.
    """
    green = capytaine_module().Delhommeau(finite_depth_prony_decomposition_method="fortran")
    own = green.find_best_exponential_decomposition
    green.find_best_exponential_decomposition = lambda kh: _images(kh) if kh < LONG else own(kh)
    return green


def _images(kh: float) -> Floats:
    """Rates and weights (2, n) of exponentials that sum to the regular part of the finite-depth
    integrand. Its pole at x = -k h needs rates up to several times 1 / (k h).
    """
    nu, t = kh * np.tanh(kh), np.tanh(kh)
    x = kh * (np.geomspace(1, 1 + 30 / kh, 300) - 1)
    x = x[np.abs(x - kh) > 0.01 * kh]
    residue = (1 + t) ** 2 / (1 - t**2 + t / kh)
    regular = (x + nu) * np.exp(x) / (x * np.sinh(x) - nu * np.cosh(x)) - residue / (x - kh) - 2
    fastest = 4 + 6 / kh
    rates = -np.geomspace(0.05, fastest, min(int(2 * np.log(fastest / 0.05)), 30))
    weights = np.sqrt(x + kh)
    basis = np.exp(np.outer(x, rates)) * weights[:, None]
    return np.array([rates, np.linalg.lstsq(basis, regular * weights)[0]])
