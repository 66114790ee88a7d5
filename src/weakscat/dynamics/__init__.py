"""Rigid bodies with their take-offs, tethers and drag, apart from the pressure on them."""

from weakscat.dynamics.mechanism import Mechanism
from weakscat.dynamics.rigid_body import RigidBody
from weakscat.dynamics.state import BodyState

__all__ = ["BodyState", "Mechanism", "RigidBody"]
