"""This module draws a result's orbits and spectra."""

import numpy as np
from matplotlib.figure import Figure

from weakscat.results.dofs import ROTATIONS, active
from weakscat.results.style import GREY, colour, literal, pyplot_figure, style_axes
lazy from weakscat.results.result import Result

#: This many decades of spectral density are shown below the peak.
DECADES = 7


def orbits(result: Result, x: str, y: str) -> Figure:
    """Draw each body's orbit: the start-up in grey, the window in colour, an arrow at the end."""
    displacement = result.dataset["displacement"]
    dofs, bodies = list(displacement["dof"].values), displacement["body"].values
    if x not in dofs or y not in dofs:
        raise ValueError(f"Choose x and y from {', '.join(dofs)}.")
    columns = min(len(bodies), 3)
    rows = -(-len(bodies) // columns)
    figure = pyplot_figure(5 * columns, 4.2 * rows, "constrained")
    scales = [np.degrees(1.0) if dof in ROTATIONS else 1.0 for dof in (x, y)]
    labels = [f"{dof} ({'°' if dof in ROTATIONS else 'm'})" for dof in (x, y)]
    for index, body in enumerate(bodies):
        axes = figure.add_subplot(rows, columns, index + 1)
        path = displacement.sel(body=body, dof=[x, y]) * scales
        steady = result.window.cut(path).values
        axes.plot(*path.values.T, color=GREY, linewidth=0.5, alpha=0.7)
        axes.plot(*steady.T, color=colour(index), linewidth=1.4)
        if len(steady) > 1:
            arrow = {"arrowstyle": "-|>", "color": colour(index), "shrinkA": 0, "shrinkB": 0}
            axes.annotate("", steady[-1], steady[-2], arrowprops=arrow | {"mutation_scale": 18})
        axes.set(xlabel=labels[0], ylabel=labels[1])
        if scales[0] == scales[1]:
            axes.set_aspect("equal", adjustable="datalim")
        style_axes(axes, literal(body))
    return figure


def spectra(result: Result, name: str, segments: int) -> Figure:
    """Draw a variable's spectrum above the wave's.

    The scale is logarithmic, which shows sub- and superharmonics.
    """
    dataset = result.dataset
    names = [name] if "wave_kind" not in dataset.attrs else [name, "incident_elevation"]
    densities = [result.spectrum(each, segments) for each in dict.fromkeys(names)]
    figure = pyplot_figure(8, 1 + 2.6 * len(densities), "constrained")
    stack = figure.subplots(len(densities), sharex=True, squeeze=False)[:, 0]
    for axes, density in zip(stack, densities, strict=True):
        style_axes(
            axes, f"Spectrum of {str(density.name).replace('_', ' ')}, {density.attrs['units']}"
        )
        shape = density.shape[1:]
        shown = np.ones(shape, dtype=bool)
        if density.dims[1:] == ("body", "dof"):
            shown = active(dataset, str(density.name)).values
        for number, place in enumerate(p for p in np.ndindex(shape) if shown[p]):
            curve = density[(slice(None), *place)]
            label = literal(" ".join(str(curve[dim].item()) for dim in density.dims[1:]))
            dashes = ("-", "--", ":")[number // 6 % 3]
            axes.plot(curve["omega"], curve, dashes, color=colour(number), label=label, lw=1.2)
        if (peak := float(density.max())) > 0:
            axes.set(ylim=(peak / 10**DECADES, 3 * peak), yscale="log")
        if shape and shown.any():
            axes.legend(fontsize=8, frameon=False, loc="upper left", bbox_to_anchor=(1, 1))
    top = float(densities[0]["omega"][-1])
    if period := dataset.attrs.get("period"):
        top = min(top, 4.5 * 2 * np.pi / period)
    stack[-1].set(xlim=(0, top), xlabel="angular frequency (rad/s)")
    return figure
