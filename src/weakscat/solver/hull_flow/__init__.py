"""This package holds a hull in the flow: one protocol, and one module for each regime."""

from weakscat.solver.hull_flow.froude_krylov import FroudeKrylovMesh
from weakscat.solver.hull_flow.protocol import FlowOnHull, HullInFlow
from weakscat.solver.hull_flow.regimes import Regimes

__all__ = ["FlowOnHull", "FroudeKrylovMesh", "HullInFlow", "Regimes"]
