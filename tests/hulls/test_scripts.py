"""A .geo script makes a shape, as gmsh would save it, and does nothing else."""

import pytest

import weakscat as ws
from tests.hulls.made_up import box, hull_of, write
from validation.cad import write_step
from weakscat.case.geo_script import SHAPE_SUFFIXES
from weakscat.hulls.files import read_panels

BOX = 'SetFactory("OpenCASCADE");\nBox(1) = {0, 0, 0, 1, 2, 3};\nMesh.MeshSizeMin = 2;\n'
TWO = BOX + "Box(2) = {5, 0, 0, 1, 1, 1};\n"
COMMAND = 'SystemCall "touch MARKER";\n'


@pytest.fixture
def script(tmp_path):
    """Write a script, and afterwards see that nothing has made the file that MARKER stands for."""

    def written(text, name="hull.geo"):
        (tmp_path / name).write_text(text.replace("MARKER", str(tmp_path / "marker")))
        return tmp_path / name

    yield written
    assert not list(tmp_path.glob("marker*"))


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (COMMAND, "SystemCall"),
        ("System 'touch MARKER';", "System"),
        ('NonBlockingSystemCall "touch MARKER";', "NonBlockingSystemCall"),
        ('OnelabRun("a", "touch MARKER");', "OnelabRun"),
        ('Field[1] = ExternalProcess; Field[1].CommandLine = "touch MARKER";', "ExternalProcess"),
        ('S2N[StrCat("System", "Call")] "touch MARKER";', "S2N"),
        ('If (0) EndIfSave "MARKER.msh";', "EndIfSave"),
        ('Print "MARKER.png";', "Print"),
        ('Printf("%g", (1)) /* */ >> "MARKER";', "Printf with >"),
        ('Printf["a"] > "MARKER";', "Printf with >"),
        ('General . LogFileName = "MARKER";', "General.LogFileName"),
        ('General[0].LogFileName = "MARKER";', "General"),
        ('Solver.Executable0 = "touch";', "Solver.Executable0"),
        ("Plugin(VoroMetal).Run;", "Plugin"),
        ('Printf("//"); ' + COMMAND, "SystemCall"),
        ('// /*\n If (1) x = 1e0SystemCall "touch MARKER"; // */', "SystemCall"),
        ("If (0) EndIf" + COMMAND, "EndIfSystemCall"),
    ],
)
def test_all_but_a_shape_is_refused_by_name(script, text, name):
    with pytest.raises(ws.CaseError, match=rf"^has {name}\W.*line"):
        read_panels(script(BOX + text))


@pytest.mark.parametrize("name", ['"MARKER.msh"', 'Sprintf("MARKER%g.stl", 2)'])
def test_a_script_that_saves_its_mesh_is_read_and_saves_nothing(script, name):
    volumes = [read_panels(script(BOX + end)).mesh.volume for end in ("", f"Mesh 2; Save {name};")]
    assert volumes[1] == pytest.approx(volumes[0])


@pytest.mark.parametrize(
    ("word", "name"),
    [("Include", "a.geo"), ("Include", "a.stl"), ("Merge", "a.txt"), ("Merge", "a.msh")],
)
def test_a_command_is_found_in_any_file_that_gmsh_would_run(script, word, name):
    script(COMMAND, name)
    script(f'{word} "{name}";', "between.pos")
    with pytest.raises(ws.CaseError, match=f"{name} has SystemCall on line 1"):
        read_panels(script(BOX + 'Merge "between.pos";'))


def test_gmsh_is_given_only_what_was_checked(script, tmp_path):
    write(tmp_path / "part.stl", box((5, 0, 0), (6, 1, 1)))
    for name in ("hull.geo.opt", "hull.geo.vis", "part.stl.opt", "part.stl.vis", "sizes.geo.opt"):
        script(COMMAND, name)
    script("DefineConstant[ height = 1 ];", "sizes.geo")
    text = f"""Include "sizes.geo"; Merge "part.stl"; // {COMMAND}
        {BOX.replace("3", "height")}
        If (0) Printf(' EndIf {COMMAND.strip()} If (0) '); EndIf
        If (FileExists("absent.geo")) Include "absent.geo"; EndIf
        DefineConstant[ log = {{"MARKER", Name "Save/System", GmshOption "General.LogFileName"}} ];
        Printf("%g", 2 > 1);"""
    assert read_panels(script(text), {"height": 4}).mesh.volume == pytest.approx(9)


def test_a_script_under_the_suffix_of_a_shape_is_not_run(script):
    for suffix in SHAPE_SUFFIXES:
        script(COMMAND, f"a{suffix}")
    script("$MeshFormat\n" + COMMAND, "a.msh")
    merges = "".join(f'Merge "a{suffix}";' for suffix in (*SHAPE_SUFFIXES, ".msh"))
    with pytest.raises(ws.CaseError, match=r"cannot be read|no panels"):
        read_panels(script("General.AbortOnError = 0; General.Verbosity = 0;" + merges))


def test_a_shape_from_a_file_is_read_again_when_that_changes(script, tmp_path):
    path = script('SetFactory("OpenCASCADE"); f = "a.STEP"; v() = ShapeFromFile(f);')
    with pytest.raises(ws.CaseError, match=r"a\.STEP, which is missing"):
        hull_of(path)
    volumes = []
    for size in (1, 2):
        write_step(tmp_path / "a.step", size, size).rename(tmp_path / "a.STEP")
        volumes.append(hull_of(path).volume)
    assert volumes[1] / volumes[0] == pytest.approx(8, rel=0.01)


@pytest.mark.parametrize(
    ("groups", "volume", "left_out"),
    [
        ("Physical Surface(1) = {1:5}; Physical Surface(2) = {6}; Physical Point(3) = {9};", 6, 6),
        ("Physical Volume(1) = {2}; Mesh.ElementOrder = 3; Mesh 3;", 1, 6),
        ("Physical Volume(1) = {2}; Mesh.SaveAll = 1;", 7, 0),
    ],
)
def test_physical_groups_say_what_the_hull_is(script, groups, volume, left_out):
    panels = read_panels(script(TWO + groups))
    assert panels.mesh.volume == pytest.approx(volume)
    assert panels.notes == (f"left out {left_out} surfaces in no physical group",) * bool(left_out)
