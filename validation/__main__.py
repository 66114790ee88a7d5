"""``python -m validation [NAME...]``"""

import sys

from validation import cases
from validation.study import studies_of
from validation.suite import ROOT, Suite

INTRODUCTION = """
# Validation

| Command | Runs |
|---|---|
| `make validate` | Every case |
| `make validate NAMES="tethers froude"` | These, keeping the stored results of the others |
| `python -m validation [NAME...]` | The same, in an environment of your own |

The command reruns the cases, redraws their pictures and writes this page, so edit `validation/` and
not the page. It exits with 1 if a case that it ran misses a limit. `tests/validation` holds short
versions, and [performance.md](performance.md) has the costs.

Every run has the default resolution, length and settings unless its method says otherwise. The
error of a complex amplitude is its distance from the reference in the complex plane, over the
reference's modulus. In the pictures, lines are references and marks are the solver.

The references share no code with the solver. They are in `validation/references`: cubic finite
elements for bodies of revolution, multipoles for a heaving sphere, and Capytaine for two bodies.
Their answers are stored as tables, which `python -m validation.references.make_tables [NAME...]`
remakes with the extra `validation` installed.

To add a case, write a module in `validation/cases` and name it in that package's `NAMES`. Its
docstring is the title and the method, `SOURCE` names the reference, and `run(figure)` draws the
picture and returns a list of `Check`. After editing only words, `--page` rewrites the page.
"""
SUITE = Suite(
    "python -m validation",
    studies_of(cases),
    INTRODUCTION,
    ROOT / "docs/validation.md",
    ROOT / "validation/records",
)

if __name__ == "__main__":
    sys.exit(SUITE.main())
