"""This package fits passive state-space models of radiation to added mass and damping."""

from weakscat.linear.state_space.fitting import fit_radiation
from weakscat.linear.state_space.model import StateSpace

__all__ = ["StateSpace", "fit_radiation"]
