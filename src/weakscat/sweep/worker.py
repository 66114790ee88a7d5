"""The program of a worker process: it reads pickled points, and writes their outcomes.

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
    """Whether this is a worker, importing the module of one of the user's functions."""
    return _loading.is_set()


def serve() -> NoReturn:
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
    """The pipe closes when the parent ends, however it ends. Then so does the point in hand."""
    with suppress(EOFError, pickle.UnpicklingError):
        while True:
            parcels.put(pickle.load(sys.stdin.buffer))
    os._exit(0)
