"""A mesh of solid cells gives its skin, whatever the cells, and an MSH file gives its groups."""

import subprocess
import sys

import meshio
import numpy as np
import pytest

import weakscat as ws
from tests.hulls.made_up import hull_of
from weakscat.hulls.files import read_panels
from weakscat.hulls.files.cells import Cells, panels_of
from weakscat.hulls.files.panels import triangulated
from weakscat.hulls.point_data import read_cloud

#: gmsh alters the process that it is in, so it writes the files in another.
WRITER = """
import gmsh
gmsh.initialize(readConfigFiles=False)
model, occ, geo, mesh = gmsh.model, gmsh.model.occ, gmsh.model.geo, gmsh.model.mesh

def save(name, **options):
    for key, value in options.items():
        gmsh.option.setNumber("Mesh." + key, value)
    gmsh.write(name)

# Three unit cubes: of hexahedra, of prisms, and of tetrahedra that end in pyramids.
squares = [(2, occ.addRectangle(x, 0, 0, 1, 1)) for x in (0, 1)]
occ.fragment(squares, [])
occ.extrude(squares, 0, 0, 1, [2], recombine=True)
occ.extrude(squares[:1], 0, 0, -1)
occ.synchronize()
mesh.setRecombine(2, 1)
gmsh.option.setNumber("Mesh.MeshSizeMin", 0.5)
mesh.generate(3)
assert {4, 5, 6, 7} <= set(mesh.getElementTypes())
model.addPhysicalGroup(3, [1, 2, 3])
model.addPhysicalGroup(3, [2])
model.addPhysicalGroup(2, [1])
save("mixed-2.msh", MshFileVersion=2.2)
save("mixed.vtk", Binary=1)
gmsh.option.setNumber("Mesh.MshFileVersion", 4.1)
for order, incomplete in ((2, 0), (2, 1), (3, 0)):
    gmsh.option.setNumber("Mesh.SecondOrderIncomplete", incomplete)
    mesh.setOrder(order)
    save(f"mixed-{order}{incomplete}.msh")
    if incomplete:
        save("mixed-21.vtu")

gmsh.clear()
occ.addSphere(0, 0, 0, 1)
occ.synchronize()
mesh.generate(3)
model.addPhysicalGroup(3, [1])
for order in (1, 2, 3):
    mesh.setOrder(order)
    save(f"ball-{order}.msh")

gmsh.clear()
occ.addBox(0, 0, 0, 1, 2, 3)
occ.addBox(5, 0, 0, 1, 1, 1)
point = occ.addPoint(0, 1, 1)
occ.synchronize()
mesh.embed(0, [point], 2, 1)
gmsh.option.setNumber("Mesh.MeshSizeMin", 2)
mesh.generate(3)
model.addPhysicalGroup(2, [1])
save("one-face.msh", SaveAll=1)
model.addPhysicalGroup(3, [1])
tags, points, _ = mesh.getNodes()
view = gmsh.view.add("mode")
gmsh.view.addHomogeneousModelData(view, 0, "", "NodeData", tags, 2 * points, numComponents=3)
forms = ((2.2, 0), (2.2, 1), (4.0, 0), (4.1, 0), (4.1, 1), (4.2, 0), (4.2, 1))
for version, binary in forms:
    options = dict(MshFileVersion=version, Binary=binary, SaveAll=version > 3)
    save(f"groups-{version}-{binary}.msh", SaveParametric=version > 4, **options)
model.removePhysicalGroups()
for version, binary in forms:
    save("plain.msh", MshFileVersion=version, Binary=binary, SaveParametric=0)
    gmsh.view.write(view, f"mode-{version}-{binary}.msh")
"""
FORMS = ["2.2-0", "2.2-1", "4.0-0", "4.1-0", "4.1-1", "4.2-0", "4.2-1"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("gmsh")
    subprocess.run([sys.executable, "-c", WRITER], cwd=folder, check=True)
    return folder


@pytest.mark.parametrize(
    "name", ["-2.msh", "-20.msh", "-21.msh", "-30.msh", ".vtk", "-21.vtu"], ids=str
)
def test_a_mesh_of_every_family_gives_just_its_skin(folder, name):
    mesh = read_panels(folder / f"mixed{name}").mesh
    assert mesh.areas.sum() == pytest.approx(14)
    assert hull_of(folder / f"mixed{name}", -5).volume == pytest.approx(3)


def test_quadratic_cells_keep_their_curves_and_cubic_ones_are_refused(folder):
    linear, quadratic = (
        4 * np.pi / 3 - read_panels(folder / f"ball-{order}.msh").mesh.volume for order in (1, 2)
    )
    assert quadratic == pytest.approx(linear / 4, rel=0.1)  # the facets are half as long
    with pytest.raises(ws.CaseError, match="tetra20, with curved edges"):
        read_panels(folder / "ball-3.msh")


@pytest.mark.parametrize("form", FORMS)
def test_each_form_of_msh_gives_its_groups_and_its_data(folder, form):
    assert read_panels(folder / f"groups-{form}.msh").mesh.volume == pytest.approx(6)
    cloud = read_cloud(folder / f"mode-{form}.msh", None)
    assert cloud.values == pytest.approx(2 * cloud.points)


def test_a_group_of_one_face_stands_for_its_body(folder):
    panels = read_panels(folder / "one-face.msh")
    assert panels.mesh.volume == pytest.approx(6)
    assert "in no physical group" in panels.notes[0]


CUBE = np.indices((2, 2, 2)).reshape(3, -1).T[:, ::-1].astype(float)


def test_hexahedra_that_are_collapsed_to_prisms():
    halves = np.array([[0, 1, 3, 3, 4, 5, 7, 7], [0, 3, 2, 2, 4, 7, 6, 6]])
    mesh = triangulated(CUBE, panels_of(CUBE, [Cells("hexahedron", halves)]))
    assert (mesh.volume, mesh.areas.sum()) == pytest.approx((1, 6))


def vtk(path, kind, nodes):
    points = "\n".join(" ".join(map(str, point)) for point in CUBE)
    path.write_text(
        f"# vtk DataFile Version 5.1\ncube\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 8 double\n"
        f"{points}\nCELLS 3 {3 + len(nodes.split())}\nOFFSETS vtktypeint64\n"
        f"0 3 {3 + len(nodes.split())}\nCONNECTIVITY vtktypeint64\n0 1 1 {nodes}\n"
        f"CELL_TYPES 2\n5\n{kind}\n"
    )
    return path


def test_voxels_and_polyhedra_are_read_and_other_kinds_are_named(tmp_path):
    voxel = vtk(tmp_path / "a.vtk", 11, "0 1 2 3 4 5 6 7")
    assert read_panels(voxel).mesh.volume == pytest.approx(1)
    faces = [[0, 2, 3, 1], [0, 1, 4], [1, 3, 4], [3, 2, 4], [2, 0, 4]]
    meshio.Mesh(CUBE, [("polyhedron5", [list(map(np.array, faces))])]).write(tmp_path / "a.vtu")
    assert read_panels(tmp_path / "a.vtu").mesh.volume == pytest.approx(1 / 3)
    with pytest.raises(ws.CaseError, match="kind triangle strip"):
        read_panels(vtk(tmp_path / "a.vtk", 6, "0 1 2 3"))
