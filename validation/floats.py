"""Softly moored floating bodies, free in surge, heave and pitch, in a wave of steepness 0.1."""

import weakscat as ws
from validation.references import G

CONE = ws.Revolved([[0, -6], [2, -6], [8, 4], [0, 4]])
_EXAMPLE = ws.load_example("floating-cylinder")
_CYLINDER = _EXAMPLE.bodies[0]
_CONE = ws.Body("cone", CONE, (0, 0, 0), center_of_mass=(0, 0, -2), free=_CYLINDER.free).replace(
    pto=[ws.PTO("surge", stiffness=2e4, damping=2e4)]
)
BODIES = {"cylinder": (_CYLINDER, 0.8), "cone": (_CONE, 0.9), "resonant cone": (_CONE, 1.1)}
"""Each with the frequency of its wave."""


def steep_case(name: str, **run: object) -> ws.Case:
    body, omega = BODIES[name]
    wave = ws.StreamWave(amplitude=0.1 * G / omega**2, omega=omega)
    return ws.Case(_EXAMPLE.water, wave, [body], ws.Run(**run))
