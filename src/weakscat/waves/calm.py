"""This module gives still water, for bodies that are forced to move or are released."""

import numpy as np

from weakscat.common.arrays import Floats
from weakscat.waves.interface import Components, Flow, Surface


class CalmWater:
    """CalmWater is an incident wave that is zero everywhere."""

    heading = 0.0
    headings = np.zeros(0)
    band = None
    amplitude = 0.0
    energy_flux = 0.0
    warnings = ()
    components = Components(np.zeros(0), np.zeros(0, dtype=complex))

    def elevation(self, points: Floats, time: float) -> Floats:
        """Return the elevation of the incident wave above horizontal points.

        Parameters
        ----------
        points : ndarray, shape (n, 2)
            The horizontal positions (x, y), in world coordinates (m).
        time : float
            The time (s).

        Returns
        -------
        ndarray, shape (n,)
            The elevation eta (m) above still water.
        """
        return np.zeros(len(points))

    def surface(self, points: Floats, time: float) -> Surface:
        """Return the incident wave's elevation, slope and flow on its own surface z = eta.

        Parameters
        ----------
        points : ndarray, shape (n, 2)
            The horizontal positions (x, y), in world coordinates (m).
        time : float
            The time (s).

        Returns
        -------
        Surface
            The fields ``elevation`` (n,) in m, ``elevation_rate`` (n,) in m/s, ``slope`` (n, 2),
            ``velocity`` (n, 3) in m/s, ``velocity_dz`` (n, 3) in 1/s and ``potential_dzt`` (n,) in
            m/s^2.
        """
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
        """Return the incident wave's potential and velocity at points in the water.

        Parameters
        ----------
        points : ndarray, shape (n, 3)
            The positions, in world coordinates (m).
        time : float
            The time (s).

        Returns
        -------
        Flow
            The fields ``potential`` (n,) in m^2/s, ``potential_rate`` (n,) in m^2/s^2 and
            ``velocity`` (n, 3) in m/s.
        """
        n = len(points)
        return Flow(np.zeros(n), np.zeros(n), np.zeros((n, 3)))

    def describe(self) -> dict[str, float | int | str]:
        """Return the figures that describe calm water to the user.

        Returns
        -------
        dict
            The ``kind``, which is "calm", and an ``hs`` of 0 m.
        """
        return {"kind": "calm", "hs": 0.0}
