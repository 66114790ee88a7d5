"""This module decides how many threads a run uses, and whether the kernel or BLAS has them."""

import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from threadpoolctl import ThreadpoolController

from weakscat.bem import Kernel
from weakscat.common.machine import allowed_threads

FIRST_PAUSE, LONGEST_PAUSE = 8, 1024


class Threads:
    """A run uses up to ``count`` threads: by default OMP_NUM_THREADS, or else the processors.

    When other work takes a processor, threads that wait for one another are many times slower
    than one alone. So a step is now and then tried the other way, alone or shared, and the faster
    way is kept. The kernel's results do not depend on its threads.
    """

    def __init__(self, count: int | None, reaches: tuple[float, float] = Kernel.reaches) -> None:
        self.count = allowed_threads(count)
        self.kernel = Kernel(self.count, reaches=reaches)
        self._blas = ThreadpoolController().select(user_api="blas").lib_controllers
        self._pause = self._until_trial = 2
        self._typical_seconds = 0.0

    def for_algebra(self) -> AbstractContextManager[object]:
        """Return a context in which BLAS has all the threads, as for factorising a matrix."""
        return self._blas_on(self.count)

    def for_kernel(self) -> AbstractContextManager[object]:
        """Return a context with one BLAS thread, since idle ones spin against the kernel's."""
        return self._blas_on(1)

    @contextmanager
    def for_step(self) -> Iterator[None]:
        """Return the kernel's context for one time step, and time it."""
        start = time.perf_counter()
        with self.for_kernel():
            yield
        self.note_step(time.perf_counter() - start)

    def note_step(self, seconds: float) -> None:
        """Choose the threads of the next step, from the time that the last one took."""
        self._until_trial -= 1
        if self._until_trial >= 0:
            if seconds > 4 * self._typical_seconds > 0 and self.kernel.threads > 1:
                self._until_trial = 0
            self._typical_seconds = (self._typical_seconds + seconds) / 2
            if self._until_trial == 0:
                self._switch()
        elif seconds < self._typical_seconds:
            self._typical_seconds = seconds
            self._pause = self._until_trial = FIRST_PAUSE
        else:
            self._switch()
            lost_steps = int(seconds / self._typical_seconds)  # which the pause should dwarf
            self._pause = self._until_trial = min(
                max(2 * self._pause, 10 * lost_steps), LONGEST_PAUSE
            )

    @contextmanager
    def _blas_on(self, threads: int) -> Iterator[None]:
        """Do as threadpoolctl's own `limit`, which is too slow for every step."""
        before = [library.get_num_threads() for library in self._blas]
        try:
            for library in self._blas:
                library.set_num_threads(threads)
            yield
        finally:
            for library, count in zip(self._blas, before, strict=True):
                library.set_num_threads(count)

    def _switch(self) -> None:
        self.kernel.threads = self.count if self.kernel.threads == 1 else 1
