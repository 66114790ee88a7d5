"""This module imports Capytaine on demand, and corrects its Green function in long waves."""

import atexit
import logging
import os
import shutil
import sys
import tempfile
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.errors import CaseError

LONG = 2.0
"""Below this value of k h, the seabed's images are fitted here and not by Capytaine."""


def capytaine_module() -> ModuleType:
    """Import Capytaine without changing the logging, or raise a CaseError if it is absent."""
    root = logging.getLogger()
    handlers, level = root.handlers[:], root.level
    if "capytaine" not in sys.modules:
        _provide_a_cache()
    try:
        import capytaine
    except ImportError:
        raise CaseError(
            "The linear models need Capytaine for any hull but an upright cylinder. Install it "
            "with pip install capytaine, or name a Capytaine, WAMIT or Nemoh file in "
            "linear.coefficients."
        ) from None
    root.handlers[:] = handlers  # Its import sets up logging for the whole program.
    root.setLevel(level)
    return capytaine


def _provide_a_cache() -> None:
    """Give Capytaine a temporary folder for its table, if it can neither find nor keep one at home.

    It would otherwise fail as it is imported.
    """
    if "CAPYTAINE_CACHE_DIR" in os.environ or sys.platform == "win32":
        return
    usual = os.environ.get("XDG_CACHE_HOME", "").strip() or "~/.cache"
    caches = os.path.expanduser("~/Library/Caches" if sys.platform == "darwin" else usual)
    try:
        folder = Path(caches, "capytaine", version("capytaine"))
        folder.mkdir(parents=True, exist_ok=True)
        if not any(folder.glob("*.npz")):
            tempfile.TemporaryFile(dir=folder).close()
    except PackageNotFoundError:
        return
    except OSError:
        os.environ["CAPYTAINE_CACHE_DIR"] = scratch = tempfile.mkdtemp(prefix="weakscat-")
        atexit.register(shutil.rmtree, scratch, ignore_errors=True)


@cache
def green_function() -> Any:
    """Return Capytaine's Green function, with a better fit of the seabed's images in long waves.

    Capytaine has two such fits. One draws random numbers and refuses k h < 0.1. The other is
    repeatable, but puts the added mass in heave 14 % out there, so it is used only in shorter
    waves. The subclass is defined here because Capytaine is optional and slow to import.
    """
    delhommeau: Any = capytaine_module().Delhommeau

    class LongWaveDelhommeau(delhommeau):
        def find_best_exponential_decomposition(
            self, dimensionless_wavenumber: float, *, method: str | None = None
        ) -> Floats:
            """Return the rates and weights (2, n). A method that is named is left to Capytaine."""
            kh = dimensionless_wavenumber
            if method is None and kh < LONG:
                return _images(kh)
            return super().find_best_exponential_decomposition(kh, method=method)

    return LongWaveDelhommeau(finite_depth_prony_decomposition_method="fortran")


def _images(kh: float) -> Floats:
    """Return the rates and weights (2, n) of exponentials that fit the finite-depth integrand.

    They sum to its regular part, whose pole at x = -k h needs rates up to several times 1 / (k h).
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
