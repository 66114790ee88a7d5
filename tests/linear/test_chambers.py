"""Water columns in the linear models, against finite elements and the laws of the air."""

import numpy as np
import pytest
from pytest import approx
from scipy.interpolate import CubicSpline

import weakscat as ws
from validation.references import RHO, G, read_table
from validation.references.chambers_and_modes import (
    AIR_MODULUS,
    TUBE,
    best_turbine,
    tube_response,
)
from weakscat.linear.coefficients import coefficients
from weakscat.linear.cummins import Cummins
from weakscat.linear.plan import TransientPlan

VOLUME, ROW = 200.0, 2
OMEGA = TUBE.omegas[ROW]


def column(free=(), amplitude=0.01, periods=20, **chamber):
    """The resolution is coarse, so the default must do better."""
    shape = ws.Revolved([*TUBE.profile(), TUBE.profile()[0]])
    chamber = ws.Chamber((0, 0), **{"air_volume": VOLUME} | chamber)
    body = ws.Body("tube", shape, center_of_mass=(0, 0, -4), free=free, chamber=[chamber])
    run = ws.Run(periods=periods, resolution="coarse")
    return ws.Case(ws.Water(TUBE.depth), ws.AiryWave(amplitude, omega=OMEGA), [body], run)


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    """The floating tube's whole band, which is solved once and then read back."""
    path = tmp_path_factory.mktemp("tube") / "tube.nc"
    band = ws.LinearModel(column(free=["surge", "heave"])).coefficients()
    band.to_netcdf(path, auto_complex=True)
    return path


def stored(file, **keys):
    return column(**keys).replace(linear=ws.Linear(coefficients=file))


def first(result, name):
    return result.harmonics(name).sel(harmonic=1).values.ravel()


@pytest.mark.parametrize(
    ("free", "linear"), [([], 0), ([], 200), (["heave"], 200), (["heave"], np.inf)]
)
def test_the_pressure_against_finite_elements(file, free, linear):
    found = ws.LinearModel(stored(file, free=free, linear=linear)).response(TUBE.omegas, 1)
    exact = tube_response(TUBE, linear, VOLUME, floating=bool(free))
    assert found["chamber_pressure"].values.ravel() == approx(exact["pressure"], rel=0.01)
    assert found["chamber_elevation"].values.ravel() == approx(exact["elevation"], rel=0.01)
    assert found["displacement"].values[:, 0, 2] == approx(exact["heave"], rel=0.01)
    assert found["mean_power"].values == approx(exact["power"], rel=0.02, abs=1e-3)


def test_the_best_load_takes_the_wave_of_one_over_k(file):
    model, exact = ws.LinearModel(stored(file, quadratic=9)), best_turbine(TUBE, VOLUME)
    best = model.optimal_turbine(TUBE.omegas, amplitude=1)
    assert best["reactive_mean_power"].values == approx(exact["limit"], rel=0.01)
    assert best["reactive_load"].values.ravel() == approx(exact["complex"], rel=0.01)
    assert best["linear"].values.ravel() == approx(exact["real"], rel=0.01)
    assert model.optimum(TUBE.omegas, amplitude=1)["mean_power"].values == approx(
        exact["limit"], rel=0.01
    )
    damped = model.optimum([OMEGA], "damping", amplitude=1)
    assert damped["linear"].item() == approx(exact["real"][ROW], rel=0.01)
    orifice = ws.LinearModel(stored(file, amplitude=1, quadratic=best["quadratic"][ROW].item()))
    power = tube_response(TUBE, exact["real"], VOLUME)["power"][ROW]
    assert orifice.response([OMEGA])["mean_power"].item() == approx(power, rel=0.01)
    limited = model.optimum([OMEGA], max_amplitude={"tube.0": 0.5}, amplitude=1)
    assert abs(limited["chamber_elevation"].item()) == approx(0.5, rel=1e-3)


def test_with_drag_no_other_turbine_does_better(file):
    def model(linear):
        case = stored(file, free=["heave"], amplitude=1, linear=linear)
        body = case.bodies[0].replace(drag=[ws.Drag("heave", cd=3, area=30)])
        return ws.LinearModel(case.replace(bodies=[body]))

    best = model(0).optimal_turbine([OMEGA])
    less, same, more = (
        model(share * best["linear"].item()).response([OMEGA])["mean_power"].item()
        for share in (0.95, 1, 1.05)
    )
    assert max(less, more) < same == approx(best["mean_power"].item())
    assert same < best["reactive_mean_power"].item() < best_turbine(TUBE)["limit"][ROW]


@pytest.mark.parametrize(("air_volume", "linear"), [(0.02, 200), (0.02, np.inf)])
def test_marching_at_the_default_step_however_stiff_the_air(file, air_volume, linear):
    result = ws.simulate(
        stored(file, amplitude=1e-4, periods=15, air_volume=air_volume, linear=linear), "linear-td"
    )
    exact = tube_response(TUBE, linear, air_volume)["pressure"][ROW]
    assert first(result, "chamber_pressure") == approx(1e-4 * exact, rel=0.02)
    assert result.dataset.sizes["time"] < 15 * 30


def test_an_orifice_and_its_equivalent_take_the_same_power(file):

    case = stored(file, free=["heave"], amplitude=0.3, quadratic=10)
    marched, steady = (ws.simulate(case, model) for model in ("linear-td", "linear-fd"))
    assert marched.mean_power == approx(steady.mean_power, rel=0.03)
    pressure, flow = (marched.dataset[f"chamber_{name}"].values for name in ("pressure", "flow"))
    assert pressure == approx(10 * flow * abs(flow), rel=1e-5)
    lift = steady.dataset["external_force"][:, 0, 2].values
    assert lift == approx(TUBE.area * steady.dataset["chamber_pressure"].values.ravel(), rel=1e-3)

    sea = ws.LinearModel(case.replace(wave=ws.SpectrumWave(hs=1, tp=7))).spectral_response()
    deviation = np.sqrt(np.sum(abs(sea["chamber_flow"].values) ** 2) / 2)
    assert sea["mean_power"].item() == approx(10 * np.sqrt(8 / np.pi) * deviation**3, rel=0.01)


def test_shut_air_is_isentropic(file):
    data = ws.simulate(stored(file, amplitude=1, periods=5, linear=np.inf), "linear-td").dataset
    ratios = VOLUME / data["chamber_air_volume"].values
    assert data["chamber_pressure"].values == approx(AIR_MODULUS / 1.4 * (ratios**1.4 - 1), abs=30)


def test_a_python_turbine_is_marched_and_resumed(file):
    case = stored(file, amplitude=0.3, periods=3, quadratic=10)
    plan = TransientPlan(case)
    first_part = Cummins(plan)
    for _ in range(plan.steps // 2):
        first_part.advance()
    resumed = Cummins(plan, saved=first_part.save())
    while resumed.steps < plan.steps:
        resumed.advance()
    own = stored(file, amplitude=0.3, periods=3, function=lambda t, q: 10 * q * abs(q))
    found = ws.simulate(own, "linear-td").dataset["chamber_pressure"].values[-1]
    assert found == approx(resumed.sample().channels["chamber_pressure"].value, rel=1e-5)
    with pytest.raises(ws.CaseError, match=r"chamber\[0\]\.function"):
        ws.simulate(own, "linear-fd")


def test_the_column_rings_and_sloshes_where_it_should(file):
    """A deep round tank sloshes where J_1'(k a) = 0."""
    (omega,) = ws.LinearModel(stored(file)).natural_modes()["omega"].values
    reactance = (1 / read_table("tube")["admittance"]).imag
    assert [omega] == approx(CubicSpline(TUBE.omegas, reactance).roots(extrapolate=False), rel=1e-3)
    damping = coefficients(stored(file))["radiation_damping"][:, 0, 0]
    assert damping.idxmax().item() == approx(np.sqrt(G * 1.8412 / TUBE.inner), rel=0.005)


def test_a_tube_that_sloshes_is_marched_by_a_state_space(file):
    case = stored(file, free=["surge", "heave"], periods=30, linear=200)
    body = case.bodies[0].replace(pto=[ws.PTO("surge", stiffness=4e5, damping=3e5)])
    case = case.replace(bodies=[body])
    marched, steady = (ws.simulate(case, model) for model in ("linear-td", "linear-fd"))
    assert first(marched, "displacement") == approx(first(steady, "displacement"), rel=0.01)
    space = ws.LinearModel(case).state_space()
    assert space.error < 0.02
    assert space.dofs[-1] == ("tube", "Chamber_0")


def test_control_of_a_shut_tube_beats_every_damper_but_not_the_bound(file):
    case = stored(file, free=["heave"], amplitude=0.1, periods=14, linear=np.inf)
    result = ws.simulate(case.replace(control=ws.Control()), "linear-td")
    dampers = np.geomspace(1e3, 1e7, 50)
    heaves = [
        tube_response(TUBE, np.inf, VOLUME, floating=True, damping=c)["heave"] for c in dampers
    ]
    passive = np.max(dampers * abs(OMEGA * np.array(heaves)[:, ROW]) ** 2 / 2)
    assert passive < result.mean_power / 0.1**2 < best_turbine(TUBE)["limit"][ROW]


def test_shut_air_carries_a_steady_load(file):
    """The tube sinks by the load over its waterplane, and over the air and water in series."""
    case = stored(file, free=["heave"], linear=np.inf)
    body = case.bodies[0].replace(pto=[ws.PTO("heave", stiffness=1, preload=-1e4)])
    result = ws.simulate(case.replace(bodies=[body]), "linear-fd")
    cushion = 1 / (VOLUME / AIR_MODULUS / TUBE.area**2 + 1 / (RHO * G * TUBE.area))
    sunk = result.window.mean(result.dataset["displacement"]).values[0, 2]
    assert sunk == approx(-1e4 / (RHO * G * TUBE.waterplane_area + cushion), rel=0.01)


def test_what_cannot_be_done_is_refused_by_name():
    with pytest.raises(ws.CaseError, match=r"chamber.*Remove it, or use optimum"):
        ws.LinearModel(column(free=["heave"])).array_optimum([1.0])
    with pytest.raises(ws.CaseError, match="no turbine to tune"):
        ws.LinearModel(ws.load_example("ceto")).optimal_turbine([1.0])


def test_froude_krylov_is_linear_in_a_small_wave(file):
    case = stored(file, free=["heave"], linear=200, amplitude=1e-3, periods=4)
    ours, linear = (ws.simulate(case, model) for model in ("froude-krylov", "linear-td"))
    for name in ("chamber_pressure", "chamber_elevation", "displacement"):
        assert first(ours, name) == approx(first(linear, name), rel=0.005)


def test_a_tube_that_is_dropped_from_the_air_comes_to_rest(file):
    case = stored(file, free=["heave"], linear=200)
    body = case.bodies[0].replace(initial={"heave": 8.0})
    case = case.replace(wave=None, bodies=[body], run=case.run.replace(periods=None, duration=24))
    heave = abs(ws.simulate(case, "froude-krylov").dataset["displacement"][:, 0, 2])
    assert heave.sel(time=slice(16, 24)).max() < 0.7 * heave.sel(time=slice(4, 12)).max() < 0.7 * 8
