"""This package moves rigid bodies under their force elements. The water's pressure is an input."""

from weakscat.dynamics.forces.element import Action, Motion
from weakscat.dynamics.mechanism import Mechanism, Mobility
from weakscat.dynamics.rigid_body import RigidBody
from weakscat.dynamics.state import BodyState, ChamberState

__all__ = ["Action", "BodyState", "ChamberState", "Mechanism", "Mobility", "Motion", "RigidBody"]
