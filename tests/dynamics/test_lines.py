"""Catenaries, MoorDyn's lines, Morison's members and horizontal drag."""

import numpy as np
import pytest
import xarray as xr
from moorpy.Catenary import catenary
from pytest import approx

import weakscat as ws
from tests.solver.rig import DENSITY, GRAVITY, ball, case_of, mismatch
from validation.cases import mooring_lines
from validation.cases.mooring_lines import CHAIN, moordyn_text
from weakscat.dynamics.catenary import Catenary
from weakscat.runs.models import MODELS
from weakscat.waves import wavenumber

LINK = ws.Body("buoy", mass=1e5, inertia=(1e6, 1e6, 1e6))


def first(result, name):
    return result.harmonics(name).sel(harmonic=1).values


def test_a_catenary_pulls_as_in_moorpy_from_slack_to_taut():
    _, ours, exact = mooring_lines.against_moorpy()
    assert exact.max() > 100 * exact.min()
    assert ours == approx(exact, 1e-6)


@pytest.mark.parametrize(
    ("span", "rise", "seabed"), [(80, 30, -50), (80, -30, -90), (0, 100.5, 0), (90, 5, -12)]
)
def test_a_line_from_a_raised_anchor_hangs_as_in_moorpy(span, rise, seabed):
    line, end = (
        Catenary(100, 500, 2e7, np.zeros(3), seabed),
        np.array([0.6 * span, 0.8 * span, rise]),
    )
    horizontal, vertical = catenary(max(span, 1e-6), rise, 100, 2e7, 500, CB=seabed, Tol=1e-9)[2:4]
    assert line.pull(end) == approx([0.6 * horizontal, 0.8 * horizontal, vertical], 1e-4, abs=1)
    shape = line.shape(end, 400)
    assert shape[[0, -1]] == approx(np.array([np.zeros(3), end]), abs=1e-6)
    assert shape[:, 2].min() > seabed - 1e-9
    assert np.linalg.norm(np.diff(shape, axis=0), axis=1).sum() == approx(100, 0.01)


def test_a_line_that_cannot_reach_is_refused():
    body = LINK.replace(free=["surge"], mooring=[CHAIN.replace(length=200)])
    with pytest.raises(ws.CaseError, match=r"mooring\[0\].length: is 200 m, too short"):
        ws.check(case_of(body, depth=60, duration=1))


@pytest.mark.parametrize("model", MODELS)
def test_a_small_motion_changes_the_tension_by_moorpys_slope(model):
    body = LINK.replace(prescribed=[ws.Prescribed("surge", 0.01, omega=1.0)], mooring=[CHAIN])
    result = ws.simulate(case_of(body, depth=60, periods=4), model)
    near, far = (
        np.hypot(*catenary(x, 58, 260, 5e8, 900, Tol=1e-10)[2:4]) for x in (239.99, 240.01)
    )
    assert first(result, "mooring_tension")[0] == approx((far - near) / 2, 1e-3)


class TestMoorDyn:
    @pytest.fixture
    def case(self, tmp_path):
        (tmp_path / "lines.txt").write_text(moordyn_text())
        body = LINK.replace(
            free=["surge"], pto=[ws.PTO("surge", 2e4, 1e4, "equilibrium")], initial={"surge": 1}
        )
        return case_of(body, depth=60, duration=6, time_step=0.1).replace(
            moordyn=ws.MoorDyn(tmp_path / "lines.txt")
        )

    @pytest.mark.parametrize("on_a_body", [False, True])
    def test_slow_motion_gives_the_catenary(self, on_a_body):
        dynamic, static = mooring_lines.against_catenary(on_a_body, period=200)[1]
        assert dynamic == approx(static, 0.02)

    @pytest.mark.parametrize("model", ["weak-scatterer", "linear-td"])
    def test_a_run_resumes_and_leaves_no_files_or_words(self, case, model, tmp_path, capfd):
        ws.simulate(case.replace(run=case.run.replace(duration=3)), model, out=tmp_path / "out")
        resumed = ws.simulate(case, model, out=tmp_path / "out", resume=True).dataset
        xr.testing.assert_allclose(resumed, ws.simulate(case, model).dataset, rtol=1e-9)
        assert np.ptp(resumed["mooring_tension"].values) > 1e4
        assert sorted(path.name for path in tmp_path.iterdir()) == ["lines.txt", "out"]
        assert capfd.readouterr() == ("", "")

    def test_about_rest_it_has_the_catenarys_stiffness(self, case):
        static = case.replace(moordyn=None, bodies=[case.bodies[0].replace(mooring=[CHAIN])])
        ours, exact = (
            ws.LinearModel(each).matrices()["stiffness"].values for each in (case, static)
        )
        assert (
            mismatch(ours - np.diag([2e4, 0, 0, 0, 0, 0]), exact - np.diag([2e4, 0, 0, 0, 0, 0]))
            < 0.01
        )

    @pytest.mark.parametrize(
        ("old", "new", "words"),
        [
            ("1 chain 1 2", "1 wire 1 2", "cannot be read by MoorDyn.*wire"),
            ("Coupled", "Fixed", "no point or body"),
        ],
    )
    def test_a_faulty_file_is_refused(self, case, old, new, words):
        case.moordyn.file.write_text(moordyn_text().replace(old, new))
        with pytest.raises(ws.CaseError, match=f"moordyn.file: lines.txt .*{words}"):
            ws.check(case)


class TestMembers:
    PILE = ws.Member([(0, 0, -35), (0, 0, 6)], diameter=0.8, cd=1.2, ca=0.9)
    AREA = np.pi * 0.4**2

    @pytest.mark.parametrize("model", MODELS)
    def test_a_held_pile_takes_morisons_load_from_the_seabed_up(self, model):
        amplitude, omega, k = 0.1, 0.8, float(wavenumber(0.8, 30, GRAVITY))
        wave = ws.StreamWave(amplitude, omega=omega, heading_deg=30)
        result = ws.simulate(
            case_of(LINK.replace(member=[self.PILE]), wave=wave, depth=30, periods=4), model
        )
        inertia = -1j * 1.9 * DENSITY * self.AREA * amplitude * omega**2 / k
        squares = (amplitude * omega / np.sinh(30 * k)) ** 2 * (15 + np.sinh(60 * k) / (4 * k))
        drag = 8 / (3 * np.pi) * DENSITY * 1.2 * 0.8 / 2 * squares
        along = first(result, "member_force")[0, :2] @ [np.cos(np.pi / 6), np.sin(np.pi / 6)]
        assert (along.real, along.imag) == approx((drag, inertia.imag), 0.01)

    @pytest.mark.parametrize("model", MODELS)
    def test_what_is_buried_or_in_the_air_takes_no_load(self, model):
        buried = self.PILE.replace(ends=[(0, 0, -45), (0, 0, -40)])
        body = LINK.replace(
            position=(0, 0, 10), member=[buried], drag=[ws.Drag("horizontal", 1, 10)]
        )
        result = ws.simulate(case_of(body, wave=ws.AiryWave(0.5, omega=1), depth=30), model)
        assert not result.dataset["external_force"].values.any()

    def test_the_optimum_uses_its_load_in_a_dof_that_makes_no_wave(self):
        paddle = ws.Member([(0, 8, -4), (0, 8, 0)], 1)
        body = ws.Body("buoy", ws.Cylinder(2, 4), free=["yaw"], member=[paddle])
        model = ws.LinearModel(case_of(body, wave=ws.AiryWave(0.3, omega=1), depth=30))
        best, damped = (
            model.optimum([1.0], kind)["mean_power"].item() for kind in ("reactive", "damping")
        )
        assert best > damped > 0

    def test_it_is_wetted_up_to_the_crest(self):
        wave, stub = (
            ws.StreamWave(1.5, omega=0.8),
            self.PILE.replace(ends=[(0, 0, 0.5), (0, 0, 6)], ca=0),
        )
        case = case_of(LINK.replace(member=[stub]), wave=wave, depth=30, ramp_periods=0)
        force = ws.simulate(case).dataset["member_force"][:, 0, 0].values
        incident = ws.incident_wave(wave, case.water)
        z = np.linspace(0.5, incident.elevation(np.zeros((1, 2)), 0.0)[0], 200)
        speeds = incident.flow(np.outer(z, [0, 0, 1]), 0.0).velocity[:, 0]
        assert force[0] == approx(DENSITY * 1.2 * 0.8 / 2 * np.trapezoid(speeds**2, z), 2e-3)
        assert force[len(force) // 4] == 0  # in the trough

    @pytest.mark.parametrize("model", ["weak-scatterer", "linear-td"])
    def test_its_added_mass_is_not_lagged_even_on_a_light_body(self, model):
        keys = {
            "mass": 100,
            "free": ["surge"],
            "initial": {"surge": 0.1},
            "pto": [ws.PTO("surge", 1e4)],
        }
        body = LINK.replace(**keys, member=[self.PILE.replace(cd=0)])
        data = ws.simulate(case_of(body, depth=30, duration=8, time_step=0.1), model).dataset
        omega = np.sqrt(1e4 / (100 + 0.9 * DENSITY * self.AREA * 30))
        assert (
            mismatch(data["displacement"][:, 0, 0], 0.1 * np.cos(omega * data["time"].values))
            < 1e-3
        )
        assert mismatch(data["external_force"][:, 0, 0], 100 * data["acceleration"][:, 0, 0]) < 1e-6


@pytest.mark.parametrize("model", MODELS)
def test_horizontal_drag_is_the_same_from_every_direction(model):
    def run(heading, *dofs):
        springs = [ws.PTO(dof, 1e5, 1e4) for dof in ("surge", "sway")]
        body = LINK.replace(
            free=["surge", "sway"], pto=springs, drag=[ws.Drag(dof, 1, 60) for dof in dofs]
        )
        return ws.simulate(
            case_of(body, wave=ws.AiryWave(1, omega=1, heading_deg=heading), periods=5), model
        )

    along, oblique, by_axes = run(0, "surge"), run(45, "horizontal"), run(45, "surge", "sway")
    assert oblique.mean_power == approx(along.mean_power, 1e-6)
    assert by_axes.mean_power != approx(along.mean_power, 0.05)
    assert ['dof = "horizontal"' in " ".join(each.warnings) for each in (oblique, by_axes)] == [
        False,
        True,
    ]


def test_lines_and_members_are_drawn(tmp_path):
    pyvista = pytest.importorskip("pyvista")
    body = ball(
        -6, free=["surge"], mooring=[CHAIN], member=[ws.Member([(0, 0, -2), (0, 0, -9)], 0.5)]
    )
    case = case_of(body, depth=60, duration=0.3).replace(output=ws.Output())
    ws.simulate(case, out=tmp_path)
    lines = pyvista.PVDReader(tmp_path / "paraview/run.pvd").read()[-1]
    chain, member = (lines.points[lines["line"] == number] for number in (0, 1))
    assert [chain.min(axis=0)[0], chain.min(axis=0)[2], chain.max(axis=0)[2]] == approx(
        [-244, -60, -8], abs=0.1
    )
    assert np.ptp(member, axis=0) == approx([0.5, 0.5, 7], 0.1)
