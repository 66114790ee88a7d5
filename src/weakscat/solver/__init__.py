"""The weak-scatterer model: the plan of a run, and the marcher that carries it out."""

from weakscat.solver.marcher import WeakScatterer
from weakscat.solver.plan import Plan

__all__ = ["Plan", "WeakScatterer"]
