"""100 periods afloat in a steep wave.

The buoy of `floating-cylinder` at 0.8 rad/s, and a cone whose wall is flared by 31 degrees, with no
damper in heave or pitch, at 0.9 rad/s. Both are softly moored, free in surge, heave and pitch, in a
stream-function wave of steepness kA = 0.1. Growth is measured as for the submerged buoy. The run-up
ratio is the perturbed elevation at the waterline, over the freeboard or draft.

The cone at its pitch resonance, 1.1 rad/s, is left out. It has never been run for more than 4.5
periods, so nothing shows that it is stable for 100. In [`floating_remesh`](#floating_remesh), two
runs of it part by more than 1 % a period after one of them is forced to remesh.
"""

from matplotlib.figure import Figure

from validation import drawing
from validation.cases.steep_wave import growth
from validation.floats import steep_case
from validation.runs import finished
from validation.study import Check

SOURCE = "A steady state"
BODIES, PERIODS = ("cylinder", "cone"), 100


def run(figure: Figure) -> list[Check]:
    quantities, checks = ("run-up ratio", "perturbed slope", "pitch"), []
    titles = [f"{name}: {quantity}" for name in BODIES for quantity in quantities]
    panels = iter(drawing.panels(figure, titles, "periods"))
    for name in BODIES:
        data = finished(steep_case(name, periods=PERIODS)).dataset.squeeze("body")
        series = data["run_up_ratio"], data["perturbed_slope"], data["displacement"][:, 4]
        for quantity, values, axes in zip(quantities, series, panels, strict=False):
            envelope = abs(values.values[1:]).reshape(PERIODS, -1).max(axis=1)
            axes.plot(envelope)
            axes.set_ylim(0, 1.2 * envelope.max())
            checks.append(
                Check(f"{name.capitalize()}: growth of {quantity}", growth(envelope), 0.01)
            )
    return checks
