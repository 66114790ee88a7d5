"""This module is a worker process's program: it reads pickled points, and writes their outcomes.

It is a fresh interpreter, since a fork after an OpenMP region hangs. Unlike multiprocessing's, it
does not import the user's script, so that needs no main guard.
"""

import os
import pickle
import queue
import sys
import threading
from contextlib import suppress
from typing import NoReturn

from weakscat.sweep.outcome import failure

_loading = threading.Event()


def is_loading() -> bool:
    """Return whether this is a worker that is importing the module of a user's function."""
    return _loading.is_set()


def serve() -> NoReturn:
    """Run each point that comes on standard input, and write its outcome to standard output."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a user's function prints must not get among the answers
    parcels: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(parcels,), daemon=True).start()
    while True:
        parcel = parcels.get()
        _loading.set()
        try:
            point = pickle.loads(parcel)
            _loading.clear()
            outcome = point.run()
        except Exception as error:
            outcome = failure(error)
        sys.stdout.flush()
        pickle.dump(outcome, answers)
        answers.flush()


def _listen(parcels: queue.SimpleQueue[bytes]) -> NoReturn:
    """Queue the points from standard input, and end the process when that pipe closes.

    The pipe closes when the parent ends, however it ends. Then so does the point that is running.
    """
    with suppress(EOFError, pickle.UnpicklingError):
        while True:
            parcels.put(pickle.load(sys.stdin.buffer))
    os._exit(0)
