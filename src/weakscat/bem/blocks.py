"""This module stores what the layers of a boundary induce at targets, in blocks."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from weakscat.bem.influence import Assembly, Block
from weakscat.bem.layers import Panels
from weakscat.bem.mirrors import Mirrors
from weakscat.bem.operators import Kernel, TiledMatrix, length
from weakscat.common.arrays import Floats, Indices


class Group(NamedTuple):
    """A Group is a run of targets, with the nodes of each part whose layers they feel directly."""

    rows: slice
    owner: int | None  # the part on which the targets lie, if any
    felt: Mapping[int, Indices]


class StoredBlock(NamedTuple):
    """A StoredBlock holds the layers of some nodes of one part, at the targets of one group."""

    part: int
    rows: slice
    gathered: Indices | None  # the entries of that part's densities that it takes, if not all
    single: TiledMatrix
    double: TiledMatrix | None


class Blocks:
    """Blocks has a block for each group and each part that it feels, by the parts' ``panels``.

    The parts named in ``with_dipoles`` have a double layer as well as a single one.
    """

    def __init__(
        self,
        panels: Mapping[int, Panels],
        with_dipoles: Sequence[int],
        groups: Sequence[Group],
        mirrors: Mirrors,
        kernel: Kernel,
    ) -> None:
        self._mirrors = mirrors
        self._parts = [part for part, own in panels.items() if len(own.columns)]
        pairs = [
            (
                part,
                images,
                rows,
                nodes,
                *np.unique(panels[part].columns[nodes], return_inverse=True),
            )
            for rows, owner, felt in groups
            for part, nodes in felt.items()
            if length(images := mirrors.images_for(panels[part].is_whole, part == owner))
            and length(rows)
            and len(nodes)
        ]
        shapes = [
            (length(rows), len(entries))
            for part, _, rows, _, entries, _ in pairs
            for _ in range(1 + (part in with_dipoles))
        ]
        matrices, blocks = iter(TiledMatrix.together(shapes, kernel)), []
        self.stored: list[StoredBlock] = []
        for part, images, rows, nodes, entries, columns in pairs:
            layers = next(matrices), next(matrices) if part in with_dipoles else None
            gathered = entries if len(nodes) < len(panels[part].columns) else None
            self.stored.append(StoredBlock(part, rows, gathered, *layers))
            blocks.append(Block(self._parts.index(part), images, rows, nodes, columns, *layers))
        meshes = [(len(panels[part].columns), panels[part].triangles) for part in self._parts]
        targets = mirrors.images_for(False, False).stop, max(group.rows.stop for group in groups)
        self._assembly = Assembly(targets, meshes, blocks, kernel)

    def assemble(self, targets: Floats, points: Sequence[Floats]) -> None:
        """Fill the blocks for these ``targets`` (n, 3) and the ``points`` of each part."""
        self._assembly.update(self._mirrors.with_all(targets), [points[i] for i in self._parts])
