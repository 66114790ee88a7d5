"""This module computes the coefficients of upright cylinders, none of which stands over another."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from weakscat.case import Body, Cylinder, Water
from weakscat.common.arrays import Complexes, Floats
from weakscat.hulls import Hull
from weakscat.linear.coefficients.cylinder import WettedCylinder
from weakscat.linear.coefficients.interaction import Interaction
from weakscat.linear.coefficients.source import Source
from weakscat.linear.coefficients.table import carried

LEAST_GAP = 0.05
"""Two cylinders must be this share of the larger radius apart, or Graf's series is too slow."""
AWASH = 1e-6
"""A top that is nearer to the surface than this share of the radius is taken to be dry."""


class Expansions(Source):
    """Expansions is the built-in source of coefficients, by matched eigenfunction expansions."""

    name = "matched eigenfunction expansions"
    precision = 1e-5

    def __init__(
        self, bodies: Sequence[Body], hulls: Sequence[Hull], water: Water, heading: float
    ) -> None:
        super().__init__(hulls, water, heading)
        self.cylinders = [_wetted(body) for body in bodies]
        self.places = np.array([body.position[:2] for body in bodies])
        self._to_axes = carried(np.pad(self.places, [(0, 0), (0, 1)]) - self.pivots)
        alone = len(bodies) == 1
        self.tolerance, self.few, self.most = (3e-4, 200, 500) if alone else (2e-3, 40, 600)
        self.highest = np.sqrt(water.gravity * 40 / min(each.radius for each in self.cylinders))

    @staticmethod
    def suit(bodies: Sequence[Body], hulls: Sequence[Hull]) -> bool:
        """Return whether the bodies are all upright cylinders that stand far enough apart."""
        if not all(isinstance(body.shape, Cylinder) for body in bodies):
            return False
        if any(hull.has_seams for hull in hulls):
            return False
        circles = [(complex(*body.position[:2]), _wetted(body).radius) for body in bodies]
        return all(np.hypot(*hull.orientation[:2, 2]) < 1e-9 for hull in hulls) and all(
            abs(here - there) >= a + b + LEAST_GAP * max(a, b)
            for (here, a), (there, b) in combinations(circles, 2)
        )

    def at_headings(self, omega: float, headings: Floats) -> tuple[Complexes, Complexes]:
        found, shift = Interaction(self.cylinders, self.places, self.water, omega), self._to_axes
        return shift.T @ found.radiation @ shift, found.excitation(headings) @ shift


def _wetted(body: Body) -> WettedCylinder:
    assert isinstance(body.shape, Cylinder)
    radius, half, centre = body.shape.radius, body.shape.height / 2, body.position[2]
    return WettedCylinder(
        radius, centre + half if centre + half < -AWASH * radius else 0.0, centre - half
    )
