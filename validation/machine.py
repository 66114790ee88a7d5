"""The machine on which figures are measured."""

import platform
import re
from pathlib import Path

from weakscat.bem import Kernel
from weakscat.solver.threads import Threads


def processor(key: str) -> str | None:
    """An entry of Linux's description of the processor."""
    path = Path("/proc/cpuinfo")
    found = path.exists() and re.search(rf"^{key}\s*: (.*)$", path.read_text(), re.MULTILINE)
    return found[1] if found else None


def memory(key: str) -> int:
    """Bytes of this process, on Linux: ``VmRSS`` is resident now, and ``VmHWM`` its peak."""
    return 1024 * int(re.search(rf"{key}:\s*(\d+)", Path("/proc/self/status").read_text())[1])


def threads() -> int:
    return Threads(None).count


def describe() -> str:
    name = processor("model name") or platform.machine()
    return f"{name}, `{Kernel().variant}` kernel, {threads()} thread{'s' * (threads() > 1)}"
