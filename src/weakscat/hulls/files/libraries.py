"""This module reads the formats of meshio and gmsh, after making their text plain."""

import io
import json
import re
import subprocess
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from weakscat.case.problems import nearest
from weakscat.hulls.faults import BadHull
from weakscat.hulls.files.panels import Panels, check_count, text_of, triangulated
from weakscat.hulls.files.rows import rows_of, words_of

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
    for number, line in enumerate(text_of(path).lower().replace("\\\n", " ").split("\n"), 1):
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
            raise BadHull(f"has {line[:60]!r} on line {number}. {_AGAIN}") from None
    check_count(len(faces))
    lines = [f"f {' '.join(map(str, face))}" for face in sorted(faces, key=len) if len(face) > 2]
    return _panels(meshio.obj.read(io.StringIO("\n".join(vertices + lines))))


def read_mesh(path: Path) -> Panels:
    """Read a PLY, VTK or gmsh mesh file."""
    with made_plain(path) as plain:
        return _read_in_subprocess("mesh", plain, {})


@contextmanager
def made_plain(path: Path) -> Iterator[Path]:
    """Yield a copy of a mesh file in UTF-8 with bare lines, or the file itself if it is binary."""
    with TemporaryDirectory() as folder:
        with suppress(BadHull):  # a binary file is passed on as it is
            if "\ufffd" not in (text := text_of(path)) or "binary" not in text[:400].lower():
                lines = (line.strip() for line in text.strip().split("\n"))
                plain = Path(folder, "plain" + path.suffix)
                plain.write_text("\n".join(lines) + "\n", "utf-8", newline="\n")
                path = path if "<AppendedData" in text else plain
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
    text = text_of(path)
    blocks = re.findall(r"DefineConstant\s*\[(.*?)\]\s*;", re.sub("//.*", "", text), re.S)
    names = re.findall(r"(\w+)\s*=", " ".join(blocks))
    for name in parameters:
        if name not in names:
            remedy = nearest(name, names) if names else "Declare it there, or remove it."
            raise BadHull(f"has no {name!r} in a DefineConstant. {remedy}", "parameters")
    with TemporaryDirectory() as folder:
        # A script that names other files must stay in its folder, where their paths start.
        if not re.search(r"\b(Include|Merge|ShapeFromFile)\b", text):
            path = Path(folder, path.name)
            path.write_text(text + "\n", "utf-8")
        return _read_in_subprocess("script", path, parameters)


def _panels(mesh: Any) -> Panels:
    return Panels(triangulated(mesh.points, [block.data for block in mesh.cells]))


def _read_in_subprocess(job: str, path: Path, parameters: Mapping[str, float]) -> Panels:
    arrays = arrays_from_child(job, path, parameters)
    return Panels(triangulated(arrays.pop("points"), list(arrays.values())))


def arrays_from_child(job: str, path: Path, parameters: Mapping[str, float]) -> dict[str, Any]:
    """Read a file by running child.py, within a time limit.

    On a damaged file the libraries may hang or crash, and gmsh alters its whole process.
    """
    with TemporaryDirectory() as folder:
        answer = Path(folder, "panels.npz")
        command = [sys.executable, "-P", _CHILD, job, path, answer, json.dumps(dict(parameters))]
        try:
            subprocess.run(
                list(map(str, command)),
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
