"""Convex model-predictive control of heave (Zhong 2018), for either model that runs in time."""

from weakscat.control.controller import Controlled, Controller

__all__ = ["Controlled", "Controller"]
