"""A spread sea against a long-crested one.

The cost of a run in a sea with `spreading = 10`, over that in the long-crested sea of the same
spectrum and heading. Both are of second order. The first 60 s are timed and scaled to 300 s;
setting up counts, and writing files does not. At heading 0 the long-crested sea is solved on half
the domain, which the spread one cannot be; the last row of each body shows what that alone costs.
The floating body is the example `floating-cylinder`, in Hs 1.5 m and Tp 8 s.

The limit is missed at heading 0 for that reason alone: a sea that is truly spread has no symmetry.
"""

from matplotlib.figure import Figure

import weakscat as ws
from validation.benchmarks.timing import isolated, marching_cost
from validation.study import Check
from weakscat.solver import Plan

SOURCE = "This solver"


def cases() -> dict[str, ws.Case]:
    submerged, floating = map(ws.load_example, ("ceto-irregular", "floating-cylinder"))
    floating = floating.replace(wave=ws.SpectrumWave(hs=1.5, tp=8), run=submerged.run)
    return {
        f"{name}, heading {heading}": case.replace(wave=case.wave.replace(heading_deg=heading))
        for name, case in (("`ceto-irregular`", submerged), ("Floating", floating))
        for heading in (30, 0)
    }


def run(figure: Figure) -> list[Check]:
    checks, long_crested = [], []
    for name, case in cases().items():
        steps = int(60 / Plan(case).time_step)
        both = case, case.replace(wave=case.wave.replace(spreading=10))
        long, spread = (isolated(marching_cost, each, steps) for each in both)
        checks.append(Check(name, spread.whole / long.whole, 2, unit=""))
        long_crested.append(long.whole)
        if not case.wave.heading_deg:
            ratio = long_crested[-2] / long_crested[-1]
            checks.append(Check(f"{name}: the long-crested sea at 30", ratio, unit="", held=False))
    return [*checks, Check("Memory of the last spread run", spread.peak_bytes / 1e6, unit="MB")]
