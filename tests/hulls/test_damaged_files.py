"""Whatever is done to a file, the result is a solid or a named error."""

import meshio
import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import weakscat as ws
from tests.fuzzing import capped, fuzz, is_refused
from tests.hulls.made_up import BOW, STERN, box, hull_of, prism, write
from validation.cad import write_step
from weakscat.hulls import edges_of
from weakscat.hulls.files import read_panels
from weakscat.hulls.files.scripts import checked_copy
from weakscat.hulls.point_data import read_cloud

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

MEMBERS = np.vstack(
    [box(), box((2, -0.5, -0.8), (3, 0.5, 0), [STERN, BOW]), box((3, -1, -1), (7, 1, 0.5))]
)
MSH = [{"fmt_version": v, "binary": b} for v in ("2.2", "4.1") for b in (False, True)]


def seeded(examples):
    return settings(
        max_examples=examples,
        derandomize=True,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )


def assert_solid(path, remesh=False):
    hull = hull_of(path)
    mesh = hull.mesh(np.sqrt(hull.area / 100)) if remesh else hull.file.solid.surface
    assert mesh.volume == pytest.approx(hull.volume)
    assert hull.volume > 0
    assert np.all(np.bincount(edges_of(mesh.triangles)[1].ravel()) % 2 == 0)


@pytest.mark.parametrize(
    ("suffix", "options", "trials"),
    [
        *((suffix, {}, 20) for suffix in ("gdf", "dat", "pnl", "obj", "stl", "msh")),
        ("stl", {"binary": True}, 20),
        *((suffix, {"binary": False}, 1) for suffix in ("ply", "vtk", "vtu")),
    ],
)
def test_damaged_hulls(tmp_path, suffix, options, trials):
    path = write(tmp_path / f"hull.{suffix}", MEMBERS, **options)
    fuzz(path, lambda: assert_solid(path), trials)
    assert hull_of(path).volume == pytest.approx(24.8)


@pytest.mark.parametrize("suffix", ["step", "geo"])
def test_damaged_cad(tmp_path, suffix):
    path = tmp_path / f"hull.{suffix}"
    path.write_text('SetFactory("OpenCASCADE");\nBox(1) = {0, 0, -1, 2, 2, 2};\n')
    if suffix == "step":
        write_step(path, 2, 1)
    assert fuzz(path, lambda: assert_solid(path), 2) > 0


def test_damaged_scripts_are_checked(tmp_path):
    (tmp_path / "copies").mkdir()
    (tmp_path / "sizes.geo").write_text("DefineConstant[ r = {1, Name 'radius'} ];")
    (path := tmp_path / "hull.geo").write_text(
        'name = "sizes"; /* of the hull */ Include StrCat( name , ".geo" );\n'
        'If ( FileExists( "a.stl" ) ) Merge "a.stl" ; EndIf // perhaps\nPrintf( "%g" , r > 1 );\n'
    )
    assert fuzz(path, lambda: checked_copy(path, tmp_path / "copies", {"r": 2}), 100) > 0


@pytest.mark.parametrize("options", MSH, ids=str)
def test_damaged_msh_files(tmp_path, options):
    points = np.indices((2, 2, 2)).reshape(3, -1).T.astype(float)
    cells = [("hexahedron", [[0, 4, 6, 2, 1, 5, 7, 3]])]
    meshio.gmsh.write(tmp_path / "a.msh", meshio.Mesh(points, cells), **options)
    rows = "".join(f"{k} 0 0 {k}\n" for k in range(1, 9))
    if not options["binary"]:
        with (tmp_path / "a.msh").open("a") as file:
            file.write(f'$NodeData\n1\n"u"\n1\n0.0\n3\n0\n3\n8\n{rows}$EndNodeData\n')
        assert fuzz(tmp_path / "a.msh", lambda: read_cloud(tmp_path / "a.msh", None), 100) > 0
    assert fuzz(tmp_path / "a.msh", lambda: read_panels(tmp_path / "a.msh"), 100) > 0


@pytest.mark.parametrize("heading", ["", "node,x (mm),y (mm),z (mm),ux,uy,uz\n"])
def test_damaged_tables_of_a_mode(tmp_path, heading):
    rows = [f"{k},{x},{y},{z},0,0,{x}\n" for k, (x, y, z) in enumerate(box().reshape(-1, 3))]
    (path := tmp_path / "mode.csv").write_text(heading + "".join(rows))
    assert fuzz(path, lambda: read_cloud(path, None), 100) > 0


@pytest.mark.parametrize(
    ("name", "start", "row", "count"),
    [
        ("a.gdf", "big\n1 9.81\n0 0\n500001\n", "0 0 0\n", 2_000_004),
        ("a.pnl", "1 2000004 0 0\n", "1 0 0 0\n", 2_000_004),
        ("a.dat", "2 0\n1 0 0 0\n0 0 0 0\n", "1 1 1 1\n", 500_001),
        ("a.obj", "v 0 0 0\n", "f 1 1 1\n", 500_001),
        ("a.stl", "solid\n", "endfacet\n", 500_001),
        ("a.msh", "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n5000001\n", "$EndNodes\n", 1),
        ("a.geo", "", "a = 1;\n", 1_500_000),
    ],
    ids=lambda value: str(value)[:5],
)
def test_a_file_past_a_limit_is_refused_before_it_is_parsed(tmp_path, name, start, row, count):
    (tmp_path / name).write_text(start + row * count)
    with capped(memory=2**28), pytest.raises(ws.CaseError, match="limit"):
        read_panels(tmp_path / name)


@seeded(15)
@given(st.integers(0, 2**32), st.sampled_from([0, 1e-5, 1e-3, 0.1]), st.integers(0, 3))
def test_shuffled_shaken_and_torn_panels(tmp_path, seed, noise, lost):
    random = np.random.default_rng(seed)
    radii, heights = random.uniform(0.5, 2, 3), np.sort(random.uniform(-2, 1, 3))
    faces = prism([0, *radii, 0], [heights[0], *heights, heights[-1]], random.integers(3, 14))
    faces = random.permutation(faces + random.normal(0, noise, faces.shape))[lost:]
    faces[::3] = faces[::3, ::-1]
    is_refused(lambda: assert_solid(write(tmp_path / "hull.gdf", faces), remesh=True), seconds=60)
