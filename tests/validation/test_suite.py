"""The command that runs the studies, and the pages that it writes."""

from dataclasses import replace
from math import inf, nan
from types import SimpleNamespace

import pytest

from validation import __main__ as cases
from validation.benchmarks import __main__ as benchmarks
from validation.page import page
from validation.study import Check, Record, Unavailable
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


class Trial:
    """A suite of one made-up study, which gives the figures or raises the error that it is told."""

    def __init__(self, folder):
        self.study = study("only", None)
        self.suite = Suite("check", [self.study], "# Page", folder / "page.md", folder / "records")

    def __call__(self, *figures):
        def run(figure):
            if figures and isinstance(figures[0], Exception):
                raise figures[0]
            return list(figures)

        self.study.run = run
        return self.suite.main([])

    def accept(self):
        return self.suite.main(["--accept", "only"])

    @property
    def page(self):
        return self.suite.page.read_text("utf-8")


@pytest.fixture
def trial(tmp_path):
    return Trial(tmp_path)


def error(value, limit=0.02):
    return Check("Error", value, limit)


def test_a_known_miss_passes_and_stays_marked(trial, capsys):
    assert [trial(error(0.05)), trial(error(0.05)), trial.accept()] == [1, 1, 0]
    capsys.readouterr()
    assert trial(error(0.05)) == 0
    said = capsys.readouterr().out
    assert "Known misses remain" in said and "is met" not in said
    assert "| 5 % **missed** | ≤ 2 % |" in trial.page and "**1 missed**" in trial.page
    assert trial(error(0.056)) == 1


def test_a_failed_run_is_shown_but_keeps_failing_until_it_is_accepted(trial):
    assert [trial(error(value)) for value in (0.01, 0.015, 0.015)] == [0, 1, 1]
    assert "**Failed**" in trial.page and "it is 1.5 %, and its baseline is 1 %" in trial.page
    assert trial.accept() == 0
    assert "| Met |" in trial.page
    assert trial(error(0.015)) == 0


def test_small_losses_add_up(trial):
    assert [trial(error(value)) for value in (0.01, 0.012, 0.014)] == [0, 0, 1]


def test_a_gain_is_kept_but_a_lucky_mesh_is_not(trial):
    assert [trial(error(value)) for value in (0.01, 0.008, 0.012, 0.005, 0.01)] == [0, 0, 0, 0, 1]


def test_a_mended_miss_cannot_come_back(trial):
    assert [trial(error(0.0201)), trial.accept()] == [1, 0]
    assert [trial(error(0.0199)), trial(error(0.0201))] == [0, 1]


def test_a_tightened_limit_does_not_make_a_known_miss(trial):
    assert [trial(error(0.019)), trial(error(0.017, 0.018))] == [0, 0]
    assert trial(error(0.0185, 0.018)) == 1


@pytest.mark.parametrize(
    ("first", "passes", "fails"),
    [
        (error(0.0199), 0.02, 0.0201),
        (error(0.001, 0.1), 0.0039, 0.0041),
        (error(0.001, 0.005), 0.0019, 0.0021),
        (Check("Round-off", 1e-13, 1e-9, unit="m"), 1e-11, 5e-10),
        (Check("Exact", 0.0, 0, unit="m"), 0.0, 1e-16),
        (Check("Growth", -0.014, 0.01), -0.0001, 0.005),
        (Check("Order", 3.0, 3.1, 2.9, ""), 3.01, 2.95),
        (Check("Order", 2.95, 3.1, 2.9, ""), 3.05, 3.09),
        (Check("Order", 4.0, at_least=3.2, unit=""), 3.7, 3.5),
        (Check("Fit", 0.99, at_least=0.9, ideal=1), 0.988, 0.98),
        (Check("Ratio", 0.5, 3, 1 / 3, "", ideal=1, noise=0.05), 0.46, 1.6),
        (Check("Signed error with no limit", -0.14), 0.15, -0.16),
        (Check("Margin", 5.0, at_least=0, unit="m", held=False), 0.1, -0.1),
        (Check("Information", 142.0, unit="kW", held=False), 1000.0, nan),
        (Check("Error with no limit", 0.01), 0.0, inf),
    ],
    ids=lambda each: getattr(each, "quantity", None),
)
def test_what_counts_as_worse(trial, first, passes, fails):
    assert [trial(replace(first, value=x)) for x in (first.value, fails, passes)] == [0, 1, 0]


def test_a_study_with_no_mesh_has_a_narrower_allowance(trial):
    trial.study.MESHED = False
    assert [trial(error(value)) for value in (0.01, 0.0101, 0.0103)] == [0, 0, 1]


def test_a_miss_on_the_other_side_is_new(trial):
    low = Check("Order", 2.8, 3.1, 2.9, "")
    assert [trial(low), trial.accept(), trial(replace(low, value=3.15))] == [1, 0, 1]


@pytest.mark.parametrize(
    ("change", "status"),
    [
        ({"at_most": 0.03}, 1),
        ({"at_most": None}, 1),
        ({"at_least": -0.03}, 1),
        ({"at_least": None}, 1),
        ({"unit": "m"}, 1),
        ({"quantity": "Renamed"}, 1),
        ({"at_most": 0.015}, 0),
        ({"at_most": 0.02 + 1e-15}, 0),
    ],
    ids=str,
)
def test_a_figure_keeps_its_name_unit_and_limits(trial, change, status):
    first = Check("Error", 0.0, 0.02, -0.02)
    assert trial(first) == 0
    assert [trial(replace(first, **change)) for _ in range(2)] == [status, status]


def test_figures_that_share_a_name_are_each_held(trial):
    assert trial(error(0.001), error(0.015)) == 0
    assert trial(error(0.015), error(0.015)) == 1
    assert trial(error(0.001)) == 1
    assert trial(error(0.001), error(0.015), error(0.01)) == 0


@pytest.mark.parametrize("figures", [[ValueError()], [error(nan)], []], ids=str)
def test_a_run_without_finite_figures_cannot_be_accepted_and_keeps_the_baseline(trial, figures):
    assert [trial(error(0.01)), trial(*figures), trial(*figures), trial.accept()] == [0, 1, 1, 1]
    assert [trial(error(0.015)), trial(error(0.01))] == [1, 0]


def test_accepting_needs_a_name_and_a_failed_run(trial):
    with pytest.raises(SystemExit, match="2"):
        trial.suite.main(["--accept"])
    assert [trial.accept(), trial(error(0.01)), trial.accept()] == [1, 0, 1]


def test_a_study_that_disappears_fails_a_full_run(tmp_path):
    assert suite(tmp_path, first=100, second=100).main([]) == 0
    assert suite(tmp_path, first=100).main([]) == 1


def test_a_study_with_no_limit_is_not_met(trial, capsys):
    assert trial(Check("Scatter", 0.01)) == 0
    said = capsys.readouterr().out
    assert "no limit to meet in only" in said and "is met" not in said
    assert "| No limit |" in trial.page


def test_a_skipped_study_is_said_to_be_skipped_and_keeps_its_record(trial, capsys):
    trial(error(0.01))
    before, _ = trial.page, capsys.readouterr()
    assert trial(Unavailable("The file is absent.")) == 0
    said = capsys.readouterr().out
    assert "skipped" in said and "is met" not in said
    assert trial.page == before


def test_benchmarks_are_held_to_their_limits_alone(trial):
    trial.suite = replace(trial.suite, baselines=benchmarks.SUITE.baselines)
    assert [trial(error(value)) for value in (0.001, 0.019, 0.03, 0.03)] == [0, 0, 1, 1]
    with pytest.raises(SystemExit, match="2"):
        trial.accept()


def test_every_stored_record_is_written_back_unchanged(tmp_path):
    for path in cases.SUITE.records.glob("*.json"):
        Record.load(path).save(tmp_path / path.name)
        assert (tmp_path / path.name).read_bytes() == path.read_bytes()


def test_an_unknown_name_lists_the_known_ones(tmp_path, capsys):
    with pytest.raises(SystemExit, match="2"):
        suite(tmp_path, first=100).main(["frist"])
    assert "Choose from first" in capsys.readouterr().err


@pytest.mark.parametrize("kept", [cases.SUITE, benchmarks.SUITE], ids=lambda kept: kept.page.name)
def test_the_page_shows_the_stored_results(kept):
    expected = page(kept.introduction, kept.studies, kept.records, kept.page.parent)
    assert kept.page.read_text("utf-8") == expected, f"Run {kept.command} --page"
