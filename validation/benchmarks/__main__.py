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
cores and 3 GB, and exits with 1 if a benchmark that it ran misses a limit.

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
)

if __name__ == "__main__":
    sys.exit(SUITE.main())
