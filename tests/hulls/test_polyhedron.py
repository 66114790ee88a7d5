"""Remeshing keeps a faceted solid what it is."""

import subprocess
import sys

import numpy as np
import pytest

import weakscat as ws
from tests.hulls.made_up import box, hull_of, prism, write
from validation.cad import write_stl
from weakscat.bem.mirrors import mirror_twins
from weakscat.hulls import Hull, classify_edges
from weakscat.hulls.mesh import norms


def sharp_length(mesh):
    edges = classify_edges(mesh)
    return norms(np.diff(mesh.points[edges.ends[edges.sharp]], axis=1)).sum()


def is_closed(mesh):
    sides = np.stack([mesh.triangles, np.roll(mesh.triangles, 1, axis=1)], axis=2).reshape(-1, 2)
    forwards, backwards = (np.unique(pairs, axis=0) for pairs in (sides, sides[:, ::-1]))
    return len(forwards) == len(sides) and np.array_equal(forwards, backwards)


@pytest.mark.parametrize("nodes", [200, 1500])
@pytest.mark.parametrize("sides", [36, 201])
def test_slivers_become_even_triangles(tmp_path, sides, nodes):
    hull = hull_of(write_stl(tmp_path / "buoy.stl", 2, 3, sides), scale=0.001)
    mesh = hull.mesh(np.sqrt(hull.area / nodes))
    corners = mesh.points[mesh.triangles]
    quality = 48**0.5 * mesh.areas / np.sum((corners - np.roll(corners, 1, axis=1)) ** 2, (1, 2))
    assert is_closed(mesh)
    assert quality.min() > 0.3
    assert len(mesh.points) == pytest.approx(nodes, rel=0.2)
    assert mesh.volume == pytest.approx(hull.volume, rel=1e-12)
    assert sharp_length(mesh) == pytest.approx(8 * np.pi, rel=0.01)
    assert mirror_twins(mesh.points) is not None


def test_a_turned_box_keeps_its_corners_and_its_inertia(tmp_path):
    angles = (20, 30, 40)
    hull = hull_of(write(tmp_path / "box.stl", box((-2, -1, -3), (2, 1, 3))), 0, angles)
    exact = Hull(ws.Body("box", ws.Box((4, 2, 6)), orientation_deg=angles))
    mesh = hull.mesh(0.7)
    assert is_closed(mesh)
    assert (mesh.areas.sum(), sharp_length(mesh)) == pytest.approx((88, 48))
    assert hull.unit_inertia == pytest.approx(exact.unit_inertia)
    assert not hull.file.solid.symmetric


def test_a_plate_far_thinner_than_the_cell_keeps_its_thickness(tmp_path):
    hull = hull_of(write(tmp_path / "plate.stl", prism([0, 9, 9, 0], [0, 0, 0.05, 0.05], 48)), -3)
    mesh = hull.mesh(1.5)
    assert is_closed(mesh)
    assert np.ptp(mesh.points[:, 2]) == pytest.approx(0.05, rel=0.02)
    assert hull.file.solid.symmetric


def test_a_small_lug_or_an_offset_rules_symmetry_out(tmp_path):
    lug = box((0, 0.2, -1.03), (0.1, 0.3, -0.9))
    for faces in (np.vstack([box(), lug]), box((-2, 0, -1), (2, 2, 1))):
        hull = hull_of(write(tmp_path / "hull.stl", faces))
        assert not hull.file.solid.symmetric
        assert is_closed(hull.mesh(0.4))


def test_a_thin_plate_beside_the_plane_is_not_doubled(tmp_path):
    hull = hull_of(write(tmp_path / "plate.stl", box((-9, 0, -9), (9, 0.01, 9))))
    assert hull.volume == pytest.approx(3.24)


def test_another_process_with_another_history_makes_the_same_mesh(tmp_path):
    path = write(tmp_path / "hull.stl", prism([0, 1, 2, 2, 0], [-2, -2, -1, 1, 1], 17))
    script = (
        "import sys, weakscat as ws; from weakscat.hulls import Hull; "
        "mesh = Hull(ws.Body('hull', ws.HullFile(sys.argv[1]))).mesh(0.4); "
        "sys.stdout.buffer.write(mesh.points.tobytes() + mesh.triangles.tobytes())"
    )
    theirs = subprocess.run([sys.executable, "-c", script, path], capture_output=True, check=True)
    hull = hull_of(path)
    mesh = [hull.mesh(cell) for cell in (0.8, 0.401, 0.4)][-1]
    assert theirs.stdout == mesh.points.tobytes() + mesh.triangles.tobytes()
