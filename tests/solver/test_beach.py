"""The beach absorbs waves in shallow water, and short waves on a mesh that suits long ones."""

import numpy as np
import pytest

import weakscat as ws
from tests.solver.rig import ball, case_of
from validation import linear
from validation.runs import finished, harmonic
from weakscat.remeshing import Layout, SurfaceMesh, support
from weakscat.solver.plan import Plan


def test_the_damping_in_shallow_water_has_no_echo_of_the_rim():
    """Over its own size, the damping erred by 5 % with a beach that was set for deep water."""
    name, omega = "shallow_water", 0.7
    body = linear.body_of(name, prescribed=[ws.Prescribed("surge", 1e-3, omega=omega)])
    result = finished(ws.Case(ws.Water(6), None, [body], ws.Run(periods=8)))
    found = harmonic(result)[0, 0].imag / 1e-3 / omega**2
    assert found == pytest.approx(linear.tabulated(name, [omega]).mass[0, 0, 0].imag, rel=0.015)


def diffuser_of(**run):
    sea = ws.SpectrumWave(hs=0.1, tp=8, seed=1)
    numerics = Plan(case_of(ball(-6), wave=sea, **run)).numerics
    footprint = support(2 * np.array([[1, 0], [0, 1], [-1, 0], [0, -1]]))
    layout = Layout(footprint[None], np.empty((0, 2)), numerics.sizes, symmetric=True)
    mesh = SurfaceMesh(layout, np.zeros((1, 2)), symmetric=True)
    return mesh, numerics.beach.diffuser(mesh, 9.81), numerics


def test_the_diffusion_spares_the_hull_and_the_mean_level_and_the_time_step():
    mesh, diffuser, numerics = diffuser_of()
    matrix = diffuser.toarray()
    assert not matrix[mesh.outwards == 0].any()
    assert mesh.areas @ matrix == pytest.approx(0, abs=1e-9)
    rates = np.linalg.eigvals(matrix).real
    assert rates.min() > -1e-9
    assert 0 < rates.max() * numerics.stable_step < 1


def test_a_beach_of_no_strength_has_no_diffusion():
    assert not diffuser_of(beach_strength=0.0)[1].toarray().any()
