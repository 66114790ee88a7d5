"""A container's quota of CPU time limits the threads of a run and the processes of a sweep."""

import os
from functools import partial

import pytest

from weakscat.common.machine import processors
from weakscat.sweep import places

V1 = "5:cpuset:/other\n4:memory:/other\n3:cpu,cpuacct:/job/step\n0::/"


def version_1(folder, quota, period=100000):
    return {f"{folder}/cpu.cfs_quota_us": quota, f"{folder}/cpu.cfs_period_us": period}


def machine(root, groups, files):
    files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (files | {"proc/self/cgroup": groups}).items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(f"{text}\n")
    return root


@pytest.fixture(autouse=True)
def sixteen_processors(monkeypatch):
    monkeypatch.setattr(os, "process_cpu_count", lambda: 16)


@pytest.mark.parametrize(
    ("groups", "files", "expected"),
    [
        ("0::/", {"cpu.max": "400000 100000"}, 4),
        ("0::/", {"cpu.max": "max 100000"}, 16),
        ("0::/", {"cpu.max": "6400000 100000"}, 16),
        ("0::/", {"cpu.max": "125000 50000"}, 2),
        ("0::/", {"cpu.max": "20000 100000"}, 1),
        ("0::/job/step", {"job/cpu.max": "300000 100000", "job/step/cpu.max": "max 100000"}, 3),
        ("0::/job/step", {"job/cpu.max": "300000 100000", "job/step/cpu.max": "500000 100000"}, 3),
        ("0::/job/step", {"job/cpu.max": "300000 100000", "job/step/cpu.max": "200000 100000"}, 2),
        ("0::/job", {"other/cpu.max": "100000 100000"}, 16),
        (V1, version_1("cpu,cpuacct/job/step", 350000), 3),
        (V1, version_1("cpu/job", 100000, 50000) | version_1("cpu/job/step", -1), 2),
        (V1, version_1("cpu", 500000), 5),  # as a container sees its own group
        (V1, version_1("cpu", -1) | version_1("cpu/other", 100000), 16),
        ("0::/", {"cpu.max": ""}, 16),
        ("0::/", {"cpu.max": "100000 0"}, 16),
        ("nonsense", {}, 16),
    ],
)
def test_the_least_quota_above_the_process_counts(tmp_path, groups, files, expected):
    assert processors(machine(tmp_path, groups, files)) == expected


def test_a_machine_with_no_control_groups_has_all_its_processors(tmp_path):
    assert processors(tmp_path) == 16


def test_a_sweep_keeps_within_the_quota(tmp_path, monkeypatch):
    root = machine(tmp_path, "0::/", {"cpu.max": "650000 100000"})
    monkeypatch.setattr(places, "processors", partial(processors, root))
    monkeypatch.setattr(places, "machine_memory", lambda: 1e15)
    assert [places._usual_count(threads) for threads in (1, 2, 8)] == [6, 3, 1]
