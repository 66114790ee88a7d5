"""Each format gives the same hull, however it is spelt, or says what is wrong."""

import meshio
import numpy as np
import pytest

import weakscat as ws
from tests.hulls.made_up import (
    QUADS,
    RIGHT,
    STERN,
    TOP,
    afloat,
    box,
    gdf,
    hams,
    hull_of,
    nemoh,
    write,
)  # fmt: skip
from validation.cad import write_step
from weakscat.case import dump_case, parse_case
from weakscat.case.recipes import recipe_paths
from weakscat.hulls.files import libraries, panels, read_panels

TEXT, BINARY = {"binary": False}, {"binary": True}


@pytest.mark.parametrize(
    ("name", "options"),
    [
        *((f"hull.{suffix}", {}) for suffix in ("GDF", "dat", "mar", "pnl", "obj", "vtu", "vtk")),
        *((f"hull.{suffix}", way) for suffix in ("stl", "ply", "msh") for way in (TEXT, BINARY)),
    ],
)
def test_every_format_gives_the_box(tmp_path, name, options):
    assert read_panels(write(tmp_path / name, box(), **options)).mesh.volume == pytest.approx(12)


def test_polygonal_vtk_and_solid_cells(tmp_path):
    points = np.unique(box().reshape(-1, 3), axis=0)
    pytest.importorskip("pyvista").PolyData.from_regular_faces(points, QUADS).save(
        tmp_path / "skin.vtk"
    )
    meshio.Mesh(points, [("hexahedron", [[0, 4, 6, 2, 1, 5, 7, 3]])]).write(tmp_path / "solid.vtu")
    for name in ("skin.vtk", "solid.vtu"):
        assert read_panels(tmp_path / name).mesh.volume == pytest.approx(12)


def test_obj_with_normals_backward_counts_and_a_concave_polygon(tmp_path):
    plan = [(2, 1), (1, 1), (1, 2), (0, 2), (0, 0), (2, 0)]
    lines = [f"v {x} {y} {z} 0.5 0.5 0.5" for z in (1, 2) for x, y in plan] + ["vn 0 0 1"]
    lines += ["f 6 5 4 3 2 1", "f " + " ".join(f"{k}//1" for k in range(-6, 0))]
    lines += [f"f {k + 1} {(k + 1) % 6 + 1} {(k + 1) % 6 + 7} {k + 7}" for k in range(6)]
    (tmp_path / "ell.obj").write_text("\n".join(lines))
    mesh = read_panels(tmp_path / "ell.obj").mesh
    assert (mesh.volume, mesh.areas.sum()) == pytest.approx((3, 14))


@pytest.mark.parametrize(
    ("suffix", "flags"),
    [(s, f) for s in ("gdf", "pnl") for f in ((1, 0), (0, 1), (1, 1))] + [("dat", (0, 1))],
)
def test_each_symmetry_flag_mirrors_in_its_own_plane(tmp_path, suffix, flags):
    low = np.where([*flags, 0], 0, (-2, -1, -1))
    part = box(low, (2, 1, 0), [TOP, *np.compress(flags, [STERN, RIGHT])])
    hull = hull_of(write(tmp_path / f"part.{suffix}", part, flags=flags))
    assert np.ptp(hull.file.solid.surface.points, axis=0)[:2] == pytest.approx([4, 2])
    assert afloat(hull) == pytest.approx((8, 8))
    assert sum("mirrored" in repair for repair in hull.file.repairs) == sum(flags)


SPELLINGS = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "capitals": lambda text: text.upper().encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "decimal commas": lambda text: text.replace(".0", ",0").replace(".5", ",5").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", " \n\n")).encode(),
}
FORTRAN = {
    "exponents": lambda text: text.replace("0.500000000", "5.0D-001").encode(),
    "commas": lambda text: text.replace(" ", ",").encode(),
    "full columns": lambda text: text.replace("0 -", "0-").encode(),
}


@pytest.mark.parametrize("suffix", ["gdf", "dat", "pnl", "stl", "obj"])
def test_spellings_give_the_same_panels(tmp_path, suffix):
    path = write(tmp_path / f"hull.{suffix}", box())
    text, clean = path.read_text(), read_panels(path).mesh
    for name, respell in (SPELLINGS | (FORTRAN if suffix != "obj" else {})).items():
        path.write_bytes(respell(text))
        assert np.array_equal(read_panels(path).mesh.points, clean.points), name


@pytest.mark.parametrize("name", ["hull.vtk", "hull.geo"])
def test_text_that_was_pasted_from_a_page(tmp_path, name):
    text = 'SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 4, 2, 1.5};'
    if name == "hull.vtk":
        text = write(tmp_path / name, box(), binary=False).read_text().replace("\n", " coque\n", 1)
    (tmp_path / name).write_text(text.replace(" ", "\xa0"), "utf-16")
    assert read_panels(tmp_path / name).mesh.volume == pytest.approx(12)


def test_a_gdf_is_a_stream_of_numbers_that_its_length_scale_leaves_alone(tmp_path):
    rows = [" ".join(map(str, face.ravel())) for face in box()]
    (tmp_path / "hull.gdf").write_text("\n".join(["12 m barge", "10. 9.8", "0 0", "6", *rows]))
    assert read_panels(tmp_path / "hull.gdf").mesh.volume == pytest.approx(12)


@pytest.mark.parametrize(
    ("gravity", "scale", "metres", "note"),
    [
        ("32.2", 1, 0.3048, "from feet"),
        ("386.09", 1, 0.0254, "from inches"),
        ("981", 1, 0.01, "from centimetres"),
        ("9806.65", 1, 0.001, "from millimetres"),
        ("32.174", 0.3048, 0.3048, None),
        ("32.174", 0.1, 0.1, "though GRAV = 32.174 means feet"),
        ("10", 1, 1, None),
        ("9.81", 2, 2, None),
        ("1.0", 1, 1, "no usual unit"),
    ],
)
def test_grav_gives_a_gdfs_unit_unless_the_case_does(tmp_path, gravity, scale, metres, note):
    (tmp_path / "hull.gdf").write_text(gdf(box() / metres).replace("9.81 ", gravity + " ", 1))
    hull = hull_of(tmp_path / "hull.gdf", scale=scale)
    assert afloat(hull) == pytest.approx((8, 8))
    notes = [each for each in hull.file.repairs if "GRAV" in each]
    assert [note in each for each in notes] == [True] * bool(note)


@pytest.mark.parametrize("ending", ["0", "0 0 0 0", "END\n12 May", "1 2 3\n" * 4])
def test_a_gdf_ends_with_the_panels_that_it_promises(tmp_path, ending):
    (tmp_path / "hull.gdf").write_text(gdf(box()) + ending)
    found = read_panels(tmp_path / "hull.gdf")
    assert found.mesh.volume == pytest.approx(12)
    assert bool(found.notes) == ending.startswith("1 2 3")


AQWA = "* Project\nJOB AQWA  LINE\nTITLE\n    01    COOR\n    01    1       0.0   0.0   0.0\n"


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("a.gdf", "fpso\n1 9.81\n0 1\n6 -11 NPATCH IGDEF\n3\n30 150 20\n", "higher-order GDF"),
        ("a.gdf", gdf(box())[:-40], "promises 6 panels"),
        ("a.gdf", gdf(box()).replace("0.500000000", "nan"), "NaN"),
        ("a.gdf", gdf(box()).replace("0.500000000", "*****"), "line 11"),
        ("a.gdf", gdf(box(), (2, 0)), "flag should be 0 or 1"),
        ("a.gdf", gdf(box(), (0, 1)), "both sides"),
        ("a.gdf", "big\n1 9.81\n0 0\n9000000\n", "limit is 500,000"),
        ("a.dat", nemoh(box())[:-8], "cut short"),
        ("a.dat", nemoh(box()).replace("23 24\n", "23 99\n"), "not among its 24"),
        ("a.dat", "24\n6\n0 0 0\n", "Nemoh's mesh tool"),
        ("a.pnl", hams(box()).replace("\n6 4 ", "\n6 5 "), "3 or 4"),
        ("a.stl", "solid\nfacet\nvertex 0 0 0\n", "cut short"),
        ("a.stl", "\0" * 80 + "\5\0\0\0" + "\0" * 99, "5 facets"),
        ("a.stl", "", "empty"),
        ("a.obj", "v 0 0 0\nv 1 0 0\n", "no panels"),
        ("a.ply", "ply\nformat ascii 1.0\n", "end_header"),
        ("a.msh", "hello", "cannot be read"),
        ("a.step", "hello", "ISO-10303-21"),
        ("a.geo", "Sphere(", "cannot be read"),
        ("a.gdf", gdf(box()).replace("0.500000000", "***", 1) + "0 0 0", "line 11"),
        ("a.dat", AQWA, "is an AQWA input deck.*Export its panels as a WAMIT GDF"),
        ("a.txt", AQWA, "is an AQWA input deck"),
        ("a.LIS", AQWA, "is an AQWA listing"),
        ("a.dat", "SOL 101\nCEND\nBEGIN BULK\n", "is a Nastran deck"),
        ("a.dat", 'VARIABLES = "X" "Y" "Z"\nZONE N=4, E=1\n', "is a Tecplot file"),
        ("a.msh", '(0 "Created by")\n(2 3)\n', "is a Fluent mesh"),
        ("a.hst", "NBBODY 1\n", "is a HydroStar mesh"),
        ("T1.FEM", "IDENT     1.0\n", "is a Sesam"),
        ("a.igs", "hello", "is an IGES file.*STEP or STL"),
        ("a.docx", "hello", "no known format"),
    ],
    ids=lambda value: value[:12],
)
def test_refusals(tmp_path, name, text, words):
    (tmp_path / name).write_text(text)
    with pytest.raises(ws.CaseError, match=words):
        hull_of(tmp_path / name)


def test_a_huge_file_is_refused_unread(tmp_path):
    with (tmp_path / "huge.stl").open("wb") as file:
        file.truncate(panels.MOST_BYTES + 1)
    with pytest.raises(ws.CaseError, match="limit of 200 MB"):
        hull_of(tmp_path / "huge.stl")


def test_a_script_that_never_ends_is_stopped(tmp_path, monkeypatch):
    monkeypatch.setattr(libraries, "MOST_SECONDS", 1)
    (tmp_path / "slow.geo").write_text("Sleep 100;")
    with pytest.raises(ws.CaseError, match="took over 1 s"):
        read_panels(tmp_path / "slow.geo")


def test_a_missing_gmsh_says_what_to_install(tmp_path, monkeypatch):
    (tmp_path / "gmsh.py").write_text("raise OSError('libGLU.so.1: no such file')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    with pytest.raises(ws.CaseError, match=r"libGLU.*pip install gmsh.*libglu1-mesa"):
        read_panels(recipe_paths()["flap"])


def test_step_in_millimetres_comes_in_metres(tmp_path):
    hull = hull_of(write_step(tmp_path / "buoy.step", 2, 1))
    assert afloat(hull) == pytest.approx((2 * np.pi, 4 * np.pi), rel=1e-3)
    assert hull.file.solid.symmetric


RECIPES = {
    "ceto_buoy": ({"radius": 5, "fillet": 1}, 125 * np.pi - 4 * np.pi * (1 - np.pi / 4) * 4.777),
    "flap": ({"width": 10}, 10 * (1.8 * 11 + np.pi * 0.81 / 2)),
    "rm3_float": ({}, np.pi * (400 + 175 / 3 - 45)),
    "rm3_spar": ({}, np.pi * (9 * 36.9 + 22.5)),
    "wavestar_float": ({"radius": 1}, np.pi * (2 + 2 / 3)),
}


@pytest.mark.parametrize("name", recipe_paths())
def test_recipes_have_their_volumes(name):
    parameters, volume = RECIPES[name]
    hull = hull_of(f"recipe:{name}", parameters=parameters)
    assert hull.volume == pytest.approx(volume, rel=4e-3)
    assert hull.file.solid.symmetric
    assert not hull.file.warnings


def test_slips_in_naming_a_recipe():
    with pytest.raises(ws.CaseError, match='Did you mean "flap"'):
        ws.HullFile("recipe:flop")
    with pytest.raises(ws.CaseError, match='Did you mean "width"'):
        hull_of("recipe:flap", parameters={"widht": 3})
    with pytest.raises(ws.CaseError, match="parameters: is not used"):
        ws.HullFile("hull.stl", parameters={"width": 3})


def test_the_path_counts_from_the_case_and_survives_a_dump(tmp_path):
    shape = '{ kind = "file", path = "cad/a.geo", scale = 2, parameters = { r = 1 } }'
    text = f'water.depth = 9\nrun.duration = 1\n[[body]]\nname = "a"\nshape = {shape}'
    case = parse_case(text, tmp_path)
    assert case.bodies[0].shape == ws.HullFile(tmp_path / "cad/a.geo", 2, parameters={"r": 1})
    assert parse_case(dump_case(case)) == case
