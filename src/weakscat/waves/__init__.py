"""This package gives the incident waves, their dispersion relation and the ramp."""

from weakscat.waves.airy import airy_velocity
from weakscat.waves.build import incident_wave
from weakscat.waves.directions import is_short_crested, is_symmetric
from weakscat.waves.dispersion import group_velocity, wavenumber
from weakscat.waves.interface import Band, Components, Flow, IncidentWave, Surface
from weakscat.waves.ramp import Ramp
from weakscat.waves.ramped import RampedSurface

__all__ = [
    "Band",
    "Components",
    "Flow",
    "IncidentWave",
    "Ramp",
    "RampedSurface",
    "Surface",
    "airy_velocity",
    "group_velocity",
    "incident_wave",
    "is_short_crested",
    "is_symmetric",
    "wavenumber",
]
