"""This module sets up the command's own process, so that it starts and ends quickly and quietly.

None of this would be right for a library to do to a user's script.
"""

import atexit
import gc
import os
import sys
from importlib import import_module
from importlib.util import LazyLoader, find_spec, module_from_spec

lazy import numpy as np

SELDOM_USED = {
    ("scipy.spatial.distance", "scipy.special"),
    ("scipy.spatial.transform._rotation_groups", "scipy.constants"),
    ("scipy.sparse.csgraph._laplacian", "scipy.sparse.linalg"),
}
"""Each first module imports the second, a large one, for a function that no run calls."""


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


def load_scipy_sparingly() -> None:
    """Load the parts of SciPy that every hull needs, and what they seldom use only if it is."""
    if "scipy" in sys.modules:
        return
    # These come first, since the filter would undo the lazy imports of all that they load.
    import_module("scipy.sparse")
    import_module("scipy.linalg")
    mode, chooser = sys.get_lazy_imports(), sys.get_lazy_imports_filter()
    sys.set_lazy_imports_filter(lambda importer, name, _: (importer, name) in SELDOM_USED)
    sys.set_lazy_imports("all")
    try:
        import_module("scipy.spatial")
        import_module("scipy.sparse.csgraph")
    finally:
        sys.set_lazy_imports(mode)
        sys.set_lazy_imports_filter(chooser)
    gc.freeze()  # all that is loaded stays, so the collector need not scan it


def defer_numpy_tools() -> None:
    """Load NumPy's tools for Fortran and for tests only if they are used. SciPy just names them."""
    for name in ("f2py", "testing"):
        spec = None if f"numpy.{name}" in sys.modules else find_spec(f"numpy.{name}")
        if spec and spec.loader:
            spec.loader = LazyLoader(spec.loader)
            sys.modules[spec.name] = module = module_from_spec(spec)
            spec.loader.exec_module(module)
            setattr(np, name, module)
