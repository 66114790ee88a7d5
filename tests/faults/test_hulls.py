"""Each of these hull files was once misread or refused. Its case says what it holds."""

import shutil
from pathlib import Path

import pytest

import weakscat as ws

HERE = Path(__file__).parent
VOLUMES = {
    "gdf-feet": 40 * 20 * 10 * 0.3048**3,
    "gdf-last-zero": 120,
    "geo-physical": 72,
    "open-brace": 216,
    "overlapping-parts": 144,
    "prism-cells": 256,
    "self-crossing": 216,
}


@pytest.mark.parametrize("folder", VOLUMES)
def test_the_displaced_volume(folder):
    (body,) = ws.check(ws.load_case(HERE / folder / "case.toml"))["bodies"]
    assert body["displaced_volume"] == pytest.approx(VOLUMES[folder], rel=1e-5)


def test_a_command_in_a_script_is_refused(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(HERE / "geo-command", tmp_path / "case"))
    with pytest.raises(ws.CaseError, match="has SystemCall on line 2"):
        ws.check(ws.load_case("case.toml"))
    assert not list(tmp_path.rglob("marker"))
