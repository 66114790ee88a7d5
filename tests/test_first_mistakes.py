"""What a new user gets wrong first is named, with its remedy, before anything is solved."""

import json

import numpy as np
import pytest

import weakscat as ws
from tests.hulls.made_up import box, write
from weakscat.case import parse_case
from weakscat.cli import main
from weakscat.solver import Plan

WATER, WAVE = ws.Water(40), ws.StreamWave(amplitude=0.5, period=7)
FLOAT = ws.Body("float", ws.Cylinder(5, 8), free=["heave", "pitch"], center_of_mass=(0, 0, -2))
TOML = ws.dump_case(ws.Case(WATER, WAVE, [FLOAT], ws.Run(periods=0.1, resolution="coarse")))
RUN = ws.Run(periods=2, resolution="coarse")
METACENTRE = -2 + 5**2 / (4 * 4)  # the centre of buoyancy, and the waterplane's I / V


def warnings_of(body):
    return " ".join(Plan(ws.Case(WATER, WAVE, [body])).warnings)


def test_check_shows_the_metacentric_height(tmp_path, capsys):
    (tmp_path / "case.toml").write_text(TOML)
    assert main(["check", str(tmp_path / "case.toml"), "--json"]) == 0
    (body,) = json.loads(capsys.readouterr().out)["bodies"]
    assert body["metacentric_heights"] == pytest.approx([METACENTRE + 2] * 2, rel=2e-3)
    assert body["world_center_of_mass"] == pytest.approx([0, 0, -2])
    assert body["inertia"][2] == pytest.approx(body["mass"] * 5**2 / 2, rel=2e-3)


@pytest.mark.parametrize(("above", "unstable"), [(-0.1, False), (0.1, True)])
def test_a_centre_of_mass_above_the_metacentre_is_warned_of(above, unstable):
    body = FLOAT.replace(center_of_mass=(0, 0, METACENTRE + above))
    assert ("unstable at rest in pitch" in warnings_of(body)) == unstable
    assert "unstable" not in warnings_of(body.replace(pto=[ws.PTO("pitch", stiffness=1e6)]))


def test_a_centre_of_mass_in_millimetres_is_warned_of():
    assert "far outside it" in warnings_of(FLOAT.replace(center_of_mass=(0, 0, -2000), free=[]))


def test_a_hull_that_a_trough_may_uncover_is_no_mistake():
    assert not warnings_of(ws.Body("ball", ws.Sphere(2), (0, 0, -2.6)))


def test_a_hull_whose_keel_is_at_the_origin_must_be_lowered():
    with pytest.raises(ws.CaseError, match=r"position.*Lower it to its draft"):
        warnings_of(FLOAT.replace(position=(0, 0, 4)))


@pytest.mark.parametrize("model", ["weak-scatterer", "linear-fd"])
def test_a_refusal_that_millimetres_cause_says_so(model, tmp_path):
    shape = ws.HullFile(write(tmp_path / "hull.stl", 1000 * box()))
    with pytest.raises(ws.CaseError, match=r"(?s)seabed.*scale = 0\.001"):
        ws.simulate(ws.Case(WATER, WAVE, [ws.Body("barge", shape)]), model)


def test_a_hull_far_larger_than_the_wave_is_refused_by_its_shape():
    with pytest.raises(ws.CaseError, match=r"shape.*Check its size"):
        warnings_of(ws.Body("island", ws.Box(np.array([900, 900, 20]))))


@pytest.mark.parametrize(
    ("old", "new", "remedy"),
    [
        ('kind = "stream"\namplitude', "hs", 'kind = "spectrum"'),
        ('name = "float"', 'name = "float"\nscale = 0.001', "inside shape"),
    ],
)
def test_a_key_in_the_wrong_place_is_sent_to_the_right_one(old, new, remedy):
    with pytest.raises(ws.CaseError, match=remedy):
        parse_case(TOML.replace(old, new))


def test_run_tells_what_it_foresees_once_and_before_it_steps(tmp_path, capsys):
    (tmp_path / "case.toml").write_text(TOML.replace("-2.0", "1.0"))
    assert main(["run", str(tmp_path / "case.toml"), "--out", str(tmp_path), "--resume"]) == 0
    log = capsys.readouterr().err
    assert log.count("unstable") == 1
    assert log.index("starting at 0") < log.index("unstable") < log.index("100%")


@pytest.mark.parametrize(
    "call", [ws.check, ws.compare, ws.LinearModel, ws.dump_case, ws.climate_capture_width]
)
def test_a_file_name_is_not_taken_for_a_case(call):
    with pytest.raises(ws.CaseError, match="load_case reads a file"):
        call("ceto.toml")


def test_a_single_table_is_not_taken_for_a_list():
    with pytest.raises(ws.CaseError, match=r"^pto: must be a list"):
        FLOAT.replace(pto=ws.PTO("heave", damping=1e5))


def test_a_stop_that_a_stiff_force_causes_points_to_the_step():
    body = FLOAT.replace(free=["heave"], force=[lambda t, s: [0, 0, -3e7 * s.velocity[2], 0, 0, 0]])
    result = ws.Simulation(parse_case(TOML).replace(bodies=[body], run=RUN)).run()
    assert result.status == "stopped"
    assert "shorten run.time_step" in result.warnings[0].lower()


def test_an_array_too_large_for_the_solver_can_be_checked_for_a_linear_model(tmp_path, capsys):
    farm = [FLOAT.replace(name=f"{n}", position=(300 * n, 200 * (n % 4), 0)) for n in range(16)]
    (tmp_path / "farm.toml").write_text(ws.dump_case(ws.Case(WATER, WAVE, farm)))
    assert main(["check", str(tmp_path / "farm.toml")]) == 2
    assert main(["check", str(tmp_path / "farm.toml"), "--model", "linear-fd"]) == 0
    assert capsys.readouterr().out.count("metacentric height") == 16
