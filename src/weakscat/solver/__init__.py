"""This package is the weak-scatterer model. To follow a time step, start at `runge_kutta`."""

from weakscat.solver.plan import Plan
from weakscat.solver.weak_scatterer import WeakScatterer

__all__ = ["Plan", "WeakScatterer"]
