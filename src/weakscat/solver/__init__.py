"""This package is the weak-scatterer model and the fully nonlinear one.

To follow a time step, start at `runge_kutta`.
"""

from weakscat.solver.plan import ExactPlan, Plan
from weakscat.solver.weak_scatterer import WeakScatterer

__all__ = ["ExactPlan", "Plan", "WeakScatterer"]
