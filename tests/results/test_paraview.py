"""The series is read back with VTK's own reader, and rendered."""

import os
import sys

import meshio
import numpy as np
import pytest
import pyvista
from PIL import Image

from tests.results.synthetic import scene_at
from weakscat.results import view
from weakscat.results.paraview import Series

NAMES = ['a<b>&"c', "bouée"]


@pytest.fixture
def index(tmp_path):
    series = Series(tmp_path / "run.pvd", NAMES)
    for time in (0.0, 1.0, 2.0):
        series.add(scene_at(time, hulls=2))
    return tmp_path / "run.pvd"


@pytest.fixture
def opengl():
    if not view.can_render() and not os.environ.get("CI"):
        pytest.skip("no OpenGL")


def test_the_series_is_whole_after_every_frame(tmp_path):
    series = Series(tmp_path / "run.pvd", NAMES)
    for count, time in enumerate((0.0, 0.25, 0.5), start=1):
        scene = scene_at(time, hulls=2)
        series.add(scene)
        reader = pyvista.PVDReader(tmp_path / "run.pvd")
        assert reader.number_time_points == count
        reader.set_active_time_value(time)
        for block, sheet in zip(reader.read(), (scene.free_surface, *scene.hulls), strict=True):
            np.testing.assert_allclose(block.points, sheet.points, atol=1e-5)
            np.testing.assert_array_equal(block.cells_dict[5], sheet.triangles)
            assert block.active_scalars_name == "dynamic_pressure"
            for name, values in sheet.values.items():
                np.testing.assert_allclose(block[name], values, rtol=1e-6)


def test_meshio_reads_a_frame(index):
    mesh, sheet = meshio.read(index.with_name("surface_000001.vtu")), scene_at(1.0).free_surface
    np.testing.assert_array_equal(mesh.cells_dict["triangle"], sheet.triangles)
    np.testing.assert_allclose(mesh.points, sheet.points, atol=1e-5)
    for name, values in sheet.values.items():
        np.testing.assert_allclose(mesh.point_data[name], values, rtol=1e-6)


@pytest.mark.usefixtures("opengl")
def test_an_animation_moves_and_ends_on_the_last_view(index, tmp_path):
    view.view(index, screenshot=tmp_path / "last.png")
    view.animate(index, tmp_path / "run.gif", start=1.0)
    last = np.asarray(Image.open(tmp_path / "last.png").convert("RGB"), float)
    with Image.open(tmp_path / "run.gif") as movie:
        differences = []
        for frame in range(movie.n_frames):
            movie.seek(frame)
            differences.append(np.abs(np.asarray(movie.convert("RGB")) - last).mean())
    assert len(differences) == 2
    assert differences[0] > 3 * differences[1]


def test_a_missing_part_says_what_to_install(index, monkeypatch):
    monkeypatch.setattr(view, "can_render", lambda: False)
    with pytest.raises(RuntimeError, match="libosmesa6"):
        view.view(index)
    monkeypatch.setitem(sys.modules, "pyvista", None)
    with pytest.raises(ImportError, match=r"pip install pyvista"):
        view.view(index)
