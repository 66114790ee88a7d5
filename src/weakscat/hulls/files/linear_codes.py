"""This module reads the panel files of WAMIT, Nemoh and HAMS."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice, takewhile
from pathlib import Path

import numpy as np

from weakscat.hulls.faults import BadHull
from weakscat.hulls.files.panels import MOST_PANELS, Panels, check_count, text_of, triangulated
from weakscat.hulls.files.rows import Row, rows_of
from weakscat.hulls.mesh import Mesh


def read_wamit(path: Path) -> Panels:
    """Read a low-order WAMIT GDF file.

    It has a title, ULEN GRAV, ISX ISY and NPAN, then four vertices for each panel. ULEN does not
    scale the vertices.
    """
    text = text_of(path)
    rows = rows_of(text[max(text.find("\n"), 0) :])  # below the title
    header = list(islice(rows, 3))
    if text[:1].isspace() and header and len(header[0].numbers) < 2:  # it had blank lines above
        header = [*header[1:], *islice(rows, 1)]
    if len(header) < 3:
        raise BadHull("ends within the four lines of a GDF header. Export it again.")
    scales, flags, count = header
    if len(scales.numbers) < 2:
        raise scales.refusal("ULEN and GRAV should be")
    mirrors = _mirrors(flags, flags.integers(2, "ISX and ISY should be"))
    (panels,) = count.integers(1, "the number of panels should be")
    if any(count.numbers[1:2]):
        raise BadHull(
            f"is a higher-order GDF (IGDEF = {count.numbers[1]:g} on line {count.line}), which "
            "holds patches or parameters and no panels. Export a low-order one, or a STEP file."
        )
    check_count(panels)
    numbers, notes = _coordinates(rows, panels, count.line)
    mesh = triangulated(np.reshape(numbers, (-1, 3)), [np.arange(4 * panels).reshape(-1, 4)])
    return Panels(mesh, mirrors, notes, gravity=scales.numbers[1])


def _coordinates(
    rows: Iterator[Row], panels: int, line: int
) -> tuple[list[float], tuple[str, ...]]:
    """Return the coordinates of a GDF's panels, and a note if more panels seem to follow them.

    Like WAMIT, this reads only the panels that ``line`` promises.
    """
    numbers: list[float] = []
    body, wanted = [], 12 * panels
    while len(numbers) < wanted and (row := next(rows, None)):
        numbers += row.numbers
        body.append(row)
    spare = len(numbers) - wanted + sum(len(row.numbers) for row in islice(rows, 12))
    # With numbers to spare, the count no longer shows that one is lost or is no coordinate.
    odd = (row for row in body[:-1] if len(row.numbers) % 3 or not row.numbers)
    wordy = (row for row in body if row.rest)
    if spare and (bad_row := next(wordy if spare < 0 else odd, None)):
        raise bad_row.refusal("coordinates should be")
    if spare < 0:
        raise BadHull(
            f"promises {panels} panels on line {line}, which take {wanted} coordinates, but has "
            f"{len(numbers)}. Correct the count, or export it again."
        )
    note = f"left out the numbers that follow the {panels:,} panels which line {line} promises"
    return numbers[:wanted], (note,) * (spare >= 12)


def read_nemoh(path: Path) -> Panels:
    """Read a Nemoh mesh file.

    It has a 2 and the symmetry flag of y = 0, then numbered nodes, then panels. Each list ends with
    a row of zeros.
    """
    text = text_of(path)
    numbered = (row for row in rows_of(text) if row.numbers)
    rows = list(islice(numbered, 1))
    if not rows or len(rows[0].numbers) != 2 or rows[0].numbers[0] != 2:
        raise BadHull(
            'does not start with "2 0" or "2 1", as a Nemoh mesh does. If it is the input of '
            "Nemoh's mesh tool, name that tool's output instead."
        )
    mirrors = _mirrors(rows[0], [0, rows[0].integers(2, "the symmetry flag should be")[1]])
    # The file gives no counts, so its rows are counted before they are read.
    lists = re.split(r"(?m)^[ \t]*+0[ \t]", text, maxsplit=2)
    lengths = [len(re.findall(r"\n[ \t]*+\d", each)) for each in lists]
    check_count(max([lengths[0] / 4, *lengths[1:2]]))
    rows += islice(numbered, 5 * MOST_PANELS + 3)
    nodes = list(takewhile(lambda row: row.numbers[0], rows[1:]))
    panels = list(takewhile(lambda row: row.numbers[0], rows[len(nodes) + 2 :]))
    ending = rows[len(nodes) + len(panels) + 2 :]
    if not ending:
        raise BadHull("lacks the row of zeros after its nodes or panels. Is it cut short?")
    if len(ending) > 1:
        raise ending[1].refusal("the file should have ended")
    check_count(len(panels))
    corners = [row.integers(4, "the four nodes of a panel should be") for row in _of_four(panels)]
    return Panels(_on_nodes(nodes, corners), mirrors)


def read_hams(path: Path) -> Panels:
    """Read a HAMS mesh file.

    It has the counts of panels and nodes and two symmetry flags, then numbered nodes, then numbered
    panels.
    """
    numbered = (row for row in rows_of(text_of(path)) if row.numbers)
    if not (rows := list(islice(numbered, 1))):
        raise BadHull("holds no numbers. Check that it is a HAMS mesh.")
    panels, nodes, *flags = rows[0].integers(
        4, "the two counts and the two symmetry flags should be"
    )
    check_count(max(panels, nodes / 4))
    rows += islice(numbered, nodes + panels + 1)
    if len(rows) != 1 + nodes + panels:
        raise BadHull(
            f"promises {nodes} nodes and {panels} panels on line {rows[0].line}, but has "
            f"{'more' if len(rows) > 1 + nodes + panels else 'fewer'} rows. Correct the counts, "
            "or export it again."
        )
    corners, wanted = [], "a panel's number, 3 or 4, and that many nodes should be"
    for row in rows[1 + nodes :]:
        if (sides := row.integers(2, wanted)[1]) not in (3, 4):
            raise row.refusal(wanted)
        labels = row.integers(2 + sides, wanted)[2:]
        corners.append([*labels[:3], labels[-1]])
    return Panels(_on_nodes(rows[1 : 1 + nodes], corners), _mirrors(rows[0], flags))


def _mirrors(row: Row, flags: Sequence[int]) -> tuple[int, ...]:
    if max(flags) > 1:
        raise row.refusal("a symmetry flag should be 0 or 1")
    return tuple(axis for axis, flag in enumerate(flags) if flag)


def _of_four(rows: Sequence[Row]) -> Sequence[Row]:
    for row in rows:
        if len(row.numbers) != 4:
            raise row.refusal("four numbers should be")
    return rows


def _on_nodes(nodes: Sequence[Row], corners: Sequence[Sequence[int]]) -> Mesh:
    """Return the mesh of panels whose ``corners`` are the labels that start the nodes' rows."""
    places: dict[int, int] = {}
    for row in _of_four(nodes):
        (label,) = row.integers(1, "a node's number, x, y and z should be")
        if label in places:
            raise row.refusal("a node with a new number should be")
        places[label] = len(places)
    quads = np.array([[places.get(label, -1) for label in panel] for panel in corners])
    return triangulated(np.array([row.numbers[1:] for row in nodes]), [quads])
