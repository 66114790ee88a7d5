"""This module reads displacements at points, in the format that a file's suffix names."""

from pathlib import Path
from typing import Any

import numpy as np

from weakscat.case.problems import shown
from weakscat.hulls.faults import BadHull
from weakscat.hulls.files import check_file
from weakscat.hulls.files.child import with_spans
from weakscat.hulls.files.libraries import arrays_from_child, made_plain
from weakscat.hulls.files.msh import MshFile
from weakscat.hulls.point_data.cloud import Cloud, checked
from weakscat.hulls.point_data.table import read_table
from weakscat.hulls.point_data.vectors import choose, triples

TABLES = (".csv", ".tsv", ".txt", ".dat", ".xyz")
_MAY_BE_TEXT = (".vtu", ".vtk", ".vtp", ".vts", ".vtr", ".vti", ".msh", ".ply", ".avs", ".tec")
_OF_HDF5 = (".xdmf", ".xmf", ".med", ".e", ".exo", ".ex2")
MOST_POINTS = 5_000_000


def read_cloud(path: Path, field: str | None) -> Cloud:
    """Return the points of a file and the displacements in its array ``field``."""
    check_file(path, (*_MAY_BE_TEXT, *_OF_HDF5, *TABLES))
    suffix = path.suffix.lower()
    if suffix in TABLES and not _is_tecplot(path):
        return checked(read_table(path, field))
    if suffix == ".msh":
        return checked(_cloud(_from_msh(path), field))
    if suffix in _OF_HDF5:
        return checked(_cloud(arrays_from_child("data", path, {}), field))
    with made_plain(path) as plain:
        return checked(_cloud(arrays_from_child("data", plain, {}), field))


def _from_msh(path: Path) -> dict[str, Any]:
    file = MshFile(path)
    blocks = [cells.nodes for cells in file.cells(True) + file.cells(False) if cells.dimension > 1]
    with np.errstate(all="ignore"):  # absurd coordinates are refused later
        return with_spans(file.points, blocks, file.point_data(), file.names_of_cell_data)


def _is_tecplot(path: Path) -> bool:
    with path.open("rb") as file:
        start = file.read(2000).upper()
    return path.suffix.lower() == ".dat" and b"VARIABLES" in start and b"ZONE" in start


def _cloud(found: dict[str, Any], field: str | None) -> Cloud:
    points = found["points"]
    if not points.size:
        raise BadHull("holds no points. Is it cut short? Export it again.")
    if points.ndim != 2 or points.shape[1] != 3:
        raise BadHull("does not give x, y and z for its points. Export it in three dimensions.")
    if len(points) > MOST_POINTS:
        raise BadHull(
            f"has {len(points):,} points, and the limit is {MOST_POINTS:,}. Export only the "
            "surface: a few thousand points are enough."
        )
    arrays = {str(name): found[f"array{i}"] for i, name in enumerate(found["names"])}
    scalars = [name for name, data in arrays.items() if data.size == len(points)]
    vectors = {
        name: np.column_stack([arrays[scalars[i]].ravel() for i in places])
        for name, places in triples(scalars).items()
        if scalars[places[0]][-1] not in "0123" or not name.lower().startswith("mode")
    }
    vectors |= {name: data for name, data in arrays.items() if data.shape == points.shape}
    if field in arrays and field not in vectors:
        raise BadHull(
            f"does not have three components at each point in {shown(field)}. Name an array of "
            "displacements along x, y and z.",
            "field",
        )
    if not vectors:
        raise BadHull(_no_vectors(list(arrays), list(map(str, found["of_cells"]))))
    return Cloud(points, vectors[choose(list(vectors), field)].astype(float), found["spans"])


def _no_vectors(of_points: list[str], of_cells: list[str]) -> str:
    """Return the refusal of a file with no vectors, given the names of the arrays that it has."""
    text = "has no array of three components at its points"
    if of_points:
        text += f", only {', '.join(map(shown, of_points[:8]))}"
    text += ". Export the displacement as a vector at the nodes, or check that it is not cut short."
    if of_cells:
        text += (
            f" Data on cells, such as {shown(of_cells[0])}, must be converted to point data first."
        )
    return text
