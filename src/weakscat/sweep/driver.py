"""This module runs the points of a grid that its journal does not have yet."""

import math
import sys
import time
from contextlib import closing, suppress

import xarray as xr

from weakscat.errors import CaseError
from weakscat.sweep.grid import Grid
from weakscat.sweep.journal import Journal
from weakscat.sweep.places import Place

#: Two lines of progress are at least this far apart.
LINE_SECONDS = 1.0


def run_grid(grid: Grid, place: Place, journal: Journal, progress: bool) -> xr.Dataset:
    """Run the points that the journal lacks, and return the sweep's dataset.

    An interrupt or an error is raised again, once the results so far are written.
    """
    left = {index: point for index, point in grid.points.items() if index not in journal.outcomes}
    last_line = -math.inf
    try:
        with closing(place.run(left)) as outcomes:
            for index, outcome in outcomes:
                journal.add(index, outcome)
                if progress and time.monotonic() >= last_line + LINE_SECONDS:
                    last_line = time.monotonic()
                    share = f"{len(journal.outcomes)}/{len(grid.points)}"
                    line = f"{share}  {left[index].name}: {outcome.status}"
                    print(line, file=sys.stderr, flush=True)
    except BaseException:
        with suppress(OSError):  # a full disk must not hide the first error
            journal.save()
        raise
    if all(outcome.status == "refused" for outcome in journal.outcomes.values()):
        index = min(journal.outcomes)
        raise CaseError(
            f"{journal.outcomes[index].warnings[0]}\nThis is at {grid.name(index)}, and no other "
            "point can be run either."
        )
    return journal.save()
