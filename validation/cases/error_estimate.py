"""Whether `weakscat check --convergence` tells the truth.

It is run at the default resolution on ten cases that serve nothing else, and whose steady answers
are known. Five hulls float and five are submerged. They are held, forced or free, in water from 8 m
deep to infinite. Eight cases are linear, and two are spheres in a large heave. Each lasts 8 periods
in place of the usual 20, so that some have a transient left.

The estimate should be between 1 and 3 times the true error. Each case sets its largest estimate
against its largest true error. The last rows take every quantity by itself. There the rule is
harder to keep, since the parts of one small error may cancel by chance.

The estimator was fixed before these cases were run. But the stepped spar is not wholly independent
evidence: it showed that `fine` left the panels of a narrow waterline unrefined, which was mended.
"""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

import weakscat as ws
from validation import drawing
from validation.known_cases import CASES, truth
from validation.runs import error
from validation.study import Check

SOURCE = "Finite elements and multipoles"


def true_and_estimated(case: ws.Case) -> np.ndarray:
    """Relative errors (2, quantities)."""
    known = truth(case)
    rows = ws.check(case, convergence=True)["convergence"]["estimates"]
    rows = [row for row in rows if row["quantity"] in known]
    values = np.array([row["magnitudes"][0] * np.exp(1j * row["phases"][0]) for row in rows])
    exact = np.array([known[row["quantity"]] for row in rows])
    return np.array([error(values, exact), [row["error"] for row in rows]])


def run(figure: Figure) -> list[Check]:
    found = {name: true_and_estimated(case) for name, case in CASES.items()}
    checks = [
        Check(f"{name}: estimated over true", b.max() / a.max(), 3, 1, unit="", ideal=2, noise=0.5)
        for name, (a, b) in found.items()
    ]
    every, largest = np.hstack([*found.values()]), np.array([e.max(axis=1) for e in found.values()])
    titles = {"Largest of each case": largest.T, "Every quantity": every}
    axes = drawing.panels(figure, [f"{title}: estimate (%)" for title in titles], "true error (%)")
    for panel, errors in zip(axes, titles.values(), strict=True):
        span = 100 * np.array([0.8 * errors[0].min(), 1.25 * errors[0].max()])
        panel.fill_between(span, span, 3 * span, color="0.9", label="1 to 3 times")
        panel.loglog(*100 * errors, "o", markersize=3.5)
        for axis in (panel.xaxis, panel.yaxis):
            axis.set_major_locator(LogLocator(subs=(1, 3)))
            axis.set_major_formatter("{x:g}")
        panel.minorticks_off()
    drawing.key(axes[0])
    ratios = every[1] / every[0]
    counts = {
        "under 1": ratios < 1,
        "from 1 to 3": (ratios >= 1) & (ratios <= 3),
        "over 3": ratios > 3,
    }
    return [
        *checks,
        *(
            Check(f"Quantities with a ratio {k}", int(v.sum()), unit="", held=False)
            for k, v in counts.items()
        ),
        Check("Least ratio of any quantity", ratios.min(), unit="", held=False),
        Check("Largest true error", every[0].max()),
    ]
