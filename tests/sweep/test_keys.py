"""Keys and values, as a user would try them."""

import numpy as np
import pytest

import weakscat as ws
from weakscat.cli.vary import parse_vary
from weakscat.sweep.grid import Grid

CETO, TETHERED = (ws.load_example(name) for name in ("ceto", "ceto-tethered"))


def only_case(case, **changes):
    (point,) = Grid(case, {k: [v] for k, v in changes.items()}, "linear-fd").points.values()
    return point.case


@pytest.mark.parametrize(
    "key",
    [
        "body[0].pto[1].damping",
        "bodies[0].pto[1].damping",
        "body.0.pto.1.damping",
        "body.buoy.pto.heave.damping",
        'body["buoy"].pto[heave].damping',
        "buoy.pto.1.damping",
        "body.pto.heave.damping",
    ],
)
def test_the_forms_of_a_key(key):
    (buoy,) = CETO.bodies
    pto = [buoy.pto[0], buoy.pto[1].replace(damping=7.0), buoy.pto[2]]
    assert only_case(CETO, **{key: 7.0}) == CETO.replace(bodies=[buoy.replace(pto=pto)])


def test_a_star_means_every_entry_and_a_coordinate_has_a_name():
    changes = {"body.tether[*].damping": 5.0, "body.position.z": -7, "body.shape.radius": 12}
    (buoy,) = only_case(TETHERED, **changes).bodies
    assert [line.damping for line in buoy.tether] == [5.0] * 3
    assert (buoy.position, buoy.shape.radius) == ((0, 0, -7), 12)


def test_a_name_with_a_dot_is_quoted():
    case = CETO.replace(bodies=[CETO.bodies[0].replace(name="no. 1")])
    assert only_case(case, **{'body."no. 1".mass': 2e6}).bodies[0].mass == 2e6


def test_a_key_replaces_its_twin():
    case = only_case(CETO, **{"wave.period": 8, "wave.height": 3, "run.duration": 50})
    assert (case.period, case.wave.half_height, case.duration) == pytest.approx((8, 1.5, 50))


def test_changes_that_are_valid_only_together():
    case = only_case(TETHERED, **{"water.depth": 25, "body.tether.*.anchor.z": -25})
    assert {line.anchor[2] for line in case.bodies[0].tether} == {-case.water.depth} == {-25}


def test_units_follow_the_dof():
    keys = ["body.pto.heave.damping", "body.pto.pitch.damping", "body.initial_velocity.pitch_deg"]
    axes = Grid(CETO, {key: np.array([1.0]) for key in keys}, "linear-fd").axes
    assert [axis.units for axis in axes] == ["N s/m", "N m s/rad", "degree/s"]


@pytest.mark.parametrize(
    ("vary", "message"),
    [
        ({"wave.omgea": [1]}, 'wave.omgea: .* Did you mean "omega"'),
        ({"wave": [1]}, "is a whole table"),
        ({"wave.te": [8]}, '"te" is not a key'),
        ({"body.pto.damping": [1]}, r"more than one pto.*surge, heave, pitch.*pto\[\*\]"),
        ({"body[1].mass": [1]}, r'no entry "1". Choose body\[0\], or by name \(buoy\)'),
        ({"body.tether.0.damping": [1]}, "has no tether"),
        ({"wave.omega.0": [1]}, "is a single value"),
        ({"wave.omega": [0.6, -1]}, "wave.omega: must be greater than 0.*\n.*wave.omega=-1"),
        ({"buoy.pto.1.damping": ["soft"]}, r'body\[0\].pto\[1\].damping: "soft" is text'),
        ({"wave.omega": [1, 1.0]}, "twice"),
        ({"wave.omega": []}, "no values"),
        ({"wave.omega": 0.6}, "needs a list"),
        ({"wave.omega": [1], "wave.period": [6]}, "sets the same as wave.omega"),
        ({"body.position": [[0, 0, -7]], "buoy.position.z": [-8]}, "sets the same"),
        ({key: range(1, 200) for key in ("wave.omega", "body.mass", "water.depth")}, "limit"),
        ({}, "vary: is empty"),
    ],
)
def test_bad_keys_and_values_are_refused_before_anything_is_written(vary, message, tmp_path):
    with pytest.raises(ws.CaseError, match=message):
        ws.sweep(CETO, vary, out=tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("0.4, .6,1e3,inf", [0.4, 0.6, 1000, np.inf]),
        ("0.4,0.5,...,0.8", [0.4, 0.5, 0.6, 0.7, 0.8]),
        ("3,2,...,0", [3, 2, 1, 0]),
        ('coarse,"a,b",true', ["coarse", "a,b", True]),
        ('[0,0,-6],["heave"]', [[0, 0, -6], ["heave"]]),
    ],
)
def test_typed_values(text, values):
    assert parse_vary([f"key={text}"]) == {"key": values}


@pytest.mark.parametrize("text", ["k", "k=", "k=1,,2", "k=1:2:9", "k=1,...,3", "k=0,2,...,5"])
def test_mistyped_values(text):
    with pytest.raises(ws.CaseError, match=r"Write wave\.omega=0\.4,0\.6"):
        parse_vary([text])
