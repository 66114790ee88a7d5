"""The files that a gmsh script draws in are found without running it."""

import pytest

import weakscat as ws
from weakscat.case.geo_script import files_read_by, scripts_of


def test_files_are_found_at_any_depth_from_the_folder_of_the_script_that_names_them(tmp_path):
    files = {
        "hull.geo": """
            // Include "old.geo";
            Include "parts/column.inc"; /* Merge "old.geo"; */ Printf("Merge 'old.geo';");
            Merge StrCat(CurrentDirectory, stem, ".stl");
            Field[1].FileName = "sizes.txt"; r() = ListFromFile["radii.txt"];
        """,
        "parts/column.inc": 'stem = "deck"; v() = ShapeFromFile("foot.step"); Merge "brace.txt";',
        "parts/foot.step": 'Include "../old.geo";',
        "parts/brace.txt": "Include '../hull.geo'; Include 'sizes.geo';",
    } | dict.fromkeys(["deck.stl", "sizes.txt", "radii.txt", "parts/sizes.geo"], "1")
    (tmp_path / "parts").mkdir()
    for name, text in (files | {"old.geo": "a = 1;"}).items():
        (tmp_path / name).write_text(text)
    found = files_read_by(tmp_path / "hull.geo")
    assert sorted(found) == sorted(tmp_path / name for name in files if name != "hull.geo")
    assert files_read_by(tmp_path / "parts/foot.step") == []


@pytest.mark.parametrize(
    "text", ['Merge Sprintf("part%g.stl", 1);', 'a = "x.stl"; If (b) a = "y.stl"; EndIf Merge a;']
)
def test_a_name_that_only_running_would_give_is_refused(tmp_path, text):
    (tmp_path / "hull.geo").write_text(text)
    with pytest.raises(ws.CaseError, match="Merge on line 1, with a name that is not known"):
        scripts_of(tmp_path / "hull.geo")
    assert files_read_by(tmp_path / "hull.geo") == []
