"""Seeded damage to a sample file, read under a cap on memory and time.

    fuzz(path, lambda: read(path), 200)

A reader passes if it returns, or raises a CaseError that is a sentence. WEAKSCAT_FUZZ multiplies
the number of trials, for a longer search than the suite has time for.
"""

import os
import random
import re
import resource
import signal
import warnings
from contextlib import contextmanager
from pathlib import Path

from weakscat.errors import CaseError

SECONDS, MEMORY = 10.0, 2**30
NUMBERS = [
    *b"0 1 -1 2 3 7 0.5 -0.0 999 65536 1000000000 4294967296 1e308 -1e308 1e-300 1e999".split(),
    *(b"nan", b"inf", b"*******", b"9" * 30, b"9" * 5000),
]
WORDS = [*NUMBERS, b"", b"x", b"\n", b"\0", b'"', b",", b";", b"#", b"=", b"[", b"\xff", b" " * 999]
_NUMBER = re.compile(rb"[-+]?\d+\.?\d*(?:[eEdD][-+]?\d+)?")


class TooSlow(BaseException):
    """This is no Exception, so that a reader which catches those cannot hide it."""


@contextmanager
def capped(seconds=SECONDS, memory=MEMORY):
    """Allow this much processor time, and this many more bytes of address space.

    A wait takes no processor time, so it is ended after many times as long by the clock.
    """

    def stop(*_):
        raise TooSlow(f"The reader took over {seconds} s.")

    limits, sizes = resource.getrlimit(resource.RLIMIT_AS), Path("/proc/self/statm")
    if sizes.exists():
        most = int(sizes.read_text().split()[0]) * resource.getpagesize() + memory
        most = min([most, *(limit for limit in limits if limit != resource.RLIM_INFINITY)])
        resource.setrlimit(resource.RLIMIT_AS, (most, limits[1]))
    handlers = {each: signal.signal(each, stop) for each in (signal.SIGPROF, signal.SIGALRM)}
    signal.setitimer(signal.ITIMER_PROF, seconds)
    signal.setitimer(signal.ITIMER_REAL, 20 * seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.setitimer(signal.ITIMER_REAL, 0)
        for each, handler in handlers.items():
            signal.signal(each, handler)
        resource.setrlimit(resource.RLIMIT_AS, limits)


def mutations(data, count, seed=0):
    """Yield ``count`` copies of some bytes, each with one to three faults."""
    for trial in range(count):
        chance, damaged = random.Random(f"{seed} {trial}"), data
        for _ in range(chance.choice([1, 1, 2, 3])):
            damaged = chance.choice([_number, _number, _word, _line, _line, _byte])(damaged, chance)
        yield damaged


def fuzz(path, read, count, seed=0, **caps):
    """Call ``read()`` on ``count`` damaged versions of the file at ``path``, and then restore it.

    Return how many were refused. The clean file must be read. One that fails is left in place.
    """
    clean, refused = path.read_bytes(), 0
    read()  # which also imports the libraries, outside the caps
    count *= int(os.environ.get("WEAKSCAT_FUZZ", "1"))
    for trial, damaged in enumerate(mutations(clean, count, seed)):
        path.write_bytes(damaged)
        try:
            refused += is_refused(read, **caps)
        except BaseException as error:
            error.add_note(f"This is trial {trial} of seed {seed}, left in {path}.")
            raise
    path.write_bytes(clean)
    return refused


def is_refused(read, **caps):
    """Call ``read()`` under the caps, and return whether it raised a CaseError."""
    try:
        with capped(**caps), warnings.catch_warnings(action="error", category=RuntimeWarning):
            read()
    except CaseError as error:
        assert str(error).count(" ") > 3 and len(str(error)) < 5000, str(error)[:5000]
        assert "MemoryError" not in str(error)
        return True
    return False


def _place(count, chance):
    """Return an index, often near the start, where a file has its counts and its headings."""
    return int(count * chance.random() ** chance.choice([1, 1, 4]))


def _replace(pattern, choices, data, chance):
    if not (found := list(re.finditer(pattern, data))):
        return data
    start, end = found[_place(len(found), chance)].span()
    return data[:start] + chance.choice(choices) + data[end:]


def _number(data, chance):
    return _replace(_NUMBER, NUMBERS, data, chance)


def _word(data, chance):
    return _replace(rb"\S+", WORDS, data, chance)


def _line(data, chance):
    lines = data.split(b"\n")
    at, other = _place(len(lines), chance), chance.randrange(len(lines))
    match chance.choice(["drop", "drop many", "repeat", "repeat many", "swap", "join", "cut"]):
        case "drop":
            del lines[at]
        case "drop many":
            del lines[min(at, other) : max(at, other)]
        case "repeat":
            lines.insert(other, lines[at])
        case "repeat many":
            lines[at:at] = lines[at:other]
        case "swap":
            lines[at], lines[other] = lines[other], lines[at]
        case "join":
            lines[at : at + 2] = [b" ".join(lines[at : at + 2])]
        case "cut":
            del lines[at:]
    return b"\n".join(lines)


def _byte(data, chance):
    at = _place(len(data), chance)
    if chance.random() < 0.25:
        return data[:at]
    return data[:at] + chance.randbytes(chance.choice([0, 1, 1, 4])) + data[at + 1 :]
