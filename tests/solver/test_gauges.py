"""Gauges see a heaving sphere's wave spread as an outgoing Hankel function."""

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import hankel1

import weakscat as ws
from tests.solver.rig import DENSITY, GRAVITY, ball, run

OMEGA, DEPTH, STROKE = 1.5, 10.0, 0.02
GAUGES = np.array([(20, 0), (-12, 16), (-12, -16), (0, 27), (-35, 0)])


def test_the_radiated_wave_carries_off_the_work_of_the_body():
    body = ball(-4, prescribed=[ws.Prescribed("heave", amplitude=STROKE, omega=OMEGA)])
    result = run(body, depth=DEPTH, gauges=GAUGES.tolist(), periods=14, resolution="default")
    elevation = result.harmonics("gauge_elevation").sel(harmonic=1).values
    k = brentq(lambda k: GRAVITY * k * np.tanh(k * DEPTH) - OMEGA**2, 1e-3, 10)
    sources = elevation / hankel1(0, k * np.hypot(*GAUGES.T))
    assert sources == pytest.approx(sources.mean(), rel=0.05)

    group_speed = OMEGA / k * (0.5 + k * DEPTH / np.sinh(2 * k * DEPTH))
    flux = 2 * DENSITY * GRAVITY * group_speed * abs(sources.mean()) ** 2 / k
    force = result.harmonics("hydrodynamic_force").sel(harmonic=1, body="ball", dof="heave").item()
    assert flux == pytest.approx(force.imag * OMEGA * STROKE / 2, rel=0.05)
