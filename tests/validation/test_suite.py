"""The command that runs the studies, and the pages that it writes."""

from math import nan
from types import SimpleNamespace

import pytest

from validation import __main__ as cases
from validation.benchmarks import __main__ as benchmarks
from validation.page import page
from validation.study import Check
from validation.suite import Suite


def study(name, run):
    return SimpleNamespace(__name__=name, __doc__="Title.\n\nMethod.", SOURCE="Theory", run=run)


def suite(folder, **values):
    studies = [
        study(name, lambda figure, value=value: [Check("Error", 1 / value, 0.02)])
        for name, value in values.items()
    ]
    return Suite("check", studies, "# Page", folder / "page.md", folder / "records")


@pytest.mark.parametrize(
    ("value", "missed"), [(0.5, True), (1, False), (2, False), (2.1, True), (nan, True)]
)
def test_a_value_outside_its_limits_is_missed(value, missed):
    assert Check("Order", value, at_most=2, at_least=1).missed == missed


def test_running_one_study_keeps_the_results_of_the_others(tmp_path):
    assert suite(tmp_path, first=100, second=100).main([]) == 0
    assert suite(tmp_path, first=10, second=20).main(["second"]) == 1
    first, second = (tmp_path / "page.md").read_text("utf-8").split("## ")[1:]
    assert "| Error | 1 % | ≤ 2 % |" in first
    assert "| Error | 5 % **missed** | ≤ 2 % |" in second


def test_a_study_that_fails_loses_its_earlier_pass(tmp_path):
    assert suite(tmp_path, only=100).main([]) == 0
    assert suite(tmp_path, only=0).main([]) == 1
    assert "ZeroDivisionError | 1 **missed**" in (tmp_path / "page.md").read_text("utf-8")


def test_an_unknown_name_lists_the_known_ones(tmp_path, capsys):
    with pytest.raises(SystemExit, match="2"):
        suite(tmp_path, first=100).main(["frist"])
    assert "Choose from first" in capsys.readouterr().err


@pytest.mark.parametrize("kept", [cases.SUITE, benchmarks.SUITE], ids=lambda kept: kept.page.name)
def test_the_page_shows_the_stored_results(kept):
    expected = page(kept.introduction, kept.studies, kept.records, kept.page.parent)
    assert kept.page.read_text("utf-8") == expected, f"Run {kept.command} --page"
