"""This module chooses where points run: in this process, in local processes or on a cluster."""

import time
from collections.abc import Generator, Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from numbers import Integral

from weakscat.common.machine import machine_memory, processors
from weakscat.errors import CaseError
from weakscat.runs.models import MODELS
from weakscat.sweep.cluster import on_cluster
from weakscat.sweep.outcome import Index, Outcome
from weakscat.sweep.point import Point
from weakscat.sweep.pool import Pool, pack
from weakscat.sweep.worker import is_loading

#: Linear points stay in this process while the rest would take less: a new one takes seconds.
WORTH_PROCESSES_SECONDS = 15.0
BYTES_A_PROCESS = 1e9

type Outcomes = Generator[tuple[Index, Outcome]]


@dataclass(frozen=True)
class Place:
    """A Place says where points run. The default is local processes, if they are worth starting."""

    processes: int | None = None
    scheduler: str | None = None

    def __post_init__(self) -> None:
        count, address = self.processes, self.scheduler
        if count is not None and not (isinstance(count, Integral) and count >= 1):
            raise CaseError(f"processes: must be a whole number from 1 up, not {count!r}.")
        if address is not None and not (isinstance(address, str) and address.strip()):
            raise CaseError("scheduler: must be an address, such as tcp://127.0.0.1:8786.")
        if address and count:
            raise CaseError("processes: is not used with a scheduler. Remove one of the two.")
        if is_loading():
            raise CaseError(
                "case: has a function from a module that starts a sweep when it is imported. "
                'Put that call under `if __name__ == "__main__":`.'
            )

    def run(self, points: Mapping[Index, Point]) -> Outcomes:
        """Yield each point's index and outcome as it ends.

        Closing the generator ends the points that are running.
        """
        if not points:
            return
        if self.scheduler:
            yield from on_cluster(points, self.scheduler)
        elif self.processes == 1:
            yield from ((index, point.run()) for index, point in points.items())
        elif self.processes:
            yield from _in_processes(points, self.processes)
        else:
            yield from _by_default(dict(points))


def _by_default(left: dict[Index, Point]) -> Outcomes:
    first = next(iter(left.values()))
    count = _usual_count(first.threads)
    if not MODELS[first.model].has_free_surface:
        pack(first)  # so that a refusal does not wait until some points have run
        start, done = time.perf_counter(), 0
        while left:
            index = next(iter(left))
            yield index, left.pop(index).run()
            if not done:  # the first also loads the libraries
                start = time.perf_counter()
            elif (time.perf_counter() - start) / done * len(left) > WORTH_PROCESSES_SECONDS:
                break
            done += 1
    yield from _in_processes(left, count)


def _usual_count(threads: int) -> int:
    return max(int(min(processors() // threads, machine_memory() / BYTES_A_PROCESS)), 1)


def _in_processes(points: Mapping[Index, Point], count: int) -> Outcomes:
    parcels = {index: pack(point) for index, point in points.items()}
    pool, threads = Pool(), ThreadPoolExecutor(count)
    try:
        futures = {threads.submit(pool.run, parcel): index for index, parcel in parcels.items()}
        for future in as_completed(futures):
            yield futures[future], future.result()
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        pool.close()
        threads.shutdown()
