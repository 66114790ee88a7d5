"""This script reads one file with meshio, PyVista or gmsh, in a process of its own.

Its arguments are the job, the file, the .npz to write and any parameters as JSON. It writes the
points and blocks of cells, or the points and their data, or else a refusal. It imports nothing
of the package, to start fast.
"""

import io
import json
import re
import sys
from collections import Counter
from contextlib import redirect_stderr, suppress
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np

type Arrays = dict[str, Any]

MOST_MEMORY = 4 << 30
FACETS_AROUND = 96
"""A circle gets this many facets, and so loses 0.07 % of its area."""

#: These are meshio's readers of the formats whose suffix is not the reader's name.
READERS = {"xmf": "xdmf", "e": "exodus", "exo": "exodus", "ex2": "exodus"}
READERS |= {"avs": "avsucd", "dat": "tecplot", "tec": "tecplot"}

#: meshio knows these kinds of VTK cell only in part. Each has its dimension and its nodes.
HALF_KNOWN = {"pixel": (2, 4), "triangle7": (2, 7), "voxel": (3, 8)}
HALF_KNOWN |= {"pyramid13": (3, 13), "wedge15": (3, 15)}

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


def read_mesh(path: Path) -> Arrays:
    """Return the points and cells of a mesh file, read by meshio or PyVista."""
    if _is_polygonal(path):
        surface = _by_pyvista(path).triangulate()
        return _packed(surface.points, [("triangle", surface.regular_faces)])
    with redirect_stderr(io.StringIO()) as complaints:
        mesh = _by_meshio(path)
    for kind in re.findall(r"cannot\s+handle\s+\(type\s+(\d+)", complaints.getvalue()):
        if kind not in ("2", "4"):  # these are only points and lines
            raise _unread(kind)
    cells = [(b.type, b.data) for b in mesh.cells if not b.type.startswith("polyhedron")]
    polyhedra = [cell for b in mesh.cells if b.type.startswith("polyhedron") for cell in b.data]
    faces = [face for cell in polyhedra for face in cell]
    uses = Counter(frozenset(face) for face in faces)
    cells += [("polygon", [face]) for face in faces if uses[frozenset(face)] == 1]
    return _packed(mesh.points, cells)


def _unread(kind: str) -> Refusal:
    kind = {"6": "triangle strip"}.get(kind, f"that VTK numbers {kind}" if kind.isdigit() else kind)
    return Refusal(f"has cells of the kind {kind}, which are not read. Export only the surface.")


def _packed(points: Any, cells: list[tuple[str, Any]]) -> Arrays:
    """Return the points, and one array for the cells of each kind and width."""
    blocks: dict[str, list[Any]] = {}
    for kind, nodes in cells:
        if len(nodes):
            blocks.setdefault(f"{kind} {len(nodes[0])}", []).append(np.asarray(nodes, np.int64))
    stacked = {name: np.vstack(each) for name, each in blocks.items()}
    return stacked | {"points": np.asarray(points, dtype=float)}


def read_point_data(path: Path) -> Arrays:
    """Return a file's points and their data."""
    if _is_polygonal(path) or _is_bare_or_structured(path):
        mesh = _by_pyvista(path)
        cells = mesh.cast_to_unstructured_grid().triangulate()
        blocks = list(cells.cells_dict.values()) if cells.n_points == mesh.n_points else []
    else:
        mesh = _by_meshio(path)
        blocks = [block.data for block in mesh.cells if block.dim > 1]
    return with_spans(mesh.points, blocks, mesh.point_data, list(mesh.cell_data))


def with_spans(points: Any, blocks: list[Any], point_data: Any, of_cells: list[str]) -> Arrays:
    """Return points, their arrays, and the size of the largest of the cells at each."""
    points = np.asarray(points, dtype=float)
    spans = np.zeros(len(points))
    for block in blocks:
        if isinstance(block, np.ndarray) and block.ndim == 2 and block.shape[1] > 2:
            corners = np.ascontiguousarray(block[:, :8].T)
            np.maximum.at(spans, block, _diameters(points, corners)[:, None])
    arrays = {name: np.asarray(data) for name, data in point_data.items()}
    arrays = {name: data for name, data in arrays.items() if data.dtype.kind in "fiu"}
    names = {"names": np.array([*arrays], str), "of_cells": np.array(of_cells, str)}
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


def _by_pyvista(path: Path) -> Any:
    pyvista = library("pyvista")
    with pyvista.VtkErrorCatcher() as complaints:  # VTK would fill what is missing with noise
        mesh = pyvista.read(path)
    if complaints.events:
        raise Refusal("is damaged or cut short, so VTK cannot read it whole. Export it again.")
    return mesh


def _by_meshio(path: Path) -> Any:
    import meshio

    suffix = path.suffix.lower()[1:]
    if suffix == "ply" and b"\nend_header" not in path.read_bytes():  # meshio would wait for ever
        raise Refusal("has no end_header, so it is not a whole PLY file. Export it again.")
    _cap_memory()
    if suffix == "med" or (suffix in ("xdmf", "xmf") and b'"HDF"' in _start(path)):
        library("h5py")
    meshio._vtk_common.vtk_to_meshio_type[11] = "voxel"
    for kind, (dimension, nodes) in HALF_KNOWN.items():
        meshio._mesh.topological_dimension[kind] = dimension
        meshio._common.num_nodes_per_cell[kind] = nodes
    try:
        return getattr(meshio, READERS.get(suffix, suffix)).read(str(path))
    except KeyError as error:
        if re.fullmatch(r"\d+|\w+_prism|(quad|wedge|hexahedron)\d+|VTK_\w+", str(error.args[0])):
            raise _unread(str(error.args[0])) from None
        raise


def _cap_memory() -> None:
    """See that a damaged count, or a script, cannot fill the machine's memory."""
    with suppress(ImportError, ValueError, OSError):
        import resource

        taken = resource.getpagesize() * int(Path("/proc/self/statm").read_text().split()[0])
        resource.setrlimit(resource.RLIMIT_AS, (taken + MOST_MEMORY,) * 2)


def read_cad(path: Path, is_script: bool, parameters: dict[str, float]) -> Arrays:
    """Return the points and cells that gmsh makes of a script or a STEP file.

    A script is meshed as it asks. A STEP file gets long facets that follow only its curves. The
    kind of a cell is gmsh's number for it.
    """
    gmsh = library("gmsh")
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    _cap_memory()
    gmsh.option.setString("Geometry.OCCTargetUnit", "M")
    gmsh.option.setNumber("General.NumThreads", 1)
    gmsh.option.setNumber("Mesh.MeshSizeFromCurvature", FACETS_AROUND / 2)
    gmsh.option.setNumber("Mesh.StlAngularDeflection", 4 * np.pi / FACETS_AROUND)
    for name, value in parameters.items():
        gmsh.parser.setNumber(name, [value])
    gmsh.merge(str(path))
    model, mesh = gmsh.model, gmsh.model.mesh
    surfaces = model.getEntities(2)
    chosen = _in_groups(gmsh) if is_script else set()
    chosen = chosen or {*surfaces, *model.getEntities(3)}
    if not is_script:
        mesh.importStl()
    elif any(not len(mesh.getElementTypes(*each)) for each in surfaces if each in chosen):
        mesh.generate(2)
    if any(mesh.getElementProperties(code)[2] > 2 for code in mesh.getElementTypes()):
        mesh.setOrder(2)

    tags, coordinates, _ = mesh.getNodes()
    order, cells = np.argsort(tags), []
    labels = tags[order]
    for entity in sorted(chosen):
        for code, elements, nodes in zip(*mesh.getElements(*entity), strict=True):
            corners = order[np.searchsorted(labels, nodes)].reshape(len(elements), -1)
            cells.append((str(code), corners))
    return _packed(coordinates.reshape(-1, 3), cells) | {"left": len({*surfaces} - chosen)}


def _in_groups(gmsh: Any) -> set[tuple[int, int]]:
    """Return the surfaces and volumes that gmsh would save, and the surfaces of those volumes."""
    if gmsh.option.getNumber("Mesh.SaveAll"):
        return set()
    model = gmsh.model
    groups = [group for group in model.getPhysicalGroups() if group[0] > 1]
    held = {(g[0], abs(int(tag))) for g in groups for tag in model.getEntitiesForPhysicalGroup(*g)}
    volumes = [entity for entity in held if entity[0] == 3]
    return held | {(2, abs(tag)) for _, tag in model.getBoundary(volumes, False, False)}


def main(job: str, source: str, answer: str, parameters: str) -> None:
    try:
        if job in ("data", "mesh"):
            arrays = (read_point_data if job == "data" else read_mesh)(Path(source))
        else:
            arrays = read_cad(Path(source), job == "script", json.loads(parameters))
        np.savez(answer, **arrays)
    except Refusal as refusal:
        np.savez(answer, refusal=str(refusal))
    except Exception as error:  # each library has its own kinds, and gmsh has only this one
        cause = str(error).replace(source, "it")[:300].strip(" .\n") or type(error).__name__
        cause = "it needs too much memory" if isinstance(error, MemoryError) else cause
        np.savez(answer, refusal=f"cannot be read ({cause}). Check its format, or export it again.")


if __name__ == "__main__":
    main(*sys.argv[1:])
