"""This package carries hulls through the surface, by regimes and a surface that suits them."""

from weakscat.solver.regimes.choice import RegimeChooser
from weakscat.solver.regimes.reference_surface import ReferenceSurface
from weakscat.solver.regimes.regime import Kind, Regime

__all__ = ["Kind", "ReferenceSurface", "Regime", "RegimeChooser"]
