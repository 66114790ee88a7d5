"""The environment is the water and its incident wave, with no bodies in it."""

from dataclasses import dataclass

from weakscat.waves import IncidentWave, Ramp, RampedSurface


@dataclass(frozen=True)
class Environment:
    """An Environment holds all that the flow depends on, apart from the hulls and the meshes."""

    density: float
    gravity: float
    depth: float
    wave: IncidentWave
    ramp: Ramp
    """The ramp scales the wave's action on the hulls."""
    incident_surface: RampedSurface
    """The perturbation is solved on this surface, except where a hull's regime moves it.

    If every hull starts submerged, it starts at full height. Otherwise it rises with the ramp.
    """
    ramped_surface: RampedSurface
    """This surface always rises with the ramp. The hulls are wetted and loaded up to it."""
    symmetric: bool
    """If this is set, the flow is even in y, and only y >= 0 is solved."""
