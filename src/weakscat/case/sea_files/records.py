"""This module chooses among the records of a file that holds many spectra."""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

import numpy as np

from weakscat.common.arrays import Floats, Mask
from weakscat.errors import CaseError

_FARTHEST = timedelta(hours=1)  # the record used may be this far from the time asked for


class Choice(NamedTuple):
    """A Choice marks the records to average, with the figures and warnings that say so."""

    used: Mask
    figures: dict[str, float | int | str]
    warnings: tuple[str, ...]


def choose(
    times: Sequence[datetime], variances: Floats, valid: Mask, time: datetime | None
) -> Choice:
    """Choose the record nearest to ``time``, or else all that are ``valid``.

    ``variances`` (m^2) are those of the records' elevations.
    """
    if not valid.any():
        raise CaseError(f"all {len(valid)} of its records are missing. Use another file.")
    dropped = int(np.sum(~valid))
    figures: dict[str, float | int | str] = {"records": len(valid), "records_missing": dropped}
    if time is not None:
        index = _nearest(times, valid, time if time.tzinfo else time.replace(tzinfo=UTC))
        return Choice(np.arange(len(valid)) == index, figures | {"time": _typed(times[index])}, ())
    heights = 4 * np.sqrt(variances[valid])
    figures |= {"records_mean_hs": float(heights.mean()), "records_max_hs": float(heights.max())}
    warning = f"{dropped} of the {len(valid)} records in wave.file are missing, and are left out."
    return Choice(valid, figures, (warning,) * (dropped > 0))


def _nearest(times: Sequence[datetime], valid: Mask, wanted: datetime) -> int:
    distances = np.array([abs((time - wanted).total_seconds()) for time in times])
    index = int(np.where(valid, distances, np.inf).argmin())
    if distances.min() > _FARTHEST.total_seconds():
        raise CaseError(
            f"has no record within an hour of wave.time. It runs from {_typed(min(times))} to "
            f"{_typed(max(times))} UTC; choose a time such as {_typed(times[index])}."
        )
    if distances[index] > distances.min():
        raise CaseError(
            f"the record nearest to wave.time is missing. The nearest valid one is at "
            f"{_typed(times[index])}; choose that or another."
        )
    return index


def _typed(time: datetime) -> str:
    return time.replace(tzinfo=None).isoformat()
