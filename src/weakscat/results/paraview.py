"""The ParaView series: a .vtu file for each surface of each frame, listed in run.pvd."""

import os
from collections.abc import Sequence
from pathlib import Path
from xml.sax.saxutils import quoteattr

import meshio
import numpy as np

from weakscat.records import Scene, Sheet

HEADER = b'<?xml version="1.0" encoding="UTF-8"?>\n<VTKFile type="Collection" version="0.1">\n'
FOOTER = b"</Collection>\n</VTKFile>\n"


class Series:
    """Writes frames as they come. The index is a whole, valid file after every one."""

    def __init__(self, index: Path, bodies: Sequence[str]) -> None:
        self._index = index
        self._parts = [("surface", "free surface")]
        self._parts += [(f"hull{number}", name) for number, name in enumerate(bodies)]
        self._frames = 0
        self.last_time: float | None = None
        index.parent.mkdir(exist_ok=True)
        index.write_bytes(HEADER + b"<Collection>\n" + FOOTER)

    def add(self, scene: Scene) -> None:
        """Write one frame, and only then list it."""
        entries = ""
        sheets = (scene.free_surface, *scene.hulls)
        for part, ((stem, name), sheet) in enumerate(zip(self._parts, sheets, strict=True)):
            file = f"{stem}_{self._frames:06d}.vtu"
            _write(self._index.with_name(file), sheet)
            entries += (
                f'<DataSet timestep="{scene.time:.10g}" part="{part}" name={quoteattr(name)} '
                f'file="{file}"/>\n'
            )
        with self._index.open("r+b") as index:
            index.seek(-len(FOOTER), os.SEEK_END)
            index.write(entries.encode() + FOOTER)
        self._frames += 1
        self.last_time = scene.time


def _write(path: Path, sheet: Sheet) -> None:
    """Single precision is ample for pictures, and halves the files."""
    mesh = meshio.Mesh(
        np.asarray(sheet.points, np.float32),
        [("triangle", np.asarray(sheet.triangles, np.int32))],
        {name: np.asarray(values, np.float32) for name, values in sheet.values.items()},
    )
    meshio.vtu.write(path, mesh)
