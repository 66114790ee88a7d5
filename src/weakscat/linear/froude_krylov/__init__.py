"""The model `froude-krylov` is `linear-td` with the undisturbed wave's pressure on the wetted hull.

That pressure, incident and hydrostatic, acts on each hull where it is, up to the incident surface.
The mechanism is exact, as in the models that solve the flow. Radiation and diffraction are linear.
"""

from weakscat.linear.froude_krylov.plan import FroudeKrylovPlan
from weakscat.linear.froude_krylov.solver import FroudeKrylov

__all__ = ["FroudeKrylov", "FroudeKrylovPlan"]
