"""Small hulls, and the files that other programs would keep them in."""

import meshio
import numpy as np

import weakscat as ws
from weakscat.hulls import Hull, Mesh
from weakscat.hulls.hydrostatics import below_still_water

QUADS = np.array(
    [[0, 2, 6, 4], [0, 4, 5, 1], [2, 3, 7, 6], [0, 1, 3, 2], [4, 6, 7, 5], [1, 5, 7, 3]]
)
BOTTOM, RIGHT, LEFT, STERN, BOW, TOP = range(6)


def box(low=(-2, -1, -1), high=(2, 1, 0.5), without=()):
    """Its outward faces (m, 4, 3). By default it displaces 8 m^3, with a waterplane of 8 m^2."""
    corners = np.where(np.indices((2, 2, 2)).reshape(3, -1).T, high, low).astype(float)
    return np.delete(corners[QUADS], without, axis=0)


def prism(radii, heights, sides=24):
    """The faces swept by a profile about z."""
    turns = np.exp(2j * np.pi * (np.arange(sides + 1) % sides) / sides)
    rings = np.outer(radii, turns)
    nodes = np.dstack([rings.real, rings.imag, np.outer(heights, np.ones(sides + 1))])
    corners = [nodes[:-1, :-1], nodes[:-1, 1:], nodes[1:, 1:], nodes[1:, :-1]]
    return np.stack(corners, axis=2).reshape(-1, 4, 3)


def tube(rim, other_rim):
    """The faces between two rims (k, 3), with no ends."""
    return np.stack([rim, np.roll(rim, -1, 0), np.roll(other_rim, -1, 0), other_rim], axis=1)


def fan(rim):
    """The faces from a rim (k, 3) to its middle."""
    return tube(rim, np.tile(rim.mean(axis=0), (len(rim), 1)))


def brace_rims(start, end, radius, sides, cut_by=None):
    """The rims of a round brace between the axes of two upright columns of radius ``cut_by``."""
    start, end = np.array(start, float), np.array(end, float)
    along = (end - start) / np.linalg.norm(end - start)
    across = np.cross(along, [0, 0, 1]) / np.hypot(*along[:2])
    turns = 2 * np.pi * np.arange(sides)[:, None] / sides
    ring = radius * (np.cos(turns) * across + np.sin(turns) * np.cross(along, across))
    if cut_by is None:
        return start + ring, end + ring
    level = np.hypot(*along[:2])
    half_chord = np.sqrt(cut_by**2 - (ring @ across) ** 2)
    lead = ring[:, :2] @ along[:2] / level
    return tuple(
        centre + ring + np.outer(way * half_chord - lead, along) / level
        for centre, way in ((start, 1), (end, -1))
    )


def polygon_area(radius, sides=24):
    return sides / 2 * radius**2 * np.sin(2 * np.pi / sides)


def _line(numbers):
    return " ".join(f"{number:.9f}" for number in numbers)


def gdf(faces, flags=(0, 0)):
    head = ["made up", "1.0 9.81  ULEN GRAV", "{} {}  ISX ISY".format(*flags), str(len(faces))]
    return "\n".join([*head, *map(_line, faces.reshape(-1, 3))]) + "\n"


def _nodes(faces):
    return [f"{i} {_line(point)}" for i, point in enumerate(faces.reshape(-1, 3), 1)]


def _corners(panel):
    return " ".join(str(4 * panel + k) for k in (1, 2, 3, 4))


def nemoh(faces, flags=(0, 0)):
    panels = map(_corners, range(len(faces)))
    return "\n".join([f"2 {flags[1]}", *_nodes(faces), "0 0. 0. 0.", *panels, "0 0 0 0"]) + "\n"


def hams(faces, flags=(0, 0)):
    head = ["---Hull Mesh File---", "", "# Number of Panels, Nodes, X-Symmetry and Y-Symmetry"]
    counts = "{} {} {} {}".format(len(faces), 4 * len(faces), *flags)
    panels = [f"{i + 1} 4 {_corners(i)}" for i in range(len(faces))]
    return "\n".join([*head, counts, *_nodes(faces), "#End", *panels, "---End---"]) + "\n"


WRITERS = {".gdf": gdf, ".dat": nemoh, ".mar": nemoh, ".pnl": hams}


def write(path, faces, **options):
    if path.suffix.lower() in WRITERS:
        path.write_text(WRITERS[path.suffix.lower()](faces, **options))
        return path
    triangles = np.arange(4 * len(faces), dtype=np.int32).reshape(-1, 4)[:, [0, 1, 2, 0, 2, 3]]
    mesh = meshio.Mesh(faces.reshape(-1, 3), [("triangle", triangles.reshape(-1, 3))])
    with np.errstate(invalid="ignore"):  # the normal of a facet with no area
        mesh.write(path, "gmsh" if path.suffix == ".msh" else None, **options)
    return path


def hull_of(path, height=0.0, orientation_deg=(0, 0, 0), **shape):
    return Hull(ws.Body("hull", ws.HullFile(path, **shape), (0, 0, height), orientation_deg))


def afloat(hull):
    """The displaced volume and the waterplane area of the repaired surface."""
    points, triangles = hull.file.solid.surface
    found = below_still_water(Mesh(hull.pivot + hull.to_body_axes(points), triangles))
    return found.volume, found.waterplane_area
