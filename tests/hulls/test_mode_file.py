"""Displacements from a file reach the hull accurately, or the file is refused by name."""

from functools import cache

import meshio
import numpy as np
import pytest

import weakscat as ws
from weakscat.hulls import Hull
from weakscat.hulls.faults import BadHull
from weakscat.hulls.mode_file import read_mode

UP, SIZE = np.array([0.0, 0.0, 1.0]), np.array([40.0, 10.0, 5.0])
BARGE, BALL = ws.Box(size=tuple(SIZE)), ws.Sphere(radius=5)
DISC, PLATE = ws.Cylinder(radius=5, height=2), ws.Cylinder(radius=5, height=0.02)


@cache
def mesh(shape, count=2000):
    hull = Hull(ws.Body("hull", shape))
    return hull.mesh(np.sqrt(hull.area / count))


def grid(*counts, size=SIZE, solid=False):
    axes = [np.linspace(-side / 2, side / 2, n) for side, n in zip(size, counts, strict=True)]
    points = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 3)
    return points if solid else points[np.any(abs(points) == np.divide(size, 2), axis=1)]


def scattered(shape, count):
    surface, rng = mesh(shape), np.random.default_rng(1)
    cells = rng.choice(surface.triangles, count, p=surface.areas / surface.areas.sum())
    return np.einsum("ij,ijk->ik", rng.dirichlet([1, 1, 1], count), surface.points[cells])


def linear(points):
    return points @ [[1, 2, 3], [0.5, -1, 0], [2, 0, 1]] + 1


def bending(points):
    return np.cos(3 * np.pi * points[:, :1] / 40) * UP


def lid(points):
    return np.cos(np.pi / 10 * np.hypot(points[:, :1], points[:, 1:2])) * (points[:, 2:] > 0) * UP


def table(folder, points, values, header="", **keys):
    np.savetxt(folder / "mode.csv", np.c_[points, values], header=header, comments="", **keys)
    return folder / "mode.csv"


def error(path, shape, mode, field=None):
    exact = mode(mesh(shape).points)
    return abs(read_mode(path, field, mesh(shape)) - exact).max() / abs(exact).max()


def refusal(path, shape=BARGE, field=None, key="file"):
    with pytest.raises(BadHull) as caught:
        read_mode(path, field, mesh(shape))
    assert caught.value.key == key
    return str(caught.value)


@pytest.mark.parametrize(
    ("shape", "points", "mode", "limit"),
    [
        (BARGE, grid(2, 2, 2), linear, 1e-9),
        (BALL, mesh(BALL, 60).points * 0.99, linear, 1e-9),
        (BARGE, grid(21, 6, 3), bending, 0.006),
        (BARGE, grid(101, 2, 2), bending, 0.002),
        (BARGE, grid(21, 6, 4, solid=True), bending, 0.006),
        (BARGE, grid(21, 6, 1, size=(40, 10, 0), solid=True), bending, 0.006),
        (BARGE, grid(23, 8, 6, size=(44, 13, 8), solid=True), bending, 0.004),
        (DISC, mesh(DISC, 300).points, lid, 0.004),
        (PLATE, mesh(PLATE, 300).points, lid, 0.004),
        (PLATE, scattered(PLATE, 1500), lid, 0.004),
    ],
    ids=[
        "corners",
        "facets",
        "surface",
        "long cells",
        "solid",
        "mid-surface",
        "grid round it",
        "sharp rim",
        "thin",
        "thin and random",
    ],
)
def test_a_mode_is_interpolated(tmp_path, shape, points, mode, limit):
    assert error(table(tmp_path, points, mode(points)), shape, mode) < limit


def test_a_piston_whose_rim_has_two_values_stays_flat(tmp_path):
    points, nodes = grid(21, 7, 5), mesh(BARGE).points
    deck = points[:, 2] == 2.5
    rest = points[~deck | np.any(abs(points[:, :2]) == SIZE[:2] / 2, axis=1)]
    values = np.r_[0 * rest, 0 * points[deck] + UP]
    rise = read_mode(table(tmp_path, np.r_[rest, points[deck]], values), None, mesh(BARGE))[:, 2]
    inner = np.all(abs(nodes[:, :2]) < SIZE[:2] / 2 - 0.01, axis=1) & (nodes[:, 2] > 0)
    assert rise[inner] == pytest.approx(1)
    assert rise[nodes[:, 2] < 2.49] == pytest.approx(0, abs=1e-9)


POINTS, SOLID = grid(21, 7, 5), grid(21, 7, 5, solid=True)


@pytest.mark.parametrize(
    ("points", "words"),
    [
        (POINTS[POINTS[:, 2] == 2.5], "with zeros where it does not move"),
        (POINTS[abs(POINTS[:, 0]) > 7], r"as at \(0, "),
        (POINTS[POINTS[:, 1] >= 0], "mirror image in y = 0"),
        (POINTS[POINTS[:, 2] <= 0], "add the freeboard"),
        (SOLID[SOLID[:, 2] < 2], "add the freeboard"),
        (1000 * POINTS, "millimetres"),
        (POINTS - UP, r"shifted from it by \(0, 0, -1\)"),
        (POINTS[:, [0, 2, 1]], "axes seem to be exchanged"),
        (POINTS[:1], "only 1 point"),
    ],
)
def test_a_file_must_cover_the_hull(tmp_path, points, words):
    with pytest.raises(BadHull, match=f"does not cover the hull.*{words}|{words}, so it does not"):
        read_mode(table(tmp_path, points, linear(points)), None, mesh(BARGE))


def test_a_larger_hull_is_not_taken_for_a_grid_round_this_one(tmp_path):
    points = 1.1 * mesh(DISC, 150).points
    assert "does not cover" in refusal(table(tmp_path, points, linear(points)), DISC)


def test_one_side_of_a_plate_does_not_cover_the_other(tmp_path):
    points = mesh(PLATE, 300).points[mesh(PLATE, 300).points[:, 2] > 0]
    assert "does not cover" in refusal(table(tmp_path, points, lid(points)), PLATE)


@pytest.mark.parametrize(
    ("header", "columns"),
    [
        ("% x y z u (m) v (m) w (m)", lambda p, u: [p, u]),
        ("", lambda p, u: [np.arange(len(p)), p, u]),
        ('"d:0" "d:1" "d:2" "Points:0" "Points:1" "Points:2"', lambda p, u: [u, p]),
        ("X[mm] Y[mm] Z[mm] UX[cm] UY[cm] UZ[cm]", lambda p, u: [1e3 * p, 1e2 * u]),
        ("x y z rx ry rz U.U1 U.U2 U.U3", lambda p, u: [p, 2 * u, u]),
    ],
)
def test_columns_are_found_by_their_headings(tmp_path, header, columns):
    first, *others = columns(POINTS, linear(POINTS))
    assert error(table(tmp_path, first, np.column_stack(others), header), BARGE, linear) < 1e-9


def test_a_spreadsheets_table_is_read(tmp_path):
    path = table(tmp_path, POINTS, linear(POINTS), "Mode 1;;\nx;y;z;ux;uy;uz", delimiter=";")
    path.write_text(path.read_text().replace(".", ","), "utf-16", newline="\r\n")
    assert error(path, BARGE, linear) < 1e-9


def test_a_long_table_is_read_to_its_end(tmp_path):
    points = grid(41, 11, 6)
    path = table(tmp_path, points, linear(points), "x,y,z,ux,uy,uz", delimiter=",")
    assert error(path, BARGE, linear) < 1e-9
    path.write_text(path.read_text()[:-60])
    assert f"line {len(points) + 1}," in refusal(path)


def test_bad_numbers_are_refused(tmp_path):
    values = linear(POINTS)
    assert "all zero" in refusal(table(tmp_path, POINTS, 0 * values))
    assert "needs six" in refusal(table(tmp_path, POINTS, values[:, 2]))
    assert "which are the position" in refusal(table(tmp_path, POINTS, np.c_[values, values]))
    twice = table(tmp_path, np.r_[POINTS, POINTS], np.r_[values, 2 * values])
    assert "one mode" in refusal(twice)
    values[2, 1] = np.nan
    assert 'line 3 has "nan"' in refusal(table(tmp_path, POINTS, values))


def write(path, **arrays):
    points, triangles = mesh(DISC, 300)
    data = {name: mode(points) for name, mode in arrays.items()}
    meshio.Mesh(points, [("triangle", triangles)], data).write(path)
    return path


def test_the_array_is_chosen_or_named(tmp_path):
    plain = write(tmp_path / "a.vtk", Normals=linear, U=lid, stress=lambda p: p[:, 0])
    assert error(plain, DISC, lid) < 0.004
    two = write(tmp_path / "b.vtu", mode_1=lid, mode_2=linear)
    assert error(two, DISC, linear, "mode_2") < 1e-9
    assert '"mode_1", "mode_2"' in refusal(two, DISC, key="field")
    assert 'Did you mean "mode_2"' in refusal(two, DISC, "mode2", key="field")


def test_damaged_meshes_are_refused(tmp_path):
    path = write(tmp_path / "a.vtu", u=lambda p: np.where(p > 4.9, np.nan, p))
    assert "NaN" in refusal(path, DISC)
    path.write_bytes(path.read_bytes()[:3000])
    assert "export it again" in refusal(path, DISC)
    polygonal = tmp_path / "a.vtk"
    head = "# vtk DataFile Version 3.0\nmode\nASCII\nDATASET POLYDATA\nPOINTS 8 float\n"
    corners = " ".join(map(str, grid(2, 2, 2).ravel()))
    polygonal.write_text(f"{head}{corners}\nPOINT_DATA 8\nVECTORS u float\n{corners[:-20]}")
    assert "cut short" in refusal(polygonal)
    with path.open("wb") as file:
        file.truncate(300_000_000)
    assert "over the limit" in refusal(path, DISC)
