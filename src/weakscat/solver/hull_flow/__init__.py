"""This package holds a hull in the flow: one protocol, and one module for each regime."""

from weakscat.solver.hull_flow.factory import HullFactory
from weakscat.solver.hull_flow.protocol import FlowOnHull, HullInFlow

__all__ = ["FlowOnHull", "HullFactory", "HullInFlow"]
