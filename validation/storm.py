"""What the long runs in storms share: their cases, their figures and their picture."""

from collections.abc import Mapping

from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.study import Check


def sea_case(example: str, hs: float, duration: float, seed: int = 1) -> ws.Case:
    """A bundled example in a JONSWAP sea of its own period."""
    case = ws.load_example(example)
    wave = ws.SpectrumWave(hs=hs, tp=case.period, seed=seed)
    return case.replace(wave=wave, run=ws.Run(duration=duration))


def checks_of(results: Mapping[str, ws.Result], duration: float, figure: Figure) -> list[Check]:
    titles = {"surface_offset": "Surface offset (m)", "perturbed_slope": "Perturbed slope"}
    axes, checks = drawing.panels(figure, [*titles.values()], "time (s)"), []
    for label, result in results.items():
        data = result.dataset
        for panel, name in zip(axes, titles, strict=True):
            panel.plot(data["time"], data[name], linewidth=0.4, label=label)
        breaking = float(result.window.mean(data["breaking_power"]))
        checks += [
            Check(
                f"{label}: runs for",
                float(data["time"][-1]),
                at_least=duration * (1 - 1e-9),
                unit="s",
                held=False,
            ),
            Check("Mean power", result.mean_power / 1e3, unit="kW", held=False),
            Check("Mean power taken by breaking", breaking / 1e3, unit="kW", held=False),
            Check(
                "Time with the surface moved",
                float((data["surface_offset"] > 0).mean()),
                held=False,
            ),
        ]
    drawing.key(axes[1])
    return checks
