"""This module reads the formats of meshio and gmsh, after making their text plain."""

import io
import json
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from weakscat.hulls.faults import BadHull
from weakscat.hulls.files.cells import Cells, panels_of
from weakscat.hulls.files.groups import ungrouped
from weakscat.hulls.files.msh import kind_of
from weakscat.hulls.files.panels import Panels, check_count, text_of, triangulated
from weakscat.hulls.files.rows import rows_of, words_of
from weakscat.hulls.files.scripts import checked_copy

MOST_SECONDS = 120
_CHILD = Path(__file__).with_name("child.py")
_AGAIN = "Check its format, or export it again."


def read_stl(path: Path) -> Panels:
    """Read a binary or ASCII STL file."""
    import meshio

    data = path.read_bytes()
    promised = int.from_bytes(data[80:84], "little")
    if len(data) == 84 + 50 * promised:
        check_count(promised)
        with np.errstate(all="ignore"):
            return _panels(meshio.stl.read(path))
    try:
        text = text_of(path).lower()
    except BadHull:
        raise BadHull(
            f"is not text, nor a binary STL of the {promised:,} facets that it promises: it has "
            f"{len(data):,} bytes, not {84 + 50 * promised:,}. Is it cut short?"
        ) from None
    return _ascii_stl(text)


def _ascii_stl(text: str) -> Panels:
    """Parse the lower-case text of an ASCII STL file.

    meshio is not used, because it takes any three numbers for a vertex and names no line.
    """
    facets = len(re.findall(r"(?m)^[^\w\n]*endfacet", text))
    check_count(facets)
    rows = list(rows_of(re.sub(r"(?m)^(?:[^\w\n]*vertex(.*)|.*)$", r"\1", text)))
    for row in rows:
        if len(row.numbers) != 3 or row.rest:
            raise row.refusal("the x, y and z of a vertex should be")
    if len(rows) != 3 * facets or (rows and "endsolid" not in text[text.rfind("endfacet") :]):
        raise BadHull(
            f"has {len(rows)} vertices for {facets} facets, or no endsolid. Is it cut short?"
        )
    points = np.array([row.numbers for row in rows])
    return Panels(triangulated(points, [np.arange(len(rows)).reshape(-1, 3)]))


def read_obj(path: Path) -> Panels:
    """Read a Wavefront OBJ file.

    meshio is given only the vertices and faces, as it stumbles on normals and negative indices.
    """
    import meshio

    vertices: list[str] = []
    faces: list[list[int]] = []
    text = text_of(path).lower().replace("\\\n", " ")
    check_count(text.count("\nf "))
    for number, line in enumerate(io.StringIO(text), 1):
        kind, *words = words_of(line.partition("#")[0]) or [""]
        try:
            if kind == "v":
                x, y, z = map(float, words[:3])
                vertices.append(f"v {x} {y} {z}")
            elif kind == "f":
                labels = [int(word.partition("/")[0]) for word in words]
                faces.append(
                    [min(max(i + (i < 0) * (len(vertices) + 1), 0), 10**9) for i in labels]
                )
        except ValueError:
            raise BadHull(f"has {line[:60].strip()!r} on line {number}. {_AGAIN}") from None
    check_count(len(faces))
    lines = [f"f {' '.join(map(str, face))}" for face in sorted(faces, key=len) if len(face) > 2]
    return _panels(meshio.obj.read(io.StringIO("\n".join(vertices + lines))))


def read_mesh(path: Path) -> Panels:
    """Read a PLY or VTK file."""
    with made_plain(path) as plain:
        return _read_in_subprocess("mesh", plain, {})


@contextmanager
def made_plain(path: Path) -> Iterator[Path]:
    """Yield a copy of a mesh file in UTF-8 with bare lines, or the file itself if it is binary."""
    with TemporaryDirectory() as folder:
        with suppress(BadHull):  # a binary file is passed on as it is
            if "\ufffd" not in (text := text_of(path)) or "binary" not in text[:400].lower():
                text = text.replace("\xa0", " ").strip()
                text = re.sub(r"(?i)\A(# vtk DataFile Version [\d.]+).*", r"\1", text)
                lines = (line.strip() for line in text.split("\n"))
                plain = Path(folder, "plain" + path.suffix)
                plain.write_text("\n".join(lines) + "\n", "utf-8", newline="\n")
                path = path if "<AppendedData" in text else plain
        if path.suffix.lower() == ".vtk" and path.parent != Path(folder):
            path = Path(shutil.copyfile(path, Path(folder, "whole.vtk")))
            with path.open("ab") as file:
                file.write(b"\n")  # gmsh leaves out the last one, which meshio wants
        yield path


def read_step(path: Path) -> Panels:
    """Read a STEP file, which gmsh divides into facets."""
    text = text_of(path).strip()
    if not text.startswith("ISO-10303-21") or "END-ISO-10303-21" not in text:
        raise BadHull(f"lacks the first or last line of a STEP file, ISO-10303-21. {_AGAIN}")
    with TemporaryDirectory() as folder:
        Path(folder, "plain.step").write_text(text + "\n", "utf-8")
        return _read_in_subprocess("step", Path(folder, "plain.step"), {})


def read_script(path: Path, parameters: Mapping[str, float]) -> Panels:
    """Mesh a gmsh .geo script, with its constants set from ``parameters``."""
    with TemporaryDirectory() as folder:
        copy = checked_copy(path, Path(folder), parameters)
        try:
            return _read_in_subprocess("script", copy, parameters)
        except BadHull as fault:
            copies = re.escape(Path(folder).as_posix()) + r"/[\w.-]*"
            raise BadHull(re.sub(copies, "a file that it draws in", str(fault))) from None


def _panels(mesh: Any) -> Panels:
    return Panels(triangulated(mesh.points, [block.data for block in mesh.cells]))


def _read_in_subprocess(job: str, path: Path, parameters: Mapping[str, float]) -> Panels:
    arrays = arrays_from_child(job, path, parameters)
    points, notes = arrays.pop("points"), ungrouped(int(arrays.pop("left", 0)), "surface")
    kinds = [name.split()[0] for name in arrays]
    blocks = [
        Cells(kind, nodes) if job == "mesh" else Cells(kind_of(int(kind))[0], nodes, True)
        for kind, nodes in zip(kinds, arrays.values(), strict=True)
    ]
    return Panels(triangulated(points, panels_of(points, blocks)), notes=notes)


def arrays_from_child(job: str, path: Path, parameters: Mapping[str, float]) -> dict[str, Any]:
    """Read a file by running child.py, within a time limit.

    On a damaged file the libraries may hang or crash, and gmsh alters its whole process.
    """
    with TemporaryDirectory() as folder:
        answer = Path(folder, "panels.npz")
        command = [sys.executable, "-P", _CHILD, job, path.absolute(), answer]
        try:
            subprocess.run(
                [*map(str, command), json.dumps(dict(parameters))],
                cwd=folder,  # where gmsh leaves the pictures of a mesh that fails
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                timeout=MOST_SECONDS,
            )
        except subprocess.TimeoutExpired:
            raise BadHull(
                f"took over {MOST_SECONDS} s to read. Simplify it, or check it."
            ) from None
        if not answer.exists():
            raise BadHull(f"made its reader stop without an answer. {_AGAIN}")
        with np.load(answer) as arrays:
            if "refusal" in arrays:
                raise BadHull(str(arrays["refusal"]))
            return dict(arrays)
