"""A linear operator is a chain of matrix products, which the C kernel applies in one call."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array

from weakscat.bem import _kernel
from weakscat.bem._kernel import TILE
from weakscat.common.arrays import Floats, Indices

CACHE_LINE, LARGE_PAGE = 64, 2**21  # bytes


@dataclass
class Kernel:
    """A Kernel holds the settings of the C kernel: its threads, its build and its quadrature.

    A node's hat function is integrated exactly within ``reaches[0]`` of its radii, expanded to
    its quadrupole within ``reaches[1]``, and taken as a point beyond.
    """

    threads: int = 1
    variant: str = _kernel.variants()[0]
    reaches: tuple[float, float] = (2.0, 8.0)


class TiledMatrix:
    """A TiledMatrix is a single-precision matrix, stored in tiles of rows for the C kernel."""

    def __init__(self, rows: int, columns: int, kernel: Kernel, room: Floats | None = None) -> None:
        self.shape, self._kernel = (rows, columns), kernel
        room = _aligned(_entries(rows, columns), CACHE_LINE) if room is None else room
        self.tiles = room.reshape(-(-rows // TILE), columns, TILE)

    @classmethod
    def together(cls, shapes: Sequence[tuple[int, int]], kernel: Kernel) -> list[TiledMatrix]:
        """Return matrices that share one piece of memory, which may then lie in large pages."""
        parts = in_a_row([_entries(*shape) for shape in shapes])
        count = sum(map(length, parts))
        room = _aligned(count, LARGE_PAGE if 4 * count > LARGE_PAGE else CACHE_LINE)
        return [cls(*shape, kernel, room[part]) for shape, part in zip(shapes, parts, strict=True)]

    @classmethod
    def of(cls, dense: Floats, kernel: Kernel) -> TiledMatrix:
        """Return a tiled copy of a dense matrix."""
        matrix = cls(len(dense), dense.shape[1], kernel)
        for tile, start in zip(matrix.tiles, range(0, len(dense), TILE), strict=True):
            rows = dense[start : start + TILE]
            tile[:, : len(rows)] = rows.T
        return matrix

    def dense(self) -> Floats:
        """Return the matrix as an ordinary array (rows, columns)."""
        return self.tiles.transpose(0, 2, 1).reshape(-1, self.shape[1])[: self.shape[0]]

    def __matmul__(self, vector: Floats) -> Floats:
        return self._operator @ vector

    @cached_property
    def _operator(self) -> Operator:
        argument, result = in_a_row(self.shape[::-1])
        return Operator(argument, result, [[Term(self, argument, result)]], self._kernel)


type Matrix = TiledMatrix | csr_array | Floats


def as_dense(matrix: Matrix) -> Floats:
    """Return any matrix as an ordinary array."""
    if isinstance(matrix, TiledMatrix):
        return matrix.dense()
    return matrix if isinstance(matrix, np.ndarray) else matrix.toarray()


class Term(NamedTuple):
    """A Term does ``scratch[target] += factor * matrix @ scratch[source]``.

    A tiled matrix may act on only the ``gathered`` entries of that source. A matrix is not copied,
    so its entries may be changed in place between products. A sparse one's order may not.
    """

    matrix: Matrix
    source: slice
    target: slice
    factor: float = 1.0
    gathered: Indices | None = None


class Operator:
    """An Operator works out its ``stages`` of terms in turn, in one vector called its scratch.

    The ``argument`` is the first part of that, the rest starts as zeros, and the ``result`` is its
    last part. No term may read what its own stage writes.
    """

    def __init__(
        self, argument: slice, result: slice, stages: Iterable[Iterable[Term]], kernel: Kernel
    ) -> None:
        self.kernel = kernel
        plain = [[_plain(term) for term in stage if all(term.matrix.shape)] for stage in stages]
        self.plan = _kernel.plan_operator(
            argument.stop, length(result), result.stop, [stage for stage in plain if stage]
        )

    def __matmul__(self, vector: Floats) -> Floats:
        return _kernel.apply(self.plan, vector, self.kernel.variant, self.kernel.threads)


def in_a_row(lengths: Sequence[int], start: int = 0) -> list[slice]:
    """Return slices of these lengths that follow one another."""
    return [slice(*ends) for ends in pairwise(accumulate(map(int, lengths), initial=start))]


def length(part: slice) -> int:
    """Return the number of entries in a part of a vector."""
    return part.stop - part.start


def within(whole: slice, part: slice) -> slice:
    """Return where ``vector[whole][part]`` lies in the vector."""
    return slice(whole.start + part.start, whole.start + part.stop)


def _entries(rows: int, columns: int) -> int:
    return -(-rows // TILE) * TILE * columns


def _aligned(count: int, boundary: int) -> Floats:
    """Return zeros in single precision, which start at a multiple of this many bytes."""
    buffer = np.zeros(count + boundary // 4, dtype=np.float32)
    return buffer[-buffer.ctypes.data % boundary // buffer.itemsize :][:count]


def _plain(term: Term) -> tuple[Any, ...]:
    matrix, source, target, factor, gathered = term
    stored: tuple[str, Any] = ("dense" if isinstance(matrix, np.ndarray) else "sparse", matrix)
    if isinstance(matrix, TiledMatrix):
        stored = "tiled", matrix.tiles
    return *stored, (source.start, length(source)), (target.start, length(target)), factor, gathered
