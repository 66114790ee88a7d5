"""A cylinder, centred on the origin, as CAD programs export it."""

from pathlib import Path

import meshio
import numpy as np

from validation.study import Unavailable


def write_stl(path: Path, radius: float, height: float, sides: int) -> Path:
    """In millimetres. Each wall facet is as tall as the hull, and each end is a fan of slivers."""
    ring = radius * np.exp(2j * np.pi * np.arange(sides) / sides)
    points = [(p.real, p.imag, z) for z in (-height / 2, height / 2) for p in ring]
    triangles = []
    for here in range(sides):
        there = (here + 1) % sides
        triangles += [(here, there, there + sides), (here, there + sides, here + sides)]
        if here and there:
            triangles += [(0, there, here), (sides, sides + here, sides + there)]
    meshio.Mesh(1000 * np.array(points), [("triangle", triangles)]).write(path, binary=True)
    return path


def write_step(path: Path, radius: float, height: float) -> Path:
    """In millimetres, as it declares."""
    try:
        import gmsh
    except (ImportError, OSError) as error:
        raise Unavailable(f"gmsh is needed to write a STEP file: {error}") from None
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.model.occ.addCylinder(0, 0, -500 * height, 0, 0, 1000 * height, 1000 * radius)
        gmsh.model.occ.synchronize()
        gmsh.write(str(path))
    finally:
        gmsh.finalize()
    return path
