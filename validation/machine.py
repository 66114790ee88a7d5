"""The machine on which figures are measured."""

import platform
import re
from pathlib import Path

from weakscat.solver.threads import Threads


def processor(key: str) -> str | None:
    """An entry of Linux's description of the processor."""
    path = Path("/proc/cpuinfo")
    found = path.exists() and re.search(rf"^{key}\s*: (.*)$", path.read_text(), re.MULTILINE)
    return found[1] if found else None


def describe() -> str:
    kernel = Threads(None).kernel
    threads = "1 thread" if kernel.threads == 1 else f"{kernel.threads} threads"
    return f"{processor('model name') or platform.machine()}, `{kernel.variant}` kernel, {threads}"
