"""Each kind of fault is mended and reported, or refused by name."""

import json

import numpy as np
import pytest

import weakscat as ws
from tests.hulls.made_up import (
    BOTTOM,
    BOW,
    LEFT,
    RIGHT,
    STERN,
    TOP,
    afloat,
    box,
    hull_of,
    polygon_area,
    prism,
    write,
)  # fmt: skip
from weakscat.cli import main

WETTED = box(high=(2, 1, 0))
AFT, FORE = box(high=(0, 1, 0.5)), box(low=(0, -1, -1))
NOISE = np.random.default_rng(1).uniform(-2e-4, 2e-4, (6, 4, 3))
SPLIT_BOTTOM = [box(without=BOTTOM), AFT[[BOTTOM]], FORE[[BOTTOM]]]
FIN = box((-2, -1, -2), (2, 1, -1))[[RIGHT]]

FAULTS = {
    "inside out": ([box()[:, ::-1]], "turned 12 triangles over"),
    "mixed normals": ([box()[:2, ::-1], box()[2:]], "turned 4 triangles over"),
    "repeats": ([box(), box()[:1]], "dropped 2 repeated"),
    "no area": ([box(), np.linspace((-2, -1, -1), (2, -1, -1), 4)[None]], "no area"),
    "bulkhead": ([AFT, np.delete(FORE, STERN, axis=0)], "2 triangles of internal faces"),
    "two blocks": ([AFT, FORE], "internal faces"),
    "loose sheet": ([box(), box()[[BOW]] / 2], "1 loose internal sheet"),
    "hollow": ([box(), box()[:, ::-1] / 2], "united 2 pieces"),
    "overlap": ([box(high=(1, 1, 0.5)), box(low=(-1, -1, -1))], "united 2 pieces"),
    "junctions": (SPLIT_BOTTOM, "sewed 2 T-junctions"),
    "gaps": ([box() + NOISE], "closed small gaps"),
    "no deck": ([box(without=TOP)], "covered 1 hole above water"),
    "mast": ([box(), box((0, 0, 0.4), (0.1, 0.1, 5), BOTTOM)], "1 small or open piece"),
    "wetted only": ([WETTED[:TOP]], "added a freeboard of 1 m"),
    "lid": ([WETTED[::-1]], "dropped a lid of 2"),
    "sunken lid": ([WETTED[:TOP], 0.9 * WETTED[[TOP]] - [0, 0, 0.02]], "loose internal sheet"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_mended_and_reported(tmp_path, fault):
    faces, words = FAULTS[fault]
    hull = hull_of(write(tmp_path / "hull.gdf", np.vstack(faces)))
    assert afloat(hull) == pytest.approx((8, 8), rel=1e-3 if fault == "gaps" else 1e-9)
    assert words in "; ".join(hull.file.repairs)
    surface = hull.file.solid.surface
    by_axis = np.sum(surface.area_vectors * surface.points[surface.triangles].mean(axis=1), axis=0)
    assert by_axis == pytest.approx([hull.volume] * 3)


def test_a_sound_hull_needs_no_repair(tmp_path):
    assert hull_of(write(tmp_path / "hull.stl", box(), binary=True)).file[1:3] == ((), ())


def test_a_ring_with_a_lid_off_the_files_origin(tmp_path):
    path = write(tmp_path / "ring.gdf", prism([1, 3, 3, 1, 1], [-1, -1, 0.7, 0.7, -1]))
    hull, area = hull_of(path, -0.7, freeboard=2), polygon_area(3) - polygon_area(1)
    assert afloat(hull) == pytest.approx((1.7 * area, area))
    assert hull.volume == pytest.approx(3.7 * area)
    assert "lower the body's position by 0.7 m" in hull_of(path).file.warnings[0]
    with pytest.raises(ws.CaseError, match="not used"):
        hull_of(path, freeboard=2)


def test_a_ring_without_its_deck_keeps_its_moonpool(tmp_path):
    hull = hull_of(write(tmp_path / "ring.stl", prism([1, 1, 3, 3], [1, -1, -1, 1])))
    assert hull.volume == pytest.approx(2 * (polygon_area(3) - polygon_area(1)))


def test_curved_patches_that_do_not_match(tmp_path):
    wall, bottom = prism([2, 2], [-1, 0], 60), prism([0, 2], [-1, -1], 47)
    hull = hull_of(write(tmp_path / "hull.gdf", np.vstack([wall, bottom])))
    assert afloat(hull) == pytest.approx([polygon_area(2, 60)] * 2, rel=2e-3)


def test_a_missing_panel_under_water(tmp_path):
    faces = prism([0, 1.8, 2, 2, 0], [-1, -1, -1, 1, 1])
    hull = hull_of(write(tmp_path / "hull.stl", np.delete(faces, 30, axis=0)))
    assert afloat(hull) == pytest.approx([polygon_area(2)] * 2)
    assert "covered 1 small hole under water" in hull.file.repairs


def test_a_catamaran_is_one_body(tmp_path):
    faces = np.vstack([WETTED[:TOP] + np.array([0, y, 0]) for y in (-3, 3)])
    hull = hull_of(write(tmp_path / "hull.gdf", faces))
    assert afloat(hull) == pytest.approx((16, 16))
    assert "kept 2 separate pieces as one rigid body" in hull.file.repairs
    assert hull.file.solid.symmetric


@pytest.mark.parametrize(
    ("faces", "words"),
    [
        ([box()[[BOTTOM]]], "zero thickness"),
        ([box(), FIN], "zero thickness"),
        ([box(), FIN, FIN[:, ::-1]], "zero thickness"),
        ([FIN, FIN[:, ::-1]], "zero thickness"),
        ([WETTED[1:]], "stands on the seabed. If it does, hold the body"),
        ([WETTED[:TOP] - [0, 0, 0.25]], "raise the body's position by 0.25 m"),
        ([box(without=LEFT)], "open under water"),
        ([5000 * box()], "0.001 for millimetres"),
    ],
)
def test_refusals(tmp_path, faces, words):
    with pytest.raises(ws.CaseError, match=words):
        hull_of(write(tmp_path / "hull.gdf", np.vstack(faces)))


def test_millimetres_and_y_up_are_doubted_until_the_case_says_so(tmp_path):
    upright = prism([0, 1, 1, 0], [-1.5, -1, 1, 1])
    path = write(tmp_path / "hull.stl", 1000 * upright[..., [0, 2, 1]] * [1, 1, -1])
    units, attitude = hull_of(path).file.warnings
    assert "scale = 0.001" in units
    assert "orientation_deg = [90, 0, 0]" in attitude
    hull = hull_of(path, orientation_deg=(90, 0, 0), scale=0.001)
    assert afloat(hull) == pytest.approx(np.array([7 / 6, 1]) * polygon_area(1))
    assert hull.file.solid.symmetric
    assert not hull.file.warnings


def test_a_changed_file_is_read_again(tmp_path):
    volumes = [hull_of(write(tmp_path / "hull.gdf", size * box())).volume for size in (1, 2)]
    assert volumes == pytest.approx([12, 96])


def test_check_reports_repairs_and_names_the_key(tmp_path, capsys):
    case = tmp_path / "case.toml"
    case.write_text(
        'water.depth = 20\nrun.duration = 1\n[[body]]\nname = "barge"\nmass = 1e5\n'
        'shape = { kind = "file", path = "hull.gdf" }'
    )
    assert main(["check", str(case)]) == 2
    assert "body[0].shape.path" in capsys.readouterr().err

    write(tmp_path / "hull.gdf", WETTED)
    assert main(["check", str(case), "--json"]) == 0
    figures = json.loads(capsys.readouterr().out)
    (body,) = figures["bodies"]
    assert (body["displaced_volume"], body["waterplane_area"]) == pytest.approx((8, 8))
    assert figures["symmetric"]
    assert len(body["repairs"]) == 3
    # Welding is routine, so it is listed but not warned of.
    warned = [repair in figures["warnings"][0] for repair in body["repairs"]]
    assert warned == ["welded" not in repair for repair in body["repairs"]]
    assert "displaces 8200 kg" in figures["warnings"][1]
    assert main(["check", str(case)]) == 0
    assert "dropped a lid" in capsys.readouterr().out
