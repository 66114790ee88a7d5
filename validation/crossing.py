"""Bodies of revolution away from the origin, and their linear response to waves of any heading."""

import numpy as np

import weakscat as ws
from validation.buoy import BUOY, CETO, linear_motion
from weakscat.waves import wavenumber

PLACE = (37.0, -22.0)
DOFS = ("surge", "sway", "heave", "roll", "pitch")


def moved(body: ws.Body) -> ws.Body:
    return body.replace(position=(*PLACE, body.position[2]))


def buoy_in(wave: ws.ComponentsWave | ws.SpectrumWave, **run: object) -> ws.Case:
    """The buoy of `ceto` with no drag, free in all but yaw, and alike from every side."""
    surge, _, pitch = BUOY.pto
    take_offs = [*BUOY.pto, surge.replace(dof="sway"), pitch.replace(dof="roll")]
    body = moved(BUOY).replace(free=DOFS, pto=take_offs, drag=[])
    return ws.Case(CETO.water, wave, [body], ws.Run(**run))


def turned(in_line: np.ndarray, omega, headings, depth: float) -> np.ndarray:
    """Surge, heave and pitch (n, 3) at the origin and heading 0, as (n, 5) at `PLACE`."""
    cos, sin = np.cos(headings), np.sin(headings)
    lag = wavenumber(np.asarray(omega), depth, 9.81) * (PLACE[0] * cos + PLACE[1] * sin)
    shares = np.column_stack([cos, sin, 1 + 0 * cos, -sin, cos])
    return in_line[:, [0, 0, 1, 2, 2]] * shares * np.exp(1j * lag)[:, None]


def buoy_motion(omega, headings) -> np.ndarray:
    """(n, 5) per metre of amplitude, by finite elements. The headings are in radians."""
    return turned(linear_motion(BUOY, omega), omega, headings, CETO.water.depth)
