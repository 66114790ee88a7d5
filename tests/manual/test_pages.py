"""Every code block of the README and the manual runs, and gives the number that it should."""

import gzip
import json
import os
import re
import tomllib
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pytest
import xarray as xr
from PIL import Image
from pytest import approx

import weakscat as ws
from tests.hulls.made_up import polygon_area, prism, write
from tests.linear.coefficients import made_up
from tests.manual.reader import PAGES, ROOT, Reader, blocks_of, recipe, run_lines, shortened
from validation.linear import response, tabulated
from validation.references import RHO, G
from validation.references.capytaine_barge import barge_response
from validation.references.chambers_and_modes import TUBE, tube_response
from weakscat.hulls import Hull
from weakscat.results.view import can_render

SEA = "water.depth = 50\nbody = [{ name = 'a', shape = { kind = 'sphere', radius = 1 } }]\n"
SWAN = (
    "SWAN 1\nTIME\n1\nLONLAT\n1\n0 0\nAFREQ\n3\n0.09\n0.10\n0.11\nNDIR\n4\n0\n90\n180\n270\n"
    "QUANT\n1\nVaDens\nm2/Hz/degr\n-99\n20180131.064000\nFACTOR\n0.01\n1 0 1 3\n2 0 2 6\n1 0 1 3\n"
)
FLOAT = ws.Body("float", ws.Cylinder(5, 8), (0, 0, 0), free=["heave"])
CETO_IN_THEORY = 508e3
"""W, by finite elements with linearised drag. The nonlinear power is a fifth less."""


@pytest.fixture
def page(request, tmp_path, monkeypatch):
    """The page that the test is named after. The test must use up its blocks."""
    monkeypatch.chdir(tmp_path)
    reader = Reader(request.node.name.removeprefix("test_"))
    yield reader
    assert reader.left == []


def heave_of_the_disc(stiffness=5.5e6, damping=2e6, amplitude=0.5):
    """By finite elements, at 0.6 rad/s, when it weighs what it displaces."""
    one, mass = np.eye(3), RHO * np.pi * 12.5**2 * 5
    exact = tabulated("submerged_cylinder", [0.6])
    return amplitude * response(exact, mass * one, stiffness * one, damping * one)[0, 1]


def first_heave(result):
    return result.harmonics("displacement").sel(dof="heave", harmonic=1).values[0]


def assert_power_is_the_dampers(result):
    data, body = result.dataset, tomllib.loads(result.dataset.attrs["case"])["body"][0]
    power = sum(p["damping"] * data["velocity"].sel(dof=p["dof"]) ** 2 for p in body["pto"])
    assert result.mean_power == approx(result.window.mean(power).item(), rel=1e-6)
    assert result.mean_power > 1e4


def test_every_page_with_code_has_a_test():
    assert [name for name in PAGES if blocks_of(name) and f"test_{name}" not in globals()] == []


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_somewhere(name):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", PAGES[name].read_text("utf-8")):
        path = PAGES[name].parent / target if target else PAGES[name]
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_readme(page):
    page.shell()
    assert_power_is_the_dampers(ws.load_result("demo"))
    assert "-m pytest" in recipe("test")
    result = page.python()["result"]
    # The wave is an eighth of the cover, which is about the size of what linear theory leaves out.
    assert first_heave(result) == approx(heave_of_the_disc(), rel=1 / 8)


def test_tutorial(page, capsys):
    page.shell()
    assert_power_is_the_dampers(ws.load_result("ceto"))
    page.shell(periods=None)
    quoted = re.findall(r"\| `(.*)` \| (\d+) kW", page.text)
    assert len(quoted) == 3
    for model, kilowatts in quoted:
        assert ws.load_result(f"three/{model}").mean_power == approx(1e3 * int(kilowatts), 5e-3)

    write(Path("float.stl"), prism([0, 5e3, 5e3, 0], [0, 0, 8e3, 8e3], sides=48), binary=True)
    case = ws.load_case(page.save("toml", "float.toml"))
    page.shell(periods=4)
    circle = case.replace(bodies=[FLOAT.replace(pto=case.bodies[0].pto)])
    linear = ws.simulate(circle, "linear-fd")
    assert first_heave(ws.load_result("float")) == approx(first_heave(linear), rel=0.05)

    page.shell()
    power = page.python()["power"]
    assert (power.idxmax(), power.max()) == approx((0.6, CETO_IN_THEORY), rel=0.01)

    capsys.readouterr()
    page.shell()
    assert "surface passes over or under buoy" in capsys.readouterr().err
    assert ws.load_result("storm").dataset["immersed_fraction"].min() < 1

    names = page.python()
    assert names["heave"] == approx(first_heave(ws.load_result("three/weak-scatterer")), rel=0.25)


def test_commands(page):
    page.shell(periods=None)
    (body,) = json.loads(Path("figures.json").read_text("utf-8"))["bodies"]
    assert (body["draft"], body["displaced_volume"]) == approx((9, np.pi * 12.5**2 * 5), rel=1e-3)


def test_case(page):
    case = ws.load_case(page.save("toml", "case.toml"))
    assert first_heave(ws.simulate(case, "linear-fd")) == approx(heave_of_the_disc(), rel=0.01)
    names = page.python()
    assert names["longer"].duration == approx(40 * 2 * np.pi / 0.6)
    both = names["shaken"].replace(force=names["damped"].force)
    data = ws.simulate(shortened(names["case"].replace(bodies=[both]), 1.25)).dataset.isel(time=-1)
    speed = data["velocity"].sel(dof="heave").item()
    assert data["power"].item() == approx(2e4 * np.tanh(speed / 0.2) * speed)
    assert data["displacement"].sel(dof="surge").item() == approx(1, abs=0.05)


def test_python(page):
    names = page.python()
    assert first_heave(names["result"]) == approx(heave_of_the_disc(), rel=0.2)
    stopped = page.python()["stopped"]
    heave = abs(stopped.dataset["displacement"].sel(dof="heave").values[:, 0])
    assert heave[:-1].max() <= 0.2 < heave[-1]
    so_far = page.python()["so_far"].dataset
    assert so_far["time"][-2] < 5 <= so_far["time"][-1]
    assert set(re.findall(r"`(\w+)[`(]", page.text)) >= set(ws.__all__)


def test_results(page):
    ws.simulate(shortened(ws.load_example("ceto")), out="ceto")
    names = page.python()
    swing = names["heave"].sel(time=slice(names["result"].window.start, None))
    assert abs(names["first"]) == approx(np.ptp(swing.values) / 2, rel=0.1)
    if not can_render() and not os.environ.get("CI"):
        page.take("python")
        pytest.skip("no OpenGL")
    page.python()
    assert np.std(Image.open("frame.png").convert("L")) > 10
    with Image.open("run.gif") as movie:
        assert movie.n_frames == approx(10, abs=2)


def test_conventions(page):
    names, exact = page.python(), tabulated("floating_cylinder", [0.8])
    mass, force = exact.mass[0, 1, 1] / (RHO * 5**3), exact.excitation[0, 1] / (RHO * G * 5**2)
    expected = [mass.real, mass.imag, force.conjugate()]
    assert [names["a33"], names["b33"], names["x3"]] == approx(expected, rel=0.01)


def test_hulls(page):
    write(Path("float.stl"), prism([0, 5e3, 5e3, 0], [0, 0, 8e3, 8e3]), binary=True)
    calm = "water.depth = 50\nrun.duration = 1\n"
    hull = Hull(ws.load_case(page.save("toml", "stl.toml", calm)).bodies[0])
    assert hull.hydrostatics(hull.pivot, np.eye(3)).volume == approx(4 * polygon_area(5), rel=1e-3)
    case = ws.load_case(page.save("toml", "recipe.toml", calm + "[[body]]\nname = 'a'\n"))
    assert Hull(case.bodies[0]).outline.points[:, 2].max() == approx(3, rel=1e-3)


def test_floating(page):
    page.shell(periods=1)
    buoyancy = ws.load_result("buoy").dataset["hydrostatic_force"].sel(dof="heave")[0].item()
    assert buoyancy == approx(RHO * G * np.pi * 5**2 * 8, rel=1e-3)


def test_devices(page):
    found = ws.check(ws.load_case(page.save("toml", "case.toml")), "linear-fd")
    assert found["mechanism"]["independent_dofs"] == ["float heave"]
    volumes = [body["displaced_volume"] for body in found["bodies"]]
    assert volumes == approx(np.pi * np.array([2 * (25 - 2.25), 20 * 2.25]), rel=1e-3)


def test_farms(page):
    figures = page.python()["figures"]
    assert len(figures["bodies"]) == 9
    assert 4000 < figures["nodes"] < 9 * 2 * ws.check(ws.load_example("ceto"))["nodes"]


def test_chambers(page):
    result = ws.simulate(ws.load_case(page.save("toml", "case.toml")), "linear-fd")
    assert result.mean_power == approx(0.01 * tube_response(TUBE, 100, 200)["power"][2], rel=0.03)
    simulate = ws.simulate
    with patch.object(ws, "simulate", lambda case: simulate(shortened(case, 4))):
        bending = page.python()["result"].harmonics("mode_displacement").sel(harmonic=1).item()
    assert bending == approx(0.05 * barge_response([4e5], [2e5])["hog"][1], rel=0.1)


def test_waves(page):
    def figures(wave):
        return ws.incident_wave(wave, ws.Water(50)).describe()

    assert figures(ws.load_case(page.save("toml", "a.toml", SEA)).wave)["hs"] == approx(2, rel=0.01)

    hertz = " ".join(f"{0.05 + 0.01 * band:.3f}" for band in range(8))
    ndbc = f"#YY MM DD hh mm {hertz}\n2018 01 31 06 40 0 1 2 6 4 2 1 0\n"
    Path("46042w2018.txt.gz").write_bytes(gzip.compress(ndbc.encode()))
    buoy = ws.load_case(page.save("toml", "b.toml", SEA)).wave
    assert figures(buoy)["file_hs"] == approx(4 * np.sqrt(16 * 0.01))

    table = ws.SpectrumWave(file=page.save("csv", "spectrum.csv"))
    variance = np.dot([0.12, 0.85, 3.4], [0.01, 0.015, 0.02])
    assert figures(table)["file_hs"] == approx(4 * np.sqrt(variance))

    crossing = figures(ws.load_case(page.save("toml", "c.toml", SEA)).wave)
    assert crossing["hs"] == approx(np.sqrt(8 * (0.5**2 + 0.3**2)))
    spread = figures(ws.load_case(page.save("toml", "d.toml", SEA)).wave)
    assert (spread["mean_heading_deg"], spread["spread_deg"]) == approx((20, 24.4), abs=0.3)
    for letter, value in zip("dijk", (180, 180, 90, 70), strict=True):
        text = ndbc.replace("0 1 2 6 4 2 1 0", f"{value} " * 8)
        Path(f"46042{letter}2018.txt.gz").write_bytes(gzip.compress(text.encode()))
    southerly = figures(ws.load_case(page.save("toml", "e.toml", SEA)).wave)
    assert (southerly["mean_heading_deg"], southerly["spread_deg"]) == approx((90, 25.6), abs=1)
    Path("site.spec").write_text(SWAN)
    westerly = figures(page.python()["sea"])
    assert (westerly["file_hs"], westerly["heading_deg"]) == approx(
        (4 * np.sqrt(0.18), 0), abs=1e-9
    )

    # The page shows how a record starts. It goes on here as the sine through those two rows.
    times = np.arange(2, 320) / 4
    rest = "".join(f"{t},{np.sin(np.pi / 5 * t + 0.3814):.3f}\n" for t in times)
    Path("record.csv").write_text(page.take("csv") + rest)
    assert figures(ws.RecordWave(file="record.csv"))["hs"] == approx(np.sqrt(8), rel=0.01)

    assert 4 * np.linalg.norm(page.python()["amplitude"]) / np.sqrt(2) == approx(2, rel=0.01)


def test_linear(page):
    run_lines("weakscat example ceto > ceto.toml")
    page.shell()
    assert ws.load_result("quick").mean_power == approx(CETO_IN_THEORY, rel=0.01)
    power = page.python()["response"]["mean_power"]
    assert power.sel(omega=0.6, method="nearest") == approx(CETO_IN_THEORY, rel=0.01)


def test_coefficients(page):
    exact = tabulated("submerged_cylinder", [0.6, 0.8])
    force = page.python()["some"]["excitation_force"].sel(influenced_dof="Heave")
    assert force.values.ravel() == approx(exact.excitation[:, 1], rel=0.01)
    # Over all headings, the interaction factor of any array averages 1.
    factor = page.python()["best"]["interaction_factor"].mean("heading_deg")
    assert factor.values == approx(1, abs=0.01)

    stored = made_up.wamit(Path())
    for suffix in (".1", ".3"):
        stored.with_suffix(suffix).rename(f"buoy{suffix}")
    case = ws.load_case(page.save("toml", "case.toml", ws.dump_case(made_up.CASE)))
    read, true = (ws.LinearModel(c).coefficients([1.0]) for c in (case, made_up.CASE))
    assert read["added_mass"][0, 0, 0].item() == approx(true["added_mass"][0, 0, 0].item(), 1e-3)


def test_radiation(page):
    names, exact = page.python(), tabulated("submerged_cylinder", [0.6]).mass[0, 1, 1]
    tank, omega = names["in_the_tank"], 0.6 * 5
    mass = tank.added_mass + 1j * tank.impedance(omega) / omega
    assert mass[1, 1] == approx(exact * 1000 / 1025 / 25**3, rel=0.02)


def test_control(page):
    buoy = FLOAT.replace(shape=ws.Cylinder(5, 16))
    case = ws.Case(ws.Water(100), ws.AiryWave(1, period=9), [buoy], ws.Run(periods=6))
    case = ws.load_case(page.save("toml", "case.toml", ws.dump_case(case)))
    data = ws.simulate(case, "linear-td").dataset
    assert abs(data["displacement"]).max() == approx(5, rel=0.02)
    assert abs(data["control_force"]).max() <= 2e6 * (1 + 1e-6)


def test_sweeps(page):
    page.shell()
    shell = xr.load_dataset("tuning/sweep.nc")["mean_power"]
    assert shell.sel({"wave.omega": 0.6})[1] == approx(CETO_IN_THEORY, rel=0.01)
    script = page.python()["swept"]["mean_power"]
    assert script.values == approx(shell.values[[0, 2, 4]], rel=1e-3)
    own = page.python()["swept"]
    assert (own["peak_power"] / own["mean_power"]).values.ravel() == approx(1.5, abs=0.5)

    page.left[:2] = page.left[1::-1]  # the command comes before the file that it reads
    page.save("csv", "site.csv")
    page.shell(periods=20)
    site = xr.load_dataset("site/sweep.nc")
    shares = np.array([[12, 8.5, 1], [20.5, 31, 9], [0, 11, 7]]) / 100
    assert site["mean_annual_power"] == approx(np.nansum(shares * site["mean_power"].values))


def test_the_citation_file_names_this_version():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert f"\nversion: {project['version']}\n" in (ROOT / "CITATION.cff").read_text("utf-8")
