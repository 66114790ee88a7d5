"""A whole run, whose bodies have awkward names and whose wave comes from a file."""

import json
import re
from xml.etree import ElementTree

import pytest

import weakscat as ws
from tests.case.wave_files import NDBC, saved
from weakscat.case import dump_case
from weakscat.cli import main

NAMES = ["../../a/b\\c:*?\"<x>&amp;]]>' %s {0}", "=1+1,;$\\frac$ [bold]浮 🌊"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """It holds only what the run wrote: the case and the file that it named are gone."""
    folder = tmp_path_factory.mktemp("run")
    wave = ws.SpectrumWave(file=saved(folder, NDBC), second_order=False, repeat_period=100)
    bodies = [
        ws.Body(
            name, ws.Sphere(3), (x, 0, -15), free=["heave"], pto=[ws.PTO("heave", 0, 1e4, to=to)]
        )
        for name, to, x in zip(NAMES, NAMES[::-1], (-8, 8), strict=True)
    ]
    run = ws.Run(duration=1, resolution="coarse")
    case = saved(folder, dump_case(ws.Case(ws.Water(40), wave, bodies, run)), "case.toml")
    assert main(["run", str(case), "--out", str(folder / "a/b/out"), "--threads", "1"]) == 0
    case.unlink()
    wave.file.unlink()
    return folder


def test_no_file_is_named_after_a_body(folder):
    files = [path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()]
    assert "a/b/out/report.png" in files
    assert all(re.fullmatch(r"a/b/out/(paraview/)?[a-z0-9_.]+", file) for file in files)


def test_names_stay_text(folder):
    out = folder / "a/b/out"
    parts = ElementTree.parse(out / "paraview/run.pvd").iter("DataSet")
    assert {part.get("name") for part in parts} == {"free surface", *NAMES}
    assert list(json.loads((out / "summary.json").read_text("utf-8"))["bodies"]) == NAMES
    assert list(ws.load_result(out).dataset["body"].values) == NAMES


def test_a_result_does_not_need_the_files_of_its_case(folder):
    result = ws.load_result(folder / "a/b/out")
    stored = json.loads((folder / "a/b/out/summary.json").read_text("utf-8"))
    assert result.summary()["mean_power"] == pytest.approx(stored["mean_power"])
    assert any("records in wave.file are missing" in sentence for sentence in result.warnings)
