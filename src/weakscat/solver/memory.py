"""The memory that a run needs at its peak, and that this machine can give."""

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from math import inf
from pathlib import Path
from typing import NamedTuple

import numpy as np

from weakscat.hulls import Hull, classify_edges

LIBRARIES = 4.5e8
PER_BODY_AND_STEP = 1000


class SelfProblem(NamedTuple):
    """The size of a submerged hull's problem, foreseen without meshing it."""

    nodes: float  # of its finer mesh, both halves
    samples: float  # the coarse nodes at which the hull samples the flow, both halves
    halves: int  # 2 if one unknown stands for a node and its mirror image

    @classmethod
    def of(cls, hull: Hull, cell: float, fine_cell: float, symmetric: bool) -> "SelfProblem":
        """Grading adds about ten nodes for each on a sharp edge."""
        edges = classify_edges(hull.outline, False)
        start, end = hull.outline.points[edges.ends[edges.sharp].T]
        ridges = float(np.linalg.norm(end - start, axis=1).sum())
        samples, plain = (max(hull.area / c**2, 2 * ridges / c) for c in (cell, fine_cell))
        return cls(plain + 10 * ridges / fine_cell, samples, 1 + symmetric)

    @property
    def unknowns(self) -> float:
        return self.nodes / self.halves

    @property
    def memory(self) -> float:
        """Its matrix and the copy that solving takes, or else the harmonic basis at its nodes."""
        basis = 8 * self.nodes * self.samples
        solving = 8 * self.unknowns**2 + 2 * basis / self.halves
        return max(solving, 4 * self.unknowns**2 + (3 + 8 / self.halves) * basis)


def peak_memory(
    nodes: float, floating: bool, self_problems: Sequence[SelfProblem], body_steps: int
) -> int:
    """In bytes. The self problems are solved one by one, before the water's matrices are made.

    The water keeps two layers in single precision for each geometry, of which floating bodies need
    three, and a preconditioner. When it is remeshed the old set lives until the new one is whole,
    and inverting takes two more matrices.
    """
    one_set = 8 * (3 if floating else 1) + 4
    water = (2 * one_set + 8) * nodes**2 + PER_BODY_AND_STEP * body_steps
    return int(LIBRARIES + max([water, *(problem.memory for problem in self_problems)]))


def machine_memory(root: Path = Path("/")) -> float:
    """In bytes: what is fitted, or less in a container or a batch job. inf if it is not known."""
    limits = [inf]
    with suppress(AttributeError, OSError, ValueError):
        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    for file in _control_files(root):
        with suppress(OSError, ValueError):  # it is absent, or says "max"
            limits.append(int(file.read_text()))
    return min(limit for limit in limits if limit > 0)


def _control_files(root: Path) -> Iterator[Path]:
    """Of this process's control groups and all above them, in versions 2 and 1."""
    with suppress(OSError, ValueError):
        for line in (root / "proc/self/cgroup").read_text().splitlines():
            _, controllers, name = line.split(":", 2)
            group = Path(name.lstrip("/"))
            for folder in (group, *group.parents):
                if not controllers:
                    yield root / "sys/fs/cgroup" / folder / "memory.max"
                elif "memory" in controllers.split(","):
                    yield root / "sys/fs/cgroup/memory" / folder / "memory.limit_in_bytes"
