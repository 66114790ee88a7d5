"""The waterline of a tilted disc, whose deck is partly under water."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import weakscat as ws
from weakscat.bem import Pose
from weakscat.hulls import Hull
from weakscat.remeshing import Surroundings, WettedHull

DISC, TILT = Hull(ws.Body("disc", ws.Cylinder(10, 4))), np.radians(17)


def poses(dry_width):
    """The disc lies so deep that this width of its deck is dry."""
    depth = (10 - dry_width) * np.sin(TILT) + 2 * np.cos(TILT)
    return [Pose(np.array([0, 0, -depth]), Rotation.from_euler("y", -TILT).as_matrix())]


def still(points):
    return np.zeros(len(points))


def wetted(dry_width, symmetric):
    alone = Surroundings(np.inf, [], [])
    return WettedHull(DISC, 0, poses(dry_width), alone, still, 1.2, symmetric)


def assert_reaches_the_rim(waterline, dry_width):
    """The waterline's corner is where its straight part across the deck meets the rim."""
    half_chord = np.sqrt(10**2 - (10 - dry_width) ** 2)
    assert waterline[:, 1].max() == pytest.approx(half_chord, abs=0.1)


@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.parametrize("dry_width", [3.5, 6.5])
def test_the_corner_of_a_waterline_slides_along_a_flat_rim(dry_width, symmetric):
    placed = wetted(5, symmetric).place(poses(dry_width), still)
    assert_reaches_the_rim(placed.waterline, dry_width)
    assert placed.area_ratio < 2


@pytest.mark.parametrize("dry_width", [1.0, 1.4, 1.8, 2.2, 2.6, 3.0])
def test_the_cut_leaves_a_narrow_dry_strip_open(dry_width):
    assert_reaches_the_rim(wetted(dry_width, True).first.waterline, dry_width)
