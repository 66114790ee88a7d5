"""The beach for harmonics takes them at the rate that it should, and spares the first."""

import numpy as np
import pytest

from tests.remeshing.layouts import mesh_of
from tests.solver.rig import GRAVITY, WAVE, ball, case_of
from weakscat.solver.harmonic_beach import STRENGTH, HarmonicBeach
from weakscat.waves import Band

CASE = case_of(ball(-5), wave=WAVE)


def test_a_second_harmonic_is_drained_and_the_first_is_spared():
    mesh, omega = mesh_of(symmetric=True, fineness=0.7), 0.8
    beach = HarmonicBeach.of(CASE, Band(*[omega] * 4))
    drain, k = beach.drain(mesh, GRAVITY), omega**2 / GRAVITY
    x, weights = mesh.flat.points[:, 0], mesh.areas * (mesh.beach < 0.7)
    first, second = (
        weights @ (wave.conj() * (drain @ wave)) for wave in np.exp([1j * k * x, 4j * k * x])
    )
    rates = STRENGTH * np.sqrt(GRAVITY / mesh.cell) * (15 * k**2 * mesh.cell**2 / 4) ** 2
    rates *= np.minimum(mesh.outwards / beach.rise, 1) ** 2
    # Fitted over its neighbours, the curvature of so short a wave comes out a quarter too small.
    assert 0.5 < second.real / (weights @ rates) < 1
    assert abs(first) < 1e-3 * second.real


@pytest.mark.parametrize(
    ("band", "keys"), [((0.5, 0.6, 1.1, 2), {}), ((1,) * 4, {"beach_strength": 0})]
)
def test_there_is_none_in_a_sea_or_without_a_beach(band, keys):
    assert HarmonicBeach.of(case_of(ball(-5), wave=WAVE, **keys), Band(*band)).strength == 0
