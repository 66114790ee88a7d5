"""Of two hulls that touch, one slides through the other or turns in it. That other is the *sleeve*.

The sleeve's covered faces are always the same, like a ring's bore. The other hull's change.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy.linalg import null_space

from weakscat.common.arrays import Floats, Mask
from weakscat.dynamics import BodyState, Mechanism
from weakscat.dynamics.small import transfer_matrix
from weakscat.hulls import Hull, Mesh, Neighbour, pressure_load
from weakscat.hulls.mesh import norms
from weakscat.hulls.touching import gaps_at_rest

FLUSH = np.radians(7)
"""Faces lie flush if their normals differ by less on average. Else they touch only along a line."""

Pressure = Callable[[Floats], tuple[Floats, Floats]]
"""This gives the depth under the surface, and the pressure, at points (n, 3) of the world."""


class Sleeve(NamedTuple):
    """A Sleeve is a hull's contact with one that moves through it, both by their numbers."""

    number: int
    shaft: int
    covered: Mask  # the points of its outline
    dry_faces: Mesh | None  # on its body axes, if they have any area
    workless: Floats  # (6, 6) keeps the part of a load, on those axes, that the joints can carry


def sleeves_of(hulls: Sequence[Hull], mechanism: Mechanism) -> list[Sleeve]:
    """Return a Sleeve for each pair of hulls that touch."""
    sleeves = []
    for number, hull in enumerate(hulls):
        for other in (each for each in hull.neighbours if each.number > number):
            own = Neighbour(number, hull, other.reach)
            is_sleeve = _sweep(own, other, mechanism) >= _sweep(other, own, mechanism)
            sleeve, shaft = (own, other) if is_sleeve else (other, own)
            sleeves.append(_sleeve(sleeve, shaft, mechanism))
    return sleeves


def dry_face_loads(
    sleeves: Sequence[Sleeve], bodies: Sequence[BodyState], pressure: Pressure
) -> Floats:
    """Return the loads (hulls, 6) that take a pressure off the faces in contact.

    They are equal and opposite, and do no work in the joints. So the motion is found with that
    pressure all round each hull, and these correct only the loads and reactions that are reported.
    """
    loads = np.zeros((len(bodies), 6))
    for number, shaft, _, faces, workless in sleeves:
        if faces:
            body = bodies[number]
            arms = faces.points @ body.rotation.T
            load = pressure_load(arms, faces.triangles, *pressure(body.position + arms))
            on_body_axes = workless @ (load.reshape(2, 3) @ body.rotation).ravel()
            load = (on_body_axes.reshape(2, 3) @ body.rotation.T).ravel()
            loads[number] -= load
            loads[shaft] += load @ transfer_matrix(body.position - bodies[shaft].position)
    return loads


def hydrostatic_loads(
    hulls: Sequence[Hull], sleeves: Sequence[Sleeve], bodies: Sequence[BodyState]
) -> Floats:
    """Return the loads (hulls, 6), over rho g, on the parts below z = 0 that are not in contact."""
    loads = dry_face_loads(sleeves, bodies, pressure_head)
    for load, hull, body in zip(loads, hulls, bodies, strict=True):
        if hull.modes:
            load += hull.flexed_buoyancy(body.position, body.rotation, body.modes[0])[:6]
        else:
            load += hull.buoyancy(body.position, body.rotation)
    return loads


def pressure_head(points: Floats) -> tuple[Floats, Floats]:
    """Return the depth under still water, twice, since it is also the pressure over rho g."""
    return -points[:, 2], -points[:, 2]


def _sweep(own: Neighbour, other: Neighbour, mechanism: Mechanism) -> float:
    """Return how far a hull's faces near the contact move across themselves, as the joints move."""
    mesh, linkage = own.hull.outline, mechanism.linkage
    near = (gaps_at_rest(own.hull, other.hull, 3 * own.reach) < 3 * own.reach)[mesh.triangles].any(
        axis=1
    )
    points = own.hull.pivot + mesh.points[mesh.triangles[near]].mean(axis=1)
    sweep = 0.0
    for motion in linkage.motions.T:
        first, second = (
            own_motion[:3] + np.cross(own_motion[3:], points - each.hull.pivot)
            for each in (own, other)
            for own_motion in [motion.reshape(-1, 6)[mechanism.hulled[each.number]]]
        )
        across = np.sum((first - second) * mesh.normals[near], axis=1)
        sweep += np.sum(mesh.areas[near] * across**2) / (mesh.areas[near].sum() or 1.0)
    return sweep


def _sleeve(own: Neighbour, other: Neighbour, mechanism: Mechanism) -> Sleeve:
    mesh, gaps = own.hull.outline, gaps_at_rest(own.hull, other.hull, own.reach)
    faces = mesh.part(gaps[mesh.triangles].max(axis=1) < own.reach / 2)
    is_flush = False
    if len(faces.triangles):
        centres = own.hull.pivot + faces.points[faces.triangles].mean(axis=1) - other.hull.pivot
        facing = other.hull.outline.normals[other.hull.coarse_skin.locate(centres)]
        is_flush = np.median(norms(faces.normals + facing)) < FLUSH
    # Facets that are not quite true would push along the joint, which true faces cannot.
    motions, units = mechanism.linkage.motions, mechanism.linkage.units[:6]
    first, second = (motions[6 * mechanism.hulled[each.number] :][:6] for each in (own, other))
    relative = (first - transfer_matrix(own.hull.pivot - other.hull.pivot) @ second) / units[
        :, None
    ]
    carried = (
        null_space((relative * (np.abs(relative) > 1e-9)).T, rcond=1e-6)
        if relative.size
        else np.eye(6)
    )
    workless = (carried / units[:, None]) @ (carried.T * units)
    return Sleeve(own.number, other.number, gaps < own.reach, faces if is_flush else None, workless)
