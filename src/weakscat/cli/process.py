"""This module sets up the command's own process, so that it starts and ends quickly and quietly.

None of this would be right for a library to do to a user's script.
"""

import atexit
import gc
import os
import sys
from importlib.util import LazyLoader, find_spec, module_from_spec

lazy import numpy as np


def collect_garbage_seldom() -> None:
    """By default Python scans the big libraries again and again while they load, and at exit."""
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)


def prepare_libraries(threads: int) -> None:
    """Set what the libraries read as they load, unless they are loaded already."""
    if "numpy" in sys.modules:
        return
    for library in ("OMP", "OPENBLAS", "MKL"):  # each would start a thread for every processor
        os.environ[f"{library}_NUM_THREADS"] = str(threads)
    # Idle threads of OpenBLAS spin for 2^n cycles, against the kernel's. By default n is 28.
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "20")
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # it would search every package


def defer_numpy_tools() -> None:
    """Load NumPy's tools for Fortran and for tests only if they are used. SciPy just names them."""
    for name in ("f2py", "testing"):
        spec = None if f"numpy.{name}" in sys.modules else find_spec(f"numpy.{name}")
        if spec and spec.loader:
            spec.loader = LazyLoader(spec.loader)
            sys.modules[spec.name] = module = module_from_spec(spec)
            spec.loader.exec_module(module)
            setattr(np, name, module)
