"""The five models on a fixed Wavestar float, beside a tank test.

The float is a sphere of radius 0.5 m, with its centre at z = 0.10 m and its top cut flat at
z = 0.32 m. It is held in 3 m of fresh water, in a wave of 2.8 s. The measured amplitude is 0.115 m
to within 8 %, and the forces were read from the paper's figures, so they have no phases. A second
harmonic goes as the square of the amplitude, and so is unsure by 16 %. The figures are the sizes of
the harmonics of the force, in runs of 8 periods. None has a limit:
[choosing.md](choosing.md#a-fixed-float-in-a-tank) says what they show.
"""

import numpy as np
from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.runs import finished
from validation.study import Check
from weakscat.results.style import colour
from weakscat.runs.models import MODELS

SOURCE = "Jakobsen et al. (2016)"
HARMONICS = [("surge", 1), ("surge", 2), ("surge", 3), ("heave", 1), ("heave", 2)]
PUBLISHED = {"Measured": (134, 58.8, 7.0, 571, 26), "Their RANS": (105, 48.6, 6.9, 728, 29)}


def fixed_float() -> ws.Case:
    latitudes = np.linspace(-np.pi / 2, np.arcsin(0.22 / 0.5), 200)
    profile = 0.5 * np.column_stack([np.cos(latitudes), np.sin(latitudes)]).round(12)
    body = ws.Body("float", ws.Revolved(profile.tolist()), position=(0, 0, 0.1))
    wave = ws.StreamWave(amplitude=0.115, period=2.8)
    return ws.Case(ws.Water(3, 1000), wave, [body], ws.Run(periods=8))


def run(figure: Figure) -> list[Check]:
    ours, checks = {}, []
    for model in MODELS:
        force = abs(finished(fixed_float(), model).harmonics("hydrodynamic_force")).squeeze("body")
        ours[model] = [force.sel(dof=dof, harmonic=order).item() for dof, order in HARMONICS]
        checks += [
            Check(f"`{model}`: {dof}, harmonic {order}", value, unit="N", held=False)
            for (dof, order), value in zip(HARMONICS, ours[model], strict=True)
            if order == 1 or not model.startswith("linear")
        ]

    (axes,) = drawing.panels(figure, ["Force over the measured one"], "")
    shown, places = ours | {"their RANS": PUBLISHED["Their RANS"]}, np.arange(len(HARMONICS))
    for index, (name, values) in enumerate(shown.items()):
        ratios = np.divide(values, PUBLISHED["Measured"])
        axes.bar(places + 0.14 * (index - 2.5), ratios, 0.13, color=colour(index), label=name)
    axes.axhline(1, color="black", linewidth=1)
    axes.set_xticks(places, [f"{dof}, harmonic {order}" for dof, order in HARMONICS])
    axes.legend(fontsize=8, frameon=False, loc="center left", bbox_to_anchor=(1, 0.5))
    return checks
