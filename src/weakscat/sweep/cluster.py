"""This module runs a sweep's points on a dask.distributed cluster.

Outcomes come back by the network, not by a disk. A dask worker hands each point to a process of its
own. So a crash takes no worker with it, and a worker's threads share none of the solver's state.
"""

import sys
import uuid
from collections.abc import Generator, Mapping
from contextlib import suppress

lazy from distributed import Client, get_worker

from weakscat.common.version import package_version
from weakscat.errors import CaseError
from weakscat.sweep.outcome import UNFIT, Index, Outcome, failure
from weakscat.sweep.pool import Pool, pack
lazy from weakscat.sweep.point import Point, RemotePoint

_pools: dict[str, Pool] = {}  # on a dask worker, one for each sweep


def on_cluster(points: Mapping[Index, Point], address: str) -> Generator[tuple[Index, Outcome]]:
    """Yield each point's index and outcome as it ends on the cluster at ``address``.

    The scheduler runs a lost worker's points again. Workers may join at any time, so each point
    checks the one that takes it. Raise CaseError if that has another weakscat or other files.
    """
    parcels = {index: pack(RemotePoint(point)) for index, point in points.items()}
    with _connect(address) as client:
        from distributed import KilledWorker, as_completed

        if not _check_workers(client):
            print("The cluster has no workers yet. Waiting for one.", file=sys.stderr, flush=True)
        sweep, version = uuid.uuid4().hex, package_version()
        futures = {
            client.submit(_run, sweep, version, parcel, key=f"weakscat-{sweep}-{number}"): index
            for number, (index, parcel) in enumerate(parcels.items())
        }
        try:
            for future in as_completed(futures, loop=client.loop):
                try:
                    outcome = future.result()
                except KilledWorker:
                    outcome = Outcome("crashed", ["Each dask worker that took it was lost."])
                except Exception as error:
                    with suppress(OSError):  # the cluster may be gone
                        _check_workers(client)  # in case one cannot even load `_run`
                    outcome = failure(error)
                if outcome.status == UNFIT:
                    raise CaseError(f"scheduler: {outcome.warnings[0]}")
                yield futures[future], outcome
                future.release()  # or it would be run again if its worker were lost
        finally:
            with suppress(Exception):  # the cluster may be gone
                if client.status == "running":
                    client.cancel(list(futures))
                    client.run(_close, sweep, on_error="ignore")


def _connect(address: str) -> Client:
    try:
        from distributed import Client
    except ImportError:
        raise CaseError(
            "scheduler: needs dask.distributed. Install it with pip install distributed."
        ) from None
    try:
        return Client(address, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise CaseError(
            f"scheduler: cannot connect to {address} ({error}). Give the address that "
            "`dask scheduler` prints, such as tcp://127.0.0.1:8786."
        ) from None


def _check_workers(client: Client) -> int:
    """Return the number of workers, or raise CaseError if one has another weakscat."""
    versions = client.run(package_version, on_error="return")
    for worker, version in versions.items():
        if version != package_version() and not isinstance(version, OSError):
            fault = _other_version(version, package_version())
            raise CaseError(f"scheduler: the worker at {worker} {fault}")
    return len(versions)


def _other_version(found: object, wanted: str) -> str:
    named = f"weakscat {found}" if isinstance(found, str) else "no working weakscat"
    return f"has {named}. Install weakscat {wanted} on every worker."


def _run(sweep: str, version: str, parcel: bytes) -> Outcome:
    if version == package_version():
        outcome = _pools.setdefault(sweep, Pool()).run(parcel)
    else:
        outcome = Outcome(UNFIT, [_other_version(package_version(), version)])
    if outcome.status != UNFIT:
        return outcome
    return Outcome(UNFIT, [f"the worker at {get_worker().address} {outcome.warnings[0]}"])


def _close(sweep: str) -> None:
    _pools.setdefault(sweep, Pool()).close()  # it stays, to turn away a point that starts late
