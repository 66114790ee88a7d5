"""Still water, for bodies that are forced to move or released from a displacement."""

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.waves.interface import Components, Flow, Surface


class CalmWater:
    """An incident wave that is zero everywhere."""

    heading = 0.0
    band = None
    amplitude = 0.0
    energy_flux = 0.0
    warnings = ()
    components = Components(np.zeros(0), np.zeros(0, dtype=complex))

    def elevation(self, points: Floats, time: float) -> Floats:
        return np.zeros(len(points))

    def surface(self, points: Floats, time: float) -> Surface:
        n = len(points)
        return Surface(
            elevation=np.zeros(n),
            elevation_rate=np.zeros(n),
            slope=np.zeros((n, 2)),
            velocity=np.zeros((n, 3)),
            velocity_dz=np.zeros((n, 3)),
            potential_dzt=np.zeros(n),
        )

    def flow(self, points: Floats, time: float) -> Flow:
        n = len(points)
        return Flow(np.zeros(n), np.zeros(n), np.zeros((n, 3)))

    def describe(self) -> dict[str, float | int | str]:
        return {"kind": "calm", "hs": 0.0}
