"""Each worker of a cluster must have the sweep's weakscat and its files, whenever it joins."""

import os
import pickle
import shutil
import subprocess
import sys
from contextlib import ExitStack

import pytest

import weakscat as ws
from tests.linear.coefficients import made_up
from tests.sweep.cases import scheduler_on_loopback
from weakscat.case import recipes
from weakscat.sweep import cluster
from weakscat.sweep.point import Point, RemotePoint
from weakscat.sweep.pool import pack


def test_a_recipe_is_found_wherever_the_worker_has_it(tmp_path, monkeypatch):
    mode = ws.Mode("lid", "recipe:membrane")
    body = ws.Body("flap", ws.HullFile("recipe:flap"), mode=[mode])
    parcel = pack(RemotePoint(Point("", made_up.CASE.replace(bodies=[body]), "linear-fd", None, 1)))
    assert str(mode.file.parent).encode() not in parcel
    shutil.copytree(mode.file.parent, tmp_path / "weakscat" / "meshing")
    monkeypatch.setattr(recipes, "__file__", str(tmp_path / "weakscat" / "case" / "recipes.py"))
    monkeypatch.setattr(Point, "run", lambda point: point.case.bodies[0])
    there = pickle.loads(parcel).run()
    assert there.shape.path == tmp_path / "weakscat" / "meshing" / "flap.geo"
    assert there.mode[0].file == tmp_path / "weakscat" / "meshing" / "membrane.csv"


#: Each is run in a dask worker before it joins, and gives it a fault.
OTHER_VERSION = """
from importlib import metadata
metadata.version = lambda name, true=metadata.version: "0.1" if name == "weakscat" else true(name)
"""
OTHER_CODE = OTHER_VERSION + "from weakscat.sweep import cluster; cluster._run = lambda: None"
NO_FILE = "import os; os.remove('a.3')"
WORKER = "\nfrom distributed.cli.dask_worker import main; main()"


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        (OTHER_VERSION, r"has weakscat 0\.1\. Install"),
        (OTHER_CODE, r"has weakscat 0\.1\. Install"),
        (NO_FILE, r"differs in linear\.coefficients.*it has none, and the sweep has a \.3 file"),
    ],
    ids=["version", "older code", "file"],
)
def test_a_worker_that_joins_late_is_checked(tmp_path, monkeypatch, fault, words):
    def then_join(client, check=cluster._check_workers):
        if not (count := check(client)):
            command = [sys.executable, "-c", fault + WORKER, address, "--nthreads=1", "--no-nanny"]
            command += ["--no-dashboard", "--host=127.0.0.1"]
            environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
            worker = stack.enter_context(subprocess.Popen(command, cwd=tmp_path, env=environment))
            stack.callback(worker.kill)
            client.wait_for_workers(1, timeout=180)
        return count

    case = made_up.using(made_up.wamit(tmp_path))
    monkeypatch.setattr(cluster, "_check_workers", then_join)
    with ExitStack() as stack:
        address = stack.enter_context(scheduler_on_loopback()).scheduler_address
        with pytest.raises(ws.CaseError, match=rf"the worker at tcp://127\.0\.0\.1:\d+ {words}"):
            ws.sweep(case, {"wave.omega": [1.0]}, "linear-fd", scheduler=address)
