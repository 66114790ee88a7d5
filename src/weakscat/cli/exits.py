"""This module handles a command's messages, interrupts and exit status."""

import errno
import os
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import IntEnum


class Exit(IntEnum):
    """An Exit is the status with which a command ends."""

    DONE = 0
    BAD_INPUT = 2  # nothing was run
    STOPPED = 3  # the results so far are kept
    INTERRUPTED = 130  # the results so far are kept


def tell(message: str) -> None:
    """Print a message on standard error, which leaves standard output for what was asked for."""
    print(message, file=sys.stderr, flush=True)


@contextmanager
def on_interrupt(handler: Callable[..., object]) -> Iterator[None]:
    """Call ``handler`` on Ctrl-C, or on the SIGTERM with which a batch system ends a job."""
    in_charge = threading.current_thread() is threading.main_thread()
    numbers = (signal.SIGINT, signal.SIGTERM) if in_charge else ()
    previous = {number: signal.signal(number, handler) for number in numbers}
    try:
        yield
    finally:
        for number, earlier in previous.items():
            signal.signal(number, earlier)


def describe_fault(error: Exception) -> str:
    """Return the message for an error that no check foresaw."""
    if os.environ.get("WEAKSCAT_TRACEBACK"):
        return "".join(traceback.format_exception(error))
    if isinstance(error, MemoryError):
        return "error: out of memory. Use a coarser resolution or a shorter run."
    if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return f"error: there is no room for the results ({error.strerror}). Free some space."
    if isinstance(error, OSError | ImportError):
        return f"error: {error}"
    return (
        f"error: {type(error).__name__}: {error}\nThis is a fault in weakscat. Please report it, "
        "with the case and what is printed when WEAKSCAT_TRACEBACK=1 is set."
    )
