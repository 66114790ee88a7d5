"""This module asks the machine how many processors and how much memory a run may have."""

import os
from collections.abc import Iterator
from contextlib import suppress
from math import inf
from pathlib import Path

MOST_BY_DEFAULT = 8
"""A step's products are too short to share among more threads than this."""


def allowed_threads(asked: int | None) -> int:
    """Return a run's threads: as asked, or else OMP_NUM_THREADS, but at most the processors."""
    usual = os.environ.get("OMP_NUM_THREADS", "")
    default = int(usual) if usual.isdecimal() else MOST_BY_DEFAULT
    return int(min(asked or default or 1, processors()))


def processors(root: Path = Path("/")) -> int:
    """Return the processors that this process may run on, or fewer under a quota of CPU time.

    A quota is rounded down, to no less than one. Threads that wait for one another would use up
    a fraction of a processor by waiting, and then all be paused.
    """
    limits: list[float] = [os.process_cpu_count() or 1]
    for group in _control_groups(root, "cpu"):
        for names in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
            with suppress(OSError, ValueError, ZeroDivisionError):  # it is absent, or says "max"
                quota, period = " ".join((group / name).read_text() for name in names).split()
                limits.append(int(quota) / int(period))
    return max(int(min(limit for limit in limits if limit > 0)), 1)


def machine_memory(root: Path = Path("/")) -> float:
    """Return the bytes fitted, or fewer in a container or a batch job, or inf if it is unknown."""
    limits = [inf]
    with suppress(AttributeError, OSError, ValueError):
        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    for group in _control_groups(root, "memory"):
        for name in ("memory.max", "memory.limit_in_bytes"):
            with suppress(OSError, ValueError):  # it is absent, or says "max"
                limits.append(int((group / name).read_text()))
    return min(limit for limit in limits if limit > 0)


def _control_groups(root: Path, controller: str) -> Iterator[Path]:
    """Yield the folders of this process's control groups and all above them, in versions 2 and 1.

    A container may see its own group at the top of the tree, whatever that group's name.
    """
    with suppress(OSError, ValueError):
        for line in (root / "proc/self/cgroup").read_text().splitlines():
            _, controllers, name = line.split(":", 2)
            if controllers and controller not in controllers.split(","):
                continue
            group = Path(name.lstrip("/"))
            for tree in {controllers, controller} if controllers else {""}:
                for folder in (group, *group.parents):
                    yield root / "sys/fs/cgroup" / tree / folder
