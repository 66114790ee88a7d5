"""What must not matter: the use of symmetry, the compass, the origin and the scale."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import weakscat as ws
from tests.solver.rig import WAVE, case_of, loads, mismatch, run

BOX = ws.Body("box", ws.Box((8, 5, 3)), (0, 0, -5))
TILTED = BOX.replace(orientation_deg=(10, 15, 20))


def sprung(scale=1.0):
    """Free in its plane of symmetry, and ``scale`` times as large."""
    pto = [
        ws.PTO("surge", 1e5 * scale**2, 5e4 * scale**2.5),
        ws.PTO("heave", 2e5 * scale**2, 1e5 * scale**2.5),
        ws.PTO("pitch", 1e6 * scale**4, 5e5 * scale**4.5),
    ]
    shape = ws.Box((8 * scale, 5 * scale, 3 * scale))
    return ws.Body("box", shape, (0, 0, -5 * scale), free=["surge", "heave", "pitch"], pto=pto)


def load_mismatch(found, expected):
    """The worse of the force's and the moment's."""
    return max(mismatch(found[:, :, part], expected[:, :, part]) for part in (0, 1))


@pytest.fixture(scope="module")
def halved():
    return run(sprung(), depth=20, wave=WAVE)


@pytest.fixture(scope="module")
def tilted():
    return loads(run(TILTED, depth=20, wave=WAVE, resolution="default"))


def test_half_the_domain_gives_the_whole(halved):
    whole = ws.Simulation(case_of(sprung(), depth=20, wave=WAVE, symmetry=False), threads=1)
    assert whole.plan.nodes > 1.7 * ws.Simulation(case_of(sprung(), depth=20, wave=WAVE)).plan.nodes
    result = whole.run()
    assert load_mismatch(loads(halved), loads(result)) < 1e-3
    assert mismatch(halved.dataset["displacement"], result.dataset["displacement"]) < 1e-3


def test_turning_the_body_and_the_wave_turns_the_loads(tilted):
    body, wave = BOX.replace(orientation_deg=(10, 15, 20 + 37)), WAVE.replace(heading_deg=37)
    turned = loads(run(body, depth=20, wave=wave, resolution="default"))
    turn = Rotation.from_euler("z", 37, degrees=True).as_matrix()
    assert load_mismatch(turned @ turn, tilted) < 5e-3


def test_a_body_far_along_the_crests_feels_the_same(tilted):
    far = run(TILTED.replace(position=(0, 9e4, -5)), depth=20, wave=WAVE, resolution="default")
    assert load_mismatch(loads(far), tilted) < 5e-3


def test_a_model_obeys_froude_scaling(halved):
    scale = 1 / 50
    wave = ws.StreamWave(amplitude=0.5 * scale, omega=scale**-0.5)
    model = run(sprung(scale), depth=20 * scale, wave=wave)
    assert load_mismatch(loads(model) / [[scale**3], [scale**4]], loads(halved)) < 5e-3
    assert model.mean_power / scale**3.5 == pytest.approx(halved.mean_power, rel=5e-3)


def test_a_distant_seabed_is_not_felt():
    deep, bottomless = (loads(run(TILTED, depth=depth, wave=WAVE)) for depth in (4000, np.inf))
    assert load_mismatch(deep, bottomless) < 1e-3


def test_the_centre_of_rotation_only_moves_the_moment(tilted):
    centre = (3.0, -1.0, -2.0)
    hinged = TILTED.replace(center_of_rotation=centre)
    moved = loads(run(hinged, depth=20, wave=WAVE, resolution="default"))
    arm = Rotation.from_euler("xyz", TILTED.orientation_deg, degrees=True).apply(centre)
    moved[:, :, 1] += np.cross(arm, moved[:, :, 0])
    assert load_mismatch(moved, tilted) < 5e-3
