"""The laws of take-offs, tethers, drag and catenaries agree with their formulas."""

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.spatial.transform import Rotation

DISPLACEMENT, VELOCITY = np.random.default_rng(0).uniform(-1, 1, (2, 2, 6))
ROTATIONS = Rotation.from_euler("xyz", DISPLACEMENT[:, 3:])


def gradient_of(body, dof):
    """Return how a dof changes as its body moves along, and turns about, each world axis."""

    def moved(move):
        angles = (Rotation.from_rotvec(move[3:]) * ROTATIONS[body]).as_euler("xyz")
        return np.r_[move[:3], angles][dof]

    return np.array([moved(move) - moved(-move) for move in 1e-6 * np.eye(6)]) / 2e-6


@pytest.mark.parametrize("dof", range(6))
@pytest.mark.parametrize("other", [0, 2], ids=["body", "ground"])
@pytest.mark.parametrize(("limit", "stops"), [(np.inf, np.inf), (0.3, 0.01)])
def test_a_take_off_does_its_work_along_its_stroke(build, dof, other, limit, stops):
    units = np.array([-gradient_of(0, dof) * (other == 0), gradient_of(1, dof)])
    stroke = DISPLACEMENT[1, dof] - DISPLACEMENT[0, dof] * (other == 0)
    rate = np.sum(units * VELOCITY)
    spring, both = np.clip([-2 * stroke, -2 * stroke - 3 * rate], -limit, limit)
    force = 5 + both + 7 * (np.clip(stroke, -stops, stops) - stroke)
    settings = np.array([[5.0, 2, 3, limit, -stops, stops, 7]])
    loads, power, by_dof = build.take_off_action(
        [1], [other], [dof], settings, DISPLACEMENT, VELOCITY
    )
    assert loads == pytest.approx(force * units, abs=1e-7)
    assert power == pytest.approx([0, (spring - both) * rate], abs=1e-7)
    assert np.array_equal(by_dof, np.outer(power, np.eye(6)[dof]))


@pytest.mark.parametrize("pretension", [50.0, -50.0], ids=["taut", "slack"])
def test_a_tether_pulls_towards_its_anchor_and_never_pushes(build, pretension):
    attachment, anchor = np.array([1.0, 2, -1]), np.array([4.0, 0, -9])
    arm = ROTATIONS[1].apply(attachment)
    span = anchor - DISPLACEMENT[1, :3] - arm
    length = np.linalg.norm(span)
    unit = np.r_[span, np.cross(arm, span)] / length
    rate, is_taut = -unit @ VELOCITY[1], pretension > 0
    tension, absorbed = is_taut * np.array([pretension + 2 * (length - 8) + 3 * rate, 3 * rate**2])
    loads, power, details = build.tether_action(
        [1], [attachment], [anchor], [[pretension, 2, 3, 8]], DISPLACEMENT, VELOCITY
    )
    assert loads == pytest.approx(np.outer([0, tension], unit))
    assert power == pytest.approx([0, absorbed])
    assert details[:, 0] == pytest.approx([length, tension, absorbed, float(not is_taut)])


def test_drag_opposes_the_origins_velocity_through_the_water(build):
    random, wetness = np.random.default_rng(1), np.array([1.0, 0.4])
    (origins, water), quadratic = random.normal(size=(2, 2, 3)), random.random((2, 7))
    arms = ROTATIONS.apply(origins)
    relative = VELOCITY.copy()
    relative[:, :3] += np.cross(VELOCITY[:, 3:], arms) - water
    wanted = -quadratic[:, :6] * np.abs(relative) * relative
    wanted[:, :2] -= (quadratic[:, 6] * np.hypot(*relative.T[:2]))[:, None] * relative[:, :2]
    wanted[:, 3:] += np.cross(arms, wanted[:, :3])
    loads, power = build.drag_action(origins, quadratic, wetness, DISPLACEMENT, VELOCITY, water)
    assert loads == pytest.approx(wetness[:, None] * wanted)
    assert not power.any()


@pytest.mark.parametrize(
    ("span", "low", "high", "touches"),
    [(85, 0, 30, True), (96, 0, 30, False), (90, 5, 9, True), (70, 90, 60, False)],
)
def test_a_catenarys_tensions_lead_it_to_its_attachment(build, span, low, high, touches):
    length, weight, stiffness = line = 100, 800, 3e7
    horizontal, first, last, laid = build.catenary_tensions(span, low, high, *line)

    def gone(axis):
        def slope(vertical):
            compliance = 1 / np.hypot(horizontal, vertical) + 1 / stiffness
            return (horizontal, vertical)[axis] * compliance / weight

        return quad(slope, first, last)[0]

    assert (laid > 0) == touches
    assert laid + (last - first) / weight == pytest.approx(length)
    assert gone(0) + laid * (1 + horizontal / stiffness) == pytest.approx(span)
    assert gone(1) == pytest.approx(high - low)
    curve = build.catenary_curve(horizontal, [first, last], *line)
    assert np.diff(curve).ravel() == pytest.approx([gone(0), gone(1)])


def test_a_catenary_to_nowhere_has_no_tension(build):
    assert np.isnan(build.catenary_tensions(np.nan, 0, np.inf, 100, 800, 3e7)[0])
