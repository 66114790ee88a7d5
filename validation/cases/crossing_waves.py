"""Two crossing waves, in every model.

Two small components, of 0.6 rad/s at 20 degrees and 0.8 rad/s at 125 degrees, meet a body at x = 37
m, y = -22 m. The buoy of `ceto` is free in all but yaw, as in [the oblique sea](#oblique_sea), and
its motions are compared. It is also put in two waves of 0.7 rad/s that cross. The floating cylinder
of radius 5 m is held, and its loads are compared. The reference is the sum of the responses to each
wave alone. Each figure is the largest error of a complex amplitude, over its own size, among the
frequencies and the five degrees of freedom.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.crossing import buoy_in, buoy_motion, moved, turned
from validation.linear import body_of, tabulated
from validation.references.shapes import SHAPES
from validation.runs import error, finished
from validation.study import Check
from weakscat.results.harmonics import amplitudes

SOURCE = "Linear theory on finite elements"
MODELS = ("linear-fd", "linear-td", "froude-krylov", "weak-scatterer", "fully-nonlinear")
FLOAT = "floating_cylinder"
WAVE = ws.ComponentsWave([0.002, 0.001], [0.6, 0.8], phase_deg=[30, -70], heading_deg=[20, 125])


def float_loads(omega: np.ndarray, headings: np.ndarray) -> np.ndarray:
    return turned(tabulated(FLOAT, omega).excitation, omega, headings, SHAPES[FLOAT].depth)


HELD = ws.Case(ws.Water(SHAPES[FLOAT].depth), WAVE, [moved(body_of(FLOAT))])
SETTINGS = {
    "Buoy": (buoy_in(WAVE), "displacement", buoy_motion),
    "Buoy, one frequency": (buoy_in(WAVE.replace(omega=[0.7, 0.7])), "displacement", buoy_motion),
    "Floating cylinder": (HELD, "hydrodynamic_force", float_loads),
}


def largest_error(setting: str, model: str) -> float:
    case, name, reference = SETTINGS[setting]
    wave, result = case.wave, finished(case, model)
    omegas = np.unique(wave.omega)
    each = reference(np.array(wave.omega), np.radians(wave.heading_deg))
    sizes = wave.amplitude * np.exp(1j * np.radians(wave.phase_deg))
    exact = (np.equal.outer(omegas, wave.omega) * sizes) @ each
    ours = amplitudes(result.dataset, name, result.window, omegas).values[1:, 0, :5]
    return error(ours, exact).max()


def run(figure: Figure) -> list[Check]:
    checks = []
    for setting, axes in zip(
        SETTINGS, drawing.panels(figure, list(SETTINGS), "error (%)"), strict=True
    ):
        errors = np.array([largest_error(setting, model) for model in MODELS])
        axes.barh(MODELS, 100 * errors)
        axes.set_yticks(range(len(MODELS)), MODELS)
        checks += [Check(f"{setting}: `{m}`", e, 0.02) for m, e in zip(MODELS, errors, strict=True)]
    return checks
