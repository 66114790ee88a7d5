"""This package controls heave, or joints, by convex model-predictive control (Zhong 2018)."""

from weakscat.control.controller import Controlled, Controller

__all__ = ["Controlled", "Controller"]
