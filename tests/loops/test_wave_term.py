"""The wave term's interpolation is exact for tables of cubics."""

import numpy as np
import pytest
from numpy.polynomial.polynomial import polyval2d

K, LEAST, STEP = 0.3, 0.5, 0.4


@pytest.mark.parametrize("terms", [1, 2])
def test_cubics_are_recovered(build, terms):
    random = np.random.default_rng(0)
    cubics = random.normal(size=(4, 4, terms, 3, 2)) @ [1, 1j]
    tables = np.moveaxis(polyval2d(*np.indices((12, 9)), cubics), 1, -1)
    targets, points, normals = random.uniform(-5, 0, (3, 9, 3))
    found = build.wave_term_layers(targets, points, normals, tables, K, LEAST, STEP)

    arms, exact = (points - targets[:, None])[..., :2], np.zeros((2, 9, 9), complex)
    radii = np.linalg.norm(arms, axis=2) + 1e-9 * LEAST
    rows = (np.log1p(radii / LEAST) + K * radii) / STEP - 0.5
    for term, sign in enumerate([1, -1][:terms]):
        heights = points[:, 2] + sign * targets[:, 2:]
        columns = np.log1p(np.abs(heights) / LEAST) / STEP
        value, by_radius, by_height = polyval2d(rows, columns, cubics[:, :, term])
        slope = by_radius * (arms * normals[:, :2]).sum(axis=2) / radii
        exact += value, slope + by_height * np.sign(heights) * normals[:, 2]
    assert found == pytest.approx(exact, rel=1e-9)
    lost = build.wave_term_layers(targets * np.inf, points, normals, tables, K, LEAST, STEP)
    assert np.isnan(lost).all()
