"""The choice between one thread and several, on made-up step times."""

import pytest

from weakscat.solver import threads


@pytest.fixture(autouse=True)
def four_processors(monkeypatch):
    monkeypatch.setattr("weakscat.common.machine.processors", lambda: 4)


def seconds_taken(chooser, steps, alone, shared):
    total = 0.0
    for _ in range(steps):
        seconds = alone if chooser.kernel.threads == 1 else shared
        chooser.note_step(seconds)
        total += seconds
    return total


@pytest.mark.parametrize(
    ("asked", "variable", "count"),
    [(2, "3", 2), (64, "", 4), (None, "3", 3), (None, "", 4), (None, "0", 1), (None, "many", 4)],
)
def test_the_count(asked, variable, count, monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", variable)
    assert threads.Threads(asked).kernel.threads == count


@pytest.mark.parametrize("shared", [0.3, 0.55, 0.9, 1.5, 20])
def test_a_run_takes_little_longer_than_the_faster_way(shared):
    assert seconds_taken(threads.Threads(4), 1000, 1.0, shared) < 1.2 * 1000 * min(1.0, shared)


def test_it_gives_way_to_other_work_at_once_and_returns_after_it():
    chooser = threads.Threads(4)
    seconds_taken(chooser, 3000, 1.0, 0.5)
    assert seconds_taken(chooser, 500, 1.0, 20) < 1.2 * 500
    seconds_taken(chooser, threads.LONGEST_PAUSE, 1.0, 0.5)
    assert seconds_taken(chooser, 500, 1.0, 0.5) < 1.1 * 250


def test_one_thread_stays_one():
    assert seconds_taken(threads.Threads(1), 100, 1.0, 0.1) == 100
