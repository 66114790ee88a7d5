"""This module defines what a model hands to the results: a sample each step, and scenes to draw."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from weakscat.common.arrays import Floats, Indices


class Channel(NamedTuple):
    """A Channel is the value of one result variable at one time. Its ``dims`` omit ``time``."""

    dims: tuple[str, ...]
    value: Floats | float
    units: str
    long_name: str


@dataclass(frozen=True)
class Sample:
    """A Sample holds the result variables, by name, at one instant of a run."""

    time: float
    channels: Mapping[str, Channel]


class Sheet(NamedTuple):
    """A Sheet is a whole triangulated surface in world coordinates, with values at its points."""

    points: Floats  # (n, 3)
    triangles: Indices  # (m, 3)
    values: Mapping[str, Floats]  # each (n,)


class Scene(NamedTuple):
    """A Scene holds the free surface and the hulls at one instant.

    The free surface lies at the total elevation and carries ``incident_elevation``,
    ``perturbed_elevation``, ``total_elevation``, ``dynamic_pressure`` and ``beach``.
    Each hull, in the order of the case's bodies, carries ``pressure``, ``dynamic_pressure`` and
    ``wetted``, which is 0 on its dry parts and 1 elsewhere. With chambers the surface also has
    ``air_pressure``, and a flexible hull has ``mode_displacement``.
    """

    time: float
    free_surface: Sheet
    hulls: tuple[Sheet, ...]
    lines: Sheet | None = None  # tubes about the moorings and members, numbered by ``line``
