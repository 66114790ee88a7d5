"""In symmetric flow, half of a hull's fine mesh gives the loads and margins of the whole."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import weakscat as ws
from weakscat.solver import Plan


def test_half_of_a_pitched_cylinder_is_wetted_as_the_whole_is():
    plan = Plan(ws.load_example("floating-cylinder"))
    mesh, pitched = plan.choosers[0].fine_mesh, Rotation.from_rotvec([0, 0.2, 0]).as_matrix()
    body = plan.scenario.start[0]._replace(rotation=pitched)
    angles = np.linspace(0, np.pi, 9)
    waterline = 5 * np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])
    strip = waterline, np.column_stack([0.1 * angles, 0.4 * np.cos(angles)]), np.c_[:8, 1:9]

    def measures(wetting):
        loads = wetting.load_with_strip(*strip), wetting.load_on_dry_part()
        return np.r_[*loads, wetting.margins(), wetting.immersed_fraction()]

    assert 2 * len(mesh.half.triangles) == len(mesh.triangles)
    whole = measures(mesh.at(50.0, body))
    assert measures(mesh.half.at(50.0, body)) == pytest.approx(whole, rel=1e-10)
