"""``python -m validation.benchmarks [NAME...]``"""

import sys

from validation import benchmarks
from validation.study import studies_of
from validation.suite import ROOT, Suite

INTRODUCTION = """
# Performance

| Command | Runs |
|---|---|
| `make benchmark` | All, on a machine with nothing else to do |
| `make benchmark NAMES=assembly` | This one, keeping the stored results of the others |
| `python -m validation.benchmarks [NAME...]` | The same, with the extra `validation` installed |

The command writes this page, so edit `validation/benchmarks` and not the page. It needs Linux, two
cores and 3 GB. It exits with 1 if a benchmark that it ran misses a limit, gives a figure that is
not finite, or raises an exception. Times are noisy and belong to one machine, so unlike the
validation cases a benchmark is not held to an earlier run, and a miss cannot be accepted. One that
lacks what it needs is skipped, and the command says so.

Limits are on ratios. Both sides of a ratio are timed in one run of the command, each in a fresh
process with the same threads: `OMP_NUM_THREADS`, or else the solver's default. Accuracy at these
settings is in [validation.md](validation.md), which also says how to add a module.
"""
SUITE = Suite(
    "python -m validation.benchmarks",
    studies_of(benchmarks),
    INTRODUCTION,
    ROOT / "docs/performance.md",
    ROOT / "validation/benchmarks/records",
    baselines=False,
)

if __name__ == "__main__":
    sys.exit(SUITE.main())
