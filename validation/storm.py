"""What the long runs in storms share: their cases, their figures and their picture."""

import itertools
from collections.abc import Iterable, Mapping

from matplotlib.figure import Figure

import weakscat as ws
from validation import drawing
from validation.study import Check


def sea_case(example: str, hs: float, duration: float, seed: int = 1) -> ws.Case:
    """A bundled example in a JONSWAP sea of its own period."""
    case = ws.load_example(example)
    wave = ws.SpectrumWave(hs=hs, tp=case.period, seed=seed)
    return case.replace(wave=wave, run=ws.Run(duration=duration))


def on_seeds(
    example: str, heights: Iterable[float], duration: float, seeds: Iterable[int]
) -> dict[str, ws.Result]:
    """The runs of an example at each Hs and seed, by their labels."""
    results = {}
    for hs, seed in itertools.product(heights, seeds):
        result = ws.Simulation(sea_case(example, hs, duration, seed)).run()
        results[label := f"Hs {hs:g} m, seed {seed}"] = result
        print(f"{label}: {result.status} at {float(result.dataset['time'][-1]):.0f} s", flush=True)
    return results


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
