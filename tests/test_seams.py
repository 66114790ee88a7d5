"""A new force element is one file and its key, and a new model is one entry of the registry."""

import sys
from typing import Any

import numpy as np
import pytest
import xarray as xr

import weakscat as ws
from tests.solver.rig import WAVE, case_of, mismatch
from weakscat.dynamics import forces
from weakscat.runs.models import MODELS, Model

DASHPOT = """
import numpy as np

from weakscat.dynamics.forces.element import Action, ForceElement, Linearisation


class Dashpots(ForceElement):
    key, variable, meaning = "dashpot", "dashpot_force", "load of a dashpot in heave"
    is_take_off = True

    def __init__(self, case, bodies, wave):
        super().__init__(case, bodies, wave)
        self.damping = np.outer([body.dashpot for body in case.bodies], [0, 0, 1, 0, 0, 0])

    def act(self, motion):
        load = -self.damping * motion.velocity
        return Action(load, -np.sum(load * motion.velocity, axis=1))

    def linearised(self):
        return Linearisation.zero(len(self.bodies))._replace(damping=np.diag(self.damping.ravel()))


ELEMENT = Dashpots
"""
DISC = {"name": "disc", "shape": ws.Cylinder(3, 2), "position": (0, 0, -5), "free": ["heave"]}


class BodyWithDashpot(ws.Body):
    dashpot: Any = 0.0


@pytest.mark.parametrize("model", MODELS)
def test_a_new_force_element_works_in_every_model(model, tmp_path, monkeypatch):
    """A dashpot in a file of its own must do what the take-off's damper does."""
    keys = {"wave": WAVE, "depth": 20, "periods": 1.5, "symmetry": False, "time_step": 0.3}
    built_in = ws.simulate(case_of(ws.Body(**DISC, pto=[ws.PTO("heave", 0, 5e4)]), **keys), model)

    (tmp_path / "dashpots.py").write_text(DASHPOT)
    monkeypatch.setattr(forces, "__path__", [*forces.__path__, str(tmp_path)])
    monkeypatch.setattr(forces, "Body", BodyWithDashpot)
    monkeypatch.setitem(sys.modules, f"{forces.__name__}.dashpots", None)  # to be undone after
    del sys.modules[f"{forces.__name__}.dashpots"]
    new = ws.simulate(case_of(BodyWithDashpot(**DISC, dashpot=5e4), **keys), model).dataset

    assert mismatch(new["dashpot_force"].values, built_in.dataset["pto_force"].values) < 1e-6
    for name in ("displacement", "external_force", "power"):
        assert mismatch(new[name].values, built_in.dataset[name].values) < 1e-6
    assert not np.any(new["pto_force"])


def test_a_new_model_is_checked_run_and_resumed_by_its_entry(tmp_path, monkeypatch):
    entry = vars(MODELS["linear-td"]) | {"name": "another"}
    monkeypatch.setitem(MODELS, "another", Model(**entry))
    case = case_of(ws.Body(**DISC), wave=WAVE, depth=20)
    assert ws.check(case, "another")["bodies"][0]["draft"] == pytest.approx(6, rel=1e-3)
    simulation = ws.Simulation(case, "another", out=tmp_path)
    simulation.step()
    simulation.finish()
    resumed = ws.simulate(case, "another", out=tmp_path, resume=True).dataset
    assert resumed.attrs["model"] == "another"
    xr.testing.assert_equal(resumed, ws.simulate(case, "linear-td").dataset)
