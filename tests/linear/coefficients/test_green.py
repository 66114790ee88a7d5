"""Capytaine's Green function uses our fit of the seabed's images in long waves."""

from unittest.mock import patch

import numpy as np
import pytest

from weakscat.linear.coefficients import green

capytaine = pytest.importorskip("capytaine")
DEPTH = 10.0


def matrices(function, kh):
    mesh = capytaine.mesh_sphere(radius=1, center=(0, 0, -3), resolution=(4, 4))
    return np.array(function.evaluate(mesh, mesh, water_depth=DEPTH, wavenumber=kh / DEPTH))


def unchanged():
    return capytaine.Delhommeau(finite_depth_prony_decomposition_method="fortran")


def test_capytaine_calls_the_override_and_uses_its_answer():
    ours = matrices(green.green_function(), 0.05)
    with patch.object(green, "_images", return_value=green._images(0.05) * [[1], [2]]) as fit:
        doubled = matrices(green.green_function(), 0.05)
    fit.assert_called_with(pytest.approx(0.05))
    assert not np.allclose(doubled, ours)


def test_capytaine_reads_the_rates_and_weights_as_they_are_meant():
    """At this k h its own fit is still good."""
    ours, theirs = (matrices(each, 1.5) for each in (green.green_function(), unchanged()))
    assert np.abs(ours - theirs).max() < 1e-3 * np.abs(theirs).max()


def test_shorter_waves_are_left_to_capytaine():
    ours, theirs = (matrices(each, 3.0) for each in (green.green_function(), unchanged()))
    assert np.array_equal(ours, theirs)


def test_it_is_a_subclass_that_exports_its_own_name():
    function = green.green_function()
    assert isinstance(function, capytaine.Delhommeau)
    assert "find_best_exponential_decomposition" not in vars(function)
    assert function.exportable_settings["green_function"] == "LongWaveDelhommeau"
