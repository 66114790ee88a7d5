"""A hull of several members, or one that passes through itself, becomes its outer surface."""

import numpy as np
import pytest
from scipy.ndimage import binary_fill_holes
from scipy.spatial.transform import Rotation

import weakscat as ws
from tests.hulls.made_up import (
    BOTTOM,
    BOW,
    STERN,
    TOP,
    afloat,
    box,
    brace_rims,
    fan,
    hull_of,
    polygon_area,
    prism,
    tube,
    write,
)
from weakscat.hulls.files.panels import triangulated
from weakscat.hulls.repair import crossings, repaired
from weakscat.hulls.repair.contacts import without_cracks
from weakscat.hulls.repair.outside import exposed_after_cutting
from weakscat.hulls.repair.sewing import welded

TURN = Rotation.from_euler("xyz", [20, 31, 47], True).as_matrix()


def mesh_of(faces):
    return triangulated(faces.reshape(-1, 3), [np.arange(4 * len(faces)).reshape(-1, 4)])


def blocks(seed):
    """Boxes on a coarse grid round one cell, and the volume and area that they fill."""
    random, cells, faces = np.random.default_rng(seed), np.zeros((7, 7, 7), bool), []
    for _ in range(4):
        low, high = random.integers(1, 4, 3), random.integers(4, 7, 3)
        cells[tuple(map(slice, low, high, strict=True))] = True
        faces.append(box(low, high))
    cells = binary_fill_holes(cells)
    return np.vstack(faces), (cells.sum(), sum(np.diff(cells, axis=k).sum() for k in range(3)))


@pytest.mark.parametrize("seed", range(6))
def test_blocks_that_share_faces_and_edges_fill_their_cells(seed):
    faces, figures = blocks(seed)
    for placed in (faces, faces @ TURN, (faces @ TURN).round(5)):
        soup = mesh_of(placed - [0, 0, 20])
        cut = without_cracks(exposed_after_cutting(welded(soup, [])).solid)
        for solid in (repaired(soup, None, []), cut):
            assert (solid.volume, solid.areas.sum()) == pytest.approx(figures, rel=1e-4)


def coil(steps, sides):
    """One closed tube of radius 1 that goes a quarter beyond a full circle of radius 4."""
    turns = 2 * np.pi * np.arange(sides) / sides
    radii, heights = 4 + np.cos(turns), np.sin(turns) - 3
    rims = [
        np.column_stack([radii * np.cos(angle), radii * np.sin(angle), heights])
        for angle in np.linspace(0, 2.5 * np.pi, steps + 1)
    ]
    return np.vstack([fan(rims[0]), fan(rims[-1]), *map(tube, rims, rims[1:], strict=False)])


def test_a_coil_that_runs_into_itself_is_a_torus(tmp_path):
    hull = hull_of(write(tmp_path / "coil.stl", coil(61, 8), binary=True))
    assert hull.volume == pytest.approx(8 * np.pi * polygon_area(1, 8), rel=3e-3)
    assert "kept only the outer surface where it passes through itself" in hull.file.repairs
    mesh = hull.mesh(0.8)
    assert 2 * len(mesh.points) == len(mesh.triangles)  # Euler's formula, for one handle


def test_too_many_crossings_are_refused(monkeypatch):
    monkeypatch.setattr(crossings, "MOST_CROSSINGS", 50)
    with pytest.raises(ws.CaseError, match="passes through itself in too many places"):
        repaired(mesh_of(coil(61, 8)), None, [])


def column(x, sides=48):
    return prism([0, 3, 3], [-6, -6, 0], sides) + np.array([x, 0, 0])


def braced(kind, rise=0.0):
    """Two columns of radius 3 m that end at the waterline, and a brace of 0.8 m between them."""
    start, end = np.array([-8, 0, -3 - rise]), np.array([8, 0, -3 + rise])
    lead = (end - start) * 3 / 16 * (kind == "square")
    rims = brace_rims(start + lead, end - lead, 0.8, 14, 3 if "saddle" in kind else None)
    caps = map(fan, rims) if "closed" in kind else ()
    return np.vstack([column(-8), column(8), tube(*rims), *caps])


@pytest.mark.parametrize("rise", [0, 2])
@pytest.mark.parametrize("kind", ["inside", "saddle", "square", "closed saddle"])
def test_a_round_brace_joins_round_columns(tmp_path, kind, rise):
    hull = hull_of(write(tmp_path / "semi.gdf", braced(kind, rise)))
    # The brace is longer than the gap by twice the mean depth of a saddle, which is r^2 / 8 R.
    brace = polygon_area(0.8, 14) * (10 + 0.8**2 / 12) * np.hypot(1, rise / 8)
    assert afloat(hull)[0] - 12 * polygon_area(3, 48) == pytest.approx(brace, rel=4e-3)
    assert not any("separate" in repair for repair in hull.file.repairs)
    mesh = hull.mesh(1.5)
    assert 2 * len(mesh.points) - len(mesh.triangles) == 4
    assert mesh.areas.min() > 1e-3


def test_a_joined_hull_runs(tmp_path):
    path = write(tmp_path / "semi.gdf", braced("saddle", 2))
    case = ws.Case(
        water=ws.Water(20.0),
        bodies=[ws.Body("semi", ws.HullFile(path), (0, 0, 0), free=())],
        wave=ws.AiryWave(0.01, period=8.0),
        run=ws.Run(duration=0.3, resolution="coarse"),
    )
    buoyancy = ws.simulate(case, threads=1).dataset.hydrostatic_force.sel(dof="heave")
    volume = 12 * polygon_area(3, 48) + polygon_area(0.8, 14) * 10.05 * np.hypot(1, 0.25)
    assert buoyancy.values == pytest.approx(1025 * 9.81 * volume, rel=3e-3)


LEFT, RIGHT = box((-7, -2, -6), (-3, 2, 2)), box((3, -2, -6), (7, 2, 2))
PLATE = prism([0, 5, 5, 0], [-6.1, -6.1, -6, -6])
CROSS = [brace_rims((-5, 0, z), (5, 0, -6 - z), 0.5, 12) for z in (-5, -1)]
MEMBERS = {
    "a pontoon on the columns' own edges": (
        [LEFT, RIGHT, box((-3, -2, -6), (3, 2, -4), [STERN, BOW])],
        192 + 48,
    ),
    "a brace on a brace": (
        [
            *(LEFT, RIGHT, box((-3, -1, -5), (3, 1, -3), [STERN, BOW])),
            box((-0.5, -0.5, -3), (0.5, 0.5, 1), BOTTOM),
        ],
        192 + 24 + 3,
    ),
    "a closed brace with rounded coordinates": (
        [LEFT, RIGHT, box((-2.9999, -1, -5), (2.9999, 1, -3))],
        192 + 24,
    ),
    "a column on a thin plate": (
        [PLATE, prism([2, 2], [-6, 0], 20)],
        0.1 * polygon_area(5) + 6 * polygon_area(2, 20),
    ),
    "a column on a hole of other facets": (
        [prism([0, 5, 5, 2], [-7, -7, -6, -6]), prism([2, 2], [-6, 0], 20)],
        polygon_area(5) + 6 * polygon_area(2, 20),
    ),
    "two lengths of other facets": (
        [prism([0, 2, 2], [-6, -6, -3], 16), prism([2, 2], [-3, 0], 20)],
        3 * polygon_area(2, 16) + 3 * polygon_area(2, 20),
    ),
    "a ring on a plate": (
        [PLATE, prism([3, 3, 2, 2], [-6, 1, 1, -6])],
        0.1 * polygon_area(5) + 6 * (polygon_area(3) - polygon_area(2)),
    ),
    "a trough that ends at the waterline": (
        [LEFT, RIGHT, box((-3, -1, -2), (3, 1, 0), [STERN, BOW, TOP])],
        192 + 24,
    ),
    "a trough with no deck": (
        [LEFT, RIGHT, box((-3, -1, -2), (3, 1, 1), [STERN, BOW, TOP])],
        192 + 24,
    ),
    "a bracket in a corner": (
        [LEFT, box((-3, -2, -6), (3, 2, -4)), box((-3, -1, -4), (-1, 1, -2), [BOTTOM, STERN])],
        96 + 48 + 8,
    ),
    "a hood on three pieces": (
        [
            *(LEFT, RIGHT, box((-3, -2, -6), (3, 2, -4))),
            box((-3, -1, -4), (3, 1, -3), [BOTTOM, STERN, BOW]),
        ],
        192 + 48 + 12,
    ),
    "braces that cross": (
        [LEFT, RIGHT, *(tube(*rims) for rims in CROSS)],
        192 + 2 * polygon_area(0.5, 12) * 6 * np.hypot(1, 0.4) - 0.93 * (2 / 3) * 1.45,
    ),
}


@pytest.mark.parametrize("name", MEMBERS)
@pytest.mark.parametrize("yaw", [0, 33])
def test_members_that_meet_without_shared_nodes_are_one_solid(tmp_path, name, yaw):
    parts, volume = MEMBERS[name]
    faces = np.vstack(parts) @ Rotation.from_euler("z", yaw, True).as_matrix()
    hull = hull_of(write(tmp_path / "hull.stl", faces, binary=True))
    assert afloat(hull)[0] == pytest.approx(volume, rel=1e-3)
    assert not any("separate" in repair for repair in hull.file.repairs)


@pytest.mark.parametrize(
    "parts",
    [
        [LEFT, RIGHT, box((-3, -1, -5), (2.5, 1, -3), [STERN, BOW])],
        [LEFT, RIGHT, box((-3, 1, -5), (3, 3, -3), [STERN, BOW])],
        [prism([1, 1], [-3, -1]), prism([0.99, 0.99], [-3, -1], 20)],
        [LEFT, box((-5, -1, -8), (-4, 1, -5), [TOP, BOTTOM])],
    ],
    ids=["short", "half off", "two walls", "one end free"],
)
def test_an_end_that_the_water_can_enter_is_refused(tmp_path, parts):
    with pytest.raises(ws.CaseError, match=r"open|zero thickness"):
        hull_of(write(tmp_path / "hull.stl", np.vstack(parts)))
