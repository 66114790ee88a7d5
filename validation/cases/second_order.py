"""Second-order incident waves.

One component of 0.8 m at 0.7 rad/s in 15 m of water is compared with Stokes's second-order
elevation; the error is taken over the amplitude of the second harmonic. Then the exact kinematic
and dynamic conditions are evaluated on the surface of a JONSWAP sea of Tp 10.3 s in 30 m of water.
Their r.m.s. residuals should fall as the cube of its height, and as the square with no bound waves.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from tests.waves.conditions import along_x, surface_residuals
from validation import drawing
from validation.references import G
from validation.runs import fitted_order
from validation.study import Check
from weakscat.waves import incident_wave, wavenumber

SOURCE = "Stokes's wave; the exact surface conditions"
MESHED = False
HEIGHTS = (0.1, 0.2, 0.4, 0.8)
CONDITIONS = ("Kinematic residual (m/s)", "Dynamic residual (m)")


def stokes_error(amplitude: float = 0.8, omega: float = 0.7, depth: float = 15.0) -> float:
    k, points, time = float(wavenumber(omega, depth, G)), along_x(-100, 100, 200), 7.0
    phase, tanh = k * points[:, 0] - omega * time, np.tanh(k * depth)
    second = k * amplitude**2 * (3 - tanh**2) / (4 * tanh**3)
    wave = incident_wave(ws.ComponentsWave([amplitude], [omega]), ws.Water(depth))
    bound = wave.elevation(points, time) - amplitude * np.cos(phase)
    return float(np.abs(bound / second - np.cos(2 * phase)).max())


def residuals(hs: float, second_order: bool) -> np.ndarray:
    sea = incident_wave(ws.SpectrumWave(hs=hs, tp=10.3, second_order=second_order), ws.Water(30))
    return np.sqrt(np.mean(np.square(surface_residuals(sea, along_x(-500, 500, 500), 80.0)), 1))


def run(figure: Figure) -> list[Check]:
    checks = [Check("One component against Stokes", stokes_error(), 1e-4)]
    axes = drawing.panels(figure, CONDITIONS, "Hs (m)")
    for label, order in {"with bound waves": 3, "without": 2}.items():
        found = np.transpose([residuals(hs, second_order=order == 3) for hs in HEIGHTS])
        for panel, condition, values in zip(axes, CONDITIONS, found, strict=True):
            quantity = f"{condition.partition(' (')[0]}, {label}: order"
            checks.append(
                Check(quantity, fitted_order(HEIGHTS, values), order + 0.1, order - 0.1, "")
            )
            panel.plot(HEIGHTS, values, "o-", label=label)
            drawing.logarithmic(panel, HEIGHTS)
    drawing.key(axes[0])
    return checks
