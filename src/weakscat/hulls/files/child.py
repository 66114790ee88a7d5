"""This script reads one file with meshio, PyVista or gmsh, in a process of its own.

Its arguments are the job, the file, the .npz to write and any parameters as JSON. It writes the
points and blocks of polygons, or the points and their data, or else a refusal. It imports nothing
of the package, to start fast.
"""

import json
import re
import sys
from contextlib import suppress
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np

Surface = tuple[Any, list[Any]]

MOST_MEMORY = 4 << 30
FACETS_AROUND = 96
"""A circle gets this many facets, and so loses 0.07 % of its area."""

#: These tables list the faces of each kind of cell, by the indices of their corners in the cell.
SURFACES = {
    "triangle": [[0, 1, 2]],
    "triangle6": [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]],
    "quad": [[0, 1, 2, 3]],
    "quad8": [[0, 4, 1, 5, 2, 6, 3, 7]],
    "quad9": [[0, 4, 8, 7], [4, 1, 5, 8], [8, 5, 2, 6], [7, 8, 6, 3]],
}
SOLIDS = {
    "tetra": [[0, 2, 1], [0, 1, 3], [1, 2, 3], [0, 3, 2]],
    "hexahedron": [
        [0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7],
    ],
}  # fmt: skip

#: These are meshio's readers of the formats whose suffix is not the reader's name.
READERS = {"msh": "gmsh", "xmf": "xdmf", "e": "exodus", "exo": "exodus", "ex2": "exodus"}
READERS |= {"avs": "avsucd", "dat": "tecplot", "tec": "tecplot"}

REMEDIES = {
    "gmsh": "pip install gmsh. On Debian or Ubuntu it also needs: apt-get install "
    "libglu1-mesa libgl1 libxcursor1 libxft2 libxinerama1 libxrender1",
    "pyvista": "pip install pyvista",
    "h5py": "pip install h5py",
}


class Refusal(Exception):
    """A Refusal says why a file cannot be read, in words that follow the file's name."""


def library(name: str) -> Any:
    """Import and return an optional library, or raise a Refusal that says how to install it."""
    try:
        return __import__(name)
    except (ImportError, OSError) as error:
        other = "a CSV table" if sys.argv[1:2] == ["data"] else "an STL file"
        remedy = f"Export {other} instead, or run: {REMEDIES[name]}"
        raise Refusal(f"needs {name}, which failed to load ({error}). {remedy}") from None


def read_mesh(path: Path) -> Surface:
    """Return the points and polygons of a mesh file, read by meshio or PyVista."""
    if _is_polygonal(path):
        surface = library("pyvista").read(path).triangulate()
        return surface.points, [surface.regular_faces]
    mesh = _by_meshio(path)
    return mesh.points, polygons([(block.type, block.data) for block in mesh.cells])


def read_point_data(path: Path) -> dict[str, Any]:
    """Return a file's points, their arrays, and the size of the largest cell at each point."""
    if _is_polygonal(path) or _is_bare_or_structured(path):
        pyvista = library("pyvista")
        with pyvista.VtkErrorCatcher() as complaints:  # VTK would fill what is missing with noise
            mesh = pyvista.read(path)
        if complaints.events:
            raise Refusal("is damaged or cut short, so VTK cannot read it whole. Export it again.")
        cells = mesh.cast_to_unstructured_grid().triangulate()
        blocks = list(cells.cells_dict.values()) if cells.n_points == mesh.n_points else []
    else:
        mesh = _by_meshio(path)
        blocks = [block.data for block in mesh.cells if block.dim > 1]
    points = np.asarray(mesh.points, dtype=float)
    spans = np.zeros(len(points))
    for block in blocks:
        if isinstance(block, np.ndarray) and block.ndim == 2 and block.shape[1] > 2:
            corners = np.ascontiguousarray(block[:, :8].T)
            np.maximum.at(spans, block, _diameters(points, corners)[:, None])
    arrays = {name: np.asarray(data) for name, data in mesh.point_data.items()}
    arrays = {name: data for name, data in arrays.items() if data.dtype.kind in "fiu"}
    names = {"names": np.array([*arrays], str), "of_cells": np.array([*mesh.cell_data], str)}
    numbered = {f"array{i}": data for i, data in enumerate(arrays.values())}
    return {"points": points, "spans": spans} | names | numbered


def _diameters(points: Any, corners: Any) -> Any:
    """Return the greatest distance between the corners (k, m) of each of m cells."""
    squares, placed = np.zeros(corners.shape[1]), points.astype(np.float32)[corners]
    for first, second in combinations(placed, 2):
        squares = np.maximum(squares, np.einsum("ij,ij->i", first - second, first - second))
    return np.sqrt(squares)


def _start(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(1000).upper()


def _is_polygonal(path: Path) -> bool:
    """Return whether a file has VTK's polygonal data, which meshio does not read."""
    suffix = path.suffix.lower()
    return suffix == ".vtp" or (suffix == ".vtk" and b"POLYDATA" in _start(path))


def _is_bare_or_structured(path: Path) -> bool:
    """Return whether a VTK file has no list of cells, so that meshio does not read it."""
    suffix, start = path.suffix.lower(), _start(path)
    if suffix == ".vtk" and b"UNSTRUCTURED_GRID" in start:
        return not re.search(rb"CELL_TYPES +[1-9]", path.read_bytes())
    is_bare = b"<PIECE" in start and not re.search(rb'NUMBEROFCELLS="\s*[1-9]', start)
    return suffix in (".vts", ".vtr", ".vti") or (suffix == ".vtu" and is_bare)


def _by_meshio(path: Path) -> Any:
    import meshio

    suffix = path.suffix.lower()[1:]
    if suffix == "ply" and b"\nend_header" not in path.read_bytes():  # meshio would wait for ever
        raise Refusal("has no end_header, so it is not a whole PLY file. Export it again.")
    with suppress(ImportError, ValueError):  # a damaged count must not fill the memory
        import resource

        taken = resource.getpagesize() * _pages_taken()
        resource.setrlimit(resource.RLIMIT_AS, (taken + MOST_MEMORY,) * 2)
    if suffix == "med" or (suffix in ("xdmf", "xmf") and b'"HDF"' in _start(path)):
        library("h5py")
    return getattr(meshio, READERS.get(suffix, suffix)).read(str(path))


def _pages_taken() -> int:
    status = Path("/proc/self/statm")
    if not status.exists():
        raise ValueError
    return int(status.read_text().split()[0])


def polygons(cells: list[tuple[str, Any]]) -> list[Any]:
    """Return the surface cells or, if there are none, the faces that only one solid cell has."""
    blocks = [data for kind, data in cells if kind.startswith("polygon")]
    blocks += [faces(data, SURFACES[kind]) for kind, data in cells if kind in SURFACES]
    if blocks:
        return blocks
    for solid, corners in SOLIDS.items():
        if found := [faces(data, corners) for kind, data in cells if kind.startswith(solid)]:
            every = np.vstack(found)
            _, first, uses = np.unique(
                np.sort(every), return_index=True, return_counts=True, axis=0
            )
            blocks.append(every[first[uses == 1]])
    return blocks


def faces(cells: Any, corners: list[list[int]]) -> Any:
    return cells[:, corners].reshape(-1, len(corners[0]))


def read_cad(path: Path, is_script: bool, parameters: dict[str, float]) -> Surface:
    """Return the points and polygons that gmsh makes of a script or a STEP file.

    A script is meshed as it asks. A STEP file gets long facets that follow only its curves.
    """
    gmsh = library("gmsh")
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    gmsh.option.setString("Geometry.OCCTargetUnit", "M")
    gmsh.option.setNumber("General.NumThreads", 1)
    gmsh.option.setNumber("Mesh.MeshSizeFromCurvature", FACETS_AROUND / 2)
    gmsh.option.setNumber("Mesh.StlAngularDeflection", 4 * np.pi / FACETS_AROUND)
    for name, value in parameters.items():
        gmsh.parser.setNumber(name, [value])
    gmsh.merge(str(path))
    if not is_script:
        gmsh.model.mesh.importStl()
    elif not len(gmsh.model.mesh.getElementTypes(2)):
        gmsh.model.mesh.generate(2)

    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    order, cells = np.argsort(tags), []
    kinds = {2: "triangle", 3: "quad", 9: "triangle6", 10: "quad9", 16: "quad8"}
    for code, elements, nodes in zip(*gmsh.model.mesh.getElements(2), strict=True):
        corners = order[np.searchsorted(tags[order], nodes)].reshape(len(elements), -1)
        cells.append((kinds.get(code, ""), corners))
    return coordinates.reshape(-1, 3), polygons(cells)


def main(job: str, source: str, answer: str, parameters: str) -> None:
    try:
        if job == "data":
            np.savez(answer, **read_point_data(Path(source)))
            return
        if job == "mesh":
            points, blocks = read_mesh(Path(source))
        else:
            points, blocks = read_cad(Path(source), job == "script", json.loads(parameters))
        blocks = [np.asarray(block, dtype=np.int64) for block in blocks]
        np.savez(answer, *blocks, points=np.asarray(points, dtype=float))
    except Refusal as refusal:
        np.savez(answer, refusal=str(refusal))
    except Exception as error:  # each library has its own kinds, and gmsh has only this one
        cause = str(error).replace(source, "it")[:200].strip(" .\n") or type(error).__name__
        np.savez(answer, refusal=f"cannot be read ({cause}). Check its format, or export it again.")


if __name__ == "__main__":
    main(*sys.argv[1:])
