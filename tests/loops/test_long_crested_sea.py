"""A long-crested sea's series at an instant are those that NumPy finds from its table."""

import numpy as np
import pytest
from pytest import approx

RANDOM = np.random.default_rng(0)
HEADING, ALONG = np.arctan2(0.8, -0.6), np.array([-0.6, 0.8, 0])


@pytest.mark.parametrize("axes", [2, 3])
def test_distances_along_a_heading(build, axes):
    points = np.array([[1.0, 2, 3], [5, 0, 1], [0, 5, 9]])[:, :axes]
    s, *ends = build.distances_along(HEADING, points)
    assert [*s, *ends] == approx([1, -3, 4, -3, 4])
    assert build.distances_along(HEADING, points[:0])[1:] == (0, 0)
    assert np.isnan(build.distances_along(HEADING, points * [[np.nan], [1], [1]])[1:]).all()


def test_vectors_on_world_axes(build):
    along, up = np.array([2.0, -5.0]), np.array([7.0, 1.0])
    exact = np.outer(along, ALONG) + np.outer(up, [0, 0, 1])
    assert build.heading_to_world(HEADING, along, up) == approx(exact)
    assert build.heading_to_world(HEADING, along, None) == approx(exact[:, :2])


@pytest.mark.parametrize("images", [5, 9])
def test_the_terms_at_an_instant(build, images):
    omega, table = RANDOM.normal(size=7), RANDOM.normal(size=(7, 9, 3, 2)) @ [1, 1j]
    k, lowest, s = 0.1 * np.arange(-2, 7), 3 - images, 3.3
    terms = build.sea_terms(omega, table, 0.1, -2, lowest, 4.0)

    waves = np.exp(1j * (k * s - omega[:, None] * 4.0))
    derivatives = np.array([waves, -1j * omega[:, None] * waves, 1j * k * waves])
    eta, direct, image = np.einsum("dwk,wkf->fdk", derivatives, table)
    assert np.exp(1j * k * s) @ terms[0] == approx(eta.sum(axis=1))
    potential = direct.sum(axis=1) + image[:, :images].sum(axis=1).conj()
    assert np.exp(0.1j * np.arange(lowest, 7) * s) @ terms[1] == approx(potential)
