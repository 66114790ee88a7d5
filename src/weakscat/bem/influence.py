"""This module holds influence matrices of the Rankine source 1 / (4 pi R) on linear triangles.

The C kernel assembles them.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from weakscat.bem import _kernel
from weakscat.bem._kernel import TILE
from weakscat.common.arrays import Floats, Indices, Mask
from weakscat.hulls import Mesh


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

    def __init__(self, rows: int, columns: int, kernel: Kernel) -> None:
        self.rows = rows
        self._kernel = kernel
        size = -(-rows // TILE) * columns * TILE
        buffer = np.zeros(size + TILE, dtype=np.float32)
        start = -buffer.ctypes.data // buffer.itemsize % TILE  # one cache line for each column
        self.tiles = buffer[start : start + size].reshape(-1, columns, TILE)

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
        return self.tiles.transpose(0, 2, 1).reshape(-1, self.tiles.shape[1])[: self.rows]

    def add_product(self, vector: Floats, total: Floats, factor: float = 1.0) -> None:
        """Add ``factor * matrix @ vector`` to ``total``, in place."""
        kernel = self._kernel
        _kernel.multiply(self.tiles, vector, factor, total, kernel.variant, kernel.threads)

    def __matmul__(self, vector: Floats) -> Floats:
        total = np.zeros(self.rows)
        self.add_product(vector, total)
        return total


class Influence:
    """An Influence holds the potentials that one mesh's hat functions induce at target points.

    ``single`` is the matrix of the source layer and ``double`` that of the layer of dipoles
    along the mesh's normals. Nodes that share an entry of ``columns`` add to the same column.
    """

    def __init__(
        self,
        rows: int,
        columns: Indices,
        kernel: Kernel,
        layers: Literal["single", "double", "both"] = "both",
    ) -> None:
        self._kernel = kernel
        self._columns = np.ascontiguousarray(columns, dtype=np.int32)
        shape = (rows, int(columns.max()) + 1)
        if layers != "double":
            self.single = TiledMatrix(*shape, kernel)
        if layers != "single":
            self.double = TiledMatrix(*shape, kernel)
        self._outputs = (
            self.single.tiles if layers != "double" else None,
            self.double.tiles if layers != "single" else None,
        )
        self._geometry: tuple[Floats, Floats] = (np.empty(0), np.empty(0))
        self.work = (0, 0, 0)
        """This counts the last update's exact triangles, quadrupoles and monopoles, by tile."""

    def update(self, targets: Floats, mesh: Mesh) -> Influence:
        """Assemble the matrices, unless neither the targets nor the mesh has moved.

        ``targets`` has shape (images, rows, 3), and each row is summed over its images.
        """
        if all(map(np.array_equal, self._geometry, (targets, mesh.points), strict=True)):
            self.work = (0, 0, 0)
            return self
        self._geometry = (
            np.array(targets, float, order="C"),
            np.array(mesh.points, float, order="C"),
        )
        self.work = _kernel.assemble(
            *self._geometry,
            np.ascontiguousarray(mesh.triangles, dtype=np.int32),
            self._columns,
            *self._outputs,
            self._kernel.reaches,
            self._kernel.variant,
            self._kernel.threads,
        )
        return self


def encloses(mesh: Mesh, points: Floats) -> Mask:
    """Return which points lie inside a closed mesh, or on it.

    A uniform double layer on a closed surface gives -1 inside, -1/2 on it and 0 outside.
    """
    layer = Influence(len(points), np.zeros(len(mesh.points), dtype=int), Kernel(), "double")
    return layer.update(points[None], mesh).double.dense()[:, 0] < -0.1


def compact_order(points: Floats) -> Indices:
    """Return an order, by repeated bisection, in which each tile's points lie close together."""

    def bisect(numbers: Indices) -> list[Indices]:
        if len(numbers) <= TILE:
            return [numbers]
        widest = np.argmax(np.ptp(points[numbers], axis=0))
        numbers = numbers[np.argsort(points[numbers, widest], kind="stable")]
        half = -(-len(numbers) // (2 * TILE)) * TILE
        return bisect(numbers[:half]) + bisect(numbers[half:])

    return np.concatenate(bisect(np.arange(len(points))))
