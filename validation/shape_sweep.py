"""Tabulated shapes at all their frequencies, with a panel of errors for each."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from validation import drawing, linear
from validation.study import Check


def sweep(
    figure: Figure,
    omegas: dict[str, Sequence[float] | None],
    resolutions: Sequence[str],
    scale: float = 1.0,
    periods_held: int | None = None,
) -> list[Check]:
    """``omegas`` holds, by table, the frequencies at full size; None means all in the table.

    `fine` is slow, and is run only at the lowest and the highest.
    """
    titles = [name.replace("_", " ") for name in omegas]
    axes = drawing.panels(figure, [f"{title}, error (%)" for title in titles], "ω (rad/s)")
    checks = []
    for name, title, panel in zip(omegas, titles, axes, strict=True):
        exact = linear.tabulated(name, omegas[name])
        for resolution, style in zip(resolutions, ("o-", "s:"), strict=False):
            if resolution == "fine":
                exact = linear.tabulated(name, sorted({exact.omega[0], exact.omega[-1]}))
            run = {"resolution": resolution, "periods": 10}
            ours = linear.simulated(name, exact.omega, scale, None, periods_held, **run)
            label = f"{title.capitalize()}, `{resolution}`"
            checks += linear.checks(label, ours, exact, linear.TOLERANCES[resolution])
            for index, (quantity, errors) in enumerate(linear.errors(ours, exact).items()):
                look = {"color": drawing.colour(index), "label": quantity * (style == "o-")}
                panel.plot(exact.omega, 100 * errors.max(axis=1), style, markersize=4, **look)
        drawing.limit(panel, 100 * linear.TOLERANCES[resolutions[0]])
    drawing.key(axes[0])
    return checks
