"""Each function here turns the entries of one format of checkpoint into those of the next."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np

type Entries = dict[str, Any]
"""These are the arrays of an archive, by their paths."""

_FLOW, _HISTORY, _CONTROL = "solver/flow", "solver/flow/history", "solver/control"
_RENAMED_FROM_1 = [
    ("frames", "frame_times"),
    ("solver/remeshes", f"{_FLOW}/remeshes"),
    ("solver/longest_step", f"{_FLOW}/step_limit"),
    ("solver/start/coordinates", f"{_FLOW}/origin/bodies"),
    ("solver/start/trend", f"{_FLOW}/origin/second_derivative"),
    ("solver/start/(time|step)", rf"{_FLOW}/origin/\1"),
    ("solver/now/time", f"{_FLOW}/time"),
    ("solver/now/coordinates", f"{_FLOW}/state/bodies"),
    ("solver/now/trend", f"{_FLOW}/second_derivative"),
    ("solver/surface/surroundings", f"{_FLOW}/surface/neighbourhoods"),
    ("solver/surface/(points|triangles|domain)", rf"{_FLOW}/surface/\1"),
    ("solver/stepper/earlier_rate", f"{_HISTORY}/halfway_rate"),
    ("solver/stepper/water/guesses/(.*)", rf"{_HISTORY}/warm_starts/\1"),
    ("(.*/warm_starts/.*)/forcings", r"\1/right_sides"),
    ("(.*/warm_starts/.*)/filed", r"\1/count"),
    ("solver/state", "solver/cummins/state"),
    ("solver/past", "solver/cummins/past_velocities"),
    ("solver/fits/(.*)", r"solver/cummins/fits/\1"),
    ("(.*/fits/.*)/a", r"\1/state_matrix"),
    ("(.*/fits/.*)/b", r"\1/input_matrix"),
    ("(.*/fits/.*)/band", r"\1/omegas"),
    (f"{_CONTROL}/radiation", f"{_CONTROL}/radiation_state"),
    (f"{_CONTROL}/rates", f"{_CONTROL}/velocities"),
    (f"{_CONTROL}/ratios", f"{_CONTROL}/impedances"),
    (f"{_CONTROL}/(times|forces)", rf"{_CONTROL}/command_\1"),
]


def _from_format_1(old: Entries) -> Entries:
    """Rename the entries of format 1, and split those that packed several quantities in one.

    Format 1 has no regimes, since no hull could change its own. They follow from the bodies' poses.
    """
    new = {}
    for path, array in old.items():
        for pattern, replacement in _RENAMED_FROM_1:
            path = re.sub(f"^{pattern}$", replacement, path)
        new[path] = array

    def unpack(path: str, folder: str, names: str, split: Callable[[Any], Any] = list) -> None:
        if path in new:
            parts = zip(names.split(), split(new.pop(path)), strict=True)
            new.update({f"{folder}/{name}": np.asarray(part) for name, part in parts})

    unpack("solver/surface/values", f"{_FLOW}/state", "elevation potential")
    unpack(f"{_CONTROL}/counts", _CONTROL, "steps softened_steps")
    unpack(
        "solver/stepper/path",
        _HISTORY,
        "end_times lengths halfway predicted reached",
        lambda rows: [rows[:, 0], rows[:, 1], *np.split(rows[:, 2:], 3, axis=1)],
    )
    unpack(
        "solver/stepper/water/course",
        f"{_HISTORY}/control_path",
        "time points velocity",
        lambda course: [course[0, 0, 0], *course[1:]],
    )
    return new


MIGRATIONS: dict[int, Callable[[Entries], Entries]] = {1: _from_format_1}
"""These are the migrations, by the format that each one reads."""
