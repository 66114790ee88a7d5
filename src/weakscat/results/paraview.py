"""This module writes the ParaView series: a .vtu for each surface and frame, listed in run.pvd."""

import os
from collections.abc import Sequence
from html import escape
from pathlib import Path

from weakscat.common.records import Scene
from weakscat.results.directory import replacing
from weakscat.results.vtu import write_vtu

HEADER = b'<?xml version="1.0" encoding="UTF-8"?>\n<VTKFile type="Collection" version="0.1">\n'
FOOTER = b"</Collection>\n</VTKFile>\n"


class Series:
    """A Series writes ParaView frames as they come. Its index is a whole, valid file after each.

    It goes on after the frames at ``times``, which are there already.
    """

    def __init__(
        self,
        index: Path,
        bodies: Sequence[str],
        times: Sequence[float] = (),
        has_lines: bool = False,
    ) -> None:
        self._index, self.times = index, list(times)
        self._parts = [("surface", "free surface")]
        self._parts += [(f"hull{number}", name) for number, name in enumerate(bodies)]
        self._parts += [("lines", "lines and members")] * has_lines
        index.parent.mkdir(exist_ok=True)
        entries = b"".join(self._entries(*frame) for frame in enumerate(times))
        with replacing(index) as path:
            path.write_bytes(HEADER + b"<Collection>\n" + entries + FOOTER)

    def add(self, scene: Scene) -> None:
        """Write one frame, and only then list it."""
        frame, sheets = (
            len(self.times),
            (scene.free_surface, *scene.hulls, *filter(None, [scene.lines])),
        )
        for (stem, _), sheet in zip(self._parts, sheets, strict=True):
            write_vtu(self._index.with_name(_file(stem, frame)), sheet)
        with self._index.open("r+b") as index:
            index.seek(-len(FOOTER), os.SEEK_END)
            index.write(self._entries(frame, scene.time) + FOOTER)
        self.times.append(scene.time)

    def _entries(self, frame: int, time: float) -> bytes:
        return "".join(
            f'<DataSet timestep="{time:.10g}" part="{part}" name="{escape(name)}" '
            f'file="{_file(stem, frame)}"/>\n'
            for part, (stem, name) in enumerate(self._parts)
        ).encode()


def _file(stem: str, frame: int) -> str:
    return f"{stem}_{frame:06d}.vtu"
