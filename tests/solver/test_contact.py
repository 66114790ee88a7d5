"""Hulls that stand on the seabed, hulls that touch, and thin plates."""

import numpy as np
import pytest
import xarray as xr
from pytest import approx

import weakscat as ws
from tests.hulls.made_up import prism, write
from tests.solver.rig import DENSITY, GRAVITY, case_of, mismatch
from validation.cases import ring_on_spar, seabed_column, thin_plates
from validation.references import read_table

COLUMN = ws.Body("column", ws.Cylinder(2, 16), (0, 0, -2))
RING = ws.Body("ring", ws.Revolved([(2, -1), (5, -1), (5, 1), (2, 1), (2, -1)]))
RAM = ws.Joint("ram", "slider", ["ring", "column"], axis=(0, 0, 1))


@pytest.mark.parametrize("model", ["weak-scatterer", "linear-fd"])
def test_a_column_on_the_seabed_takes_maccamy_and_fuchss_load(model):
    column = ws.Body("column", ws.Cylinder(5, 36), (0, 0, -12), center_of_rotation=(0, 0, -18))
    assert seabed_column.errors(column, 0.5, model, resolution="coarse").max() < 0.02


@pytest.mark.parametrize("model", ["weak-scatterer", "linear-fd"])
def test_a_dome_that_is_cut_by_the_seabed_is_half_of_a_sphere(model):
    """With its image it is a whole sphere, whose inertia coefficient is 1.5. Its base is dry."""
    wave, volume = ws.AiryWave(0.01, omega=0.4), 2 / 3 * np.pi * 8
    case = case_of(ws.Body("dome", ws.Sphere(2), (0, 0, -20)), wave=wave, depth=20, periods=3)
    assert ws.check(case)["bodies"][0]["displaced_volume"] == approx(volume, 2e-3)
    result, k = ws.simulate(case, model), 2 * np.pi / ws.check(case)["wave"]["wavelength"]
    force = result.harmonics("hydrodynamic_force").sel(harmonic=1, dof="surge").item()
    assert force == approx(-1.5j * DENSITY * volume * 0.01 * 0.4**2 / np.sinh(20 * k), 0.02)
    static = result.dataset["hydrostatic_force"][0, 0, 2]
    assert static == approx(DENSITY * GRAVITY * (volume - 20 * np.pi * 4), 5e-3)


def test_a_pile_with_no_base_is_closed_only_if_it_stands_on_the_seabed(tmp_path):
    pile = prism([2, 2, 0], [-10, 3, 3])
    write(tmp_path / "pile.stl", pile, binary=True)
    body = ws.Body("pile", ws.HullFile(tmp_path / "pile.stl"))
    assert ws.check(case_of(body, depth=10, duration=1))["bodies"][0]["draft"] == approx(10, 1e-3)
    with pytest.raises(ws.CaseError, match=r"set water.depth = 10\b"):
        ws.check(case_of(body, depth=12, duration=1))


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (COLUMN.replace(free=["surge"]), "Only a held body"),
        (COLUMN.replace(position=(0, 0, -30)), "under the seabed"),
    ],
)
def test_a_hull_that_cannot_stand_there_is_refused(body, words):
    with pytest.raises(ws.CaseError, match=words):
        ws.check(case_of(body, depth=10, duration=1))


def test_a_fixed_joint_gives_the_load_on_a_foundation():
    foot = ws.Joint("foot", "fixed", ["column"], (0, 0, -10))
    case = case_of(
        COLUMN.replace(free="all", mass=1e5), wave=ws.AiryWave(0.2, omega=1), depth=10, periods=1
    )
    data = ws.simulate(case.replace(joints=[foot])).dataset
    water = (data["hydrodynamic_force"] + data["hydrostatic_force"]).values[:, 0]
    assert mismatch(data["joint_force"][:, 0, 4], -water[:, 4] - 8 * water[:, 0]) < 1e-9
    assert data["joint_force"][:, 0, 2].values == approx(1e5 * GRAVITY, 2e-3)


@pytest.mark.parametrize("model", ["weak-scatterer", "linear-td"])
def test_faces_in_contact_are_dry(model):
    """No water lifts a block that lies on a plinth."""
    plinth = ws.Body("plinth", ws.Box((8, 8, 2)), (0, 0, -13))
    block = ws.Body("block", ws.Box((4, 4, 2)), (0, 0, -11))
    case = case_of(block, plinth, depth=14, duration=0.1).replace(
        joints=[ws.Joint("bed", "fixed", ["block", "plinth"])]
    )
    lifts = ws.simulate(case, model).dataset["hydrostatic_force"][0, :, 2].values
    assert lifts == approx(-DENSITY * GRAVITY * np.array([16 * 10, 48 * 12]), 0.02)


def test_a_ring_on_a_spar_with_a_plate_moves_as_the_finite_elements_say():
    case = ring_on_spar.device()
    case = case.replace(run=ws.Run(resolution="coarse", ramp_periods=2))
    for model in ("weak-scatterer", "linear-fd"):
        result = ring_on_spar.in_small_wave(case, 0.9, model, periods=6)
        stroke, pitch = (
            ring_on_spar.per_metre(result, name) for name in ("joint_displacement", "displacement")
        )
        assert [stroke[0], pitch[0, 4]] == approx(ring_on_spar.exact()[1], 0.04)


@pytest.mark.parametrize("travel", [-3.5, 2.5])
def test_a_ring_slides_down_its_column_under_the_water_or_up_out_of_it(travel, tmp_path):
    motion = ws.Prescribed(
        "heave", omega=1.0, function=lambda t: travel * np.sin(np.pi * t / 16) ** 2
    )
    case = case_of(RING.replace(prescribed=[motion]), COLUMN, depth=10, duration=16, ramp_periods=0)
    case = case.replace(joints=[RAM])
    ws.simulate(case.replace(run=case.run.replace(duration=8)), out=tmp_path, threads=1)
    data = ws.simulate(case, out=tmp_path, resume=True, threads=1).dataset
    assert data.attrs["status"] == "finished"
    ring = data.sel(body="ring")
    assert ring["immersed_fraction"].sel(time=8, method="nearest") == (travel < 0)
    assert ring["surface_offset"].sel(time=8, method="nearest") == 0
    # So slow a motion makes little wave, and its load is small beside the ring's buoyancy.
    assert abs(ring["hydrodynamic_force"][:, 2]).max() < 0.15 * DENSITY * GRAVITY * 42 * np.pi


def test_a_run_with_seams_resumes_bit_for_bit(tmp_path):
    case = ring_on_spar.device().replace(
        run=ws.Run(periods=0.7, ramp_periods=0.3, resolution="coarse")
    )
    case = case.replace(output=ws.Output(paraview=False))
    ws.simulate(case.replace(run=case.run.replace(periods=0.5)), out=tmp_path, threads=1)
    resumed = ws.simulate(case, out=tmp_path, resume=True, threads=1).dataset
    xr.testing.assert_equal(resumed, ws.simulate(case, threads=1).dataset)


def test_hulls_that_overlap_or_share_a_waterline_are_refused():
    solid = RING.replace(shape=ws.Cylinder(5, 2), free=["heave"])
    with pytest.raises(ws.CaseError, match="overlap"):
        ws.check(case_of(solid, COLUMN, depth=10, duration=1).replace(joints=[RAM]))
    halves = [
        ws.Body(name, ws.Box((4, 4, 4)), (x, 0, 0), free=["heave"])
        for name, x in (("a", -2), ("b", 2))
    ]
    with pytest.raises(ws.CaseError, match="side by side"):
        ws.check(
            case_of(*halves, duration=1).replace(joints=[ws.Joint("weld", "fixed", ["a", "b"])])
        )


def test_a_plate_of_two_millimetres_radiates_as_the_finite_elements_say():
    exact = read_table("plates")["heave"][-1]
    assert thin_plates.forced(0.0004, 1.3, resolution="coarse") == approx(exact, 0.02)
