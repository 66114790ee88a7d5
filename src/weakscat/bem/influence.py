"""This module holds influence matrices of the Rankine source 1 / (4 pi R) on linear triangles.

The C kernel assembles them.
"""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from weakscat.bem import _kernel
from weakscat.bem._kernel import TILE
from weakscat.bem.operators import Kernel, TiledMatrix, length
from weakscat.common.arrays import Floats, Indices, Mask
from weakscat.hulls import Mesh


class Block(NamedTuple):
    """A Block holds the potentials that some nodes of one mesh induce at some of the targets.

    ``single`` is the matrix of the source layer, and ``double`` that of the layer of dipoles along
    the mesh's normals. Each row is summed over the ``images`` of its target.
    """

    mesh: int
    images: slice
    rows: slice
    nodes: Indices
    columns: Indices  # to which each of those nodes adds
    single: TiledMatrix | None
    double: TiledMatrix | None


class Assembly:
    """An Assembly fills ``blocks`` as the targets and the meshes move.

    The targets have the ``shape`` (images, rows). Each mesh is a count of nodes, and triangles.
    """

    def __init__(
        self,
        shape: tuple[int, int],
        meshes: Sequence[tuple[int, Indices]],
        blocks: Sequence[Block],
        kernel: Kernel,
    ) -> None:
        self._kernel = kernel
        plain = [
            (
                block.mesh,
                *((part.start, length(part)) for part in (block.images, block.rows)),
                block.nodes,
                block.columns,
                *(layer and layer.tiles for layer in (block.single, block.double)),
            )
            for block in blocks
        ]
        self._plan = _kernel.plan_assembly(*shape, list(meshes), plain)

    def update(self, targets: Floats, points: list[Floats]) -> tuple[int, int, int]:
        """Assemble each block whose ``targets`` (images, rows, 3) or mesh's ``points`` have moved.

        Return the numbers of exact triangles, quadrupoles and monopoles that its tiles took.
        """
        kernel = self._kernel
        return _kernel.assemble(
            self._plan, targets, points, kernel.reaches, kernel.variant, kernel.threads
        )


class Influence:
    """An Influence is the one `Block` of a whole mesh at ``targets`` (images, rows, 3).

    Nodes that share an entry of ``columns`` add to the same column. By default each has its own.
    """

    def __init__(
        self,
        targets: Floats,
        mesh: Mesh,
        kernel: Kernel,
        layers: Literal["single", "double", "both"] = "both",
        columns: Indices | None = None,
    ) -> None:
        nodes, (images, rows) = np.arange(len(mesh.points)), targets.shape[:2]
        columns = nodes if columns is None else columns
        shape = rows, int(columns.max()) + 1
        if layers != "double":
            self.single = TiledMatrix(*shape, kernel)
        if layers != "single":
            self.double = TiledMatrix(*shape, kernel)
        wanted = vars(self).get("single"), vars(self).get("double")
        block = Block(0, slice(0, images), slice(0, rows), nodes, columns, *wanted)
        self.assembly = Assembly((images, rows), [(len(nodes), mesh.triangles)], [block], kernel)
        self.assembly.update(targets, [mesh.points])


def encloses(mesh: Mesh, points: Floats) -> Mask:
    """Return which points lie inside a closed mesh, or on it.

    A uniform double layer on a closed surface gives -1 inside, -1/2 on it and 0 outside.
    """
    uniform = np.zeros(len(mesh.points), dtype=int)
    return Influence(points[None], mesh, Kernel(), "double", uniform).double.dense()[:, 0] < -0.1


def compact_order(points: Floats) -> Indices:
    """Return an order, by repeated bisection, in which each tile's points lie close together."""

    def bisect(numbers: Indices) -> list[Indices]:
        if len(numbers) <= TILE:
            return [numbers]
        widest = np.argmax(np.ptp(points[numbers], axis=0))
        numbers = numbers[np.argsort(points[numbers, widest], kind="stable")]
        half = _first_half(len(numbers))
        return bisect(numbers[:half]) + bisect(numbers[half:])

    return np.concatenate(bisect(np.arange(len(points))))


def compact_runs(rows: slice, most: int) -> Iterator[slice]:
    """Yield the runs, of at most this many nodes, that `compact_order` put close together."""
    if length(rows) > most:
        middle = rows.start + _first_half(length(rows))
        yield from compact_runs(slice(rows.start, middle), most)
        yield from compact_runs(slice(middle, rows.stop), most)
    elif length(rows):
        yield rows


def _first_half(count: int) -> int:
    """Return how many of so many points go to the first side of a bisection: whole tiles."""
    return -(-count // (2 * TILE)) * TILE
