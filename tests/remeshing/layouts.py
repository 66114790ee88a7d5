"""Plans of the free surface about square hulls."""

import numpy as np

from weakscat.remeshing import CellSizes, Layout, SurfaceMesh, support

SQUARE = 4.0 * np.array([[-1, -1], [-1, 1], [1, 1], [1, -1]])


def footprints(positions, outline=SQUARE):
    return np.array([support(outline + home) for home in np.array(positions, dtype=float)])


def layout_of(positions=((0, 0),), fineness=1.0, gauges=(), symmetric=False):
    sizes = CellSizes(
        surface_cells=(1.5 * fineness,) * len(positions),
        growth=0.25 * fineness,
        short_wave_cell=5 * fineness,
        slow_growth=0.1 * fineness,
        far_cell=8 * fineness,
        margin=12,
        beach_width=50,
    )
    return Layout(footprints(positions), np.reshape(gauges, (-1, 2)), sizes, symmetric)


def mesh_of(positions=((0, 0),), fineness=1.0, symmetric=False):
    layout = layout_of(positions, fineness, symmetric=symmetric)
    return SurfaceMesh(layout, np.array(positions, dtype=float), symmetric)


def ripple(points):
    """A smooth field that is even in y, and its gradient (2, n)."""
    x, y = 0.15 * points[:, 0] + 0.4, 0.1 * points[:, 1]
    gradient = [0.15 * np.cos(x) * np.cos(y), -0.1 * np.sin(x) * np.sin(y)]
    return np.sin(x) * np.cos(y), np.array(gradient)


def order(finenesses, errors):
    return np.polyfit(np.log(finenesses), np.log(errors), 1)[0]
