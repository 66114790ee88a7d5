"""How many threads a run uses, and who may use them."""

import os
from contextlib import AbstractContextManager

from threadpoolctl import ThreadpoolController

MOST_BY_DEFAULT = 8
"""A step's products are too short to share further."""


class Threads:
    """By default OMP_NUM_THREADS, or else the processors that this process may use."""

    def __init__(self, count: int | None) -> None:
        available = (
            len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        )
        asked = os.environ.get("OMP_NUM_THREADS", "")
        default = int(asked) if asked.isdecimal() else min(available or 1, MOST_BY_DEFAULT)
        self.count = int(min(count or default or 1, available or 1))
        self._pools = ThreadpoolController()

    def for_algebra(self) -> AbstractContextManager[object]:
        return self._pools.limit(limits=self.count, user_api="blas")

    def for_kernel(self) -> AbstractContextManager[object]:
        """Idle BLAS threads would spin against the kernel's."""
        return self._pools.limit(limits=1, user_api="blas")
