"""This module reads gmsh's MSH format, versions 2 to 4.2, in text or binary.

meshio is not used, because it reads neither version 4.2 nor a file that is only partly in groups.
"""

import re
from collections import defaultdict
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
lazy import meshio

from weakscat.common.arrays import Floats, Indices
from weakscat.hulls.faults import BadHull
from weakscat.hulls.files.cells import Cells, unread_cells
from weakscat.hulls.files.panels import text_of
from weakscat.hulls.files.rows import words_of

MOST_ITEMS = 5_000_000
"""A file may hold this many nodes, and as many cells."""
_SECTION = re.compile(rb"\$(\w{1,50})[^\n$]{0,99}\n")
_LINEAR_SIZES = {"vertex": 1, "line": 2, "triangle": 3, "quad": 4}
_LINEAR_SIZES |= {"tetra": 4, "pyramid": 5, "wedge": 6, "hexahedron": 8}
_OTHER_CUBICS = {20: "triangle9", 39: "quad12", 137: "tetra16", 99: "hexahedron32"}
_OTHER_CUBICS |= {111: "wedge24", 118: "pyramid30", 125: "pyramid21"}
_INT, _FLOAT = "<i4", "<f8"


def kind_of(code: int) -> tuple[str, int]:
    """Return the name of one of gmsh's types of cell, and its number of nodes."""
    if not (kind := meshio.gmsh.gmsh_to_meshio_type.get(code) or _OTHER_CUBICS.get(code)):
        names = {34: " (polygons)", 35: " (polyhedra)"}
        raise unread_cells(f"that gmsh numbers {code}{names.get(code, '')}")
    return kind, _LINEAR_SIZES.get(kind) or int(re.sub(r"\D", "", kind))


class _Numbers:
    """_Numbers hands out those of one section in turn, or raises ValueError."""

    def __init__(self, data: bytes, is_binary: bool) -> None:
        self._data, self._at = data, 0
        self._parsed = None if is_binary else _parsed(data)

    def take(self, kind: str, *shape: int) -> Any:
        count = int(np.prod(shape)) if len(shape) > 1 else shape[0]
        if self._parsed is None:
            found = np.frombuffer(self._data, kind, count, self._at)
            self._at += found.nbytes
        else:
            found = self._parsed[self._at : self._at + count]
            self._at += count
        return found.reshape(shape) if kind == _FLOAT else _whole(found).reshape(shape)

    def one(self, kind: str) -> int:
        return _count(self.take(kind, 1)[0])

    def check_finished(self) -> None:
        if len(
            self._data[self._at :].strip() if self._parsed is None else self._parsed[self._at :]
        ):
            raise ValueError

    def labelled(self, count: int, width: int) -> tuple[Indices, Floats]:
        """Return the labels (count,) and the values (count, width) of rows that have both."""
        if self._parsed is not None:
            rows = self.take(_FLOAT, count, 1 + width)
            return _whole(rows[:, 0]), rows[:, 1:]
        layout = np.dtype([("label", _INT), ("values", _FLOAT, (width,))])
        rows = np.frombuffer(self._data, layout, count, self._at)
        self._at += rows.nbytes
        return _whole(rows["label"]), rows["values"]

    def alike(self, most: int) -> tuple[int, int, Indices]:
        """Return the type, the number of tags and the rows of the next cells, in version 2."""
        if self._parsed is None:
            code, count, tags = map(_count, self.take(_INT, 3))
            return code, tags, self.take(_INT, count, 1 + tags + kind_of(code)[1])[:, 1:]
        code, tags = map(_count, _whole(self._parsed[self._at + 1 : self._at + 3]))
        width = 3 + tags + kind_of(code)[1]
        rest = self._parsed[self._at : self._at + min(most, 1000) * width]
        is_alike = (rest[1::width] == code) & (rest[2::width] == tags)
        count = len(is_alike) if is_alike.all() else int(is_alike.argmin())
        return code, tags, self.take(_INT, count, width)[:, 3:]


def _parsed(data: bytes) -> Floats:
    with suppress(ValueError):
        return np.fromstring(data.strip(), sep=" ")
    lines = data.decode(errors="replace").lower().replace("d", "e").split("\n")
    return np.array([word for line in lines for word in words_of(line.partition("#")[0])], float)


def _whole(numbers: Any) -> Indices:
    if numbers.dtype.kind == "f" and not np.all(
        (abs(numbers) < 1e15) & (numbers.round() == numbers)
    ):
        raise ValueError
    return numbers.astype(np.int64)


def _count(number: Any) -> int:
    if number < 0:
        raise ValueError
    if number > MOST_ITEMS:
        raise BadHull(
            f"promises {number:,} nodes or cells, and the limit is {MOST_ITEMS:,}. Export it more "
            "coarsely, or only its surface."
        )
    return int(number)


class MshFile:
    """An MshFile holds the nodes of a file, its cells, and any data at its nodes."""

    def __init__(self, path: Path) -> None:
        data = path.read_bytes()
        if not re.search(rb"\$MeshFormat\s+[\d.]+ 1 [48]\s", data[:10_000]):
            data = text_of(path).encode() + b"\n"
        self._version, self._is_binary, self._size = 0.0, False, "<u8"
        self._nodes: list[tuple[Indices, Floats]] = []
        self._cells: dict[tuple[int, bool], list[Indices]] = defaultdict(list)
        self._grouped: set[tuple[int, int]] = set()
        self._data: dict[str, tuple[Indices, Floats]] = {}
        self.names_of_cell_data: list[str] = []
        self._read_sections(data)
        if not self._nodes:
            raise BadHull("cannot be read, since it has no $Nodes. Mesh it, and save it again.")
        labels, self.points = map(np.concatenate, zip(*self._nodes, strict=True))
        self._order = np.argsort(labels, kind="stable")
        self._labels = labels[self._order]

    def cells(self, grouped: bool) -> list[Cells]:
        """Return the cells that are in a physical group, or else those that are in none."""
        return [
            Cells(kind_of(code)[0], self._places(np.vstack(blocks)), in_gmsh_order=True)
            for (code, is_grouped), blocks in self._cells.items()
            if is_grouped == grouped
        ]

    def point_data(self) -> dict[str, Floats]:
        """Return each array of data at the nodes, with NaN at any node that it leaves out."""
        arrays = {}
        for name, (labels, values) in self._data.items():
            arrays[name] = np.full((len(self.points), values.shape[1]), np.nan)
            arrays[name][self._places(labels)] = values
        return arrays

    def _places(self, labels: Indices) -> Indices:
        if not np.isin(labels, self._labels).all():
            raise BadHull(f"uses a node that is not among its {len(self._labels)}. Save it again.")
        return self._order[np.searchsorted(self._labels, labels)]

    def _read_sections(self, data: bytes) -> None:
        at, lowered = 0, data.lower()
        while found := _SECTION.search(data, at):
            name = found[1].decode()
            try:
                at = lowered.index(b"$end" + found[1].lower(), found.end()) + 1
                self._read_section(name.lower(), data[found.end() : at - 1])
            except BadHull:
                raise
            except ValueError, IndexError:
                raise BadHull(
                    f"cannot be read, since its section ${name} is damaged or cut short. Save it "
                    "again."
                ) from None
        if not self._version:
            raise BadHull("cannot be read, since it has no $MeshFormat. Save it again from gmsh.")

    def _read_section(self, name: str, data: bytes) -> None:
        if name == "meshformat":
            self._read_format(data)
        elif name in ("nodedata", "elementdata", "elementnodedata"):
            self._read_data(data, at_nodes=name == "nodedata")
        elif name == "entities" and self._version >= 4:
            self._read_entities(_Numbers(data, self._is_binary))
        elif name == "partitionedentities":  # its cells are on other entities than the groups
            self._grouped.clear()
        elif name in ("nodes", "elements") and self._version:
            if self._version < 4:
                first, _, data = data.lstrip().partition(b"\n")
                count = _Numbers(first, False).one(_INT)
                read = self._read_old_nodes if name == "nodes" else self._read_old_cells
                read(numbers := _Numbers(data, self._is_binary), count)
            else:
                numbers = _Numbers(data, self._is_binary)
                blocks, count = map(_count, numbers.take(self._size, 2))
                numbers.take(self._size, 2 * (self._version > 4))
                for _ in range(blocks):
                    (self._read_nodes if name == "nodes" else self._read_cells)(numbers)
            numbers.check_finished()

    def _read_format(self, data: bytes) -> None:
        first, _, rest = data.lstrip().partition(b"\n")
        self._version, mode, size = _parsed(first).tolist()
        self._is_binary, self._size = mode == 1, "<u4" if size == 4 else "<u8"
        is_odd = self._is_binary and (self._version == 4 or not rest.startswith(b"\1"))
        if is_odd or not (2 <= self._version < 3 or self._version in (4, 4.1, 4.2)):
            raise BadHull(
                f"is in a form of MSH {self._version:g} that is not read. Save it as text, with "
                "Mesh.MshFileVersion = 4.1."
            )

    def _read_entities(self, numbers: _Numbers) -> None:
        for dimension, count in enumerate(numbers.take(self._size, 4)):
            for _ in range(_count(count)):
                tag = int(numbers.take(_INT, 1)[0])
                numbers.take(_FLOAT, 6 if dimension or self._version == 4 else 3)
                if len(numbers.take(_INT, numbers.one(self._size))):
                    self._grouped.add((dimension, tag))
                if dimension:  # the entities that bound it
                    numbers.take(_INT, numbers.one(self._size))
                if dimension and self._version > 4.1:  # and those that are embedded in it
                    numbers.take(_INT, 2 * numbers.one(self._size))

    def _block(self, numbers: _Numbers) -> tuple[int, int, int, int]:
        """Return a block's dimension and entity, its type or its flag, and its length."""
        first, second, kind = numbers.take(_INT, 3).tolist()
        dimension, entity = (first, second) if self._version > 4 else (second, first)
        return _count(dimension), entity, kind, numbers.one(self._size)

    def _read_nodes(self, numbers: _Numbers) -> None:
        dimension, _, is_parametric, count = self._block(numbers)
        width = 3 + dimension * bool(is_parametric)
        if self._version == 4:
            labels, values = numbers.labelled(count, width)
        else:
            labels, values = numbers.take(self._size, count), numbers.take(_FLOAT, count, width)
        self._nodes.append((labels, values[:, :3]))

    def _read_cells(self, numbers: _Numbers) -> None:
        dimension, entity, code, count = self._block(numbers)
        rows = numbers.take(self._size, count, 1 + kind_of(code)[1])
        self._cells[code, (dimension, entity) in self._grouped].append(rows[:, 1:])

    def _read_old_nodes(self, numbers: _Numbers, count: int) -> None:
        self._nodes.append(numbers.labelled(count, 3))

    def _read_old_cells(self, numbers: _Numbers, count: int) -> None:
        while count > 0:
            code, tags, rows = numbers.alike(count)
            is_grouped = (rows[:, 0] != 0) & (tags > 0)
            for grouped in set(is_grouped.tolist()):
                self._cells[code, grouped].append(rows[is_grouped == grouped, tags:])
            count -= len(rows)

    def _read_data(self, data: bytes, at_nodes: bool) -> None:
        lines, tags = iter(re.finditer(rb"\S[^\n]*\n", data)), []
        for _ in ("strings", "reals", "integers"):
            count = _Numbers(b"".join(line[0] for line in islice(lines, 1)), False).one(_INT)
            tags.append(list(islice(lines, count)))
        name = tags[0][0][0].decode(errors="replace").strip().strip('"') if tags[0] else ""
        if not at_nodes:
            self.names_of_cell_data.append(name)
            return
        step, width, count = (_Numbers(line[0], False).one(_INT) for line in tags[2][:3])
        if width not in (1, 2, 3, 6, 9):
            return
        numbers = _Numbers(data[tags[2][-1].end() :], self._is_binary)
        name += f" {step}" * (name in self._data)
        if self._version < 4.2:
            self._data[name] = numbers.labelled(count, width)
        else:  # it has blocks, as the nodes do
            blocks = range(_count(numbers.take(self._size, 4)[0]))
            sizes = (numbers.one(self._size) for _ in blocks)
            parts = [(numbers.take(self._size, n), numbers.take(_FLOAT, n, width)) for n in sizes]
            labels, values = map(np.concatenate, zip(*parts, strict=True))
            self._data[name] = labels, values
        numbers.check_finished()
