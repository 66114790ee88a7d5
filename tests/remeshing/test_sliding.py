"""Waterlines at sharp edges: the rim of a tilted disc, and the chine of a cone."""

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


def radii_about_a_chine(profile, first, heights):
    """The waterline's mean radius with the hull raised to each height, on the first's mesh."""
    start, *others = ([Pose(np.array([0, 0, z]), np.eye(3))] for z in (first, *heights))
    hull, alone = Hull(ws.Body("buoy", ws.Revolved(profile))), Surroundings(np.inf, [], [])
    mesh = WettedHull(hull, 0, start, alone, still, 0.6, True)
    return np.array([np.hypot(*mesh.place(each, still).waterline.T).mean() for each in others])


@pytest.mark.parametrize(
    ("profile", "slopes"),
    [([[0, -3.5], [5, 0], [5, 4], [0, 4]], (0, -5 / 3.5)), ([[5, -4], [5, 0], [8, 3]], (-1, 0))],
    ids=["convex", "hollow"],
)
def test_a_waterline_starts_on_the_hull_and_turns_gradually_over_a_chine(profile, slopes):
    radii = radii_about_a_chine(profile, 0.02, heights := np.linspace(-0.38, 0.42, 21))
    assert radii[10] == pytest.approx(5 + 0.02 * slopes[1], abs=0.02)
    found = np.diff(radii) / np.diff(heights)
    assert found[[0, -1]] == pytest.approx(slopes, abs=0.03)
    assert np.abs(np.diff(found)).max() < 0.2 * abs(slopes[1] - slopes[0])
