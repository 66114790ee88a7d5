"""The limits on size and memory. Those on nodes and steps are with the plan's other refusals."""

import tracemalloc

import pytest

import weakscat as ws
from tests.solver.rig import WAVE, ball, case_of
from weakscat.bem.condensation import EDGE_LEVELS
from weakscat.common.machine import machine_memory
from weakscat.hulls import Hull, graded
from weakscat.solver import Plan, WeakScatterer, cost, limits


def box(size, position=(0, 0, -6), name="box", **keys):
    return ws.Body(name, ws.Box(size), position, **keys)


@pytest.mark.parametrize(
    ("bodies", "message"),
    [
        ([box((300, 0.3, 0.3))], r"^body\[0\].shape: is so slender.* 24,000 nodes.* 20,000"),
        ([ball(-6, 5 * n, str(n)) for n in range(101)], "^body: .* the limit is 100"),
        ([box((8, 8, 8)), ball(-6)], r"^body\[0\].position: makes it overlap ball"),
        ([ball(-6), box((8, 8, 8))], r"^body\[1\].position: makes it overlap ball"),
        ([ball(-6), ball(-6, 0, "twin")], "makes it overlap"),
        ([box((9, 9, 0.05)), box((0.05, 7, 7), (0.37, 0, -6.25), "fin")], "makes it overlap"),
    ],
    ids=["slender", "many", "inside", "around", "coincident", "crossed plates"],
)
def test_bodies_that_cannot_be_run_are_refused(bodies, message):
    with pytest.raises(ws.CaseError, match=message):
        Plan(case_of(*bodies, wave=WAVE))


def test_a_body_in_the_hole_of_a_ring_does_not_overlap_it():
    ring = ws.Body(
        "ring", ws.Revolved([(2.3, -1), (4, -1), (4, 1), (2.3, 1), (2.3, -1)]), (0, 0, -6)
    )
    assert Plan(case_of(ring, ball(-6), wave=WAVE)).steps > 0


@pytest.mark.parametrize("shape", [ws.Box((20, 0.3, 0.3)), ws.Cylinder(10, 1), ws.Sphere(2)])
def test_the_size_of_a_self_problem_is_foreseen(shape):
    hull = Hull(ws.Body("hull", shape))
    cell = (hull.area / 300) ** 0.5
    nodes = len(graded(hull.mesh(cell), EDGE_LEVELS).points)
    assert cost.SelfProblem.of(hull, cell, cell, False).nodes == pytest.approx(nodes, rel=0.2)


@pytest.mark.parametrize(
    ("keys", "remedy"),
    [({"surface_cell": 0.3, "symmetry": False}, "coarser"), ({"periods": 1e5}, "Shorten the run")],
)
def test_a_run_is_refused_if_it_would_not_fit_in_memory(monkeypatch, keys, remedy):
    case = case_of(ball(-6), wave=WAVE, **keys)
    needed = ws.check(case)["memory_bytes"]
    monkeypatch.setattr(limits, "machine_memory", lambda: 1.01 * needed)
    Plan(case)
    monkeypatch.setattr(limits, "machine_memory", lambda: 0.99 * needed)
    with pytest.raises(ws.CaseError, match=f"^run: needs about .* GB of memory.*{remedy}"):
        Plan(case)


@pytest.mark.parametrize(
    "body", [ball(0), box((4, 3, 2), (0, 0, -9))], ids=["floating", "self problem"]
)
def test_the_estimate_is_near_what_is_allocated(body):
    plan = Plan(case_of(body, wave=WAVE, symmetry=False))
    estimate = plan.figures["memory_bytes"] - cost.LIBRARY_BYTES
    WeakScatterer(plan, threads=1)  # loads the code, which is not to be counted
    tracemalloc.start()
    try:
        WeakScatterer(plan, threads=1).remesh()
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert 0.7 * peak < estimate < 1.5 * peak


@pytest.mark.parametrize(
    ("group", "file"),
    [
        ("0::/job/step", "job/memory.max"),
        ("3:cpu:/\n4:memory:/job/step", "memory/job/memory.limit_in_bytes"),
    ],
)
def test_a_batch_job_s_memory_limit_counts(tmp_path, group, file):
    fitted = machine_memory(tmp_path)
    for name, text in {
        "proc/self/cgroup": group,
        f"sys/fs/cgroup/{file}": "123456789\n",
        "sys/fs/cgroup/job/step/memory.max": "max\n",
    }.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert machine_memory(tmp_path) == 123456789 < fitted < 1e15
