"""The loads are found without the pressure, so its integral over the hull checks them."""

import numpy as np
import pytest

import weakscat as ws
from tests.solver.rig import DENSITY, GRAVITY, ball, case_of, mismatch
from weakscat.hulls import Mesh
from weakscat.solver import Plan, WeakScatterer

SWINGING = ball(
    -5,
    center_of_rotation=(0.5, 1, -3),
    free=["heave"],
    prescribed=[
        ws.Prescribed("surge", amplitude=1.0, phase_deg=80),
        ws.Prescribed("sway", amplitude=0.7, phase_deg=-50),
        ws.Prescribed("roll", amplitude_deg=15, phase_deg=-70),
        ws.Prescribed("pitch", amplitude_deg=20, phase_deg=100),
        ws.Prescribed("yaw", amplitude_deg=30, phase_deg=60),
    ],
)


def integral(hull, centre):
    """Of the dynamic pressure, linear on each triangle: (force or moment, axis)."""
    areas = Mesh(hull.points, hull.triangles).area_vectors
    pressure = hull.values["dynamic_pressure"][hull.triangles]
    arms = hull.points[hull.triangles] - centre
    weighted = np.einsum("tj,jk,tki->ti", pressure, (np.eye(3) + 1) / 12, arms)
    return -np.array([pressure.mean(axis=1) @ areas, np.cross(weighted, areas).sum(axis=0)])


def test_the_pressure_integrates_to_the_loads_as_its_triangles_shrink():
    wave = ws.StreamWave(amplitude=1.0, omega=1.2, heading_deg=25)
    keys = {"time_step": 0.1, "surface_cell": 1.5, "far_cell": 8.0, "beach_wavelengths": 0.7}
    counts, errors = [], []
    for resolution in ("coarse", "fine"):
        case = case_of(SWINGING, depth=11, wave=wave, ramp_periods=0, resolution=resolution, **keys)
        solver = WeakScatterer(Plan(case), threads=1)
        for _ in range(4):
            solver.advance()
        (hull,) = solver.scene().hulls
        static = hull.values["pressure"] - hull.values["dynamic_pressure"]
        assert static == pytest.approx(-DENSITY * GRAVITY * hull.points[:, 2])
        load = solver.sample().channels["hydrodynamic_force"].value.reshape(2, 3)
        counts.append(len(hull.triangles))
        errors.append(integral(hull, solver.states[0].position) - load)

    # The error goes as the area of a triangle.
    limit = load + (counts[1] * errors[1] - counts[0] * errors[0]) / (counts[1] - counts[0])
    assert max(map(mismatch, limit, load, strict=True)) < 0.01
