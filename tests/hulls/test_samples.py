"""Real files, from the folder that WEAKSCAT_SAMPLES names."""

import json
import os
from pathlib import Path

import numpy as np
import pytest

import weakscat as ws
from tests.hulls.made_up import hull_of

FOLDER = Path(os.environ.get("WEAKSCAT_SAMPLES", "samples"))
if not (FOLDER / "expected.json").exists():
    pytest.skip("WEAKSCAT_SAMPLES names no folder of samples", allow_module_level=True)

FILES = json.loads((FOLDER / "expected.json").read_text("utf-8"))["files"]
HULLS = {entry["file"]: entry["expected"] for entry in FILES if entry["file"].startswith("hulls/")}
REFUSED = {
    "hulls/fpso_highorder.gdf": (0, "higher-order GDF"),
    "hulls/monopile.gdf": (-15, "set water.depth = 30"),
}


@pytest.mark.parametrize("name", sorted(HULLS.keys() - REFUSED.keys()))
def test_displacement_and_waterplane(name):
    expected = HULLS[name]["afloat"]
    hull = hull_of(FOLDER / name, expected["shift_z"])
    found = hull.hydrostatics(hull.pivot, np.eye(3))
    volume = expected.get("displaced_volume") or expected["displaced_volume_xyz"][0]
    assert found.volume == pytest.approx(volume, rel=0.01)
    assert found.waterplane_area == pytest.approx(expected["waterplane_area"], rel=0.01)
    assert hull.file.solid.symmetric
    assert not hull.file.warnings


@pytest.mark.parametrize("name", REFUSED)
def test_refusals(name):
    height, words = REFUSED[name]
    with pytest.raises(ws.CaseError, match=words):
        hull_of(FOLDER / name, height)
