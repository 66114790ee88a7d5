"""A hull that leaves the water fast sheds it, and does not get its momentum back.

In potential flow the water clings to a hull. As the added mass A falls, its kinetic energy returns
to the body through a push of -(dA/dt) v / 2, where v is the speed of the exit. That is right while
gravity can pull the water down after the hull, but in a faster exit the water separates. The push
is then taken away, as in von Karman's (1929) model, in which only entry has such a term.
"""

import math

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.dynamics.small import load_of
from weakscat.planning.froude_krylov import Wetting

SEPARATING_FROUDE = (1.0, 1.5)
"""Water starts to separate at the first of these Froude numbers, and has done so at the second."""


def exit_load(wetting: Wetting) -> Floats:
    """Return the load (6,) that takes the push away. The Froude number is on the hull's radius."""
    hull, body, environment = wetting.hull.shape, wetting.body, wetting.hull.environment
    arm, (_, _, heave, roll, pitch, _) = body.rotation.dot(hull.centroid), body.velocity.tolist()
    rising = heave + roll * arm.item(1) - pitch * arm.item(0)
    unit_speed = math.sqrt(environment.gravity * wetting.hull.radius)
    if rising < unit_speed / 4:  # no wave falls fast enough to make up the rest
        return np.zeros(6)
    surface = environment.ramped_surface.surface((body.position + arm)[None, :2], wetting.time)
    speed = rising - surface.elevation_rate[0]
    if not (share := np.interp(speed / unit_speed, SEPARATING_FROUDE, (0, 1))):
        return np.zeros(6)
    # The added mass is that of a disc of the hull's silhouette, times the immersed fraction.
    silhouette = np.abs(hull.outline.area_vectors @ body.rotation[2]).sum() / 2
    added_mass = 8 / 3 * environment.density * (silhouette / np.pi) ** 1.5
    shedding = added_mass * wetting.waterplane_area() / hull.volume * speed
    return load_of(np.array([0, 0, -share * shedding * speed / 2]), arm)
