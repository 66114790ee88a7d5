"""This module defines what is too slender to mesh: mooring lines, and Morison's members."""

import math
from typing import Self

from pydantic import model_validator

from weakscat.case.base import InputFile, NonNegative, Positive, Spec, refuse
from weakscat.case.shapes import Length, Point


class Mooring(Spec):
    """A Mooring is a quasi-static, elastic catenary on a level seabed with no friction.

    Parameters
    ----------
    attachment : array_like, shape (3,)
        The point on the body (m), in shape coordinates.
    anchor : array_like, shape (3,)
        The fixed point (m), in world coordinates and not below the seabed. In water of infinite
        depth, the line has a seabed at the height of its lower end at rest.
    length : float
        The unstretched length (m).
    weight : float
        The weight in water, for each metre of that length (N/m).
    axial_stiffness : float
        The product EA (N) of Young's modulus and the section's area.

    Raises
    ------
    CaseError
        If a value is missing, out of range or unused. The message names its key.
    """

    attachment: Point
    anchor: Point
    length: Positive
    weight: Positive
    axial_stiffness: Positive


class MoorDyn(Spec):
    """A MoorDyn names the input file of dynamic mooring lines. It needs the extra ``moordyn``.

    Parameters
    ----------
    file : str or os.PathLike
        The MoorDyn input file. The places of its coupled points are in world coordinates at rest.
    bodies : sequence of str, optional
        The body that carries each coupled body of the file, and then each coupled point, in the
        file's order. One name stands for all. By default each goes to the nearest body.

    Raises
    ------
    CaseError
        If a value is missing, out of range or unused. The message names its key.
    """

    file: InputFile
    bodies: tuple[str, ...] = ()


class Member(Spec):
    """A Member is a slender cylinder that takes Morison's loads across its axis, where it is wet.

    It has no weight or buoyancy, and does not disturb the wave.

    Parameters
    ----------
    ends : array_like, shape (2, 3)
        The ends of its axis (m), in shape coordinates.
    diameter : float
        The diameter (m).
    cd : float, default 1
        The drag coefficient.
    ca : float, default 1
        The added-mass coefficient. The inertia coefficient is 1 + ca.

    Raises
    ------
    CaseError
        If a value is missing, out of range or unused. The message names its key.
    """

    ends: tuple[Point, Point]
    diameter: Length
    cd: NonNegative = 1.0
    ca: NonNegative = 1.0

    @model_validator(mode="after")
    def _has_a_length(self) -> Self:
        if math.dist(*self.ends) < 1e-3 * self.diameter:
            refuse("ends", "are the same point, so the member has no axis. Move one.")
        return self
