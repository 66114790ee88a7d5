"""The tabulated cylinder as a converter, and its motion by linear theory."""

from collections.abc import Sequence

import numpy as np

import weakscat as ws
from validation.linear import PLANAR, response, tabulated

TABLE = "submerged_cylinder"
OMEGAS = np.arange(4, 11) / 10
CETO = ws.load_example("ceto")
(BUOY,) = CETO.bodies


def mass_matrix(body: ws.Body) -> np.ndarray:
    return np.diag([body.mass, body.mass, body.inertia[1]])


def take_off_matrices(body: ws.Body) -> tuple[np.ndarray, np.ndarray]:
    """Stiffness and damping in surge, heave and pitch."""
    by_dof = {pto.dof: (pto.stiffness, pto.damping) for pto in body.pto}
    stiffness, damping = np.transpose([by_dof.get(dof, (0, 0)) for dof in PLANAR])
    return np.diag(stiffness), np.diag(damping)


def linear_motion(body: ws.Body, omegas: Sequence[float]) -> np.ndarray:
    """(n, 3) per metre of wave amplitude, on its take-offs and with no drag."""
    return response(tabulated(TABLE, omegas), mass_matrix(body), *take_off_matrices(body))


def forced(wave: ws.StreamWave | None, surge: float, heave: float, pitch_deg: float) -> ws.Case:
    """At 0.6 rad/s, with heave a quarter of a period behind the other two."""
    motions = [
        ws.Prescribed("surge", surge, omega=0.6),
        ws.Prescribed("heave", heave, omega=0.6, phase_deg=90),
        ws.Prescribed("pitch", amplitude_deg=pitch_deg, omega=0.6),
    ]
    body = ws.Body("buoy", BUOY.shape, position=BUOY.position, prescribed=motions)
    return ws.Case(CETO.water, wave, [body])
