"""Runs with a compressed far field, against those with the dense one."""

import numpy as np
import pytest
import xarray as xr

import weakscat as ws
from tests.solver.rig import ball, case_of, loads, mismatch

WAVE = ws.StreamWave(amplitude=0.4, omega=1.2)
FLOAT = ws.Body("float", ws.Sphere(4), (0, 0, 0), center_of_mass=(0, 0, -1), free=["heave"])
CASES = {
    "falling from the air": (
        [FLOAT.replace(mass=2e5, initial={"heave": 5})],
        {"duration": 0.7, "depth": 15},
    ),
    "under a float, locked by steps": (
        [FLOAT, ball(-9, free=["heave"])],
        {"duration": 0.9, "geometry_lock": "step"},
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_a_compressed_run_has_the_dense_loads_and_resumes_bit_for_bit(name, tmp_path, monkeypatch):
    monkeypatch.setattr("weakscat.results.report.write", lambda _, path: path.touch())
    bodies, keys = CASES[name]
    dense, case = (
        case_of(*bodies, wave=WAVE, far_field=kind, **keys) for kind in ("dense", "compressed")
    )
    expected, whole = (ws.simulate(each, threads=1) for each in (dense, case))
    assert np.abs(loads(expected)).max() > 0
    assert 0 < mismatch(loads(whole), loads(expected)) < 1e-3

    broken_off = ws.Simulation(case, out=tmp_path, threads=1)
    while broken_off.steps_done < whole.dataset.sizes["time"] - 2:
        broken_off.step()
    broken_off.finish()
    resumed = ws.simulate(case, out=tmp_path, threads=1, resume=True)
    xr.testing.assert_equal(resumed.dataset, whole.dataset)
