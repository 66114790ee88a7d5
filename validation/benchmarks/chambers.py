"""A chamber against the same hull without it.

The cost of a step of the examples `owc` and `spar-owc`, over that of the same hull left open. Each
is timed over 100 steps, three times in turn, and the least counts. Setting up is left out.

The limit is missed for both. The tube of `owc` has [finer panels](chambers.md#finer-panels)
with its chamber or without, so its figure is the cost of the air alone. The spar's well is too
narrow for it to count as a tube, so it gets those panels only with its chamber.
"""

from matplotlib.figure import Figure

import weakscat as ws
from validation.benchmarks.timing import isolated, marching_cost
from validation.study import Check

SOURCE = "This solver"


def ratio(name: str) -> float:
    case = ws.load_example(name)
    pair = case, case.replace(bodies=[case.bodies[0].replace(chamber=())])
    steps = [[isolated(marching_cost, each, 100).step for each in pair] for _ in range(3)]
    with_it, without = map(min, zip(*steps, strict=True))
    return with_it / without


def run(figure: Figure) -> list[Check]:
    return [
        Check(f"`{name}`, with its chamber over without", ratio(name), 1.3, unit="")
        for name in ("owc", "spar-owc")
    ]
