"""Chambers and modes appear in the summary, the warnings, the pictures and the studies."""

import numpy as np
import pytest
from matplotlib.figure import Figure

import weakscat as ws
from tests.results.synthetic import OMEGA, PERIOD, buoy, by_dof, result_of, scene_at, wave
from weakscat.cli import main
from weakscat.results import overlay, report, view
from weakscat.results.paraview import Series
from weakscat.results.quantities import quantities
from weakscat.sweep.figures import measured, usual_figures
from weakscat.sweep.grid import Grid

TUBE = ws.Revolved(profile=[(4, -5), (5, -5), (5, 4), (4, 4), (4, -5)])
OWC = ws.Body("owc", TUBE, chamber=[ws.Chamber((0, 0), 200, linear=50, name="$air$")])
AREA = 16 * np.pi


def lift(points):
    return (
        (points[:, 2:] > 0)
        * np.maximum(1 - (points[:, :2] ** 2).sum(1)[:, None] / 25, 0)
        * [0, 0, 1]
    )


FLEXIBLE = buoy(
    mode=[
        ws.Mode("lid", function=lift, mass=5e4, stiffness=4e6, damping=6e5),
        ws.Mode("tiny", function=lambda points: 1e-3 * points, stiffness=1e3),
    ]
)


def column(level=1.0, linear=50.0, extra=lambda t: 0, **keys):
    """A fixed tube whose water rises by ``level``, under air that does not compress."""
    flow = wave(level * OMEGA * AREA, phase=-np.pi / 2)
    signals = {
        "chamber_elevation": wave(level),
        "chamber_flow": flow,
        "chamber_pressure": lambda t: linear * flow(t) + extra(t),
        "chamber_air_volume": lambda t: 200 - AREA * wave(level)(t),
        "chamber_lip_clearance": lambda t: 5 + wave(level)(t),
    }
    signals |= dict.fromkeys(("power", "chamber_power"), lambda t: linear * flow(t) ** 2)
    return result_of(signals, [OWC], **keys)


def flexing(lid, tiny=lambda t: 0, **signals):
    signals |= {"mode_displacement": lambda t: [lid(t), tiny(t)], "mode_power": lambda t: [7, 0]}
    return result_of(signals | {"power": lambda t: 7}, [FLEXIBLE])


@pytest.fixture(scope="module")
def owc():
    return column()


@pytest.fixture(scope="module")
def membrane():
    noise = np.random.default_rng(0).normal
    heave = by_dof(heave=lambda t: noise(scale=1e-5))
    return flexing(wave(0.3, phase=1), lambda t: noise(scale=1e-3), displacement=heave)


def titles(figure):
    return [axes.get_title("left") for axes in figure.axes]


def test_the_summary_of_a_chamber(owc):
    found, flow = owc.summary()["chambers"]["$air$"], OMEGA * AREA
    assert found["mean_power"] == pytest.approx(25 * flow**2)
    assert found["pressure"]["amplitude"] == pytest.approx(50 * flow)
    assert found["pressure"]["phase"] == pytest.approx(-np.pi / 2)
    assert found["least_lip_clearance"] == pytest.approx(4)
    assert (owc.warnings, owc.settled) == ([], True)


def test_noise_beside_a_mode_is_no_signal(membrane):
    found = membrane.summary()["modes"]["lid"]
    assert [found[key] for key in ("amplitude", "phase", "mean_power")] == pytest.approx(
        [0.3, 1, 7]
    )
    assert membrane.settled
    labels = [label for label, *_ in quantities([membrane])]
    assert "mode lid: displacement, first harmonic" in labels
    assert not any("tiny" in label for label in labels)


def test_a_pressure_or_a_mode_that_has_not_settled_is_named():
    (sentence,) = column(extra=lambda t: 5 * t * wave(1)(t)).warnings
    assert sentence.startswith("The air pressure of chamber $air$ has not settled")
    (sentence,) = flexing(lambda t: wave(1)(t) + wave(0.3, OMEGA / 2)(t)).warnings
    assert sentence.startswith("The displacement of mode lid is subharmonic")


@pytest.mark.parametrize(("model", "words"), [("formula", "incompress"), ("linear-fd", "linear")])
def test_water_past_the_lip_and_the_roof_is_warned_of(model, words):
    result = column(level=10, step=PERIOD / 50, model=model)
    lip, roof = result.warnings
    assert "escapes under the lip of chamber $air$ for 34% of the run" in lip  # acos(1/2) / pi
    assert "up to 5 m below" in lip
    assert "strike the roof, and rises up to 6 m" in roof
    assert words in roof
    assert {"Water over the lip (m)", "Air volume (m³)"} < {*titles(report.draw(result, Figure()))}


def test_the_pictures_show_what_varies(owc, membrane):
    assert titles(report.draw(owc, Figure()))[1:4] == [
        "Air pressure (kPa)",
        "Air flow out (m³/s)",
        "Level in the chamber (m)",
    ]
    assert "Air pressure (Pa)" not in titles(report.draw(column(linear=0), Figure()))
    assert titles(overlay.draw({"a": owc}, Figure()))[2] == r"chamber \$air\$: air pressure (kPa)"
    assert "mode lid: displacement (m)" in titles(overlay.draw({"a": membrane}, Figure()))


def test_a_sweep_keeps_their_figures_and_names(owc, membrane):
    assert usual_figures(owc)["chamber_elevation_amplitude"]["values"][0] == pytest.approx([1])
    assert usual_figures(membrane)["mode_power"]["values"] == pytest.approx([7, 0])
    case = ws.Case(ws.Water(30), ws.AiryWave(amplitude=0.1, omega=1), [OWC])
    assert measured({"mode": 1.0}, case)["mode"]["values"] == 1
    with pytest.raises(ValueError, match="'chamber_power'"):
        measured({"chamber_power": 1.0}, case)
    with pytest.raises(ws.CaseError, match="also a name"):
        Grid(lambda chamber: case, {"chamber": [1]}, "linear-fd")
    vary = {"body.owc.chamber.quadratic": [1], "buoy.mode.lid.initial": [1]}
    both = case.replace(bodies=[OWC, FLEXIBLE.replace(position=(20, 0, -5))])
    assert [axis.units for axis in Grid(both, vary, "linear-fd").axes] == ["Pa s^2/m^6", "m"]


def test_check_describes_them(tmp_path, capsys):
    case = ws.Case(ws.Water(30), ws.AiryWave(amplitude=0.1, omega=1), [OWC])
    (tmp_path / "case.toml").write_text(ws.dump_case(case))
    assert main(["check", str(tmp_path / "case.toml"), "--model", "linear-fd"]) == 0
    shown = " ".join(capsys.readouterr().out.split())
    # The finite elements put the resonance at 5.5 s.
    assert (
        "lip depth 5 m air volume 200 m3, or 3.98 m over that area piston period about 5.6 s"
        in shown
    )
    lid, _ = ws.check(case.replace(bodies=[FLEXIBLE]), "linear-fd")["bodies"][0]["modes"]
    assert lid["water_stiffness"] == pytest.approx(-1025 * 9.81 * 25 * np.pi / 3, rel=0.01)


def test_a_mode_colours_the_hulls_though_one_is_rigid(tmp_path):
    if not view.can_render():
        pytest.skip("There is no OpenGL.")
    scene = scene_at(0.0, hulls=2)
    first, second = scene.hulls
    first = first._replace(values={**first.values, "mode_displacement": abs(first.points[:, 0])})
    Series(tmp_path / "run.pvd", ["a", "b"]).add(scene._replace(hulls=(first, second)))
    viewer = view._Viewer(tmp_path / "run.pvd", "mode_displacement", off_screen=True)
    viewer.draw(0)
    assert viewer.hull_limit == pytest.approx(5, rel=0.01)
    assert "mode displacement (m)" in viewer.plotter.scalar_bars.keys()  # noqa: SIM118
    viewer.plotter.close()
