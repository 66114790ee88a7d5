import math
import pickle
import re
from pathlib import Path

import numpy as np
import pytest

from weakscat.case import (
    PTO,
    Body,
    Case,
    Chamber,
    Cylinder,
    Drag,
    Joint,
    Member,
    Mode,
    MoorDyn,
    Mooring,
    Output,
    Prescribed,
    RecordWave,
    Revolved,
    Run,
    Sphere,
    StreamWave,
    Tether,
    Water,
)
from weakscat.errors import CaseError

BUOY = Body("buoy", Cylinder(radius=12.5, height=5), position=(0, 0, -6.5))


def test_water_a_body_and_a_wave_are_enough():
    case = Case(Water(math.inf), StreamWave(amplitude=0.5, period=8), [BUOY])
    assert (case.period, case.duration, case.ramp_time) == pytest.approx((8, 160, 16))


def test_without_a_wave_the_slowest_motion_gives_the_period():
    motions = [Prescribed("surge", 1, period=3), Prescribed("heave", 1, omega=math.pi / 2)]
    case = Case(Water(30), bodies=[BUOY.replace(prescribed=motions)], run=Run(periods=2.5))
    assert (case.period, case.duration) == pytest.approx((4, 10))


def test_a_free_decay_has_no_period_and_no_ramp():
    case = Case(Water(30), bodies=[BUOY.replace(free=["heave"])], run=Run(duration=7))
    assert (case.period, case.duration, case.ramp_time) == (None, 7, 0)


def test_a_record_is_run_whole(tmp_path):
    times = np.arange(1000) / 2
    np.savetxt(tmp_path / "sea.csv", np.c_[times, np.cos(times)], delimiter=",")
    case = Case(Water(30), RecordWave(tmp_path / "sea.csv"), [BUOY])
    assert case.duration == pytest.approx(500)


def test_numpy_values_become_plain_ones():
    body = Body("buoy", Cylinder(np.float32(12.5), np.int64(5)), np.array([0, 0, -6.5]))
    assert body == BUOY and hash(body) == hash(BUOY)
    assert type(body.position[2]) is float


def test_a_copy_is_validated_and_the_original_stays():
    assert Run(periods=3).replace(periods=None, duration=5) == Run(duration=5)
    with pytest.raises(CaseError, match="mass: must be greater than 0"):
        BUOY.replace(mass=-1)
    with pytest.raises(CaseError, match='Did you mean "mass"'):
        BUOY.replace(mas=None)
    with pytest.raises(CaseError, match=r"mass: .*replace"):
        BUOY.mass = 1.0
    assert BUOY.mass is None


def test_positional_slips_are_named():
    with pytest.raises(CaseError, match="Sphere takes only radius"):
        Sphere(1, 2)
    with pytest.raises(CaseError, match="dof: is given both"):
        PTO("heave", dof="surge")


def test_cases_and_their_errors_cross_between_processes():
    assert pickle.loads(pickle.dumps(BUOY)) == BUOY
    with pytest.raises(CaseError) as caught:
        Sphere(-1)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


@pytest.mark.parametrize(
    "profile",
    [
        [(2, -1), (2, 1)],
        [(0, 1), (2, -1)],
        [(0, -1), (1, -1), (2, -1), (2, 1), (0, 1)],
        [(0, -1), (2, 0), (0, 1), (0, -1)],
        [(2, 0), (3, 0), (3, 1), (2, 1), (2, 0)],
        [(0, 0), (3, 0), (3, 2), (2, 2), (2, 1), (0, 1)],
        np.c_[np.sin(np.linspace(0, np.pi, 1000)), np.cos(np.linspace(0, np.pi, 1000))],
    ],
)
def test_proper_profiles_are_kept_in_either_direction(profile):
    for points in (profile, profile[::-1]):
        assert np.array_equal(Revolved(points).profile, points)


@pytest.mark.parametrize(
    ("profile", "message"),
    [
        ([(0, 0), (2, 2), (2, 0), (0, 2)], "crosses or touches itself at r = 1, z = 1"),
        ([(0, 0), (3, 0), (2, 0), (2, 1)], "crosses or touches itself at r = 2, z = 0"),
        ([(3, 0), (3, 1), (2, 1), (2, 0)], "end a ring on its first point"),
        ([(1, 0), (2, 0)], "encloses no volume"),
        ([(0, 0), (0, 1)], "encloses no volume"),
        ([(1, 0), (0, 1), (1, 2)], "touches itself at r = 0, z = 1"),
        ([(0, 0), (1, -1), (1, 1), (0, 0)], "pinch"),
        ([(0, 0), (1, 0), (1, 0), (1, 1)], r"profile\[2\]: repeats"),
        ([(0, 0), (-1, 0), (0, 1)], r"profile\[1\]: has r = -1"),
        ([(1, z) for z in range(1001)], "no more than 1000"),
    ],
)
def test_improper_profiles_are_refused(profile, message):
    with pytest.raises(CaseError, match=message):
        Revolved(profile)


MANUAL = (Path(__file__).parents[2] / "docs" / "case.md").read_text(encoding="utf-8")


def test_the_manual_has_every_key():
    tables = [Water, Body, Cylinder, Revolved, Prescribed, PTO, Tether, Drag, Run, Output]
    tables += [Joint, Member, MoorDyn, Mooring, Chamber, Mode]
    keys = {key for table in tables for key in table.model_fields} - {"kind"}
    assert {key for key in keys if not re.search(rf"`(\[\[body\.)?{key}\b", MANUAL)} == set()
