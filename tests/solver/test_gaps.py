"""Hulls near the seabed and near one another: right, or else warned of."""

import pytest

import weakscat as ws
from tests.solver.rig import WAVE, run, shaken, starting_added_mass


@pytest.mark.parametrize("dof", ["surge", "pitch"])
def test_a_squat_cylinder_near_the_seabed_needs_no_finer_cells(dof):
    """Its wall is only 1.25 cells high. The comparison is of two resolutions."""
    disc = ws.Body("disc", ws.Cylinder(12.5, 5), (0, 0, -14.7), prescribed=shaken(dof))
    coarse, fine = (starting_added_mass(disc, depth=20, hull_cell=cell)[0] for cell in (4, 2))
    own = 0 if dof == "surge" else 4
    assert coarse[own] == pytest.approx(fine[own], rel=0.02)


def slab(z, name="slab"):
    return ws.Body(name, ws.Box((6, 6, 2)), (0, 0, z))


@pytest.mark.parametrize(
    ("bodies", "is_narrow"),
    [
        ([slab(-18.9)], True),
        ([slab(-18)], False),
        ([slab(-10), slab(-12.3, "other")], True),
        ([slab(-10), slab(-14, "other")], False),
    ],
)
def test_a_gap_too_narrow_for_the_mesh_is_warned_of(bodies, is_narrow):
    result = run(*bodies, depth=20, wave=WAVE, periods=0.1, hull_cell=1.0)
    assert result.status == "finished"
    assert any("The gap from slab" in sentence for sentence in result.warnings) == is_narrow


def test_a_hinged_flap_may_swing_close_to_the_seabed():
    swing = ws.Prescribed("pitch", amplitude_deg=25, omega=1.0)
    flap = ws.Body(
        "flap", ws.Box((1, 6, 4)), (0, 0, -7.7), center_of_rotation=(0, 0, -2), prescribed=[swing]
    )
    result = run(flap, depth=10, periods=1, hull_cell=1.0)
    assert result.status == "finished"
    assert result.dataset["seabed_clearance"].min() < 0.1
