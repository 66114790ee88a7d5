"""A second process writes the same results as the first would, and is never needed."""

import sys

import pytest
import xarray as xr

import weakscat as ws
from tests.results.synthetic import by_dof, result_of, wave
from weakscat.results.recorder import Tables
from weakscat.results.writer import Writer


@pytest.fixture(scope="module")
def result():
    signals = {"displacement": by_dof(heave=wave(0.5)), "power": lambda t: 4e3 * wave(1)(t) ** 2}
    return result_of(signals)


@pytest.fixture(scope="module")
def tables(result):
    def plain(variables):
        return {name: (each.dims, each.values, each.attrs) for name, each in variables.items()}

    dataset = result.dataset
    return Tables(plain(dataset.data_vars), plain(dataset.coords), dataset.attrs)


def assert_written(outcome, folder, result):
    assert outcome == ("finished", [], pytest.approx(2e3))
    assert {path.name for path in folder.iterdir()} == {"report.png", "results.nc", "summary.json"}
    xr.testing.assert_equal(ws.load_result(folder).dataset, result.dataset)


def test_the_second_process_writes_the_same_files(result, tables, tmp_path, monkeypatch):
    result.save(tmp_path / "here")
    monkeypatch.delattr(ws.Result, "save")
    with Writer(apart=True) as writer:
        assert_written(writer.write(tables, tmp_path / "apart"), tmp_path / "apart", result)
    for name in ("summary.json", "report.png"):
        assert (tmp_path / "apart" / name).read_bytes() == (tmp_path / "here" / name).read_bytes()


def test_the_results_outlive_the_second_process(result, tables, tmp_path):
    with Writer(apart=True) as writer:
        writer._process.kill()
        assert_written(writer.write(tables, tmp_path), tmp_path, result)


def test_the_results_are_written_if_no_process_can_start(result, tables, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "absent"))
    with Writer(apart=True) as writer:
        assert_written(writer.write(tables, tmp_path), tmp_path, result)


def test_an_error_in_writing_reaches_the_caller(tables, tmp_path, capfd):
    (tmp_path / "report.png").mkdir()
    with Writer(apart=True) as writer, pytest.raises(ws.CaseError, match="is a folder"):
        writer.write(tables, tmp_path)
    assert capfd.readouterr() == ("", "")


def test_the_second_process_ends_with_a_run_that_fails():
    with pytest.raises(KeyboardInterrupt), Writer(apart=True) as writer:
        raise KeyboardInterrupt
    assert writer._process.returncode is not None
