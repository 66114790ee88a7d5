"""This package controls heave, or joints, by convex model-predictive control (Zhong 2018)."""

from weakscat.control.controller import Controller

__all__ = ["Controller"]
