"""A file is turned with its bodies, and then agrees with coefficients computed for them so."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import weakscat as ws
from tests.linear.coefficients.made_up import (
    CASE,
    FLOAT,
    aqwa,
    assert_same,
    nemoh,
    netcdf,
    truth,
    using,
    wamit,
    wamit_out,
    warnings_of,
)
from validation.coefficients import wave
from weakscat.linear.coefficients import coefficients

OTHER = FLOAT.replace(name="other", position=(20, 5, 0))


def yawed(body, degrees):
    return body.replace(orientation_deg=(0, 0, degrees))


def all_turned(case, degrees):
    """The whole problem, turned about the origin."""
    turn = Rotation.from_euler("z", degrees, True)
    bodies = [yawed(b, degrees).replace(position=turn.apply(b.position)) for b in case.bodies]
    return case.replace(bodies=bodies, wave=wave(30 + degrees))


@pytest.mark.parametrize("write", [wamit, wamit_out, aqwa, nemoh, netcdf])
def test_one_body(tmp_path, write):
    turned = all_turned(CASE, 50)
    found = coefficients(using(write(tmp_path), turned))
    assert_same(found, truth(turned))
    assert "turned by 50 degrees" in warnings_of(found)
    with pytest.raises(ws.CaseError, match=r"no heading of 200 degrees.*orientation_deg"):
        coefficients(using(write(tmp_path), turned.replace(wave=wave(250))))


@pytest.mark.parametrize("write", [wamit_out, aqwa])
def test_a_body_away_from_the_origin_keeps_its_phase(tmp_path, write):
    case = CASE.replace(bodies=[OTHER])
    path = write(tmp_path, case, [1.0])
    in_place = CASE.replace(bodies=[yawed(OTHER, 50)], wave=wave(80))
    for turned in in_place, all_turned(case, 50):
        assert_same(coefficients(using(path, turned), [1.0]), coefficients(turned, [1.0]))


def test_a_short_crested_sea_takes_the_turned_headings(tmp_path):
    sea = ws.ComponentsWave([0.1, 0.2], [1.0, 1.2], heading_deg=[50, 80])
    turned = all_turned(CASE, 50).replace(wave=sea)
    unturned = CASE.replace(wave=sea.replace(heading_deg=[0, 30]))
    path = netcdf(tmp_path, ws.LinearModel(unturned).coefficients([1.0, 1.2]))
    found, exact = (
        ws.LinearModel(c).coefficients([1.0, 1.2]) for c in (using(path, turned), turned)
    )
    assert found["wave_direction"].values == pytest.approx(np.radians([50, 80]))
    np.testing.assert_allclose(found["excitation_force"], exact["excitation_force"], 1e-6, 1e-3)


def test_an_array_turns_only_as_a_whole(tmp_path):
    pair = CASE.replace(bodies=[FLOAT, OTHER])
    path, turned = aqwa(tmp_path, pair, [1.0]), all_turned(pair, 50)
    assert_same(coefficients(using(path, turned), [1.0]), coefficients(turned, [1.0]))
    for yaws, cause in ((5, 5), "places turned too"), ((0, 90), r"different angles \(0, 90"):
        apart = pair.replace(bodies=list(map(yawed, pair.bodies, yaws, strict=True)))
        with pytest.raises(ws.CaseError, match=f'{cause}.*linear.axes = "world"'):
            coefficients(using(path, apart), [1.0])


@pytest.mark.parametrize("form", ["out", "saved", "world"])
def test_a_file_for_bodies_that_are_already_turned(tmp_path, form):
    case = CASE.replace(bodies=[yawed(FLOAT, 20), yawed(OTHER, -90)])
    exact = coefficients(case, [1.0])
    if form == "world":
        read = using(aqwa(tmp_path, case, [1.0]), case, axes="world")
    else:
        read = using(
            wamit_out(tmp_path, case, [1.0]) if form == "out" else netcdf(tmp_path, exact), case
        )
    assert_same(coefficients(read, [1.0]), exact)


def test_a_file_saved_before_the_yaw_was_kept_is_not_turned_again(tmp_path):
    turned = all_turned(CASE, 50)
    del (saved := truth(turned)).attrs["yaw_deg"]
    found = coefficients(using(netcdf(tmp_path, saved), turned))
    assert_same(found, truth(turned))
    assert "saved without" in warnings_of(found)


def test_a_right_angle_needs_only_the_dof_that_it_turns_to(tmp_path):
    turned = CASE.replace(bodies=[yawed(FLOAT, 90).replace(free=["sway"])], wave=wave(120))
    found, exact = (
        coefficients(c, [1.0]) for c in (using(wamit(tmp_path, dofs=[0]), turned), turned)
    )
    assert found["added_mass"][0, 1, 1].item() == pytest.approx(exact["added_mass"][0, 1, 1].item())


def test_roll_and_pitch_cannot_be_made_good(tmp_path):
    tilted = CASE.replace(bodies=[FLOAT.replace(orientation_deg=(0, 10, 0))])
    assert "has roll or pitch" in warnings_of(coefficients(using(wamit(tmp_path), tilted), [1.0]))
