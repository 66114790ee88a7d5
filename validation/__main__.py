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
| `python -m validation --accept NAME...` | Nothing. Each one's failed run becomes its baseline |

The command reruns the cases, redraws their pictures and writes this page, so edit `validation/` and
not the page. It exits with 1 if a case that it ran [got worse or has a new
miss](#what-fails-a-run). A known miss keeps its limit and is marked as missed, but does not fail
the run. `tests/validation` holds short versions, and [performance.md](performance.md) has the
costs.

Every run has the default resolution, length and settings unless its method says otherwise. The
error of a complex amplitude is its distance from the reference in the complex plane, over the
reference's modulus. In the pictures, lines are references and marks are the solver.

**These records were made with an earlier beach and other meshes, and some show wider limits than
their cases now have:** `cylinder`, `far_apart`, `steep_wave`, `floating_long`, `first_events`,
`flap`, `flap_under`, `water_columns`, `stiff_air`, `rigid_modes`, `control_in_steep_waves`, the
long seas, and the storms other than `exact_storms`. Rerun one before you rely on its figures.

**These records were not made with the present C code, whose round-off builds slightly different
meshes:** `chamber_power`, `crossing_waves`, `cylinder`, `energy_balance`, `error_estimate`,
`exact_column`, `exact_storms`, `first_events`, `flap`, `flexible_hulls`, `floating_linear`,
`floating_long`, `floating_storm`, `free_heave`, `hard_shapes`, `hull_files`, `linkages`,
`long_sea`, `long_sea_seeds`, `mesh_noise`, `oblique_sea`, `other_shapes`, `random_storms`,
`rigid_modes`, `rm3_storm`, `short_waves`, `spread_sea`, `steep_wave`, `stiff_air`,
`submerged_storm`, `submerged_storm_seeds`, `three_models`, `time_order`, `water_columns`.

## References

The independent references in `validation/references` share no code with the solver: cubic finite
elements for bodies of revolution, multipoles for a heaving sphere, and Capytaine for several
bodies and a bending barge. Their answers are stored as tables, which
`python -m validation.references.make_tables [NAME...]` remakes with the extra `validation`
installed. Other cases check a law, a formula, or
weakscat against itself, as the [index](#results) says. These references cannot be remade from the
repository:

| Case | Reference | What the repository has |
|---|---|---|
| `large_motion` | An earlier program for the same equations | Four numbers, and not the program |
| `thesis_linear` | A recomputation of Tran's results | Seven numbers, and not the calculation |
| `control` | Zhong's published power | That number, as a limit |
| `sphere_decay` | The measurements of Kramer et al. | Nothing |
| `hull_files` | WAMIT's results, and two hull files | Nothing |

The last two cases are skipped unless `WEAKSCAT_SAMPLES` names a folder with their files. A skipped
case keeps its record and does not fail the run; the command says that it was not checked.

## What fails a run

A case's file in `validation/records` holds its last run, which this page shows, and its baseline.
The case fails if:

- a figure misses a limit that its baseline did not miss, however narrowly;
- a figure is worse than its baseline by more than the allowance below;
- a figure is gone, changes its unit, or has a limit loosened or removed;
- a figure is not finite, or the case raises an exception. These two cannot be accepted.

A failed run leaves the baseline alone, so it fails again until it is mended or accepted. After a
pass, a figure's baseline moves only if it is better by more than the allowance or has ceased to
miss, so small losses add up until they fail. A full run also fails if a record has lost its case.

| A figure with | Its error is |
|---|---|
| An upper limit | Its value. A negative one, such as a decay, counts as 0 |
| Two limits | Its distance from their middle |
| No limit | Its magnitude |
| A lower limit | Smaller is worse, and the allowance is a share of the value itself |
| `ideal=x` | Its distance from x |
| `held=False` | None: no value is better than another, so only its limits apply |

On a mesh, the allowance for noise is the larger of a tenth of the baseline's error, and a floor.
The floor is a fifth of the error that the limit permits. For a percentage it is at most 0.3 points,
and is 0.3 points if there is no limit. A case with no mesh sets `MESHED = False`, and is allowed a
hundredth of the larger of those two errors. A figure with `noise=x` is allowed x.

A run repeats exactly on one machine, but another machine's rounding may build another mesh. The 0.3
points are the scatter of the mean power in [`mesh_noise`](#mesh_noise), and about the difference
between the cylinder's errors at full size and at 1:50. Harmonics in a steep wave scatter by more,
so a new machine may fail with sound code. There, run and accept the unchanged code first.

## Adding a case

Write a module in `validation/cases` and name it in that package's `NAMES`. Its docstring is the
title and the method, `SOURCE` names the reference, and `run(figure)` draws the picture and returns
a list of `Check`. Figures are matched to the baseline by name, and by order where names repeat. The
first run with no miss becomes the baseline. After editing only words, `--page` rewrites the page.

## Results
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
