"""This module writes one surface as a VTK unstructured grid, with its arrays inline.

meshio's writer would compress a hull's unchanging triangles again for every frame, which took a
tenth of a run, and it cannot name the array by which ParaView first colours the surface.
"""

import struct
import zlib
from base64 import b64encode
from functools import lru_cache
from pathlib import Path

import numpy as np

from weakscat.common.records import Sheet

VTK_TRIANGLE = 5
COLOURED_BY = "dynamic_pressure"
REPETITIVE = ("connectivity", "offsets", "types", "beach", "line", "wetted")
"""Only these arrays are compressed. The others would shrink little, and take most of the time."""


def write_vtu(path: Path, sheet: Sheet) -> None:
    """Write a surface in single precision, which is ample for pictures and halves the files."""
    points = _array("Points", "Float32", np.asarray(sheet.points, "<f4").tobytes(), components=3)
    values = "".join(
        _array(name, "Float32", np.asarray(field, "<f4").tobytes())
        for name, field in sheet.values.items()
    )
    coloured_by = COLOURED_BY if COLOURED_BY in sheet.values else next(iter(sheet.values))
    path.write_text(
        '<?xml version="1.0"?>\n<VTKFile type="UnstructuredGrid" version="0.1" '
        'byte_order="LittleEndian" compressor="vtkZLibDataCompressor">\n<UnstructuredGrid>\n'
        f'<Piece NumberOfPoints="{len(sheet.points)}" NumberOfCells="{len(sheet.triangles)}">\n'
        f"<Points>\n{points}</Points>\n"
        f"<Cells>\n{_cells(np.asarray(sheet.triangles, '<i4').tobytes())}</Cells>\n"
        f'<PointData Scalars="{coloured_by}">\n{values}</PointData>\n'
        "</Piece>\n</UnstructuredGrid>\n</VTKFile>\n",
        "ascii",
    )


@lru_cache(maxsize=128)
def _cells(triangles: bytes) -> str:
    count = len(triangles) // 12
    offsets = 3 * np.arange(1, count + 1)
    return (
        _array("connectivity", "Int32", triangles)
        + _array("offsets", "Int32", offsets.astype("<i4").tobytes())
        + _array("types", "UInt8", bytes([VTK_TRIANGLE]) * count)
    )


def _array(name: str, kind: str, data: bytes, components: int = 1) -> str:
    """Return an array as one block of zlib's, after the count of blocks and their sizes."""
    packed = zlib.compress(data, level=1 if name in REPETITIVE else 0)
    header = struct.pack("<4I", 1, len(data), len(data), len(packed))
    shape = f' NumberOfComponents="{components}"' * (components > 1)
    text = (b64encode(header) + b64encode(packed)).decode()
    return f'<DataArray type="{kind}" Name="{name}"{shape} format="binary">{text}</DataArray>\n'
