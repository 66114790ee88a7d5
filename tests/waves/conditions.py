"""The exact free-surface conditions, which no wave in the package is told about directly."""

import numpy as np


def surface_residuals(wave, points, time, gravity=9.81):
    """The kinematic residual (m/s) and the pressure head (m) on the wave's own surface."""
    surface = wave.surface(points, time)
    flow = wave.flow(np.column_stack([points, surface.elevation]), time)
    across = np.sum(surface.slope * surface.velocity[:, :2], axis=1)
    kinematic = surface.elevation_rate + across - surface.velocity[:, 2]
    head = (flow.potential_rate + np.sum(flow.velocity**2, axis=1) / 2) / gravity
    return kinematic, head + surface.elevation


def along_x(start, stop, count):
    return np.column_stack([np.linspace(start, stop, count, endpoint=False), np.zeros(count)])
